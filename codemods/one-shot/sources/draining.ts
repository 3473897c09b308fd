// What the methods of a class do to its own fields: which use it up, and which set it back.
import { isWritten } from '../../../src/syntax/identifiers.ts';
import { exitsOf } from '../../../src/syntax/jumps.ts';
import { contains, findNode, ownerOf, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { isAlwaysTrue } from './endless.ts';
import { constantOf, isAlike, mentions } from '../../../src/semantics/expressions.ts';
import {
  ASYNC_ITERATOR,
  callOf,
  type ClassOrLiteral,
  collect,
  fieldsIn,
  functionDeclaredBy,
  type FunctionWithBody,
  isAccess,
  isAssignment,
  isFunctionWithBody,
  isLoop,
  isNonPublic,
  isStatic,
  isThis,
  ITERATOR,
  keyOf,
  memberAround,
  membersOf,
  methodCall,
  selvesIn,
  testOf,
} from '../../../src/syntax/nodes.ts';
import type { Resolver } from '../resolve/resolver.ts';

/** Each `this.field` that running `root` gets to, through the object's other methods too. */
export function fieldsReachedFrom(
  resolver: Resolver,
  shape: ClassOrLiteral,
  root: ts.Node,
  seen = new Set<ts.Node>(),
): ts.AccessExpression[] {
  const accesses = fieldsIn(shape).filter((access) => contains(root, access));
  return accesses.flatMap((access) => {
    const member = resolver.memberOf(shape, keyOf(access) ?? '');
    const fn = member && (isFunctionWithBody(member) ? member : functionDeclaredBy(member));
    if (!fn) return [access];
    if (seen.has(fn) || fn.getSourceFile() !== shape.getSourceFile()) return [];
    return fieldsReachedFrom(resolver, shape, fn, seen.add(fn));
  });
}

function useOfField(resolver: Resolver, field: ts.Expression): string | undefined {
  return resolver.library.method(methodCall(wrapped(ts, field).parent.parent)?.name).receiver;
}

/** Whether this use of a field gives it a value that it starts with, or one that is fixed. */
export function resets(resolver: Resolver, shape: ClassOrLiteral, field: ts.AccessExpression): boolean {
  const { parent } = wrapped(ts, field);
  if (!isAssignment(parent) || !isWritten(ts, field)) return false;
  const value = unwrap(ts, parent.right);
  const constant = constantOf(value)?.value;
  if (constant === 0 || constant === -1) return true;
  const isFirst = (other: ts.Expression): boolean => {
    const member = ownerOf(ts, other);
    return ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member);
  };
  const first = resolver.valuesOfField(shape, keyOf(field) ?? '')?.filter(isFirst) ?? [];
  const isFixed = (): boolean => resolver.valuesOfField(shape, keyOf(value) ?? '')?.every(isFirst) === true;
  const isOwnField = isAccess(value) && resolver.shapeOf(value.expression) === shape;
  return first.some((each) => isAlike(each, value)) || (isOwnField && isFixed());
}

/** The methods that hand out the elements in a loop, and leave none for the next call. By name. */
export function drainersOf(resolver: Resolver, shape: ClassOrLiteral): ReadonlyMap<string, FunctionWithBody> {
  const find = (): Map<string, FunctionWithBody> => {
    const drainers = new Map<string, FunctionWithBody>();
    for (const member of selvesIn(shape).length > 0 ? membersOf(shape) : []) {
      const method = isStatic(member) ? undefined : functionDeclaredBy(member);
      const name = keyOf(member);
      if (!name || !method || !ts.isBlock(method.body)) continue;
      const isOpener = name === ITERATOR || name === ASYNC_ITERATOR;
      const isDrainer =
        isOpener && !method.asteriskToken
          ? sharesPosition(resolver, shape, method)
          : method.body.statements
              .filter(isLoop)
              .some((loop) => drains(resolver, shape, method, loop, isOpener));
      if (isDrainer) drainers.set(name, method);
    }
    return drainers;
  };
  return resolver.remember('drainers', shape, find) ?? new Map();
}

/** Whether the iterators that a method makes all keep their position in the object itself. */
function sharesPosition(resolver: Resolver, shape: ClassOrLiteral, opener: FunctionWithBody): boolean {
  const next = collect(opener, ts.isPropertyAssignment).find((each) => keyOf(each) === 'next');
  const inNext = next ? fieldsReachedFrom(resolver, shape, next) : [];
  const moved = new Set(inNext.filter((field) => moves(resolver, field)).map(keyOf));
  const inOpener = fieldsReachedFrom(resolver, shape, opener).filter((field) => moved.has(keyOf(field)));
  // A field that is only counted up is a statistic, and no position.
  const isConsulted = (field: ts.Expression): boolean =>
    moved.has(keyOf(field)) && !ts.isExpressionStatement(wrapped(ts, field).parent.parent);
  return inNext.some(isConsulted) && !inOpener.some((field) => refills(resolver, field));
}

