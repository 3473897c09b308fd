// Node's own modules, and packages.
import type { Row } from './row.ts';

const READABLE = 'stream:Readable';
const KEEP_OPEN = 'iterator({ destroyOnReturn: false })';

const NODE: Row[] = [
  {
    module: 'stream',
    type: 'Readable',
    is: 'stream',
    async: true,
    keptOpenBy: KEEP_OPEN,
  },
  { module: 'fs', type: 'ReadStream', extends: READABLE },
  { module: 'http', type: 'IncomingMessage', extends: READABLE },
  // A terminal's data keeps coming, so a listener that starts late is no fault.
  { module: 'tty', type: 'ReadStream', is: 'stream', async: true, keptOpenBy: KEEP_OPEN },
  { module: 'tty', type: 'ReadStream', name: 'iterator', receiver: 'borrows' },
  { name: 'process.stdin', holds: 'tty:ReadStream' },
  { module: 'process', name: 'stdin', holds: 'tty:ReadStream' },
  { type: 'NodeJS.ReadableStream', is: 'stream', async: true },
  { module: 'stream', name: 'Readable', gives: READABLE },
  { module: 'stream', name: 'Readable.from Readable.fromWeb', gives: READABLE, argument: 'views' },
  { module: 'stream', name: 'Readable.toWeb', gives: 'ReadableStream', argument: 'views' },
  { module: 'fs fs-extra graceful-fs', name: 'createReadStream', gives: READABLE },
  { type: '*', name: 'createReadStream', gives: READABLE },
  { module: 'stream', type: 'Readable', name: 'pipe on(data)', receiver: 'listens' },
  { module: 'stream', type: 'Readable', name: 'pipe', gives: READABLE },
  { module: 'stream', type: 'PassThrough Transform', extends: READABLE },
  { module: 'stream', name: 'PassThrough', gives: READABLE },
  { module: 'stream', type: 'Readable', name: 'toArray forEach reduce', receiver: 'drains' },
  { module: 'stream', type: 'Readable', name: 'find some every', receiver: 'searches' },
  { module: 'stream', type: 'Readable', name: 'map filter flatMap drop', receiver: 'views', gives: 'this' },
  { module: 'stream', type: 'Readable', name: 'take', receiver: 'shortens', gives: 'this' },
  {
    module: 'stream',
    type: 'Readable',
    name: 'readable readableEnded readableDidRead destroyed',
    role: 'tells-if-spent',
  },
  { module: 'stream', type: 'Readable', name: 'iterator', receiver: 'borrows' },
  { module: 'stream', type: 'Readable', name: 'setEncoding on once', receiver: 'views', gives: 'this' },
  {
    module: 'stream',
    type: 'Readable',
    name: 'unpipe pause unshift push off removeListener removeAllListeners',
    receiver: 'rewinds',
  },
  { module: 'stream stream/promises', name: 'pipeline promises.pipeline', argument: 'listens' },
  { module: 'stream stream/promises', name: 'finished promises.finished', argument: 'ignores', role: 'ends' },
  { module: 'events', name: 'once on', argument: 'ignores' },
  { module: 'stream/consumers', name: 'text json buffer arrayBuffer blob', argument: 'drains' },
  { module: 'get-stream', name: 'default getStreamAsBuffer getStreamAsArray', argument: 'drains' },
  { module: 'readline readline/promises', type: 'Interface', is: 'stream', async: true, flows: true },
  {
    module: 'readline readline/promises',
    name: 'createInterface',
    gives: 'readline:Interface',
    argument: 'borrows',
  },
  { module: 'fs/promises', name: 'open', gives: 'fs/promises:FileHandle' },
  { module: 'fs/promises', type: 'FileHandle', name: 'readLines', gives: 'readline:Interface' },
  { module: 'fs', type: 'Dir', is: 'stream', async: true },
  { module: 'fs fs/promises', name: 'opendirSync promises.opendir', gives: 'fs:Dir' },
  { module: 'fs/promises', name: 'opendir', gives: 'fs:Dir' },
  { module: 'fs/promises', name: 'glob', gives: 'AsyncGenerator' },
  { module: 'fs/promises', name: 'writeFile appendFile', argument: 'drains', position: 1 },
  { module: 'url', name: 'URL', gives: 'URL' },
  { module: 'url', name: 'URLSearchParams', gives: 'URLSearchParams' },
  { type: '*', name: 'pipe', argument: 'ignores' },
  // Unlike the global one, this is a stream.
  { module: 'form-data', name: 'default', gives: 'form-data:FormData' },
  { module: 'form-data', type: 'FormData', is: 'stream', async: true },
  { module: 'axios', name: 'post put patch', argument: 'listens', position: 1 },
];

