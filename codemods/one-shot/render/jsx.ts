// Components and their elements.
import { unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { isFunctionWithBody, returnedBy, type FunctionWithBody } from '../../../src/syntax/nodes.ts';
import type { Resolver } from '../resolve/resolver.ts';

/** Whether a node is a function that returns JSX. */
export function makesElements(node: ts.Node): boolean {
  const isJsx = (value: ts.Expression): boolean => {
    const inner = unwrap(ts, value);
    return ts.isJsxElement(inner) || ts.isJsxSelfClosingElement(inner) || ts.isJsxFragment(inner);
  };
  return isFunctionWithBody(node) && returnedBy(node).some(isJsx);
}

/** The function or class that is given an attribute, through wrappers such as `memo`. */
export function componentOf(
  resolver: Resolver,
  attribute: ts.JsxAttribute,
): FunctionWithBody | ts.ClassLikeDeclaration | undefined {
  const { tagName } = attribute.parent.parent;
  if (ts.isJsxNamespacedName(tagName)) return undefined;
  const declaration = resolver.declarationOf(tagName);
  let value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  while (value && ts.isCallExpression(value) && resolver.roleOf(value) === 'wraps-component')
    value = value.arguments[0];
  return resolver.functionAt(value ?? tagName) ?? resolver.classAt(value ?? tagName);
}
