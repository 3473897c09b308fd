// Whether a program shows that it takes the work of an async callback for done. Background work is no fault.
import { bindingOf, isExported } from '../../../src/semantics/expressions.ts';
import {
  baseOf,
  calleeName,
  callOf,
  type FunctionWithBody,
  isAccess,
  isAsync,
  isFunctionWithBody,
  methodCall,
} from '../../../src/syntax/nodes.ts';
import { findNode, isClosure, ownerOf, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Resolver } from '../resolve/resolver.ts';
import { isLogging, stateAt, type Work, workOf } from './work.ts';

/** A test runner waits for the promise of what these are given. */
const TEST_FUNCTIONS = /^(?:test|it|(?:before|after)(?:All|Each)?)$/;
/** Calls after which no work can go on. */
const ENDS = /^(?:close|commit|exit|quit|disconnect|release)$/;
/** Calls that end something, report success, or check a result. */
const CONCLUDES =
  /^(?:resolve|done|next|cb|callback|end|close|commit|exit|quit|disconnect|release|destroy|dispose|finali[sz]e|json|send|sendStatus|redirect|render|reload|expect|assert|alert|toast|\$?emit|navigate|refresh|refetch)$|(?:finish|complete|success)/i;

/** The place that relies on the work that `call` starts with `callback`, for each element of `collection`. */
export function relianceOn(
  resolver: Resolver,
  call: ts.CallExpression,
  collection: ts.Expression,
  callback: FunctionWithBody,
  isClassicScript: boolean,
): ts.Node | undefined {
  return new Reliance(resolver, workOf(callback, collection), isClassicScript).after(call);
}

class Reliance {
  private readonly seen = new Set<ts.Node>();

  constructor(
    private readonly resolver: Resolver,
    private readonly work: Work,
    /** Other scripts can call its top-level functions. */
    private readonly isClassicScript: boolean,
  ) {}

  after(call: ts.CallExpression): ts.Node | undefined {
    const { parent } = wrapped(ts, call);
    if (ts.isAwaitExpression(parent) && !this.work.onlyNotifies) return parent;
    const needsWork = (node: ts.Node): boolean => this.needsWork(node);
    for (const statement of statementsAfter(call)) {
      const use = findNode(statement, needsWork, (node) => !isRunLater(node));
      if (use) return use;
    }
    const owner = ownerOf(ts, call);
    if (!isFunctionWithBody(owner) || this.seen.has(owner)) return undefined;
    this.seen.add(owner);
    return this.afterFunction(owner);
  }

  /** It reads what the work changes, goes on with what the work uses, or declares the job finished. */
  private needsWork(node: ts.Node): boolean {
    const { changed, used, isBackground, onlyNotifies } = this.work;
    const state = stateAt(node);
    if (state && changed.has(state)) return true;
    const isEnd = ts.isCallExpression(node) && ENDS.test(calleeName(node));
    if (isBackground) return isEnd && !onlyNotifies;
    if (state && used.has(state)) return true;
    if (!ts.isCallExpression(node) || isLogging(node)) return false;
    return CONCLUDES.test(calleeName(node)) || this.resolver.roleOf(node) === 'compares';
  }

  /** The promise of a function says that all its work is done. */
  private afterFunction(fn: FunctionWithBody): ts.Node | undefined {
    const { parent } = ts.isExpression(fn) ? wrapped(ts, fn) : fn;
    if (ts.isCallExpression(parent)) {
      const method = methodCall(parent)?.name;
      if (method === 'forEach') return this.after(parent);
      if (this.work.isBackground || (method !== 'then' && !isAsync(fn))) return undefined;
      const isTest = TEST_FUNCTIONS.test(
        this.resolver.libraryName(parent.expression)?.split(':').at(-1) ?? '',
      );
      return isTest || isWaitedFor(parent) ? parent.expression : undefined;
    }
    if (this.work.isBackground) return undefined;
    const isMember = ts.isMethodDeclaration(fn) || ts.isPropertyDeclaration(parent);
    const declaration = ts.isExpression(fn) ? parent : fn;
    const binding = isMember ? undefined : bindingOf((declaration as ts.NamedDeclaration).name ?? fn);
    const uses = isMember ? this.resolver.accessesOf(declaration) : (binding?.reads ?? []);
    const calls = uses.flatMap((use) => callOf(use) ?? []);
    const waiting = calls.find(
      (call) => ts.isAwaitExpression(call.parent) || (isAsync(fn) && isWaitedFor(call)),
    );
    if (waiting || !isAsync(fn)) return waiting;
    const isGlobal = this.isClassicScript && binding?.scope === fn.getSourceFile() && uses.length === 0;
    // A base class calls such a method, and waits for it. React does not.
    const base = ts.isClassLike(parent) && uses.length === 0 ? baseOf(parent) : undefined;
    const isHook = base && !/Component$/.test(base.getText());
    // What a namespace exports, only this project calls.
    const isPublic = !isMember && isExported(declaration) && !ts.findAncestor(fn, ts.isModuleBlock);
    if (isGlobal || isHook || isPublic) return binding?.identifier ?? fn;
    return calls.map((call) => this.after(call)).find(Boolean);
  }
}

/** Awaited, chained, returned, or passed to a function such as `Promise.all`. */
function isWaitedFor(call: ts.CallExpression): boolean {
  const { parent } = wrapped(ts, call);
  if (isAccess(parent)) return methodCall(parent.parent)?.name === 'then';
  if (ts.isArrowFunction(parent))
    return methodCall(parent.parent)?.name === 'then' || methodCall(parent.parent)?.name === 'map';
  return !ts.isExpressionStatement(parent) && !ts.isVoidExpression(parent) && !ts.isBinaryExpression(parent);
}

/** A declaration, a function that is kept for later, or more work of the same kind. */
function isRunLater(node: ts.Node): boolean {
  if (ts.isExportDeclaration(node) || ts.isTypeNode(node)) return true;
  if (isClosure(ts, node))
    return (
      !ts.isCallExpression(node.parent) || /^(?:on|set[TI]|add\w*Listener)/.test(calleeName(node.parent))
    );
  return ts.isCallExpression(node) && calleeName(node) === 'forEach' && node.arguments.some(isAsync);
}

/** The statements that stand after `node` in its function, up to one that leaves it. */
function statementsAfter(node: ts.Node): ts.Statement[] {
  const { parent } = node;
  if (!parent || isClosure(ts, node) || ts.isReturnStatement(node)) return [];
  if (ts.isTryStatement(parent) && parent.finallyBlock && node !== parent.finallyBlock)
    return [...parent.finallyBlock.statements, ...statementsAfter(parent)];
  const siblings = (parent as { statements?: readonly ts.Statement[] }).statements ?? [];
  const later = siblings.slice(siblings.indexOf(node as ts.Statement) + 1);
  const exit = later.findIndex(
    (statement) => ts.isReturnStatement(statement) || ts.isBreakStatement(statement),
  );
  if (exit === -1) return [...later, ...statementsAfter(parent)];
  return [...later.slice(0, exit + 1), ...(ts.isBreakStatement(later[exit]!) ? statementsAfter(parent) : [])];
}