const NODE_FETCH = 'node-fetch:Response';

const FETCHES: Row[] = [
  { module: 'undici', name: 'fetch', gives: 'Response' },
  // In Node, cross-fetch is node-fetch.
  { module: 'node-fetch cross-fetch', name: 'default fetch', gives: NODE_FETCH },
  { module: 'node-fetch', type: 'Response', extends: 'Response', cloneStalls: true },
  { module: 'node-fetch', type: 'Response', name: 'body', receiver: 'views', gives: READABLE },
  { module: 'node-fetch', type: 'Response', name: 'buffer', receiver: 'drains' },
];

const MONGO_CURSOR = 'mongodb:AbstractCursor';

const DATABASES: Row[] = [
  { module: 'mongodb', type: 'AbstractCursor', is: 'cursor', async: true },
  {
    module: 'mongodb',
    type: 'FindCursor AggregationCursor ListCollectionsCursor ListIndexesCursor',
    extends: MONGO_CURSOR,
  },
  { type: '*', name: 'collection', gives: 'mongodb:Collection' },
  { module: 'mongodb', type: 'Collection', name: 'find aggregate listIndexes', gives: MONGO_CURSOR },
  { module: 'mongodb', type: 'AbstractCursor', name: 'toArray forEach', receiver: 'drains' },
  { module: 'mongodb', type: 'AbstractCursor', name: 'rewind', receiver: 'rewinds' },
  { module: 'mongodb', type: 'AbstractCursor', name: 'stream', receiver: 'views', gives: READABLE },
  { module: 'mongodb', type: 'AbstractCursor', name: 'clone', gives: 'this' },
  {
    module: 'mongodb',
    type: 'AbstractCursor',
    name: 'map filter sort limit skip project batchSize hint collation maxTimeMS match group',
    receiver: 'views',
    gives: 'this',
  },
  { module: 'mongoose', name: 'model', gives: 'mongoose:Model' },
  { module: 'mongoose', type: 'Model', name: 'find', gives: 'mongoose:Query' },
  { module: 'mongoose', type: 'Model', name: 'aggregate', gives: 'mongoose:Aggregate' },
  { module: 'mongoose', type: 'Query', name: 'lean sort limit select populate', gives: 'this' },
  { module: 'mongoose', type: 'Query', name: 'cursor', gives: 'mongoose:QueryCursor' },
  { module: 'mongoose', type: 'Aggregate', name: 'cursor', gives: 'mongoose:Cursor' },
  { module: 'mongoose', type: 'Cursor', is: 'cursor', async: true, staysOpen: true },
  { module: 'mongoose', type: 'Cursor', name: 'eachAsync', receiver: 'drains' },
  // Mongoose declares one type for both cursors, but that of an aggregation cannot be rewound.
  { module: 'mongoose', type: 'Cursor', name: 'rewind', receiver: 'rewinds', role: 'may-be-missing' },
  { module: 'mongoose', type: 'QueryCursor', extends: 'mongoose:Cursor' },
  { module: 'mongoose', type: 'QueryCursor', name: 'rewind', receiver: 'rewinds' },
  { module: 'pg-query-stream', name: 'default', gives: READABLE },
  { module: 'better-sqlite3', name: 'default', gives: 'better-sqlite3:Database' },
  { module: 'sqlite', name: 'DatabaseSync', gives: 'better-sqlite3:Database' },
  { module: 'better-sqlite3', type: 'Database', name: 'prepare', gives: 'better-sqlite3:Statement' },
  { module: 'better-sqlite3', type: 'Statement', name: 'iterate', gives: 'Generator' },
];

