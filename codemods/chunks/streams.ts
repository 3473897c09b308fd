// What the file shows of the chunks that a stream gives.
import type { Binding } from '../../src/semantics/binding.ts';
import { bindingOf, constantOf, isAlike, mentionsOf } from '../../src/semantics/expressions.ts';
import { callsIn } from '../../src/semantics/file-facts.ts';
import { earlierValueOf, usesOf } from '../../src/semantics/uses.ts';
import { calleeName, collect, isAccess, keyOf, methodCall, returnedBy } from '../../src/syntax/nodes.ts';
import { unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { RuleContext } from '../engine/rule.ts';
import { analysisOf } from '../one-shot/analysis.ts';
import type { Resolver } from '../one-shot/resolve/resolver.ts';
import type { ChunkReader } from './readers.ts';

/**
 * `bytes` and `text` are cut anywhere, though `text` never inside a character. `framed` chunks come from a stage
 * that may have cut them with care, and `diagnostics` are only for people to read.
 */
export type Chunks = 'bytes' | 'text' | 'framed' | 'diagnostics' | 'unknown';

const MAX_HOPS = 12;
/** These give the same chunks as their receiver. */
const SAME_CHUNKS = ['getReader', 'values', 'on', 'once', 'iterator'];

export function chunksOf(context: RuleContext, { source, repeated }: ChunkReader): Chunks {
  if (source) return chunksFrom(context, source, 0);
  const input = inputOfTransform(repeated);
  return input && chunksFrom(context, input, 0) === 'text' ? 'framed' : 'unknown';
}

/** The `input` of `input.pipeThrough(new TransformStream({ transform }))`. */
function inputOfTransform(transform: ts.Node): ts.Expression | undefined {
  const stream = ts.findAncestor(transform, ts.isNewExpression);
  const [use, another] = stream ? usesOf(stream) : [];
  const pipe = use && !another ? methodCall(use.parent) : undefined;
  return pipe?.name === 'pipeThrough' ? pipe.receiver : undefined;
}

function chunksFrom(context: RuleContext, expression: ts.Expression, hops: number): Chunks {
  const { resolver } = analysisOf(context);
  const { library } = resolver;
  const node = unwrap(ts, expression);
  const from = (inner: ts.Expression | undefined): Chunks =>
    inner && hops < MAX_HOPS ? chunksFrom(context, inner, hops + 1) : 'unknown';

  if (hasMethodCall(node, 'setEncoding')) return 'text';
  if (ts.isAwaitExpression(node)) return from(node.expression);
  if (isAccess(node)) {
    const { role } = library.method(keyOf(node));
    if (role !== 'bytes') return role === 'diagnostics' ? role : 'unknown';
    const maker = bindingOf(unwrap(ts, node.expression))?.value ?? node.expression;
    return ts.isCallExpression(maker) && resolver.roleOf(maker) === 'decodes' ? 'text' : 'bytes';
  }
  if (!ts.isCallOrNewExpression(node)) {
    const binding = bindingOf(node);
    if (binding && ts.isParameter(binding.declaration))
      return isGivenBytes(resolver, binding) ? 'bytes' : from(resolver.argumentsFor(binding.declaration)[0]);
    const isMember = binding && ts.isBindingElement(binding.declaration);
    return isMember && library.method(binding.name).role === 'bytes' ? 'bytes' : from(binding?.value);
  }

  const [first, options] = node.arguments ?? [];
  const method = methodCall(node);
  const { role, argument } = resolver.factsOf(node);
  if (role === 'bytes')
    return resolver.libraryName(node.expression) === 'TextDecoderStream' ? 'text' : 'bytes';
  // Also a polyfill, under the same name.
  if (ts.isNewExpression(node) && calleeName(node) === 'ReadableStream')
    return givesWholeStrings(node) ? 'text' : 'unknown';
  if (argument === 'views' || argument === 'borrows') return from(first);
  if (method?.name === 'setEncoding') return 'text';
  if (method?.name === 'pipe' || method?.name === 'pipeThrough') {
    const piped = from(first);
    return piped === 'unknown' ? 'framed' : piped;
  }
  if (method && SAME_CHUNKS.includes(method.name)) return from(method.receiver);
  if (calleeName(node) !== 'createReadStream') {
    const callee = resolver.calleeOf(node);
    const results = callee ? returnedBy(callee) : [];
    return results.length === 1 && from(results[0]) === 'text' ? 'text' : 'unknown';
  }
  const mayNameEncoding =
    options && (!ts.isObjectLiteralExpression(options) || /encoding|\.\.\./.test(options.getText()));
  return mayNameEncoding ? 'text' : 'bytes';
}

/** Whether a parameter is the request, the response or the socket that Node hands to a callback. */
function isGivenBytes(resolver: Resolver, { name, declaration, reads }: Binding): boolean {
  const { library } = resolver;
  if (library.member('parameter', name) || reads.some(({ parent }) => keyOf(parent) === 'statusCode'))
    return true;
  const callback = declaration.parent as ts.SignatureDeclaration;
  const calls = mentionsOf(callback)
    .map(({ parent }) => parent)
    .filter(ts.isCallExpression);
  return (
    callback.parameters[0] === declaration &&
    calls.some(
      ({ expression, arguments: [event] }) =>
        (event && constantOf(event)?.value === 'response') ||
        possibleNames(resolver, expression).some((each) => library.call(each).role === 'calls-with-bytes'),
    )
  );
}

/** The table's names for a callee, also for `(isSecure ? https : http).get` and through a variable. */
function possibleNames(resolver: Resolver, expression: ts.Expression): string[] {
  const node = unwrap(ts, expression);
  const name = resolver.libraryName(node);
  if (name) return [name];
  if (ts.isConditionalExpression(node))
    return [node.whenTrue, node.whenFalse].flatMap((each) => possibleNames(resolver, each));
  if (isAccess(node))
    return possibleNames(resolver, node.expression).map((owner) =>
      owner.replace(/default$/, keyOf(node) ?? ''),
    );
  const value = earlierValueOf(node);
  return value ? possibleNames(resolver, value) : [];
}

/** Whether each chunk of a `new ReadableStream` is the encoding of a string, and so holds whole characters. */
function givesWholeStrings(stream: ts.Node): boolean {
  const chunks = collect(stream, ts.isCallExpression)
    .filter((call) => methodCall(call)?.name === 'enqueue')
    .flatMap((call) => [...call.arguments]);
  return (
    chunks.length > 0 &&
    chunks.every((chunk) => methodCall(bindingOf(chunk)?.value ?? chunk)?.name === 'encode')
  );
}

/** Whether the file calls this method of the stream. */
export function hasMethodCall(stream: ts.Expression, name: string): boolean {
  return callsIn(stream.getSourceFile()).some((call) => {
    const method = methodCall(call);
    return method?.name === name && isAlike(method.receiver, stream);
  });
}
