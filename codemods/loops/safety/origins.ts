// What the place where an iterator was made shows of it.
import { returnsIn } from '../../../src/syntax/jumps.ts';
import { isAccess } from '../../../src/syntax/nodes.ts';
import { findNode, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import type { MemberUse } from '../match/cursor.ts';
import { declaredResult } from '../match/members.ts';
import { hasGetter, isSwappedMember, sealedValue } from './fields.ts';
import { isOpenToOthers } from './stability.ts';

const COLLECTIONS = /^(?:Map|Set|Array|(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array)$/;
const VIEWS = new Set(['values', 'keys', 'entries', 'Symbol.iterator']);

/** The `map` of `map.values()`, `map.keys()`, `map.entries()` or `map[Symbol.iterator]()`. */
export function viewedBy(context: RuleContext, call: ts.Node | undefined): ts.Expression | undefined {
  if (!call || !ts.isCallExpression(call) || call.arguments.length > 0 || ts.isOptionalChain(call))
    return undefined;
  const callee = call.expression;
  if (!isAccess(callee)) return undefined;
  const name = (ts.isPropertyAccessExpression(callee) ? callee.name : callee.argumentExpression).getText();
  return VIEWS.has(name) && !isSwappedMember(context, name) ? callee.expression : undefined;
}

/** Whether the iterator is that of a collection which this file makes with a literal, `new Map` or its kin. */
export function isBuiltInIterator(context: RuleContext, iterator: ts.Expression): boolean {
  if (isSwappedMember(context, 'return')) return false;
  const collection = viewedBy(context, valueOf(context, iterator));
  const made = collection && valueOf(context, collection);
  if (!made || !ts.isNewExpression(made)) return !!made && ts.isArrayLiteralExpression(made);
  return COLLECTIONS.test(context.scopes.globalOf(made.expression) ?? '');
}

/** The expression that made the only value of a variable or a sealed field; any other expression is its own. */
function valueOf(context: RuleContext, expression: ts.Expression): ts.Expression | undefined {
  const node = unwrap(ts, expression);
  if (ts.isIdentifier(node))
    return isOpenToOthers(context, node, node) ? undefined : context.scopes.constantValue(node);
  const value = ts.isPropertyAccessExpression(node) ? sealedValue(context, node, node) : node;
  return value && unwrap(ts, value);
}

/** Whether each result is a new object of plain data, so that nobody can tell when, or how often, it is read. */
export function givesPlainResults(context: RuleContext, iterator: ts.Expression): boolean {
  if (isSwappedMember(context, 'next') || isSwappedMember(context, 'read')) return false;
  const made = valueOf(context, iterator);
  if (!made || !ts.isCallExpression(made)) return !!made && isPlainIterator(made);
  const callee = unwrap(ts, made.expression);
  if (ts.isPropertyAccessExpression(callee) && callee.name.text === 'getReader')
    return !resultMayHaveGetter(context);
  const maker = context.scopes.definitionOf(callee);
  if (!ts.isFunctionLike(maker)) return isBuiltInIterator(context, iterator);
  if (!('asteriskToken' in maker && maker.asteriskToken)) return returnsOnly(maker, isPlainIterator);
  // `yield*` hands on the results of another iterator as they are.
  return !findNode(maker, (node) => ts.isYieldExpression(node) && !!node.asteriskToken);
}

/** `{ next() { return { done, value }; } }` */
function isPlainIterator(node: ts.Expression): boolean {
  if (!isDataLiteral(node)) return false;
  const member = node.properties.findLast(({ name }) => name?.getText() === 'next');
  const next = member && ts.isPropertyAssignment(member) ? member.initializer : member;
  return !!next && ts.isFunctionLike(next) && returnsOnly(next, isDataLiteral);
}

function isDataLiteral(node: ts.Expression): node is ts.ObjectLiteralExpression {
  return (
    ts.isObjectLiteralExpression(node) &&
    node.properties.every((each) => !ts.isAccessor(each) && !ts.isSpreadAssignment(each))
  );
}

function returnsOnly(owner: ts.SignatureDeclaration, test: (value: ts.Expression) => boolean): boolean {
  const passes = (value: ts.Expression | undefined): boolean => {
    const node = value && unwrap(ts, value);
    return (
      !!node &&
      (ts.isConditionalExpression(node) ? passes(node.whenTrue) && passes(node.whenFalse) : test(node))
    );
  };
  const { body } = owner as ts.FunctionLikeDeclaration;
  if (!body || !ts.isBlock(body)) return passes(body);
  const values = returnsIn(ts, body).map(({ expression }) => expression);
  return values.length > 0 && values.every(passes);
}

/** Whether the file, or the type of the result, has a getter for `done` or `value`. */
export function resultHasGetter(context: RuleContext, take: MemberUse): boolean {
  if (resultMayHaveGetter(context)) return true;
  const isGetter = ({ name, flags }: ts.Symbol): boolean =>
    (name === 'done' || name === 'value') && !!(flags & ts.SymbolFlags.GetAccessor);
  return declaredResult(context, take).some((type) => type.getProperties().some(isGetter));
}

function resultMayHaveGetter(context: RuleContext): boolean {
  return hasGetter(context, 'done') || hasGetter(context, 'value') || context.scopes.globals.has('Proxy');
}
