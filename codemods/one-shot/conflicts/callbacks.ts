// When a function runs the callback that it is given.
import { importedBy } from '../../../src/semantics/imports.ts';
import { findNode, ownerOf, parametersOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { bindingOf, constantOf } from '../../../src/semantics/expressions.ts';
import type { Facts } from '../../../src/semantics/libraries/row.ts';
import {
  ancestorBelow,
  type Call,
  callOf,
  type FunctionWithBody,
  isAccess,
  isLoop,
  keyOf,
  methodCall,
} from '../../../src/syntax/nodes.ts';
import type { Resolver } from '../resolve/resolver.ts';

/** What the table says of a call, or else what the callee's body shows. */
export function scheduleOf(resolver: Resolver, call: Call): Facts['callback'] {
  const listed = resolver.factsOf(call).callback;
  const method = methodCall(call);
  const guessed = resolver.library.method(method?.name).callback;
  if (listed || !guessed) return listed ?? (retriesIn(resolver, call) ? 'retries' : undefined);
  if (guessed === 'subscribes') return isRecurring(resolver, call) ? guessed : undefined;
  // The `map` of a module, such as one of optional values, need not be that of a collection.
  return guessed !== 'once' && isModule(resolver, method!.receiver) ? undefined : guessed;
}

export function repeatsCallback(resolver: Resolver, call: Call, callback: FunctionWithBody): boolean {
  const schedule = scheduleOf(resolver, call);
  const unsubscribes = (node: ts.Node): boolean =>
    ts.isCallExpression(node) && resolver.roleOf(node) === 'unsubscribes';
  const repeats = schedule !== undefined && schedule !== 'once' && schedule !== 'cached';
  return repeats && !findNode(callback.body, unsubscribes);
}

function isRecurring({ library }: Resolver, call: Call): boolean {
  const [event, , options] = call.arguments!;
  if (options && mayAskForOnce(options)) return false;
  return event !== undefined && library.member('event', String(constantOf(event)?.value))?.role === 'recurs';
}

function mayAskForOnce(options: ts.Expression): boolean {
  if (!ts.isObjectLiteralExpression(options)) return !constantOf(options);
  return options.properties.some((each) => ts.isSpreadAssignment(each) || keyOf(each) === 'once');
}

function isModule(resolver: Resolver, receiver: ts.Expression): boolean {
  const imported = importedBy(ts, resolver.scopesAt(receiver), receiver);
  return imported !== undefined && (imported.name === undefined || !imported.module.startsWith('.'));
}

/** Whether the callee, which is in sight, calls a function that it is given again when that has failed. */
function retriesIn(resolver: Resolver, call: Call): boolean {
  const callee = resolver.calleeOf(call);
  const find = (fn: FunctionWithBody): boolean =>
    parametersOf(fn).some(({ name }) => {
      const binding = bindingOf(name);
      return (binding?.reads ?? []).some((use) => {
        const run = callOf(use);
        if (run) return isRetried(run);
        // `catch { return retry(task, tries - 1); }`
        const isRecursion = ts.isCallExpression(use.parent) && resolver.calleeOf(use.parent) === fn;
        return isRecursion && binding!.reads.some(callOf);
      });
    });
  return callee !== undefined && resolver.remember('retries', callee, () => find(callee)) === true;
}

/** Whether a loop goes round again once `node` has failed. */
export function isRetried(node: ts.Node): boolean {
  const owner = ownerOf(ts, node);
  const catches = (outer: ts.Node): boolean =>
    (ts.isTryStatement(outer) && outer.catchClause !== undefined) ||
    (isAccess(outer) && keyOf(outer) === 'catch');
  return ancestorBelow(owner, ancestorBelow(owner, node, catches), isLoop) !== undefined;
}

/** Whether the callback of a search such as `some` ends it, once it has passed `node`. */
export function endsSearchAfter({ library }: Resolver, node: ts.Node, call: ts.Expression): boolean {
  const name = methodCall(call)?.name;
  if (library.method(name).callback !== 'searches') return false;
  const block = ancestorBelow(call, node, ts.isBlock);
  const exit = block && findNode(block, (each) => ts.isReturnStatement(each) && each.end > node.pos);
  if (!exit || exit.parent !== block || !ts.isReturnStatement(exit) || !exit.expression) return false;
  return constantOf(exit.expression)?.value === (name !== 'every');
}
