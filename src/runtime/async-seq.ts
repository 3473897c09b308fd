import { type AnyProtocol, once } from './adapters.ts';
import {
  allowsPartial,
  checkAsyncIterable,
  checkDelay,
  checkFunction,
  checkGatherer,
  checkNotString,
  checkSize,
  isObject,
  rejectArgument,
  rejectEmptyReduce,
  toCount,
  toSkipped,
} from './arguments.ts';
import { after, keyed } from './async/callbacks.ts';
import { mapConcurrent } from './async/concurrent.ts';
import { lines } from './async/lines.ts';
import { merge } from './async/merge.ts';
import { type AsyncOpen, AsyncPipeline, done, FILTER, FLATTEN, MAP, WHILE } from './async/pipeline.ts';
import { openAnyIterable, readIterated, readWhenReady, start, toAsyncIterator } from './async/sources.ts';
import { cache, chunkBy, chunks, gather, join, sorted, sortedBy, windows, zip } from './async/stages.ts';
import { best, drain, reduceBy, search, total } from './async/terminals.ts';
import { timedChunks } from './async/timed-chunks.ts';
import { concatenation } from './concat.ts';
import { ASYNC_SEQ_KEY, type AsyncTraversal, type OpenStep } from './protocol.ts';
import {
  addIfNew,
  addPair,
  addToGroup,
  always,
  ascending,
  END,
  type End,
  identity,
  increment,
  isPresent,
  isThenable,
  readIteration,
  readProtocol,
  sameValueZero,
  zero,
} from './shared.ts';
import { readSortKeys } from './sorting.ts';
import { openRange } from './sync/sources.ts';
import type {
  AnyIterable,
  AsyncCursor,
  AsyncGatherer,
  Awaitable,
  Callback,
  ChunkOptions,
  ConcurrencyOptions,
  ElementOf,
  Protocol,
  SortKey,
  TypeGuard,
  Undersized,
} from './types.ts';

type ItemOf<I> = I extends AsyncIterable<infer T> ? T : I extends Iterable<infer T> ? Awaited<T> : never;

function opener<T>(source: AnyIterable<T>, operator: string): AsyncOpen<T> {
  if (source instanceof AsyncSeq) return source['open'];
  checkAsyncIterable(source, operator);
  return openAnyIterable(source);
}

/** The elements of each async or sync iterable. */
function flattenAll<T>(inners: AsyncPipeline<unknown>, operator: string): AsyncPipeline<T> {
  return inners.add(FLATTEN, (inner) => {
    checkNotString(inner, operator);
    return start(opener(inner as AnyIterable<T>, operator));
  });
}

function openConcat<T>(sources: AnyIterable<unknown>[]): AsyncOpen<T> {
  const parts = (sources.length > 0 ? sources : [[]]).map((source) =>
    opener(source as AnyIterable<T>, 'AsyncSeq.concat'),
  );
  return concatenation(parts, (first, others) =>
    new AsyncPipeline<AsyncOpen<T>>(others, true).add<T>(FLATTEN, start).read(first),
  );
}

function openJoin<T, U>(
  open: AsyncOpen<T>,
  [other, key, otherKey]: [AnyIterable<U>, Callback<T, unknown>, Callback<U, unknown>],
  unmatched: U[],
  operator: string,
): AsyncOpen<[T, U]> {
  const openOther = opener(other, operator);
  checkFunction(key, operator);
  checkFunction(otherKey, operator);
  return () => join(open(), openOther, key, otherKey, unmatched);
}

/** `Seq` over async and sync sources. It awaits what its callbacks return, one element at a time. */
export class AsyncSeq<out T> implements AsyncIterable<T> {
  /** @internal */
  declare private readonly open: AsyncOpen<T>;
  /** @internal */
  declare readonly [ASYNC_SEQ_KEY]: unknown;

  private constructor(open: AsyncOpen<T>) {
    this.open = open;
    this[ASYNC_SEQ_KEY] = this;
  }

  /** @internal */
  openTraversal(): AsyncTraversal {
    return start(this.open);
  }

  /** @internal */
  withStep<U>(openStep: OpenStep): AsyncSeq<U> {
    return new AsyncSeq(() => {
      const pipeline = this.open();
      return pipeline.add<U>(FILTER, openStep(pipeline));
    });
  }

  /** Reads `source` as `for await` does. It replays if `source` gives a new iterator each time. */
  static from<T>(source: AnyIterable<T>): AsyncSeq<T> {
    return new AsyncSeq(opener(source, 'AsyncSeq.from'));
  }

