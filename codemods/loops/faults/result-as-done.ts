// `while (it.next())`: a result is an object, even at the end.
import { testOf } from '../../../src/syntax/nodes.ts';
import { findNode, isClosure, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Report, RuleContext } from '../../engine/rule.ts';
import { analysisOf } from '../../one-shot/analysis.ts';
import { type MemberUse, shown } from '../match/cursor.ts';
import { insertAt } from './edits.ts';
import { type ResultVariables, readsOf, WHOLE } from './result-variables.ts';
import { loopAround } from './surroundings.ts';
import { presenceOf } from './tests.ts';

export function judgeResultAsDone(
  context: RuleContext,
  take: MemberUse,
  stored: ResultVariables | undefined,
): Report | undefined {
  if (stored && (readsOf(stored, 'done').length > 0 || [...stored.variables.values()].join() !== WHOLE))
    return undefined;
  const loop = loopAround(stored?.fills.at(-1) ?? take.node);
  const test = loop && testOf(loop);
  if (!test) return undefined;
  const { subject, whenPresent } = presenceOf(test);
  const isResult =
    subject === take.node || stored?.fills.includes(subject) || stored?.reads.get(subject) === WHOLE;
  const leaves = (node: ts.Node): boolean =>
    ts.isBreakStatement(node) ||
    ts.isReturnStatement(node) ||
    ts.isThrowStatement(node) ||
    ts.isYieldExpression(node);
  if (!whenPresent || !isResult || findNode(loop.statement, leaves, (node) => !isClosure(ts, node)))
    return undefined;
  const { sources } = analysisOf(context);
  if (!sources.isBuiltInIterator(take.cursor) || sources.neverEnds(take.cursor)) return undefined;

  const message = `${shown(take)} gives an object even at the end, so this test never fails. Test its \`done\`.`;
  const operand = wrapped(ts, subject);
  const [open, close] = ts.isLeftHandSideExpression(operand) ? ['!', '.done'] : ['!(', ').done'];
  const edits = [insertAt(operand.getStart(), open), { start: operand.end, end: test.end, text: close }];
  return { at: test, message, fix: { kind: 'suggestion', edits } };
}
