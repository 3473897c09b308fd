import { bindingOf } from '../../../src/semantics/expressions.ts';
import { isWritten } from '../../../src/syntax/identifiers.ts';
import { isClosure, ownerOf, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import {
  callOf,
  collect,
  isAccess,
  isAsync,
  isFunctionWithBody,
  isThis,
  methodCall,
  type FunctionWithBody,
} from '../../../src/syntax/nodes.ts';
import type { Resolver } from '../resolve/resolver.ts';

/** Statements that run nothing where they stand. */
const DECLARATIONS = new Set([
  ts.SyntaxKind.FunctionDeclaration,
  ts.SyntaxKind.InterfaceDeclaration,
  ts.SyntaxKind.TypeAliasDeclaration,
  ts.SyntaxKind.ImportDeclaration,
  ts.SyntaxKind.ExportDeclaration,
]);

/** A test runner waits for the promise of what these are given. */
const TEST_FUNCTIONS = new Set([
  'test',
  'it',
  'before',
  'beforeAll',
  'beforeEach',
  'after',
  'afterAll',
  'afterEach',
]);

/** Whether the program shows that it takes the work of `callback` for done once `call` has returned. */
export function isReliedOn(
  resolver: Resolver,
  call: ts.CallExpression,
  callback: FunctionWithBody,
  hasTemplate: boolean,
): boolean {
  return isReliedOnAfter(call);

  function isReliedOnAfter(node: ts.Node): boolean {
    if (isFollowed(node)) return true;
    const owner = ownerOf(ts, node);
    if (!isFunctionWithBody(owner)) return false;
    const { parent } =
      ts.isFunctionExpression(owner) || ts.isArrowFunction(owner) ? wrapped(ts, owner) : owner;
    if (!ts.isCallExpression(parent)) {
      const calls = resolver.callsOf(owner);
      return isAsync(owner)
        ? !calls.every(isDropped) || isCalledForItsWork(owner)
        : calls.some((use) => ts.isAwaitExpression(wrapped(ts, use).parent));
    }
    const method = methodCall(parent)?.name;
    if (method === 'forEach') return isReliedOnAfter(parent);
    // The promise of a callback says that all its work is done, but a listener's is not heard.
    if (method !== 'then' && !isAsync(owner)) return false;
    return !isDropped(parent) || isTest(parent);
  }

  function isFollowed(node: ts.Node): boolean {
    return statementsAfter(node).some((statement) =>
      ts.isReturnStatement(statement)
        ? statement.expression !== undefined && mayShowTheWork(resolver, statement.expression, callback)
        : !DECLARATIONS.has(statement.kind) && !startsMoreWork(statement),
    );
  }

  function isTest({ expression }: ts.CallExpression): boolean {
    return TEST_FUNCTIONS.has(resolver.libraryName(expression)?.split(':').at(-1) ?? '');
  }

  /** A function with a name of its own, unless its callers are all in sight, drop its promise and end there. */
  function isCalledForItsWork(fn: FunctionWithBody): boolean {
    const declaration = ts.isVariableDeclaration(fn.parent) ? fn.parent : fn;
    if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) return true;
    const isNamed = ts.isVariableDeclaration(declaration) || ts.isFunctionDeclaration(declaration);
    const binding = isNamed && declaration.name && bindingOf(declaration.name);
    if (!binding) return false;
    const calls = binding.reads.map(callOf);
    // With no caller in its script, a component's function is an event handler.
    if (calls.length === 0) return !hasTemplate;
    return calls.some((use) => !use || isFollowed(use));
  }
}

function isDropped({ parent }: ts.CallExpression): boolean {
  return ts.isExpressionStatement(parent) || ts.isVoidExpression(parent);
}

function startsMoreWork(statement: ts.Statement): boolean {
  const call = ts.isExpressionStatement(statement) && statement.expression;
  return (
    call && ts.isCallExpression(call) && methodCall(call)?.name === 'forEach' && call.arguments.some(isAsync)
  );
}

/** The statements that stand after `node` in its function, up to one that leaves it. */
function statementsAfter(node: ts.Node): ts.Statement[] {
  const { parent } = node;
  if (!parent || isClosure(ts, node) || ts.isReturnStatement(node)) return [];
  if (ts.isTryStatement(parent) && parent.finallyBlock && node !== parent.finallyBlock)
    return [...parent.finallyBlock.statements, ...statementsAfter(parent)];
  const siblings = (parent as { statements?: readonly ts.Statement[] }).statements ?? [];
  const later = siblings.slice(siblings.indexOf(node as ts.Statement) + 1);
  const exit = later.findIndex(ts.isReturnStatement);
  return exit === -1 ? [...later, ...statementsAfter(parent)] : later.slice(0, exit + 1);
}

/** A result can show the work if it calls something, or reads what the callback may have changed. */
function mayShowTheWork(resolver: Resolver, result: ts.Expression, callback: FunctionWithBody): boolean {
  if (collect(result, ts.isCallExpression).length > 0) return true;
  if (collect(callback.body, isAccess).some((access) => isWritten(ts, access))) return true;
  const statesIn = (root: ts.Node): unknown[] =>
    collect(root, (node): node is ts.Node => ts.isIdentifier(node) || isThis(node)).flatMap<unknown>(
      (node) => (isThis(node) ? 'this' : (bindingOf(node) ?? [])),
    );
  const touched = new Set(statesIn(callback.body));
  return statesIn(result).some((state) => touched.has(state));
}