  static of<T>(...items: Awaitable<T>[]): AsyncSeq<T> {
    return AsyncSeq.from(items);
  }

  static empty<T = never>(): AsyncSeq<T> {
    return AsyncSeq.of();
  }

  /** Counts from `start`, or 0, up to but not including `end`. */
  static range(end: number): AsyncSeq<number>;
  static range(start: number, end: number, step?: number): AsyncSeq<number>;
  static range(...bounds: (number | undefined)[]): AsyncSeq<number> {
    const open = openRange(bounds, 'AsyncSeq.range');
    return new AsyncSeq(() => new AsyncPipeline(open(), true));
  }

  /** `value`, `count` times or without end. */
  static repeat<T>(value: Awaitable<T>, count?: number): AsyncSeq<T> {
    const endless = AsyncSeq.generate(() => value);
    return count === undefined ? endless : endless.take(toCount(count, 'AsyncSeq.repeat'));
  }

  /** The results of calling `fn`, without end. */
  static generate<T>(fn: () => Awaitable<T>): AsyncSeq<T> {
    checkFunction(fn, 'AsyncSeq.generate');
    return new AsyncSeq(() => new AsyncPipeline({ next: async () => ({ value: await fn() }) }));
  }

  /** The values of `x` in `for (x = seed; condition(x); x = step(x))`. For a cursor, use `fromCursor`. */
  static iterate<T>(seed: Awaitable<T>, step: (value: T) => Awaitable<T>): AsyncSeq<T>;
  static iterate<T, S extends T>(
    seed: Awaitable<T>,
    condition: (value: T) => value is S,
    step: (value: S) => Awaitable<T>,
  ): AsyncSeq<S>;
  static iterate<T>(
    seed: Awaitable<T>,
    condition: (value: T) => unknown,
    step: (value: T) => Awaitable<T>,
  ): AsyncSeq<T>;
  static iterate<T>(seed: Awaitable<T>, ...callbacks: ((value: T) => unknown)[]): AsyncSeq<T> {
    const [condition, step] = readIteration(callbacks, 'AsyncSeq.iterate');
    return new AsyncSeq(() => readIterated(seed, condition, step));
  }

  /** Reads an async or sync cursor, once, awaiting the check and the element. It never closes the cursor. */
  static fromCursor<T>(cursor: AsyncCursor<T>): AsyncSeq<Awaited<T>>;
  static fromCursor<C, T>(
    cursor: C,
    protocol: { hasNext: (cursor: C) => unknown; next: (cursor: C) => T },
  ): AsyncSeq<Awaited<T>>;
  static fromCursor<C extends { hasNext(): unknown }, T>(
    cursor: C,
    protocol: { hasNext?: undefined; next: (cursor: C) => T },
  ): AsyncSeq<Awaited<T>>;
  static fromCursor<C extends { next(): unknown }>(
    cursor: C,
    protocol: { hasNext: (cursor: C) => unknown; next?: undefined },
  ): AsyncSeq<Awaited<ElementOf<C>>>;
  static fromCursor<C extends AsyncCursor<unknown>, T = ElementOf<C>>(
    cursor: C,
    protocol?: Protocol<C, T, unknown>,
  ): AsyncSeq<Awaited<T>>;
  static fromCursor(cursor: AsyncCursor<unknown>, protocol?: AnyProtocol): AsyncSeq<unknown> {
    const [hasNext, next] = readProtocol(cursor, protocol, 'AsyncSeq.fromCursor');
    return new AsyncSeq(
      once(
        new AsyncPipeline({
          next: async () => ((await hasNext(cursor)) ? { value: await next(cursor) } : done()),
        }),
      ),
    );
  }

  /** Calls `factory` at the start of each traversal, and reads what it returns. */
  static defer<T>(factory: () => Awaitable<AnyIterable<T>>): AsyncSeq<T> {
    checkFunction(factory, 'AsyncSeq.defer');
    const openerOf = (source: AnyIterable<T>): AsyncOpen<T> => opener(source, 'AsyncSeq.defer');
    return new AsyncSeq(() => {
      const source = factory();
      return isThenable(source)
        ? readWhenReady(Promise.resolve(source).then(openerOf).then(start))
        : openerOf(source)();
    });
  }

