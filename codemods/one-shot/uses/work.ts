// What an async callback does once it has paused, and so has not yet done when its caller goes on.
import type { Binding } from '../../../src/semantics/binding.ts';
import { effectsIn } from '../../../src/semantics/effects.ts';
import { bindingOf } from '../../../src/semantics/expressions.ts';
import { scopesOf } from '../../../src/semantics/file-facts.ts';
import { BUILT_IN } from '../../../src/semantics/libraries/table.ts';
import { isReference } from '../../../src/syntax/identifiers.ts';
import {
  calleeName,
  type FunctionWithBody,
  isAccess,
  isAsync,
  isThis,
  keyOf,
  methodCall,
} from '../../../src/syntax/nodes.ts';
import { contains, findNode, findSuspension, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';

/** A variable, or the name of a global or of a member of `this`. */
type SharedState = Binding | string;

export interface Work {
  /** What it assigns or adds to. If it changes its element, that is the collection. */
  readonly changed: ReadonlySet<SharedState>;
  /** The objects and functions through which it acts on the world. */
  readonly used: ReadonlySet<SharedState>;
  /** It changes nothing, and only tells someone something. */
  readonly onlyNotifies: boolean;
  /** It only notifies, or it swallows its own failures: its author does not mean to hear from it again. */
  readonly isBackground: boolean;
}

const NOTIFIES =
  /^(?:send|post(?:Message|Notif)|emit|dispatch|track|report|log[A-Z]|pre(?:load|fetch)|warm)|notif|broadcast|publish|mail|sms|webhook|analytics|cache|toast/i;
const NOTIFIER = /(?:mailer|notifier|analytics|cache)$/i;
const STORES =
  /^(?:save|create|update|upsert|insert|delete|remove|destroy|write|put|patch|copy|import|find\w+And)/i;

export function workOf(callback: FunctionWithBody, collection: ts.Expression): Work {
  const [changed, used] = [new Set<SharedState>(), new Set<SharedState>()];
  const actions: ts.CallExpression[] = [];
  const functions = new Set([callback]);
  for (const fn of functions) {
    const add = (states: Set<SharedState>, place: ts.Expression): void => {
      const state = rootStateOf(place);
      const isLocal = typeof state === 'object' && contains(fn, state.scope);
      const isElement = isLocal && fn === callback && state.kind === 'parameter' && states === changed;
      const reached = isElement ? rootStateOf(collection) : isLocal ? undefined : state;
      if (reached) states.add(reached);
    };
    const pause = isAsync(fn) ? findSuspension(ts, fn.body) : undefined;
    for (const effect of effectsIn(ts, fn.body)) {
      const { node } = effect;
      // Until its first pause, an async function runs at once.
      const isLate =
        fn !== callback || !pause || (ts.findAncestor(node, ts.isStatement) ?? node).end >= pause.end;
      if (effect.kind === 'write' && isLate) add(changed, effect.node);
      if (!ts.isCallExpression(node) || !isLate || isLogging(node)) continue;
      const method = methodCall(node);
      const { receiver } = BUILT_IN.method(method?.name);
      const isAwaited = isResultWaitedFor(node);
      const callee = scopesOf(node.getSourceFile()).functionOf(node.expression);
      if (callee) functions.add(callee as FunctionWithBody);
      if (method && receiver && !isAwaited) add(changed, method.receiver);
      else if (isAwaited || ts.isExpressionStatement(node.parent)) {
        add(used, node.expression);
        if (fn === callback) actions.push(node);
      }
    }
  }
  const notifies = (call: ts.CallExpression): boolean =>
    NOTIFIES.test(calleeName(call)) || NOTIFIER.test(methodCall(call)?.receiver.getText() ?? '');
  const stores = (call: ts.CallExpression): boolean => STORES.test(calleeName(call)) && !notifies(call);
  const onlyNotifies = changed.size === 0 && actions.some(notifies) && !actions.some(stores);
  return {
    changed,
    used,
    onlyNotifies,
    isBackground: onlyNotifies || swallowsFailures(callback),
  };
}

/** The variable or the member of `this` that a node reads, unless it is one of the language's globals. */
export function stateAt(node: ts.Node): SharedState | undefined {
  if (isAccess(node)) return isThis(node.expression) ? `this.${keyOf(node)}` : undefined;
  if (!ts.isIdentifier(node) || !isReference(ts, node)) return undefined;
  return bindingOf(node) ?? (node.text in globalThis ? undefined : node.text);
}

function rootStateOf(expression: ts.Expression): SharedState | undefined {
  const node = unwrap(ts, expression);
  const isStep = isAccess(node) || ts.isCallExpression(node);
  return stateAt(node) ?? (isStep ? rootStateOf(node.expression) : undefined);
}

function isResultWaitedFor(call: ts.CallExpression): boolean {
  const { parent } = wrapped(ts, call);
  if (isAccess(parent) && ['then', 'catch', 'finally'].includes(keyOf(parent) ?? '')) return true;
  return ts.isAwaitExpression(parent) || ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
}

export function isLogging(call: ts.CallExpression): boolean {
  return /(?:^|\.)(?:console|logger|log|winston|debug)(?:\.\w+)?$/i.test(call.expression.getText());
}

function swallowsFailures({ body }: FunctionWithBody): boolean {
  const isCaught = (statement: ts.Statement): boolean =>
    ts.isTryStatement(statement) &&
    !!statement.catchClause &&
    !findNode(statement.catchClause, ts.isThrowStatement);
  const waiting = ts.isBlock(body)
    ? body.statements.filter((statement) => findSuspension(ts, statement))
    : [];
  return waiting.length > 0 && waiting.every(isCaught);
}
