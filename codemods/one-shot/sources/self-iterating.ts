// Objects that hand out the same iterator every time.
import { bindingOf } from '../../../src/semantics/expressions.ts';
import { isWritten } from '../../../src/syntax/identifiers.ts';
import { contains, findNode, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { fieldsReachedFrom, resets } from './draining.ts';
import {
  ASYNC_ITERATOR,
  collect,
  isAccess,
  isThis,
  ITERATOR,
  keyOf,
  memberAround,
  methodCall,
  type FunctionWithBody,
  type ClassOrLiteral,
  soleResult,
} from '../../../src/syntax/nodes.ts';
import type { Resolver } from '../resolve/resolver.ts';

export interface Opener {
  /** The `[Symbol.iterator]` or `[Symbol.asyncIterator]` method. */
  readonly method: FunctionWithBody;
  readonly async: boolean;
}

export function openerOf(resolver: Resolver, shape: ClassOrLiteral): Opener | undefined {
  const sync = resolver.methodOf(shape, ITERATOR);
  const method = sync ?? resolver.methodOf(shape, ASYNC_ITERATOR);
  return method && { method, async: !sync };
}

/** The opener of an object that returns `this` from it, and neither rewinds nor guards. */
export function selfOpenerOf(resolver: Resolver, shape: ClassOrLiteral): Opener | undefined {
  const opener = openerOf(resolver, shape);
  const result = opener && !opener.method.asteriskToken && soleResult(opener.method);
  if (!result || !isThis(result)) return undefined;
  // In an object literal, an arrow's `this` is not the object.
  if (ts.isArrowFunction(opener.method) && ts.isObjectLiteralExpression(shape)) return undefined;
  const next = resolver.methodOf(shape, 'next');
  return next && canBeSpent(resolver, next) ? opener : undefined;
}

function canBeSpent(resolver: Resolver, next: FunctionWithBody): boolean {
  return hasPosition(next) && !rewindsItself(resolver, next) && !isRefilled(resolver, next);
}

/** An iterator that changes nothing, such as the empty one, is the same at every traversal. */
function hasPosition(next: FunctionWithBody): boolean {
  const changes = (node: ts.Node): boolean =>
    ts.isCallExpression(node) || ((ts.isIdentifier(node) || isAccess(node)) && isWritten(ts, node));
  return findNode(next.body, changes) !== undefined;
}

/** Some iterators go back to their start as they finish. */
function rewindsItself(resolver: Resolver, next: FunctionWithBody): boolean {
  const shape = memberAround(next.body)?.parent as ClassOrLiteral | undefined;
  if (!shape) return false;
  return fieldsReachedFrom(resolver, shape, next).some((field) => resets(resolver, shape, field));
}

/** A queue is meant to be emptied, filled and read again. */
function isRefilled({ library }: Resolver, next: FunctionWithBody): boolean {
  return collect(next, ts.isCallExpression).some(
    (call) => library.method(methodCall(call)?.name).receiver === 'shrinks',
  );
}

export interface IteratorWrapper extends Opener {
  /** Where the opener names the iterator that it did not make. */
  readonly iterator: ts.Identifier;
  /** It asks that value for an iterator, which is fine unless the value is one-shot. */
  readonly reopens: boolean;
}

/** Matches `{ [Symbol.iterator]: () => it }`, in any spelling. With a `next` it would be an honest iterator. */
export function wrapperOf(
  resolver: Resolver,
  literal: ts.ObjectLiteralExpression,
): IteratorWrapper | undefined {
  const opener = openerOf(resolver, literal);
  if (!opener) return undefined;
  if (literal.properties.some((each) => keyOf(each) === 'next' || ts.isSpreadAssignment(each)))
    return undefined;
  const reopened = reopenedBy(opener.method);
  const iterator = reopened ?? (opener.method.asteriskToken ? undefined : soleResult(opener.method));
  if (!iterator || !ts.isIdentifier(iterator)) return undefined;
  const binding = bindingOf(iterator);
  if (!binding || binding.isReassigned || contains(opener.method, binding.scope)) return undefined;
  const made = resolver.shapeOf(iterator);
  const next = made && resolver.methodOf(made, 'next');
  return next && !canBeSpent(resolver, next)
    ? undefined
    : { ...opener, iterator, reopens: reopened !== undefined };
}

/** The `items` of `return items[Symbol.iterator]()` or of `yield* items`, where that is all that a method does. */
function reopenedBy(method: FunctionWithBody): ts.Expression | undefined {
  const result = soleResult(method);
  const call = result && methodCall(result);
  if (call) return call.name === ITERATOR || call.name === ASYNC_ITERATOR ? call.receiver : undefined;
  const [only, more] = ts.isBlock(method.body) ? method.body.statements : [];
  const step = only && !more && ts.isExpressionStatement(only) && only.expression;
  const source = step && ts.isYieldExpression(step) && step.asteriskToken && step.expression;
  return source ? unwrap(ts, source) : undefined;
}