  /** Each source in turn. One is opened when the one before it has ended. */
  static concat<Sources extends AnyIterable<unknown>[]>(
    ...sources: Sources
  ): AsyncSeq<ItemOf<Sources[number]>> {
    return new AsyncSeq(openConcat(sources));
  }

  /** The elements of all the sources, as they arrive. */
  static merge<Sources extends AnyIterable<unknown>[]>(
    ...sources: Sources
  ): AsyncSeq<ItemOf<Sources[number]>> {
    const opens = sources.map((source) => opener(source, 'AsyncSeq.merge'));
    return new AsyncSeq(() => merge(opens)) as AsyncSeq<ItemOf<Sources[number]>>;
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return toAsyncIterator(this, this.open);
  }

  map<U>(fn: Callback<T, U>): AsyncSeq<Awaited<U>> {
    checkFunction(fn, 'AsyncSeq.map');
    return new AsyncSeq(() => this.open().add(MAP, fn));
  }

  /** `map` with up to `concurrency` calls running at once. It reads ahead to keep them busy. */
  mapConcurrent<U>(fn: Callback<T, U>, options: ConcurrencyOptions): AsyncSeq<Awaited<U>> {
    checkFunction(fn, 'AsyncSeq.mapConcurrent');
    const settings = { ...options };
    checkSize(settings.concurrency, 'AsyncSeq.mapConcurrent');
    return new AsyncSeq(() => mapConcurrent(this.open(), fn as Callback<T, Awaited<U>>, settings));
  }

  filter<S extends T>(predicate: TypeGuard<T, S>): AsyncSeq<S>;
  filter(predicate: Callback<T, unknown>): AsyncSeq<T>;
  filter(predicate: Callback<T, unknown>): AsyncSeq<T> {
    checkFunction(predicate, 'AsyncSeq.filter');
    return new AsyncSeq(() => this.open().add(FILTER, predicate));
  }

  /** The elements of each async or sync iterable that `fn` returns. A string is refused. */
  flatMap<U>(fn: Callback<T, Awaitable<AnyIterable<U> & object>>): AsyncSeq<U> {
    checkFunction(fn, 'AsyncSeq.flatMap');
    return new AsyncSeq(() => flattenAll(this.open().add(MAP, fn), 'AsyncSeq.flatMap'));
  }

  /** The elements of each element. A string is refused. */
  flat<Inner extends AnyIterable<unknown> & object>(this: AsyncSeq<Inner>): AsyncSeq<ItemOf<Inner>> {
    return new AsyncSeq(() => flattenAll(this.open(), 'AsyncSeq.flat'));
  }

  /** The lines of a source of UTF-8 bytes or of strings, without their `\n` or `\r\n`. */
  lines(this: AsyncSeq<string | Uint8Array>): AsyncSeq<string> {
    return new AsyncSeq(() => lines(this.open()));
  }

  /** All but `null` and `undefined`. */
  nonNullable<U>(this: AsyncSeq<U>): AsyncSeq<NonNullable<U>> {
    return this.filter(isPresent);
  }

  take(count: number): AsyncSeq<T> {
    const limit = toCount(count, 'AsyncSeq.take');
    return new AsyncSeq(() => this.open().take(limit));
  }

  drop(count: number): AsyncSeq<T> {
    const limit = toCount(count, 'AsyncSeq.drop');
    return this.filter((_, index) => index >= limit);
  }

  takeWhile<S extends T>(predicate: TypeGuard<T, S>): AsyncSeq<S>;
  takeWhile(predicate: Callback<T, unknown>): AsyncSeq<T>;
  takeWhile(predicate: Callback<T, unknown>): AsyncSeq<T> {
    checkFunction(predicate, 'AsyncSeq.takeWhile');
    return new AsyncSeq(() => this.open().add(WHILE, predicate));
  }

  dropWhile(predicate: Callback<T, unknown>): AsyncSeq<T> {
    checkFunction(predicate, 'AsyncSeq.dropWhile');
    return new AsyncSeq(() => {
      let passing = false;
      return this.open().add(
        FILTER,
        (value, index) => passing || after(predicate(value, index), (drop) => (passing = !drop)),
      );
    });
  }

  /** Calls `fn` for each element as it passes. */
  tap(fn: Callback<T, unknown>): AsyncSeq<T> {
    checkFunction(fn, 'AsyncSeq.tap');
    return this.filter((value, index) => after(fn(value, index), always));
  }

