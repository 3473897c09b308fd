import { addToGroup } from '../../src/runtime/shared.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { RewriteSite } from './chain.ts';
import { copiesOf } from './parts.ts';

const innerFirst = ({ node: a }: RewriteSite, { node: b }: RewriteSite): number =>
  a.end - b.end || b.pos - a.pos;

/** Puts `added` among `sites`: inner ones before those that hold them, and otherwise in source order. */
export function interleave(
  context: FileContext,
  sites: readonly RewriteSite[],
  added: readonly RewriteSite[],
): RewriteSite[] {
  const { ts, copies, file } = context;
  // Positions can be compared only within the file, or within one copy.
  const treeOf = (node: ts.Node): ts.Node => ts.findAncestor(node, (outer) => copies.isRoot(outer)) ?? file;
  const waiting = new Map<ts.Node, RewriteSite[]>();
  for (const site of added.toSorted(innerFirst).reverse()) addToGroup(waiting, treeOf(site.node), site);

  const all: RewriteSite[] = [];
  const release = (tree: ts.Node, before?: RewriteSite): void => {
    const queue = waiting.get(tree) ?? [];
    while (queue.length > 0 && (!before || innerFirst(queue.at(-1)!, before) < 0)) all.push(queue.pop()!);
  };
  for (const site of sites) {
    if (site.kind !== 'assignment') release(treeOf(site.node), site);
    for (const copy of copiesOf(context, site)) release(copy);
    all.push(site);
  }
  release(file);
  return all;
}
