import { nodesIn } from '../../../src/semantics/file-facts.ts';
import { testOf } from '../../../src/syntax/nodes.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { contains, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { useAround } from '../match/cursor.ts';
import { isTestedLoop } from '../match/statements.ts';
import { judgeDroppedCheck } from './dropped-check.ts';
import { judgeEndlessPath, judgeStalledResult } from './endless-path.ts';
import { judgeSecondTake } from './second-take.ts';
import type { Fault } from './surroundings.ts';
import { conjunctsOf } from './tests.ts';
import { judgeUncalledCheck } from './uncalled-check.ts';

/** At most one for each check. */
export const misdrivenCursors = perObject((context: RuleContext): readonly Fault[] =>
  nodesIn(context.file).flatMap((node) => {
    if (isTestedLoop(node)) {
      const report = judgeStalledResult(context, node);
      return report ? { report, loop: node } : [];
    }
    const isCheck =
      ts.isPropertyAccessExpression(node) &&
      context.protocols.some(({ hasNext }) => hasNext === node.name.text);
    return (isCheck && faultAt(context, node)) || [];
  }),
);

function faultAt(context: RuleContext, access: ts.PropertyAccessExpression): Fault | undefined {
  const check = useAround(access);
  const statement = ts.findAncestor(access, ts.isStatement);
  const branch = statement && ts.isIfStatement(statement) ? statement : undefined;
  const around = statement && isTestedLoop(statement) ? statement : undefined;
  const test = around ? testOf(around) : branch?.expression;
  const loop = test && contains(test, access) ? around : undefined;
  const guarded = conjunctsOf(test).includes(check.node)
    ? (loop?.statement ?? branch?.thenStatement)
    : undefined;
  const report =
    judgeUncalledCheck(context, check) ??
    judgeDroppedCheck(context, check) ??
    (guarded && judgeSecondTake(context, check, guarded)) ??
    (loop && unwrap(ts, test!) === check.node ? judgeEndlessPath(context, loop, check) : undefined);
  return report && { report, loop };
}
