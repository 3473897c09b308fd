// The language, the web platform and seqfuse.
import { METHODS, type Operator, STATICS } from '../operators.ts';
import type { Facts, Row } from './row.ts';

const COLLECTIONS: Row[] = [
  { type: 'Array', is: 'array' },
  { type: 'ReadonlyArray RegExpMatchArray', is: 'array', extends: 'Array' },
  { type: 'NodeList NodeListOf', is: 'array' },
  { type: 'Set ReadonlySet', is: 'set' },
  { type: 'Map ReadonlyMap', is: 'map' },
  { module: 'svelte/reactivity', name: 'SvelteMap', gives: 'Map' },
  { module: 'svelte/reactivity', name: 'SvelteSet', gives: 'Set' },
  { type: 'Iterable', is: 'iterable' },
  { type: 'AsyncIterable', is: 'iterable', async: true },
  { name: 'Array Array.of', gives: 'Array' },
  { name: 'Array.from', gives: 'Array', argument: 'drains', callback: 'repeats' },
  { name: 'Array.fromAsync Promise.all Promise.allSettled', argument: 'drains' },
  { name: 'Set', gives: 'Set', argument: 'drains' },
  { name: 'Map Map.groupBy', gives: 'Map', argument: 'drains' },
  { name: 'WeakSet WeakMap AggregateError Promise.any Promise.race', argument: 'drains' },
  { name: 'Object.fromEntries Object.groupBy', argument: 'drains' },
  { name: 'Object.keys Object.values Object.entries', gives: 'Array', argument: 'enumerates' },
  { name: 'Object.keys Object.values Object.entries', role: 'lists-properties' },
  { type: 'Map ReadonlyMap Set ReadonlySet Headers FormData URLSearchParams', isOpaque: true },
  { name: 'Object.getOwnPropertyNames', gives: 'Array', argument: 'enumerates' },
  { name: 'JSON.stringify', gives: 'String', argument: 'serialises' },
  { name: 'Response.json', gives: 'Response', argument: 'serialises' },
  { type: '*', name: 'json', argument: 'serialises' },
  { name: 'String', gives: 'String' },
  { name: 'RegExp', gives: 'RegExp' },
  {
    name: 'Math.min Math.max Math.abs Math.round Math.floor Math.ceil',
    argument: 'ignores',
    position: 'any',
  },
  { name: 'Array.isArray ArrayBuffer.isView Buffer.isBuffer', argument: 'tests' },
  {
    type: 'Array',
    name: 'map filter flatMap flat slice concat sort toSorted reverse toReversed toSpliced with splice',
    gives: 'Array',
  },
  { type: 'Array', name: 'join', gives: 'String' },
  {
    type: 'Array',
    name: 'at includes indexOf lastIndexOf findIndex findLast findLastIndex reduceRight fill',
  },
  { type: 'Array', name: 'length forEach reduce find some every' },
  { type: 'Array', name: 'push unshift', receiver: 'grows' },
  { type: 'Array', name: 'shift pop', receiver: 'shrinks' },
  { type: 'String', name: 'split', gives: 'Array' },
  { type: 'String', name: 'trim toLowerCase toUpperCase replace replaceAll slice', gives: 'String' },
  { type: 'String', name: 'matchAll', gives: 'RegExpStringIterator' },
  { type: 'Array NodeList NodeListOf', name: 'keys values entries', gives: 'ArrayIterator' },
  { type: 'Set ReadonlySet', name: 'keys values entries', gives: 'SetIterator' },
  { type: 'Map ReadonlyMap', name: 'keys values entries', gives: 'MapIterator' },
  { name: 'Headers', gives: 'Headers' },
  { name: 'FormData', gives: 'FormData' },
  { name: 'URLSearchParams', gives: 'URLSearchParams' },
  { name: 'URL', gives: 'URL' },
  { type: 'URL', name: 'searchParams', gives: 'URLSearchParams' },
  { type: 'Headers', name: 'keys values entries', gives: 'HeadersIterator' },
  { type: 'FormData', name: 'keys values entries', gives: 'FormDataIterator' },
  { type: 'URLSearchParams', name: 'keys values entries', gives: 'URLSearchParamsIterator' },
  { type: '*', name: 'formData', gives: 'FormData' },
  { type: '*', name: 'querySelectorAll', gives: 'NodeList' },
];