  /** The running results of a `reduce`: one for each element, without the seed. */
  scan<U>(fn: (accumulator: U, value: T, index: number) => Awaitable<U>, seed: U): AsyncSeq<U> {
    checkFunction(fn, 'AsyncSeq.scan');
    return new AsyncSeq(() => {
      let accumulator = seed;
      return this.open().add(MAP, (value, index) =>
        after(fn(accumulator, value, index), (result) => (accumulator = result)),
      );
    });
  }

  concat<Sources extends AnyIterable<unknown>[]>(...sources: Sources): AsyncSeq<T | ItemOf<Sources[number]>> {
    return new AsyncSeq(openConcat([this, ...sources]));
  }

  /** Pairs, until the shorter side ends. */
  zip<U>(other: AnyIterable<U>): AsyncSeq<[T, U]> {
    const openOther = opener(other, 'AsyncSeq.zip');
    return new AsyncSeq(() => zip(this.open(), openOther));
  }

  zipWith<U, R>(other: AnyIterable<U>, fn: (left: T, right: U, index: number) => R): AsyncSeq<Awaited<R>> {
    const openOther = opener(other, 'AsyncSeq.zipWith');
    checkFunction(fn, 'AsyncSeq.zipWith');
    return new AsyncSeq(() =>
      zip(this.open(), openOther).add(MAP, (pair, index) => fn(pair[0], pair[1], index)),
    );
  }

  /** A pair for each two elements with equal keys. `other` is read to its end at the first pull. */
  innerJoin<L, U, K>(
    this: AsyncSeq<L>,
    other: AnyIterable<U>,
    key: Callback<L, Awaitable<K>>,
    otherKey: Callback<U, Awaitable<K>>,
  ): AsyncSeq<[L, U]> {
    return new AsyncSeq(openJoin(this.open, [other, key, otherKey], [], 'AsyncSeq.innerJoin'));
  }

  /** `innerJoin`, with `[left, undefined]` for an element that has no match. */
  leftJoin<L, U, K>(
    this: AsyncSeq<L>,
    other: AnyIterable<U>,
    key: Callback<L, Awaitable<K>>,
    otherKey: Callback<U, Awaitable<K>>,
  ): AsyncSeq<[L, U | undefined]> {
    return new AsyncSeq(openJoin(this.open, [other, key, otherKey], [undefined as U], 'AsyncSeq.leftJoin'));
  }

  /** The first element for each key. Keys are equal as in a `Set`. */
  distinct(key: Callback<T, unknown> = identity): AsyncSeq<T> {
    checkFunction(key, 'AsyncSeq.distinct');
    return new AsyncSeq(() => {
      const seen = new Set();
      return this.open().add(
        FILTER,
        keyed(key, (found) => addIfNew(seen, found)),
      );
    });
  }

  /** Arrays of `size` elements. The last may be shorter, and so may one that `within` ends. */
  chunks(size: number, options: ChunkOptions = {}): AsyncSeq<T[]> {
    checkSize(size, 'AsyncSeq.chunks');
    if (!isObject(options))
      rejectArgument(TypeError, 'AsyncSeq.chunks', 'options such as { within }', options);
    const { within } = options;
    if (within === undefined) return new AsyncSeq(() => chunks(this.open(), size));
    checkDelay(within, 'AsyncSeq.chunks');
    return new AsyncSeq(() => timedChunks(this.open(), size, within));
  }

  /** An array for each run of neighbours with one key. */
  chunkBy<U>(this: AsyncSeq<U>, key: Callback<U, unknown>): AsyncSeq<U[]> {
    checkFunction(key, 'AsyncSeq.chunkBy');
    return new AsyncSeq(() => chunkBy(this.open(), key));
  }

  /** Every run of `size` neighbours, each in a new array. With `'allow-partial'`, fewer elements give one array. */
  windows(size: number, undersized?: Undersized): AsyncSeq<T[]> {
    checkSize(size, 'AsyncSeq.windows');
    const mayBePartial = allowsPartial(undersized, 'AsyncSeq.windows');
    return new AsyncSeq(() => windows(this.open(), size, mayBePartial));
  }

  /** Each element with the one after it. */
  pairs<U>(this: AsyncSeq<U>): AsyncSeq<[U, U]> {
    return this.windows(2) as AsyncSeq<[U, U]>;
  }

  /** A stable sort. The default compares with `<`. `compare` is the one callback that is not awaited. */
  sorted(compare: (a: T, b: T) => number = ascending): AsyncSeq<T> {
    checkFunction(compare, 'AsyncSeq.sorted');
    return new AsyncSeq(() => sorted(this.open(), compare));
  }

