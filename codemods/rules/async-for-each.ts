import { callsIn } from '../../src/semantics/file-facts.ts';
import { findSuspension, unwrap, wrapped } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { RuleContext } from '../engine/rule.ts';
import { type Analysis, analysisOf } from '../one-shot/analysis.ts';
import { loopInstead, type Receiver, type ForEachCall } from '../one-shot/fixes/for-of.ts';
import { calleeName, isAsync, returnedBy, type FunctionWithBody } from '../../src/syntax/nodes.ts';
import { ownFunctionAt } from '../one-shot/resolve/own-functions.ts';
import { relianceOn } from '../one-shot/uses/reliance.ts';
import { typeNamesOf } from '../one-shot/resolve/type-names.ts';
import { quote } from '../one-shot/wording.ts';

export function asyncForEach(context: RuleContext): void {
  const analysis = analysisOf(context);
  for (const call of callsIn(context.file)) {
    const visit = visitOf(analysis, call);
    const callback = visit && analysis.resolver.functionAt(visit.argument);
    if (!callback || !isAsync(callback) || callback.asteriskToken || !waits(callback)) continue;
    if (onlyAwaitsFinishedWork(callback)) continue;
    if (ts.isVoidExpression(wrapped(ts, call).parent)) continue;
    const receiver = (visit.library ? collectionOf : receiverOf)(analysis, visit.collection);
    if (!receiver || (receiver === 'unknown' && !visit.library && mayWait(visit))) continue;
    if (receiver === 'iterable' && calleeName(call) === 'map') continue;
    const isClassicScript = !context.environment.component && !ts.isExternalModule(context.file);
    const reliance = relianceOn(analysis.resolver, call, visit.collection, callback, isClassicScript);
    if (!reliance) continue;

    const callee = unwrap(ts, call.expression);
    const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
    context.report({
      at: name,
      message: `${quote(name, 'The call')} drops the promises of ${quote(visit.argument, 'its async callback')}, so the code after it runs before the work is done, and a failure is an unhandled rejection. Use \`for…of\` with \`await\`.`,
      related: [
        { at: findSuspension(ts, callback.body) ?? callback.body, message: 'Nothing waits for this.' },
        { at: reliance, message: 'This relies on the work being done.' },
      ],
      fix: loopInstead(context, visit, callback, receiver),
    });
  }
}

function visitOf({ resolver }: Analysis, call: ts.CallExpression): ForEachCall | undefined {
  const [first, second] = call.arguments;
  const { dropsPromises, position, inOrder = false } = resolver.factsOf(call);
  if (dropsPromises && first && second) {
    const [collection, argument] = position === 0 ? [second, first] : [first, second];
    return { call, collection, argument, library: { inOrder } };
  }
  const access = unwrap(ts, call.expression);
  if (!first || !ts.isPropertyAccessExpression(access)) return undefined;
  // An array of promises that is thrown away, or awaited as it is, is no better.
  const user = ts.isAwaitExpression(call.parent) ? call.parent.parent : call.parent;
  const isDropped = access.name.text === 'map' && isAsync(first) && ts.isExpressionStatement(user);
  return isDropped || access.name.text === 'forEach'
    ? { call, collection: access.expression, argument: first }
    : undefined;
}

/** An async function that never waits has done all its work when it returns. */
function waits(callback: FunctionWithBody): boolean {
  return (
    findSuspension(ts, callback.body) !== undefined ||
    returnedBy(callback).some((value) => ts.isCallExpression(unwrap(ts, value)))
  );
}

/** Its one pause comes last, and is for a function of this file that never waits. */
function onlyAwaitsFinishedWork({ body }: FunctionWithBody): boolean {
  const pause = findSuspension(ts, body);
  const last = ts.isBlock(body) ? body.statements.at(-1) : undefined;
  if (!pause || !ts.isAwaitExpression(pause) || pause.parent !== last || !ts.isExpressionStatement(last))
    return false;
  const call = unwrap(ts, pause.expression);
  const callee = ts.isCallExpression(call) && !findSuspension(ts, call) && ownFunctionAt(call.expression);
  return !!callee && !findSuspension(ts, callee.body) && returnedBy(callee).length === 0;
}

/** The `forEach` of a stream, of an observable or of an async iterator gives a promise that waits for the callbacks. */
function mayWait({ call, collection }: ForEachCall): boolean {
  const isStream = /(?:stream|readable|seq|iter(?:ator|able)?|observable|queue|pool|\$)(?:\(.*\))?$/i.test(
    collection.getText(),
  );
  return isStream && !ts.isExpressionStatement(call.parent);
}

/** `undefined` for a type whose `forEach` is its own, and may wait. */
function receiverOf({ resolver, sources }: Analysis, receiver: ts.Expression): Receiver | undefined {
  const source = sources.of(receiver);
  if (source)
    return sources.isBuiltInIterator(receiver) || (source.kind === 'seq' && !source.async)
      ? 'iterable'
      : undefined;
  const names = typeNamesOf(resolver, receiver);
  if (!names?.length) return 'unknown';
  const { library } = resolver;
  if (names.every((name) => library.is(name, 'array') || /^\w+\d\w*Array$/.test(name))) return 'array';
  if (names.every((name) => library.is(name, 'map'))) return 'map';
  const isIterable = (name: string): boolean =>
    library.is(name, 'array', 'set', 'seq', 'iterator', 'generator') && !library.type(name).async;
  return names.every(isIterable) ? 'iterable' : undefined;
}

/** A library's function takes an array, or the properties of anything else. */
function collectionOf(analysis: Analysis, collection: ts.Expression): Receiver {
  const shape = analysis.resolver.shapeOf(collection);
  if (shape && ts.isObjectLiteralExpression(shape)) return 'object';
  return receiverOf(analysis, collection) === 'array' ? 'array' : 'unknown';
}