const ITERATORS: Row[] = [
  // These have no `return`, so a loop that stops early leaves them open.
  {
    type: `ArrayIterator MapIterator SetIterator StringIterator RegExpStringIterator URLSearchParamsIterator
      HeadersIterator FormDataIterator IterableIterator`,
    is: 'iterator',
    extends: 'IteratorObject',
  },
  { type: 'IteratorObject', is: 'iterator' },
  { type: 'Generator', is: 'generator', extends: 'IteratorObject' },
  { type: 'AsyncIterableIterator AsyncIteratorObject', is: 'iterator', async: true },
  { type: 'AsyncGenerator', is: 'generator', async: true },
  {
    name: 'Iterator.from Iterator.concat',
    gives: 'IteratorObject',
    argument: 'views',
    position: 'any',
  },
  { type: 'IteratorObject', name: 'map filter flatMap drop', receiver: 'views' },
  { name: 'Iterator.zip Iterator.zipKeyed', gives: 'IteratorObject' },
  { type: 'IteratorObject', name: 'chunks windows', receiver: 'views' },
  { type: 'IteratorObject', name: 'join', receiver: 'drains', gives: 'String', role: 'may-be-missing' },
  { type: 'IteratorObject', name: 'includes', receiver: 'searches', role: 'may-be-missing' },
  { type: 'IteratorObject', name: 'take', receiver: 'shortens' },
  { type: 'IteratorObject', name: 'toArray', receiver: 'drains', gives: 'Array' },
  { type: 'IteratorObject', name: 'forEach reduce', receiver: 'drains' },
  { type: 'IteratorObject', name: 'find some every', receiver: 'searches' },
];

const argumentOf = ({ argument, parameters }: Operator): Facts =>
  argument ? { argument, position: parameters[0] === 'iterables' ? 'any' : 0 } : {};

function staticRows([name, operator]: [string, Operator]): Row[] {
  return (operator.isAsyncOnly ? ['AsyncSeq'] : ['Seq', 'AsyncSeq']).map((gives) => ({
    name: `${gives}.${name}`,
    gives,
    endlessUpTo: operator.endlessUpTo,
    ...argumentOf(operator),
  }));
}

function methodRows([name, operator]: [string, Operator]): Row[] {
  const { kind, receiver } = operator;
  return receiver
    ? [{ type: 'Seq', name, receiver, gives: kind === 'lazy' ? 'this' : undefined, ...argumentOf(operator) }]
    : [];
}

const SEQFUSE: Row[] = [
  { type: 'Seq', is: 'seq' },
  { type: 'AsyncSeq', is: 'seq', async: true, extends: 'Seq' },
  ...Object.entries(STATICS).flatMap(staticRows),
  ...Object.entries(METHODS).flatMap(methodRows),
  { type: 'Seq', name: 'toAsync', gives: 'AsyncSeq' },
  { name: 'Seq.fromCursor AsyncSeq.fromCursor', role: 'adapter' },
  { name: 'fromCursor fromIterator fromReads', gives: 'Iterable', role: 'adapter' },
  {
    name: 'fromAsyncCursor fromAsyncIterator fromReader fromAsyncReads',
    gives: 'AsyncIterable',
    role: 'adapter',
  },
  { name: 'fromIterator fromAsyncIterator fromReader', argument: 'borrows' },
];

