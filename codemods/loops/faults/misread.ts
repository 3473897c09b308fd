import { callsIn } from '../../../src/semantics/file-facts.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { linksAfter } from '../match/chains.ts';
import { type MemberUse, useAround } from '../match/cursor.ts';
import type { Fault } from './fault.ts';
import { fillOf, type ResultVariables, resultVariablesOf, RESULT_METHODS } from './result-variables.ts';
import { judgeResultAsDone } from './result-as-done.ts';
import { judgeSplitResult } from './split-result.ts';
import { loopAround } from './surroundings.ts';
import { judgeValueAsDone } from './value-as-done.ts';
import { judgeValueBeforeDone } from './value-before-done.ts';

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