  /** A stable sort by the first key, then by the next. A key is a function, or `[fn, 'asc' | 'desc']`. */
  sortedBy(...keys: [SortKey<T>, ...SortKey<T>[]]): AsyncSeq<T> {
    const rules = readSortKeys(keys, 'AsyncSeq.sortedBy');
    return new AsyncSeq(() => sortedBy(this.open(), rules));
  }

  /** A stage of one's own: the elements of each iterable that `step` returns, and then those of `finish`. */
  gather<State, U = never>(gatherer: AsyncGatherer<T, U, State>): AsyncSeq<U> {
    const hasFinish = checkGatherer(gatherer, 'AsyncSeq.gather');
    return new AsyncSeq(() => flattenAll(gather(this.open(), gatherer, hasFinish), 'AsyncSeq.gather'));
  }

  /** `fn(this, ...args)`, so that one's own operators read from left to right. */
  pipe<Args extends unknown[], R>(fn: (seq: AsyncSeq<T>, ...args: Args) => R, ...args: Args): R {
    checkFunction(fn, 'AsyncSeq.pipe');
    return fn(this, ...args);
  }

  /** Remembers elements as they are first read, so that any source can be traversed again. */
  cache(): AsyncSeq<T> {
    return new AsyncSeq(cache(this.open));
  }

  toAsync(): AsyncSeq<T> {
    return this;
  }

  toArray(): Promise<T[]> {
    const items: T[] = [];
    return this.forEach((value) => items.push(value)).then(() => items);
  }

  toSet(): Promise<Set<T>> {
    const items = new Set<T>();
    return this.forEach((value) => items.add(value)).then(() => items);
  }

  /** The last value for a key wins. With no argument, the elements are `[key, value]` pairs. */
  toMap<K, V>(this: AsyncSeq<readonly [K, V]>): Promise<Map<K, V>>;
  toMap<K>(key: Callback<T, K>): Promise<Map<Awaited<K>, T>>;
  toMap<K, V>(key: Callback<T, K>, value: Callback<T, V>): Promise<Map<Awaited<K>, Awaited<V>>>;
  toMap(...callbacks: Callback<T, unknown>[]): Promise<Map<unknown, unknown>> {
    const entries = new Map();
    const [key, value = identity] = callbacks;
    if (callbacks.length === 0) {
      return this.forEach((pair) => addPair(entries, pair as [unknown, unknown], 'AsyncSeq.toMap')).then(
        () => entries,
      );
    }
    checkFunction(key, 'AsyncSeq.toMap');
    checkFunction(value, 'AsyncSeq.toMap');
    return this.forEach(
      keyed(key!, (found, item, index) => keyed(value, (result) => entries.set(found, result))(item, index)),
    ).then(() => entries);
  }

  groupBy<K>(key: Callback<T, K>): Promise<Map<Awaited<K>, T[]>> {
    checkFunction(key, 'AsyncSeq.groupBy');
    const groups = new Map();
    return this.forEach(keyed(key, (found, value) => addToGroup(groups, found, value))).then(() => groups);
  }

  /** How many elements have each key. */
  countBy<K>(key: Callback<T, K>): Promise<Map<Awaited<K>, number>> {
    checkFunction(key, 'AsyncSeq.countBy');
    return this.reduceBy(key, increment, zero);
  }

  /** A `reduce` for each key. `seed(key)` makes each first accumulator. */
  reduceBy<K, U>(
    key: Callback<T, K>,
    fn: (accumulator: U, value: T) => Awaitable<U>,
    seed: (key: Awaited<K>) => Awaitable<U>,
  ): Promise<Map<Awaited<K>, U>> {
    for (const callback of [key, fn, seed]) checkFunction(callback, 'AsyncSeq.reduceBy');
    return reduceBy(this.open, key, fn, seed);
  }

  /** The elements that pass, and those that fail. */
  partition<U, S extends U>(this: AsyncSeq<U>, predicate: TypeGuard<U, S>): Promise<[S[], Exclude<U, S>[]]>;
  partition(predicate: Callback<T, unknown>): Promise<[T[], T[]]>;
  partition(predicate: Callback<T, unknown>): Promise<[T[], T[]]> {
    checkFunction(predicate, 'AsyncSeq.partition');
    const sides: [T[], T[]] = [[], []];
    return this.forEach(keyed(predicate, (passes, value) => sides[passes ? 0 : 1].push(value))).then(
      () => sides,
    );
  }