function moves(resolver: Resolver, field: ts.Expression): boolean {
  return advances(field) || useOfField(resolver, field) === 'shrinks';
}

function refills(resolver: Resolver, field: ts.Expression): boolean {
  return useOfField(resolver, field) === 'grows' || (isWritten(ts, field) && !advances(field));
}

/** What decides that a loop is over. An opener's `while (true)` has its one way out at the end of the elements. */
function endingOf(loop: ts.IterationStatement, isOpener: boolean): ts.Node | undefined {
  const test = testOf(loop);
  const exits = exitsOf(ts, loop);
  if (test && !isAlwaysTrue(test)) return exits.length > 0 || hasSecondCondition(test) ? undefined : test;
  const { statement } = loop;
  const isOpenEnded = !ts.isForOfStatement(loop) && !ts.isForInStatement(loop) && exits.length === 1;
  if (!isOpener || !isOpenEnded || !ts.isBlock(statement)) return undefined;
  return statement.statements.find((each) => each.pos < exits[0]!.end && findNode(each, isThis));
}

function drains(
  resolver: Resolver,
  shape: ClassOrLiteral,
  method: FunctionWithBody,
  loop: ts.IterationStatement,
  isOpener: boolean,
): boolean {
  const test = endingOf(loop, isOpener);
  if (!test || !handsOut(method, loop)) return false;
  const reached = (root: ts.Node): ts.AccessExpression[] => fieldsReachedFrom(resolver, shape, root);
  const tested = new Set(reached(test).map(keyOf));
  const isTested = (field: ts.Node): boolean => tested.has(keyOf(field));
  const inLoop = reached(loop).filter(isTested);
  const around = (method.body as ts.Block).statements.filter((each) => each !== loop).flatMap(reached);
  // A listener or a timer of the object's own may refill it at any time.
  const inCallbacks = reached(shape).filter((field) => ownerOf(ts, field) !== memberAround(field));
  return (
    inLoop.some((field) => moves(resolver, field)) &&
    ![...inLoop, ...around, ...inCallbacks].filter(isTested).some((field) => refills(resolver, field))
  );
}

function hasSecondCondition(test: ts.Expression): boolean {
  return findNode(test, ({ kind }) => kind === ts.SyntaxKind.AmpersandAmpersandToken) !== undefined;
}

/** `this.at++`, `this.at += n`, `this.node = this.node.next`. */
function advances(field: ts.Expression): boolean {
  const { parent } = wrapped(ts, field);
  return isWritten(ts, field) && (!isAssignment(parent) || mentions(parent.right, field));
}

/** Whether the loop yields, calls a callback, or fills what the method returns. */
function handsOut(method: FunctionWithBody, loop: ts.IterationStatement): boolean {
  if (findNode(loop, ts.isYieldExpression)) return true;
  const last = (method.body as ts.Block).statements.at(-1)!;
  const result = ts.isReturnStatement(last) ? last.expression : undefined;
  const isCallback = (name: ts.Identifier): boolean =>
    callOf(name) !== undefined && method.parameters.some((each) => isAlike(each.name, name));
  return (
    collect(loop, ts.isIdentifier).some(isCallback) ||
    (result !== undefined && ts.isIdentifier(result) && mentions(loop, result))
  );
}

/** The method that only sets the object back to its start. */
export function rewinderOf(resolver: Resolver, shape: ClassOrLiteral): string | undefined {
  const isReset = (statement: ts.Statement): boolean => {
    const step = ts.isExpressionStatement(statement) && statement.expression;
    return Boolean(step && isAssignment(step) && isAccess(step.left) && resets(resolver, shape, step.left));
  };
  const moved = [...drainersOf(resolver, shape).values(), resolver.methodOf(shape, 'next')]
    .flatMap((method) => (method ? fieldsReachedFrom(resolver, shape, method) : []))
    .filter((field) => isWritten(ts, field));
  const rewinder = membersOf(shape).find((member) => {
    if (!ts.isMethodDeclaration(member) || !member.body || member.parameters.length > 0) return false;
    const set = new Set(fieldsReachedFrom(resolver, shape, member).map(keyOf));
    return (
      !isNonPublic(member) &&
      ts.isIdentifier(member.name) &&
      member.body.statements.every((each) => isReset(each) || ts.isReturnStatement(each)) &&
      member.body.statements.filter(isReset).length === new Set(moved.map(keyOf)).size &&
      moved.length > 0 &&
      moved.every((field) => set.has(keyOf(field)))
    );
  });
  return rewinder && keyOf(rewinder);
}