/** These take only arrays and plain objects, and see nothing in an iterator. */
const ARRAY_TAKERS: Row[] = [
  {
    module: 'lodash lodash-es underscore',
    name: `size isEmpty first head last map filter find reduce some every includes sortBy orderBy groupBy keyBy uniq
      uniqBy chunk sum sumBy max min maxBy minBy keys values flatten difference`,
    argument: 'enumerates',
  },
];

const RETRIES: Row[] = [
  { module: 'p-retry async-retry promise-retry', name: 'default', callback: 'retries' },
  { module: 'exponential-backoff', name: 'backOff', callback: 'retries' },
  {
    module: 'async es-toolkit radash ts-retry-promise @lifeomic/attempt',
    name: 'retry',
    callback: 'retries',
  },
];

const FRAMEWORKS: Row[] = [
  ...inModules('react preact/hooks preact/compat', 'function', [
    { name: 'useMemo', keeps: 'itself', callback: 'cached' },
    { name: 'useState', keeps: 'pair', callback: 'cached' },
    { name: 'memo forwardRef', role: 'wraps-component' },
    { name: 'createElement', role: 'element' },
    { name: 'useRef', keeps: 'current' },
    { name: 'useEffect useLayoutEffect', callback: 'cached' },
  ]),
  ...inModules('vue @vue/reactivity @vue/composition-api #imports', 'template', [
    { name: 'computed ref shallowRef', keeps: 'value' },
    { name: 'reactive shallowReactive', keeps: 'itself' },
    { name: 'defineComponent createApp default', role: 'component' },
  ]),
  { module: 'mobx-react mobx-react-lite', name: 'observer', role: 'wraps-component' },
  { module: 'preact', name: 'h', role: 'element' },
  // Nuxt and others supply these without an import.
  { name: 'computed ref shallowRef', keeps: 'value', renders: 'template' },
  { name: 'defineComponent Vue Vue.createApp', role: 'component' },
  ...inModules('@angular/core', 'template', [
    { name: 'computed signal linkedSignal', keeps: 'call' },
    { name: 'Component', role: 'component' },
  ]),
  ...inModules('solid-js', 'expressions', [
    { name: 'createMemo', keeps: 'call' },
    { name: 'createSignal', keeps: 'pair-call' },
  ]),
  { name: '$state $state.raw $derived $derived.by', keeps: 'itself', renders: 'expressions' },
  { module: '@preact/signals', name: 'computed signal useComputed useSignal', keeps: 'value' },
  { module: 'next/navigation', name: 'useSearchParams', gives: 'URLSearchParams' },
];

function inModules(module: string, renders: Row['renders'], rows: Row[]): Row[] {
  return rows.map((row) => ({ ...row, module, renders }));
}

const ASSERTIONS: Row[] = [
  {
    type: '*',
    name: `toBe toEqual toStrictEqual toHaveLength equal equals eql is same strictEqual deepEqual deepStrictEqual
      lengthOf`,
    role: 'compares',
  },
  { module: 'assert assert/strict', name: 'equal strictEqual deepEqual deepStrictEqual', role: 'compares' },
  { module: '@std/assert', name: 'assertEquals', role: 'compares' },
  {
    type: '*',
    name: 'toThrow toThrowError throw throws throwsAsync rejects empty toBeEmpty toBeUndefined',
    role: 'expects-nothing',
  },
  { module: 'assert assert/strict', name: 'throws rejects', role: 'expects-nothing' },
  { module: '@std/assert', name: 'assertThrows assertRejects', role: 'expects-nothing' },
];

export const PACKAGES = [
  ...NODE,
  ...FETCHES,
  ...DATABASES,
  ...ARRAY_TAKERS,
  ...RETRIES,
  ...FRAMEWORKS,
  ...ASSERTIONS,
];
