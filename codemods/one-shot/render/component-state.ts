// Where the class and options forms of components keep values between renders.
import { unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import {
  isAccess,
  isAssignment,
  isThis,
  keyOf,
  memberAround,
  methodCall,
  returnedBy,
  functionDeclaredBy,
  valuesIn,
} from '../../../src/syntax/nodes.ts';
import type { Resolver } from '../resolve/resolver.ts';

/** The values that `node` puts into a component's state. */
export function componentStateIn(context: RuleContext, resolver: Resolver, node: ts.Node): ts.Expression[] {
  if (ts.isObjectLiteralExpression(node))
    return isVueOptions(context, resolver, node) ? inVueOptions(node) : [];
  if (ts.isPropertyDeclaration(node)) return inField(resolver, node.parent, keyOf(node), node.initializer);
  const owner = (): ts.Node | undefined => memberAround(node)?.parent;
  if (isAssignment(node) && isAccess(node.left) && isThis(node.left.expression))
    return inField(resolver, owner(), keyOf(node.left), node.right);
  const method = methodCall(node);
  const setsState = method?.name === 'setState' && isThis(method.receiver);
  return setsState ? inField(resolver, owner(), 'state', method.args[0]) : [];
}

function inField(
  resolver: Resolver,
  owner: ts.Node | undefined,
  field: string | undefined,
  value: ts.Expression | undefined,
): ts.Expression[] {
  if (!owner || !field || !value) return [];
  // Of Vue's options, `data` declares the fields that the template reads.
  if (ts.isObjectLiteralExpression(owner)) {
    return vueDataAround(owner, field).length > 0 ? [value] : [];
  }
  if (!ts.isClassLike(owner)) return [];
  if (field === 'state' && resolver.memberOf(owner, 'render')) return partsOf(value);
  const isAngular = ts.getDecorators(owner)?.some(({ expression }) => isComponentCall(resolver, expression));
  const member = isAngular ? resolver.memberOf(owner, field) : undefined;
  const isPrivate =
    member && ts.getCombinedModifierFlags(member as ts.Declaration) & ts.ModifierFlags.Private;
  return member && !isPrivate && !field.startsWith('#') ? [value] : [];
}

function isComponentCall(resolver: Resolver, node: ts.Node): boolean {
  return ts.isCallOrNewExpression(node) && resolver.roleOf(node) === 'component';
}

function isVueOptions({ environment }: RuleContext, resolver: Resolver, { parent }: ts.Node): boolean {
  return ts.isExportAssignment(parent)
    ? environment.component?.framework === 'vue'
    : isComponentCall(resolver, parent);
}

export function partsOf(value: ts.Expression): ts.Expression[] {
  const literal = unwrap(ts, value);
  return ts.isObjectLiteralExpression(literal) ? valuesIn(literal) : [];
}

function resultsOf(member: ts.Node | undefined): ts.Expression[] {
  const fn = member && functionDeclaredBy(member);
  return fn && !fn.asteriskToken ? returnedBy(fn) : [];
}

function dataOf({ properties }: ts.ObjectLiteralExpression): ts.Expression[] {
  return resultsOf(properties.find((each) => keyOf(each) === 'data')).flatMap(partsOf);
}

/** What `data` gives a field, for the `this` of Vue's options or of one of their groups, such as `methods`. */
export function vueDataAround(shape: ts.Node, field: string): ts.Expression[] {
  const literals = [shape, shape.parent.parent].filter(
    (each) => !!each && ts.isObjectLiteralExpression(each),
  );
  return literals.flatMap(dataOf).filter(({ parent }) => keyOf(parent) === field);
}

function inVueOptions(options: ts.ObjectLiteralExpression): ts.Expression[] {
  const computed = valuesIn(options).find(({ parent }) => keyOf(parent) === 'computed');
  const getters = computed && ts.isObjectLiteralExpression(computed) ? computed.properties : [];
  return [...dataOf(options), ...getters.flatMap(resultsOf)];
}
