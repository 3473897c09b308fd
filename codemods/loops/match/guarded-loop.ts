// Loops whose work stands in a branch of the test, as in `r = it.next(); if (!r.done) { … } else break;`.
import { namesIn } from '../../../src/syntax/names.ts';
import { negated, testOf } from '../../../src/syntax/nodes.ts';
import { statementsOf, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { bodyOf, isEndless, type Loop } from './statements.ts';
import { type CallMatcher, exitOf, firstStepIn, type SteppedLoop, steppedLoop } from './stepped-loop.ts';

export function matchGuardedLoop(
  context: RuleContext,
  loop: Loop,
  callOf: CallMatcher,
): SteppedLoop | undefined {
  const [, guard, ...rest] = bodyOf(loop);
  const step = firstStepIn(context, loop, callOf);
  if (!step || !guard || !ts.isIfStatement(guard) || (ts.isForStatement(loop) && loop.incrementor))
    return undefined;
  const { expression: test, thenStatement, elseStatement } = guard;

  // A do…while repeats the test: `if (!r.done) { … }` or `if (r.done) break;`, and then `while (!r.done)`.
  const again = isEndless(loop) ? undefined : testOf(loop)!;
  const testEnds = again ? isOpposite(test, again) : leaves(thenStatement);
  if (again && !(ts.isDoStatement(loop) && (testEnds || spelling(test) === spelling(again))))
    return undefined;
  // The second test cannot see a variable of the body. With the same name it means another.
  if (again && context.scopes.declaredIn(loop.statement).some(({ name }) => namesIn(ts, again).has(name)))
    return undefined;
  const [ending, working] = testEnds ? [thenStatement, elseStatement] : [elseStatement, thenStatement];
  if (ending ? !leaves(ending) : !again) return undefined;
  if (working && rest.length > 0) return undefined;

  const parts = [
    step.node,
    ...(working ? [test, ...(ending ? [ending] : [])] : [guard]),
    ...(again ? [again] : []),
  ];
  return steppedLoop(loop, step, parts, {
    test,
    testEnds,
    exit: ending && exitOf(ending, loop),
    work: working ? statementsOf(ts, working) : rest,
    branch: working,
    testsAgain: !!again,
  });
}

function leaves(branch: ts.Statement): boolean {
  const last = statementsOf(ts, branch).at(-1);
  return !!last && (ts.isBreakStatement(last) || ts.isReturnStatement(last) || ts.isThrowStatement(last));
}

function spelling(test: ts.Expression | undefined): string | undefined {
  return test && unwrap(ts, test).getText().replace(/\s/g, '');
}

function isOpposite(a: ts.Expression, b: ts.Expression): boolean {
  const flipped = spelling(a)!.replace(
    /^([\w$]+)([=!])(?==)/,
    (_, name, sign) => name + (sign === '=' ? '!' : '='),
  );
  const isFlipped = flipped !== spelling(a) && flipped === spelling(b) && !/&&|\|\|/.test(flipped);
  return isFlipped || spelling(negated(a)) === spelling(b) || spelling(a) === spelling(negated(b));
}
