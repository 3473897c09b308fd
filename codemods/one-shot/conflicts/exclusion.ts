// Conditions that keep two traversals from both happening.
import { type Condition, conditionsOf, conditionsFrom } from '../../../src/semantics/conditions.ts';
import { isWritten } from '../../../src/syntax/identifiers.ts';
import { contains, findNode, ownerOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import {
  type Constant,
  constantOf,
  isAlike,
  isCounter,
  isPlace,
  mentions,
} from '../../../src/semantics/expressions.ts';
import { BUILT_IN } from '../../../src/semantics/libraries/table.ts';
import { isAssignment, isBinary, isLoop, isThis, methodCall, testOf } from '../../../src/syntax/nodes.ts';

const OPPOSITES: Record<string, string> = { '<': '>=', '>=': '<', '>': '<=', '<=': '>' };

function contradict(a: Condition, b: Condition): boolean {
  if (!isAlike(a.test, b.test)) return a.holds === b.holds && areOpposite(a.test, b.test);
  if (a.equals && b.equals ? isAlike(a.equals, b.equals) : a.equals === b.equals) return a.holds !== b.holds;
  // One `switch` is left to the control flow, which knows of falling through.
  return a.holds && b.holds && a.equals !== undefined && b.equals !== undefined && a.test !== b.test;
}

function areOpposite(a: ts.Expression, b: ts.Expression): boolean {
  if (!ts.isBinaryExpression(a) || !isBinary(b, OPPOSITES[a.operatorToken.getText()] ?? '')) return false;
  return isAlike(a.left, b.left) && isAlike(a.right, b.right);
}

/** Whether `region` changes a variable, field or collection that `test` looks at. */
function changes(region: ts.Node, test: ts.Expression): boolean {
  const looksAt = (place: ts.Node): boolean => !isThis(place) && mentions(test, place);
  return !!findNode(region, (node) => {
    const method = methodCall(node);
    const { receiver } = BUILT_IN.method(method?.name);
    if (method) return (receiver === 'grows' || receiver === 'shrinks') && looksAt(method.receiver);
    return isPlace(node) && isWritten(ts, node) && looksAt(node);
  });
}

/** Whether the tests around two places keep one run from passing both. */
export function excludeEachOther(first: ts.Node, second: ts.Node): boolean {
  const before = conditionsOf(first, first.getSourceFile());
  const after = conditionsOf(second, second.getSourceFile());
  return before.some((a) => after.some((b) => contradict(a, b))) || setsFlagOf(first, second);
}

/** Whether the block, the branch or the function around the first place sets a flag that the second one's conditions test. */
export function setsFlagOf(first: ts.Node, second: ts.Node): boolean {
  const regions = [
    ...conditionsOf(first, first.getSourceFile()).map(({ region }) => region),
    ownerOf(ts, first),
    ...flagsSetBeside(first),
  ];
  const tests = conditionsOf(second, second.getSourceFile());
  return regions.some(
    (region) => !contains(region, second) && tests.some(({ test }) => changes(region, test)),
  );
}

/** The statements such as `isRead = true` in the block of a place. */
function flagsSetBeside(node: ts.Node): ts.Node[] {
  const block = ts.findAncestor(node, ts.isBlock);
  return [...(block?.statements ?? [])]
    .filter(ts.isExpressionStatement)
    .filter(({ expression }) => isAssignment(expression) && constantOf(expression.right)?.value === true);
}

/** Whether a place in a loop or a callback looks as if it ran in one turn only. */
export function runsInOneTurn(node: ts.Node, around: ts.Node): boolean {
  const conditions = conditionsOf(node, around);
  const isCounted = ({ test, equals, holds }: Condition): boolean =>
    equals ? holds && !ts.isTypeOfExpression(test) : !holds && isCounter(test);
  if (conditions.some((condition) => isCounted(condition) || changes(condition.region, condition.test)))
    return true;
  // `while (!done) { …; done = true; }`
  const test = isLoop(around) && testOf(around);
  const isFlag = (condition: Condition): boolean => ts.isIdentifier(condition.test) && !condition.equals;
  return !!test && conditionsFrom(test, true, around).some(isFlag) && changes(around.statement, test);
}

/** Whether a place sets what its own condition looks at, as `all ??= [...rows]` does. */
export function runsOnlyOnce(node: ts.Node): boolean {
  return conditionsOf(node).some(({ region, test }) => changes(region, test));
}

/** Whether the arguments of a call rule out a place in the callee. */
export function isSwitchedOff(
  node: ts.Node,
  argumentFor: (name: ts.Identifier) => Constant | undefined,
): boolean {
  return conditionsOf(node).some(({ test, equals, holds }) => {
    const given = ts.isIdentifier(test) ? argumentFor(test) : undefined;
    if (!given) return false;
    if (!equals) return holds === !given.value;
    const compared = constantOf(equals);
    return compared !== undefined && holds !== ((given.value ?? null) === (compared.value ?? null));
  });
}
