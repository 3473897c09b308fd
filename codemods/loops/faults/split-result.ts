// `while (!it.next().done) use(it.next().value)`.
import { freeName } from '../../../src/semantics/file-facts.ts';
import { spanOf, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Report, RuleContext } from '../../engine/rule.ts';
import { collect, testOf } from '../../../src/syntax/nodes.ts';
import { replaceWithName } from '../edit/text.ts';
import { isPath, isSame, type MemberUse, shown, useAround } from '../match/cursor.ts';
import { isLoop } from '../match/statements.ts';
import { presenceOf } from './tests.ts';

export function judgeSplitResult(context: RuleContext, take: MemberUse): Report | undefined {
  const loop = ts.findAncestor(take.node, ts.isStatement);
  const test = loop && isLoop(loop) && !ts.isDoStatement(loop) ? testOf(loop) : undefined;
  if (!loop || !test || keyRead(take) !== 'done' || !isPath(take.cursor)) return undefined;
  const { subject, whenPresent } = presenceOf(test);
  if (whenPresent || subject !== wrapped(ts, take.node).parent) return undefined;
  const again = collect((loop as ts.IterationStatement).statement, ts.isPropertyAccessExpression)
    .filter(
      ({ name, expression }) => name.text === take.name && isSame(context.scopes, expression, take.cursor),
    )
    .map(useAround);
  if (again.length === 0 || again.some((use) => keyRead(use) !== 'value')) return undefined;

  const message = `\`done\` and \`value\` come from two calls of ${shown(take)}, so every other element is lost. Keep one result, and read both from it.`;
  const at = again[0]!.node;
  if (!ts.isWhileStatement(loop))
    return { at, message, refusal: "the for's head has no room for the result" };
  const name = freeName(context.file, 'result');
  const call = unwrap(ts, take.node).getText();
  const head = { start: loop.getStart(), end: spanOf(test).end };
  const edits = [
    { ...head, text: `for (let ${name} = ${call}; !${name}.done; ${name} = ${call}` },
    ...again.map(({ node }) => replaceWithName(node, name)),
  ];
  return { at, message, fix: { kind: 'suggestion', edits } };
}

function keyRead({ node }: MemberUse): string | undefined {
  const { parent } = wrapped(ts, node);
  return ts.isPropertyAccessExpression(parent) ? parent.name.text : undefined;
}
