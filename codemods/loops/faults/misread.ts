import { callsIn, freeName } from '../../../src/semantics/file-facts.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { findNode, isClosure, spanOf, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { insertAt, suggest } from '../../engine/edits.ts';
import type { Report, RuleContext } from '../../engine/rule.ts';
import { linksAfter } from '../match/chains.ts';
import { isMember, isPath, type MemberUse, shown, useAround } from '../match/cursor.ts';
import {
  fillOf,
  readsOf,
  RESULT_METHODS,
  type ResultVariables,
  resultVariablesOf,
  WHOLE,
} from './result-variables.ts';
import { type Fault, loopAround } from './surroundings.ts';
import { judgeValueAsDone } from './value-as-done.ts';
import { judgeValueBeforeDone } from './value-before-done.ts';
import { collect, testOf } from '../../../src/syntax/nodes.ts';
import { analysisOf } from '../../one-shot/analysis.ts';
import { presenceOf } from './tests.ts';
import { replaceWithName } from '../edit/text.ts';
import { isTestedLoop } from '../match/statements.ts';

/** At most one for each variable that holds results. */
export const misreadResults = perObject((context: RuleContext): readonly Fault[] => {
  const faults: Fault[] = [];
  const judged = new Set<ts.Node>();
  for (const { expression: callee } of callsIn(context.file)) {
    if (!ts.isPropertyAccessExpression(callee) || !RESULT_METHODS.includes(callee.name.text)) continue;
    const take = useAround(callee);
    // With an argument, it drives a coroutine or fills a buffer, and the last result has a value.
    if (!take.isPlain) continue;
    const stored = variablesOfResult(context, take);
    const [fill] = stored?.fills ?? [];
    if (fill && judged.has(fill)) continue;
    if (fill) judged.add(fill);
    const report =
      judgeResultAsDone(context, take, stored) ??
      (stored
        ? (judgeValueBeforeDone(context, take, stored) ?? judgeValueAsDone(context, take, stored))
        : judgeSplitResult(context, take));
    if (report) faults.push({ report, loop: loopAround(report.at as ts.Node) });
  }
  return faults;
});

function variablesOfResult({ scopes }: RuleContext, take: MemberUse): ResultVariables | undefined {
  const fill = fillOf(take.node);
  if (fill) return resultVariablesOf(scopes, fill.target, fill.key);
  const [link] = linksAfter(take.node);
  const callback = link?.name === 'then' && link.call.arguments[0] && unwrap(ts, link.call.arguments[0]);
  const parameter = callback && ts.isFunctionLike(callback) ? callback.parameters[0] : undefined;
  return parameter && resultVariablesOf(scopes, parameter.name);
}

// `while (it.next())`: a result is an object, even at the end.

function judgeResultAsDone(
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
  return { at: test, message, fix: suggest(...edits) };
}

// `while (!it.next().done) use(it.next().value)`.

function judgeSplitResult(context: RuleContext, take: MemberUse): Report | undefined {
  const loop = ts.findAncestor(take.node, ts.isStatement);
  const test = loop && isTestedLoop(loop) && !ts.isDoStatement(loop) ? testOf(loop) : undefined;
  if (!loop || !test || keyRead(take) !== 'done' || !isPath(take.cursor)) return undefined;
  const { subject, whenPresent } = presenceOf(test);
  if (whenPresent || subject !== wrapped(ts, take.node).parent) return undefined;
  const again = collect((loop as ts.IterationStatement).statement, (node) =>
    isMember(node, take.cursor, take.name),
  ).map(useAround);
  if (again.length === 0 || again.some((use) => keyRead(use) !== 'value')) return undefined;

  const message = `\`done\` and \`value\` come from two calls of ${shown(take)}, so every other element is lost. Keep one result, and read both from it.`;
  const at = again[0]!.node;
  if (!ts.isWhileStatement(loop)) return { at, message, fix: "the for's head has no room for the result" };
  const name = freeName(context.file, 'result');
  const call = unwrap(ts, take.node).getText();
  const head = { start: loop.getStart(), end: spanOf(test).end };
  const edits = [
    { ...head, text: `for (let ${name} = ${call}; !${name}.done; ${name} = ${call}` },
    ...again.map(({ node }) => replaceWithName(node, name)),
  ];
  return { at, message, fix: suggest(...edits) };
}

function keyRead({ node }: MemberUse): string | undefined {
  const { parent } = wrapped(ts, node);
  return ts.isPropertyAccessExpression(parent) ? parent.name.text : undefined;
}
