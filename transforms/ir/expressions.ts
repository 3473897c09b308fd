// Puts the user's expressions into generated code without changing what they mean.
import { givesPrimitive } from '../../src/semantics/effects.ts';
import type { Compiler, ts } from '../../src/syntax/compiler.ts';
import { isAnonymousFunction, unwrap } from '../../src/syntax/tree.ts';
import { type Code, hole, js, soleHole, textOf } from './code.ts';

/** The expression, safe to use as an initialiser or an argument. */
export function embed(ts: Compiler, expression: ts.Expression): Code {
  if (isAnonymousFunction(ts, expression)) return js`(0, ${hole(expression)})`;
  const isComma =
    ts.isBinaryExpression(expression) && expression.operatorToken.kind === ts.SyntaxKind.CommaToken;
  return isComma ? js`(${hole(expression)})` : hole(expression);
}

const soleNode = (code: Code): ts.Node | undefined => soleHole(code)?.node;

/** The code, safe to use beside any operator. */
export function operand(ts: Compiler, code: Code): Code {
  const node = soleNode(code);
  const bindsTightly = node ? ts.isLeftHandSideExpression(node) : /^[\w$.]+(\(\))?$/.test(textOf(code) ?? '');
  return bindsTightly ? code : js`(${code})`;
}

/** For a test, where only truth counts. */
export function negate(ts: Compiler, condition: Code): Code {
  const negated = textOf(condition)?.match(/^!([\w$.]+)$/)?.[1];
  return negated ? [negated] : js`!${operand(ts, condition)}`;
}

/** The runtime's test for a promise. */
export function isThenable(variable: string): string {
  return `${variable} != null && typeof ${variable}.then === 'function'`;
}

/** A statement that evaluates the code for its effects. */
export function discard(ts: Compiler, code: Code): Code {
  const node = soleNode(code);
  // A statement must not begin like a block or a declaration.
  const isAmbiguous = node ? /^(\{|(function|class|let|async)\b)/.test(node.getText()) : false;
  return isAmbiguous ? js`void ${operand(ts, code)};` : js`${code};`;
}

/** The value of a finite number literal other than -0, which `String` writes back exactly. */
export function literalNumber(ts: Compiler, expression: ts.Expression): number | undefined {
  const node = unwrap(ts, expression);
  const isNegated = ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken;
  const digits = isNegated ? node.operand : node;
  if (!ts.isNumericLiteral(digits)) return undefined;
  const value = Number(digits.text) * (isNegated ? -1 : 1);
  return Number.isFinite(value) && !Object.is(value, -0) ? value : undefined;
}

/** Whether the syntax alone shows that the code gives a primitive, which is never a promise. */
export function isPrimitive(ts: Compiler, code: Code): boolean {
  const sole = soleNode(code);
  return !!sole && givesPrimitive(ts, sole as ts.Expression);
}
