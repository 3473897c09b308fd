// Tests that tell a one-shot value from a collection.
import { isWrapper } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { constantOf, equalityOf } from '../../../src/semantics/expressions.ts';
import { type Call, isBinary, negated } from '../../../src/syntax/nodes.ts';
import { oneShotOfType } from '../sources/one-shot.ts';
import type { Resolver } from '../resolve/resolver.ts';
import { annotationOf, namesInAnnotation } from '../resolve/type-names.ts';

/** The result of the test with which the value can be one-shot; `doubtful` if there is no telling. */
export type Narrowing = boolean | 'doubtful';

/** For `x instanceof C` and `key in x`. */
export function narrowingByOperator(resolver: Resolver, test: ts.BinaryExpression): Narrowing | undefined {
  const { kind } = test.operatorToken;
  if (kind === ts.SyntaxKind.InstanceOfKeyword) {
    const name = resolver.libraryName(test.right) ?? '';
    return name === 'Iterator' || oneShotOfType(resolver.library, [name]) !== undefined;
  }
  if (kind !== ts.SyntaxKind.InKeyword) return undefined;
  const key = constantOf(test.left);
  return key && key.value === 'next';
}

export function narrowingByTypeOf({ parent }: ts.TypeOfExpression): Narrowing | undefined {
  if (!ts.isBinaryExpression(parent)) return undefined;
  const isObject = [parent.left, parent.right].some((side) => constantOf(side)?.value === 'object');
  return equalityOf(parent) === isObject;
}

/** For a call that is given the value, and does not traverse it. */
export function narrowingByCall(resolver: Resolver, call: Call): Narrowing | undefined {
  const declaration = resolver.calleeOf(call) ?? resolver.declarationOf(call.expression);
  const result = declaration && annotationOf(declaration);
  if (!result || !ts.isTypePredicateNode(result) || !result.type)
    return call.arguments!.length === 1 && isCondition(call) ? 'doubtful' : undefined;
  const { library } = resolver;
  const names = namesInAnnotation(resolver, result.type);
  if (names.some((name) => library.is(name, 'iterable'))) return undefined;
  if (names.every((name) => name === 'Iterator' || oneShotOfType(library, [name]))) return true;
  return names.includes('') ? 'doubtful' : false;
}

/** Whether only the truth of an expression is used. */
export function isCondition(node: ts.Node): boolean {
  const { parent } = node;
  if (isWrapper(ts, parent)) return isCondition(parent);
  if (negated(parent) || ts.isIfStatement(parent)) return true;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  return isBinary(parent, '&&', '||') && (parent.left === node || isCondition(parent));
}
