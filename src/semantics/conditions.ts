// The conditions under which code runs.
import { negated } from '../syntax/nodes.ts';
import { perObject } from '../syntax/once.ts';
import { isClosure, unwrap, wrapped } from '../syntax/tree.ts';
import { ts } from '../syntax/typescript.js';
import { constantOf, equalityOf } from './expressions.ts';
import { isConjunction, isShortCircuit } from './order.ts';
import { alwaysLeaves } from './paths.ts';

export interface Condition {
  readonly test: ts.Expression;
  readonly holds: boolean;
  /** What the test is compared with, for `===` and `case`. */
  readonly equals?: ts.Expression;
  /** The code that runs under the condition. */
  readonly region: ts.Node;
}

/** What holds in `region`, where `expression` is known to be `holds`. */
export function conditionsFrom(expression: ts.Expression, holds: boolean, region: ts.Node): Condition[] {
  const test = unwrap(ts, expression);
  const operand = negated(test);
  if (operand) return conditionsFrom(operand, !holds, region);
  if (ts.isBinaryExpression(test)) {
    const { left, right } = test;
    if (test.operatorToken.getText() === (holds ? '&&' : '||')) {
      return [...conditionsFrom(left, holds, region), ...conditionsFrom(right, holds, region)];
    }
    const isEqual = equalityOf(test);
    if (isEqual !== undefined) {
      const [subject, equals] = ts.isLiteralExpression(left) ? [right, left] : [left, right];
      return [{ test: subject, equals, holds: holds === isEqual, region }];
    }
  }
  return [{ test, holds, region }];
}

const isEarlyExit = perObject(({ thenStatement }: ts.IfStatement) => alwaysLeaves(ts, thenStatement));

function conditionsAt(node: ts.Node): Condition[] {
  const { parent } = node;
  if (ts.isIfStatement(parent) && node !== parent.expression) {
    return conditionsFrom(parent.expression, node === parent.thenStatement, node);
  }
  if (ts.isConditionalExpression(parent) && node !== parent.condition) {
    return conditionsFrom(parent.condition, node === parent.whenTrue, node);
  }
  if (ts.isBinaryExpression(parent) && node === parent.right && isShortCircuit(ts, parent))
    return conditionsFrom(parent.left, isConjunction(ts, parent), parent);
  if (ts.isCaseClause(node)) {
    return [{ test: node.parent.parent.expression, equals: node.expression, holds: true, region: node }];
  }
  if (!ts.isBlock(parent)) return [];
  return parent.statements.flatMap((earlier) =>
    earlier.end <= node.pos && ts.isIfStatement(earlier) && isEarlyExit(earlier)
      ? conditionsFrom(earlier.expression, false, parent)
      : [],
  );
}

/** The conditions of a node within its function, or within `limit`. */
export function conditionsOf(node: ts.Node, limit?: ts.Node): Condition[] {
  const conditions: Condition[] = [];
  const isLast = (outer: ts.Node): boolean =>
    !outer.parent || (limit ? outer === limit : isClosure(ts, outer));
  for (let outer = node; !isLast(outer); outer = outer.parent) conditions.push(...conditionsAt(outer));
  return conditions;
}

/** Whether nothing but the expression's truth is used. */
export function isTested(expression: ts.Expression): boolean {
  const node = wrapped(ts, expression);
  const { parent } = node;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent)) return true;
  if (ts.isForStatement(parent) || ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isCallExpression(parent)) return parent.expression.getText() === 'Boolean';
  if (!ts.isBinaryExpression(parent)) return negated(parent) !== undefined;
  const isLeft = parent.left === node;
  const operator = parent.operatorToken.getText();
  // `promise || other` is that promise, which may yet be awaited.
  if (operator === '||') return isTested(parent) || (isLeft && ts.isExpressionStatement(parent.parent));
  if (operator === '&&') return isLeft || isTested(parent);
  const other = constantOf(isLeft ? parent.right : parent.left);
  return equalityOf(parent) !== undefined && typeof other?.value === 'boolean';
}
