// What happens to a value after its function has returned it.
import { isAssignment, isFunctionWithBody, methodCall } from '../../../src/syntax/nodes.ts';
import { wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { ALL, type Read } from './reads.ts';
import { Trace } from './trace.ts';

/** Marks each `return` of the value with the traversals that the callers in this file go on to make. */
export function addReadsByCallers(trace: Trace): void {
  if (trace.reads.length === 0) return;
  for (const returned of trace.returned) {
    if (returned.alias.isView || returned.alias.field) continue;
    const opening = readsAfter(trace, returned, new Set()).map((read) => ({
      ...read,
      at: returned.node,
      byCaller: true,
    }));
    if (opening.length > 0) trace.add(returned.node, { kind: 'read', opening, lasting: [] });
  }
}

function readsAfter(
  trace: Trace,
  { by, node, alias }: Trace['returned'][number],
  seen: Set<ts.Node>,
): Read[] {
  const { resolver, summaries } = trace;
  if (!isFunctionWithBody(by) || by.asteriskToken || seen.has(by)) return [];
  seen.add(by);
  const { parent } = ts.isExpression(by) ? wrapped(ts, by) : by;
  // Whoever calls the global `fetch` reads what a replacement of it returns.
  const replaced = isAssignment(parent)
    ? resolver.library.call(resolver.libraryName(parent.left))
    : undefined;
  if (replaced?.gives) return replaced.gives === alias.type ? [{ ...ALL, at: node, site: node }] : [];

  const results = methodCall(parent)?.name === 'then' ? [parent as ts.Expression] : resolver.callsOf(by);
  const later = new Trace(resolver, summaries);
  for (const result of results) later.follow(result, alias, true);
  // A caller that sets the value back, or tests it, knows what it gets.
  if ([...later.events.values()].flat().some(({ kind }) => kind !== 'read')) return [];
  return [...later.reads, ...later.returned.flatMap((each) => readsAfter(trace, each, seen))];
}
