// What a condition says about a value.
import { isTested } from '../../../src/semantics/conditions.ts';
import { equalityOf, isFallback, isNullish } from '../../../src/semantics/expressions.ts';
import { isAccess, negated, operandsOf } from '../../../src/syntax/nodes.ts';
import { unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';

const { SyntaxKind } = ts;

/** A condition on whether there is something: `x`, `!x`, `x != null`, `x === true`. */
export interface Presence {
  readonly subject: ts.Expression;
  /** What the condition gives when there is something. */
  readonly whenPresent: boolean;
  /** Only `null` or `undefined` counts as nothing. */
  readonly isNullTest: boolean;
}

export function presenceOf(test: ts.Expression): Presence {
  const node = unwrap(ts, test);
  const operand = negated(node);
  if (operand) return flipped(presenceOf(operand), true);
  const isEqual = equalityOf(node);
  if (ts.isBinaryExpression(node) && isEqual !== undefined) {
    const subject = unwrap(ts, node.left);
    if (isNullish(node.right)) return { subject, whenPresent: !isEqual, isNullTest: true };
    if (node.right.kind === SyntaxKind.TrueKeyword) return flipped(presenceOf(subject), !isEqual);
    if (node.right.kind === SyntaxKind.FalseKeyword) return flipped(presenceOf(subject), isEqual);
  }
  return { subject: node, whenPresent: true, isNullTest: false };
}

function flipped(presence: Presence, flip: boolean): Presence {
  return { ...presence, whenPresent: presence.whenPresent !== flip };
}

/** Whether the code allows for `null` or `undefined` here. */
export function expectsNothing(expression: ts.Expression): boolean {
  const node = wrapped(ts, expression);
  const { parent } = node;
  if (isTested(node) || ts.isTypeOfExpression(parent)) return true;
  if (ts.isOptionalChain(parent)) return parent.expression === node;
  return isFallback(parent) || equalityOf(parent) !== undefined;
}

/** Whether `undefined` would throw here. */
export function isDereferenced(use: ts.Expression): boolean {
  const node = wrapped(ts, use);
  const { parent } = node;
  if (ts.isVariableDeclaration(parent)) return !ts.isIdentifier(parent.name);
  if (ts.isYieldExpression(parent)) return !!parent.asteriskToken;
  const needsObject =
    isAccess(parent) ||
    ts.isCallExpression(parent) ||
    ts.isForOfStatement(parent) ||
    ts.isSpreadElement(parent);
  return needsObject && parent.expression === node && !expectsNothing(node);
}

/** The conditions that must all hold for `test` to hold. */
export function conjunctsOf(test: ts.Expression | undefined): ts.Expression[] {
  return test ? operandsOf(test, '&&') : [];
}

/** The opposite condition, as code. */
export function opposite(test: ts.Expression): string {
  return (
    negated(test)?.getText() ??
    (ts.isLeftHandSideExpression(test) ? `!${test.getText()}` : `!(${test.getText()})`)
  );
}
