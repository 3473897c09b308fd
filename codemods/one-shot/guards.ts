// The conditions under which code runs, as far as they tell that two traversals never both happen.
import { isWritten } from '../../src/syntax/identifiers.ts';
import { contains, findNode, isClosure, unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { testOf } from '../loops/match/statements.ts';
import {
  type Constant,
  constantOf,
  equalityOf,
  isAlike,
  isCounter,
  isPlace,
  mentions,
} from './expressions.ts';
import { BUILT_IN } from '../../src/semantics/libraries/table.ts';
import { alwaysLeaves, isLoop, isThis, methodCall } from './nodes.ts';

export interface Guard {
  readonly test: ts.Expression;
  readonly holds: boolean;
  /** What the test is compared with, for `===` and `case`. */
  readonly equals?: ts.Expression;
  /** The code that runs under the guard. */
  readonly region: ts.Node;
}

const { SyntaxKind } = ts;
const UNLESS = new Set([
  SyntaxKind.BarBarToken,
  SyntaxKind.QuestionQuestionToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
]);
const OPPOSITES = new Map([
  [SyntaxKind.LessThanToken, SyntaxKind.GreaterThanEqualsToken],
  [SyntaxKind.GreaterThanEqualsToken, SyntaxKind.LessThanToken],
  [SyntaxKind.GreaterThanToken, SyntaxKind.LessThanEqualsToken],
  [SyntaxKind.LessThanEqualsToken, SyntaxKind.GreaterThanToken],
]);

function split(expression: ts.Expression, holds: boolean, region: ts.Node): Guard[] {
  const test = unwrap(ts, expression);
  if (ts.isPrefixUnaryExpression(test) && test.operator === SyntaxKind.ExclamationToken) {
    return split(test.operand, !holds, region);
  }
  if (ts.isBinaryExpression(test)) {
    const { left, right } = test;
    const { kind } = test.operatorToken;
    if (kind === (holds ? SyntaxKind.AmpersandAmpersandToken : SyntaxKind.BarBarToken)) {
      return [...split(left, holds, region), ...split(right, holds, region)];
    }
    const isEqual = equalityOf(test);
    if (isEqual !== undefined) {
      const [subject, equals] = ts.isLiteralExpression(left) ? [right, left] : [left, right];
      return [{ test: subject, equals, holds: holds === isEqual, region }];
    }
  }
  return [{ test, holds, region }];
}

function guardsAt(node: ts.Node): Guard[] {
  const { parent } = node;
  if (ts.isIfStatement(parent) && node !== parent.expression) {
    return split(parent.expression, node === parent.thenStatement, node);
  }
  if (ts.isConditionalExpression(parent) && node !== parent.condition) {
    return split(parent.condition, node === parent.whenTrue, node);
  }
  if (ts.isBinaryExpression(parent) && node === parent.right) {
    const { kind } = parent.operatorToken;
    if (kind === SyntaxKind.AmpersandAmpersandToken || UNLESS.has(kind))
      return split(parent.left, !UNLESS.has(kind), parent);
  }
  if (ts.isCaseClause(node)) {
    return [{ test: node.parent.parent.expression, equals: node.expression, holds: true, region: node }];
  }
  if (!ts.isBlock(parent)) return [];
  return parent.statements.flatMap((earlier) =>
    earlier.end <= node.pos && ts.isIfStatement(earlier) && alwaysLeaves(earlier.thenStatement)
      ? split(earlier.expression, false, parent)
      : [],
  );
}

/** The guards of a node within its function, or within `limit`. */
export function guardsOf(node: ts.Node, limit?: ts.Node): Guard[] {
  const guards: Guard[] = [];
  const isLast = (outer: ts.Node): boolean =>
    !outer.parent || (limit ? outer === limit : isClosure(ts, outer));
  for (let outer = node; !isLast(outer); outer = outer.parent) guards.push(...guardsAt(outer));
  return guards;
}

function contradict(a: Guard, b: Guard): boolean {
  if (!isAlike(a.test, b.test)) return a.holds === b.holds && areOpposite(a.test, b.test);
  if (a.equals && b.equals ? isAlike(a.equals, b.equals) : a.equals === b.equals) return a.holds !== b.holds;
  // One `switch` is left to the control flow, which knows of falling through.
  return a.holds && b.holds && a.equals !== undefined && b.equals !== undefined && a.test !== b.test;
}

function areOpposite(a: ts.Expression, b: ts.Expression): boolean {
  return (
    ts.isBinaryExpression(a) &&
    ts.isBinaryExpression(b) &&
    OPPOSITES.get(a.operatorToken.kind) === b.operatorToken.kind &&
    isAlike(a.left, b.left) &&
    isAlike(a.right, b.right)
  );
}

/** Whether `region` changes a variable, field or collection that `test` looks at. */
function changes(region: ts.Node, test: ts.Expression): boolean {
  const looksAt = (place: ts.Node): boolean => !isThis(place) && mentions(test, place);
  return (
    findNode(region, (node) => {
      const method = methodCall(node);
      const { receiver } = BUILT_IN.method(method?.name);
      if (method) return (receiver === 'grows' || receiver === 'shrinks') && looksAt(method.receiver);
      return isPlace(node) && isWritten(ts, node) && looksAt(node);
    }) !== undefined
  );
}

/** Whether the tests around two places keep one run from passing both. */
export function excludeEachOther(first: ts.Node, second: ts.Node): boolean {
  const before = guardsOf(first, first.getSourceFile());
  const after = guardsOf(second, second.getSourceFile());
  if (before.some((a) => after.some((b) => contradict(a, b)))) return true;
  // The branch of the first sets a flag, which the second looks at.
  const branches = before.filter(({ region }) => !contains(region, second));
  return branches.some(({ region }) => after.some(({ test }) => changes(region, test)));
}

/** Whether a place in a loop or a callback looks as if it ran in one turn only. */
export function runsInOneTurn(node: ts.Node, around: ts.Node): boolean {
  const guards = guardsOf(node, around);
  const isCounted = ({ test, equals, holds }: Guard): boolean =>
    equals ? holds && !ts.isTypeOfExpression(test) : !holds && isCounter(test);
  if (guards.some((guard) => isCounted(guard) || changes(guard.region, guard.test))) return true;
  // `while (!done) { …; done = true; }`
  const test = isLoop(around) ? testOf(around) : undefined;
  const isFlag =
    test && split(test, true, around).some((guard) => ts.isIdentifier(guard.test) && !guard.equals);
  return isFlag === true && changes((around as ts.IterationStatement).statement, test);
}

/** Whether a place sets what its own guard looks at, as `all ??= [...rows]` does. */
export function runsOnlyOnce(node: ts.Node): boolean {
  return guardsOf(node).some(({ region, test }) => changes(region, test));
}

/** Whether the arguments of a call rule out a place in the callee. */
export function isSwitchedOff(
  node: ts.Node,
  argumentFor: (name: ts.Identifier) => Constant | undefined,
): boolean {
  return guardsOf(node).some(({ test, equals, holds }) => {
    const given = ts.isIdentifier(test) ? argumentFor(test) : undefined;
    if (!given) return false;
    if (!equals) return holds === !given.value;
    const compared = constantOf(equals);
    return compared !== undefined && holds !== ((given.value ?? null) === (compared.value ?? null));
  });
}
