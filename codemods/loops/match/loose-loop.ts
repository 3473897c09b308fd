// Loops that read until the end in a shape that is not rewritten. They are listed, with what sets them apart.
import { isAlike } from '../../../src/semantics/expressions.ts';
import { frequencyOf } from '../../../src/semantics/order.ts';
import { namesIn } from '../../../src/syntax/names.ts';
import { isRepeater, negated, testOf } from '../../../src/syntax/nodes.ts';
import { contains, findNode, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { REFUSALS } from '../refusals.ts';
import { type MemberUse, readOf } from './cursor.ts';
import { isDone, resultTakeOf } from './results.ts';
import { elementReadOf, readsElements, testsForEnd } from './sentinel.ts';
import { bodyOf, isEndless, type Loop, sibling } from './statements.ts';
import { type CallMatcher, type NextAssignment, stepOf } from './stepped-loop.ts';

export interface LooseLoop {
  readonly take: MemberUse;
  readonly refusal: string;
}

/** A loop that ends when a result is done. */
export function looseResultLoop(context: RuleContext, loop: Loop): LooseLoop | undefined {
  const test = testOf(loop);
  const mayEndIt = (done: ts.Node): boolean => {
    const guard = ts.findAncestor(done, ts.isStatement)!;
    const leaves = (node: ts.Node): boolean => ts.isBreakStatement(node) || ts.isReturnStatement(node);
    return (
      guard === loop ||
      isEndless(loop) ||
      isFlag(test!) ||
      (ts.isIfStatement(guard) && !!findNode(guard, leaves))
    );
  };
  return looseLoop(context, loop, resultTakeOf, ({ target, take }) =>
    (ts.isIdentifier(target) || ts.isObjectBindingPattern(target)) && !startsElsewhere(context, target, take)
      ? findNode(
          loop,
          (node) => isDone(context, target, node) && node.parent.parent !== target && mayEndIt(node),
        )
      : undefined,
  );
}

/** A loop whose head ends it at `null`, or at any falsy element. */
export function looseSentinelLoop(context: RuleContext, loop: Loop): LooseLoop | undefined {
  const test = testOf(loop);
  return looseLoop(context, loop, elementReadOf, ({ target, take }) => {
    if (!test || !ts.isIdentifier(target) || !namesIn(ts, test).has(target.text)) return undefined;
    const uses = (context.scopes.resolve(target)?.reads ?? []).filter((read) =>
      contains(loop.statement, read),
    );
    const ends =
      readsElements(target, take, uses) && testsForEnd({ test, testEnds: false, name: target.text });
    return ends ? test : undefined;
  });
}

/** `endOf` finds where the loop tests what a step gave. */
function looseLoop(
  context: RuleContext,
  loop: Loop,
  callOf: CallMatcher,
  endOf: (step: NextAssignment) => ts.Node | undefined,
): LooseLoop | undefined {
  const isStep = (node: ts.Node): boolean => {
    const step = stepOf(context, node, callOf);
    return !!step && !!endOf(step);
  };
  const isOwnCode = (node: ts.Node): boolean => !isRepeater(node);
  const update = ts.isForStatement(loop) ? loop.incrementor : undefined;
  const node = findNode(loop.statement, isStep, isOwnCode) ?? (update && findNode(update, isStep, isOwnCode));
  const step = stepOf(context, node, callOf);
  return step && { take: step.take, refusal: whatDiffers(loop, step, endOf(step)!) };
}

function whatDiffers(loop: Loop, step: NextAssignment, end: ts.Node): string {
  const update = ts.isForStatement(loop) ? loop.incrementor : undefined;
  if (update && contains(update, step.node))
    return unwrap(ts, update) === step.node ? REFUSALS.firstStepDiffers : REFUSALS.updateDoesMore;
  const statement = ts.findAncestor(
    step.node,
    (node) => node.parent === loop.statement || node.parent === loop,
  )!;
  const isUnder = (test: (node: ts.Node) => boolean): boolean =>
    !!ts.findAncestor(step.node, (node) => (node === loop.statement ? 'quit' : test(node)));
  if (isUnder((node) => frequencyOf(ts, node) === 'maybe')) return REFUSALS.nextConditional;
  if (isUnder(ts.isTryStatement)) return REFUSALS.nextInTry;

  const guard = ts.findAncestor(end, ts.isStatement)!;
  const isLast = statement === bodyOf(loop).at(-1);
  if (contains(testOf(loop) ?? step.node, end)) {
    if (ts.isDoStatement(loop) && statement === bodyOf(loop)[0]) return REFUSALS.doWhileOnResults;
    return isLast ? REFUSALS.firstStepDiffers : REFUSALS.otherShape;
  }
  if (!isEndless(loop))
    return isFlag(testOf(loop)!) && setsFlag(loop) ? REFUSALS.endsByFlag : REFUSALS.longerTest;
  if (update) return REFUSALS.updateStays;
  if (statement !== bodyOf(loop)[0]) return REFUSALS.codeBeforeNext;
  return guard === sibling(statement as ts.Statement, 1) ? REFUSALS.unknownShape : REFUSALS.otherShape;
}

function isFlag(test: ts.Expression): boolean {
  return ts.isIdentifier(negated(test) ?? test);
}

function setsFlag(loop: Loop): boolean {
  const test = testOf(loop)!;
  const flag = (negated(test) ?? test).getText();
  const assigns = (node: ts.Node): boolean =>
    ts.isBinaryExpression(node) && node.operatorToken.getText() === '=' && node.left.getText() === flag;
  return !!findNode(loop.statement, assigns);
}

/** Whether the variable's first result comes from another iterator. */
function startsElsewhere(context: RuleContext, result: ts.BindingName, take: MemberUse): boolean {
  const value = context.scopes.bindingOf(result)?.initializer;
  const first = value && readOf(context, value);
  return !!first && !isAlike(first.cursor, take.cursor);
}