const WEB_STREAMS: Row[] = [
  { type: 'ReadableStream', is: 'stream', async: true, keptOpenBy: 'values({ preventCancel: true })' },
  { module: 'stream/web', type: 'ReadableStream', extends: 'ReadableStream' },
  { name: 'ReadableStream', gives: 'ReadableStream' },
  { module: 'stream/web', name: 'ReadableStream', gives: 'ReadableStream' },
  { name: 'ReadableStream.from', gives: 'ReadableStream', argument: 'views' },
  { type: 'ReadableStream', name: 'pipeTo tee', receiver: 'drains' },
  { type: 'ReadableStream', name: 'pipeThrough', receiver: 'drains', gives: 'ReadableStream' },
  { type: 'ReadableStream', name: 'values getReader', receiver: 'borrows' },
  { name: 'Blob File', gives: 'Blob' },
  { type: 'Blob File', name: 'stream', gives: 'ReadableStream' },
  { type: 'Response Request', is: 'body', async: true },
  { name: 'fetch', gives: 'Response', argument: 'drains', position: 'any' },
  { type: 'RequestWithBody', extends: 'Request', hasPayload: true },
  { name: 'Request', gives: 'RequestWithBody', needsPayload: true },
  { name: 'Response', gives: 'Response', argument: 'views' },
  { type: 'Response Request', name: 'json text arrayBuffer blob bytes', receiver: 'drains' },
  { type: 'Response Request', name: 'formData', receiver: 'drains', gives: 'FormData' },
  { type: 'Response Request', name: 'body', receiver: 'views', gives: 'ReadableStream' },
  { type: 'Response Request', name: 'headers', gives: 'Headers' },
  { type: 'Response Request', name: 'bodyUsed', role: 'tells-if-spent' },
  { type: 'Response Request', name: 'clone', gives: 'this' },
];

/** Where the receiver's type is not known, or not worth a type checker. */
const ANY_RECEIVER: Row[] = [
  {
    type: '*',
    name: 'forEach map flatMap filter reduce reduceRight takeWhile dropWhile tap scan sort toSorted',
    callback: 'repeats',
  },
  { type: '*', name: 'some every find findIndex findLast findLastIndex', callback: 'searches' },
  { type: '*', name: 'on addListener addEventListener', callback: 'subscribes' },
  { type: '*', name: 'then catch finally nextTick', callback: 'once' },
  { type: '*', name: 'off removeListener removeAllListeners removeEventListener', role: 'unsubscribes' },
  { type: '*', name: 'get has includes indexOf startsWith endsWith test localeCompare', argument: 'ignores' },
  { type: '*', name: 'add set push unshift', receiver: 'grows' },
  { type: '*', name: 'shift pop dequeue splice', receiver: 'shrinks' },
  { type: '*', name: 'delete', receiver: 'shrinks', argument: 'ignores' },
  // `unknown` is no type of the table: whatever these give, it is not one-shot.
  {
    type: '*',
    name: `next join toString trim toUpperCase toLowerCase replace replaceAll substring indexOf includes has push pop
      shift toFixed localeCompare`,
    gives: 'unknown',
  },
  { name: 'setInterval', callback: 'repeats' },
  { name: 'setTimeout setImmediate queueMicrotask Promise', callback: 'once' },
  { name: 'clearInterval removeEventListener', role: 'unsubscribes' },
  { name: 'process.exit Deno.exit fail', role: 'exits' },
  { module: 'process', name: 'exit', role: 'exits' },
  { type: '*', name: 'fail', role: 'exits' },
  {
    name: 'console.log console.info console.warn console.error console.debug console.dir console.table',
    argument: 'ignores',
    position: 'any',
  },
  {
    type: 'event',
    name: `data message line request connection change input update tick click dblclick submit keydown keyup keypress
      mousedown mouseup mousemove pointerdown pointerup pointermove scroll resize wheel focus blur fetch`,
    role: 'recurs',
  },
  { type: 'event', name: 'end finish close', role: 'ends' },
  { type: 'option', name: 'body Body data file stream content', role: 'payload' },
  { type: '*', name: 'append', argument: 'listens', position: 1 },
];

export const LANGUAGE = [...COLLECTIONS, ...ITERATORS, ...SEQFUSE, ...WEB_STREAMS, ...ANY_RECEIVER];