  /** A loop: in order, one at a time, and finished when it resolves. */
  forEach(fn: Callback<T, unknown>): Promise<void> {
    checkFunction(fn, 'AsyncSeq.forEach');
    return drain(this.open, fn);
  }

  reduce(fn: (accumulator: T, value: T, index: number) => Awaitable<T>): Promise<T>;
  reduce(fn: (accumulator: T, value: T, index: number) => Awaitable<T>, seed: T): Promise<T>;
  reduce<U>(fn: (accumulator: U, value: T, index: number) => Awaitable<U>, seed: U): Promise<U>;
  reduce(fn: (accumulator: T, value: T, index: number) => Awaitable<T>, ...seed: T[]): Promise<T> {
    checkFunction(fn, 'AsyncSeq.reduce');
    let result: T | End = seed.length ? seed[0]! : END;
    const keep = (value: T): void => void (result = value);
    return this.forEach((value, index) =>
      result === END ? keep(value) : after(fn(result, value, index), keep),
    ).then(() => (result === END ? rejectEmptyReduce('AsyncSeq.reduce') : result));
  }

  /** The total of the elements, or of what `fn` gives for them. */
  sum(fn: Callback<T, Awaitable<number>>): Promise<number>;
  sum(this: AsyncSeq<number>): Promise<number>;
  sum(fn: Callback<T, unknown> = identity): Promise<number> {
    checkFunction(fn, 'AsyncSeq.sum');
    return total(this.open, fn).then(([sum]) => sum);
  }

  /** Their mean, or `undefined` if there is no element. */
  average(fn: Callback<T, Awaitable<number>>): Promise<number | undefined>;
  average(this: AsyncSeq<number>): Promise<number | undefined>;
  average(fn: Callback<T, unknown> = identity): Promise<number | undefined> {
    checkFunction(fn, 'AsyncSeq.average');
    return total(this.open, fn).then(([sum, count]) => (count > 0 ? sum / count : undefined));
  }

  /** How many elements there are, or how many pass. */
  count(predicate: Callback<T, unknown> = always): Promise<number> {
    checkFunction(predicate, 'AsyncSeq.count');
    let count = 0;
    return (predicate === always ? this : this.filter(predicate)).forEach(() => count++).then(() => count);
  }

  /** The first element with the least key, compared with `<`. */
  min(key: Callback<T, unknown> = identity): Promise<T | undefined> {
    checkFunction(key, 'AsyncSeq.min');
    return best(this.open, key, 'least');
  }

  /** The first element with the greatest key, compared with `<`. */
  max(key: Callback<T, unknown> = identity): Promise<T | undefined> {
    checkFunction(key, 'AsyncSeq.max');
    return best(this.open, key, 'greatest');
  }

  join(separator?: string): Promise<string> {
    return this.toArray().then((items) => items.join(separator));
  }

  find<S extends T>(predicate: TypeGuard<T, S>): Promise<S | undefined>;
  find(predicate: Callback<T, unknown>): Promise<T | undefined>;
  find(predicate: Callback<T, unknown>): Promise<T | undefined> {
    checkFunction(predicate, 'AsyncSeq.find');
    return search(this.open, predicate).then(({ value }) => value);
  }

  first(): Promise<T | undefined> {
    return search(this.open, always).then(({ value }) => value);
  }

  last(): Promise<T | undefined> {
    let last: T | undefined;
    return this.forEach((value) => void (last = value)).then(() => last);
  }

  some(predicate: Callback<T, unknown>): Promise<boolean> {
    checkFunction(predicate, 'AsyncSeq.some');
    return search(this.open, predicate).then(({ done }) => !done);
  }

  every(predicate: Callback<T, unknown>): Promise<boolean> {
    checkFunction(predicate, 'AsyncSeq.every');
    const fails: Callback<T, unknown> = (value, index) => after(predicate(value, index), (holds) => !holds);
    return search(this.open, fails).then(({ done }) => !!done);
  }

  /** Whether `sought` is among the elements after the first `skipped`. */
  includes(sought: T, skipped?: number): Promise<boolean> {
    const count = toSkipped(skipped, 'AsyncSeq.includes');
    return this.some((value, index) => index >= count && sameValueZero(value, sought));
  }

  /** Pulls at most one element. */
  isEmpty(): Promise<boolean> {
    return search(this.open, always).then(({ done }) => !!done);
  }
}
