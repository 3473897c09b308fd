import { type AnyProtocol, once } from './adapters.ts';
import {
  allowsPartial,
  checkFunction,
  checkGatherer,
  checkIterable,
  checkNotString,
  checkSize,
  isObject,
  rejectEmptyReduce,
  toCount,
  toSkipped,
} from './arguments.ts';
import { AsyncSeq } from './async-seq.ts';
import { concatenation } from './concat.ts';
import { type OpenRuns, type Runs, SEQ_KEY } from './protocol.ts';
import {
  addIfNew,
  addPair,
  ascending,
  END,
  identity,
  increment,
  isIndexed,
  isPresent,
  readIteration,
  readProtocol,
  zero,
} from './shared.ts';
import { readSortKeys } from './sorting.ts';
import { Pipeline } from './sync/pipeline.ts';
import { type Open, toIterator, traverse } from './sync/reader.ts';
import { makeRuns, openPiece, runsOfPipeline } from './sync/runs.ts';
import {
  openIterable,
  openRange,
  readIndexed,
  readIterated,
  readIterator,
  unclosable,
} from './sync/sources.ts';
import {
  cache,
  chunkBy,
  chunks,
  drop,
  flatten,
  gather,
  join,
  pairs,
  sorted,
  sortedBy,
  takeWhile,
  windows,
  zip,
} from './sync/stages.ts';
import {
  average,
  best,
  collect,
  count,
  first,
  fold,
  groupBy,
  includes,
  last,
  partition,
  reduceBy,
  search,
  sum,
} from './sync/terminals.ts';
import type {
  AsyncCursor,
  Callback,
  Cursor,
  ElementOf,
  Gatherer,
  Protocol,
  SortKey,
  Truth,
  TypeGuard,
  Undersized,
} from './types.ts';

type ItemOf<I> = I extends Iterable<infer T> ? T : never;

function opener<T>(source: Iterable<T>, operator: string): Open<T> {
  if (source instanceof Seq) return source['open'];
  checkIterable(source, operator);
  return openIterable(source);
}

/** The elements of each iterable or bare iterator. */
function flattenAll<T>(inners: Pipeline<unknown>, operator: string): Pipeline<T> {
  const openInner = (inner: Iterable<T> & Iterator<T>): Pipeline<T> => {
    if (inner instanceof Seq) return inner['open']();
    if (Array.isArray(inner) && isIndexed(inner)) return readIndexed(inner);
    checkNotString(inner, operator);
    const isBare = isObject(inner) && inner[Symbol.iterator] == null && typeof inner.next === 'function';
    return isBare ? readIterator(inner) : opener(inner, operator)();
  };
  return flatten(inners.map(openInner as Callback<unknown, Pipeline<T>>));
}

function openConcat<T>(sources: Iterable<unknown>[]): Open<T> {
  const parts = (sources.length > 0 ? sources : [[]]).map((source) =>
    opener(source as Iterable<T>, 'Seq.concat'),
  );
  return concatenation(parts, (first, others) =>
    flatten(
      others.map((open) => open()),
      first,
    ),
  );
}

function openJoin<T, U>(
  open: Open<T>,
  [other, key, otherKey]: [Iterable<U>, Callback<T, unknown>, Callback<U, unknown>],
  unmatched: U[],
  operator: string,
): Open<[T, U]> {
  const openOther = opener(other, operator);
  checkFunction(key, operator);
  checkFunction(otherKey, operator);
  return () => join(open(), openOther, key, otherKey, unmatched);
}

/** Starts a traversal of the results of an optional callback. */
function openMapped<T>(open: Open<T>, fn: Callback<T, unknown>, operator: string): Open<number> {
  checkFunction(fn, operator);
  return (fn === identity ? open : () => open().map(fn)) as Open<number>;
}

// Some methods of both classes take their element type from `this`, and not from `T`. TypeScript compares two copies of
// a class member by member, and each method that makes a new element type of `T` multiplies that work.

/** A lazy, immutable recipe for a sequence. Nothing is read until a terminal or `for…of` asks. */
export class Seq<out T> implements Iterable<T> {
  /** @internal Absent for an array and a fused piece, which fused code reads without it. */
  declare private readonly opener: Open<T> | undefined;
  /** @internal What `from` was given. */
  declare private readonly source: Iterable<T> | undefined;
  /** @internal A field, so that fused code calls a fused piece directly. */
  declare readonly openRuns: OpenRuns;
  /** @internal */
  declare readonly [SEQ_KEY]: unknown;

  private constructor(open: Open<T> | undefined, source?: Iterable<T>, openRuns?: OpenRuns) {
    this.opener = open;
    this.source = source;
    this.openRuns = openRuns ?? this.openPipelineRuns;
    this[SEQ_KEY] = this;
  }

  /** @internal */
  private get open(): Open<T> {
    return this.opener ?? (this.source ? openIterable(this.source) : openPiece(this.openRuns));
  }

  /** @internal */
  private openPipelineRuns(limit?: number): Runs {
    const list = this.asList();
    if (list) return makeRuns(list);
    const pipeline = this.open();
    if (limit !== undefined) pipeline.expectAtMost(limit);
    return runsOfPipeline(pipeline);
  }

  /** @internal */
  asList(): ArrayLike<T> | undefined {
    const { source } = this;
    return source !== undefined && isIndexed(source) ? source : undefined;
  }

  /** @internal */
  withRuns(openRuns: OpenRuns): Seq<unknown> {
    return new Seq(undefined, undefined, openRuns);
  }

  /** @internal */
  pulledRuns(next: Runs['next'], close: Runs['close']): Runs {
    return makeRuns([], next, close);
  }

  /** Reads `source` without copying it. It replays if `source` gives a new iterator each time. */
  static from<T>(source: Iterable<T>): Seq<T> {
    if (Array.isArray(source) && isIndexed(source)) return new Seq<T>(undefined, source);
    if (source instanceof Seq) return new Seq(source.opener, source.source, source.openRuns);
    return new Seq(opener(source, 'Seq.from'), source);
  }

  static of<T>(...items: T[]): Seq<T> {
    return Seq.from(items);
  }

  static empty<T = never>(): Seq<T> {
    return Seq.of();
  }

  /** Counts from `start`, or 0, up to but not including `end`. */
  static range(end: number): Seq<number>;
  static range(start: number, end: number, step?: number): Seq<number>;
  static range(...bounds: (number | undefined)[]): Seq<number> {
    return new Seq(openRange(bounds, 'Seq.range'));
  }

  /** `value`, `count` times or without end. */
  static repeat<T>(value: T, count?: number): Seq<T> {
    const endless = Seq.generate(() => value);
    return count === undefined ? endless : endless.take(toCount(count, 'Seq.repeat'));
  }

  /** The results of calling `fn`, without end. */
  static generate<T>(fn: () => T): Seq<T> {
    checkFunction(fn, 'Seq.generate');
    return new Seq(() => unclosable(() => fn()));
  }

  /** The values of `x` in `for (x = seed; condition(x); x = step(x))`. For a cursor, use `fromCursor`. */
  static iterate<T>(seed: T, step: (value: T) => T): Seq<T>;
  static iterate<T, S extends T>(seed: T, condition: (value: T) => value is S, step: (value: S) => T): Seq<S>;
  static iterate<T>(seed: T, condition: (value: T) => unknown, step: (value: T) => T): Seq<T>;
  static iterate<T>(seed: T, ...callbacks: ((value: T) => unknown)[]): Seq<T> {
    const [condition, step] = readIteration(callbacks, 'Seq.iterate');
    return new Seq(() => readIterated(seed, condition, step));
  }

  /** Reads a cursor, once: one check, then one `next()`, per element. It never closes the cursor. */
  static fromCursor<T>(cursor: Cursor<T>): Seq<T>;
  static fromCursor<C, T>(
    cursor: C,
    protocol: { hasNext: (cursor: C) => Truth; next: (cursor: C) => T },
  ): Seq<T>;
  static fromCursor<C extends { hasNext(): Truth }, T>(
    cursor: C,
    protocol: { hasNext?: undefined; next: (cursor: C) => T },
  ): Seq<T>;
  static fromCursor<C extends { next(): unknown }>(
    cursor: C,
    protocol: { hasNext: (cursor: C) => Truth; next?: undefined },
  ): Seq<ElementOf<C>>;
  static fromCursor<C extends Cursor<unknown>, T = ElementOf<C>>(
    cursor: C,
    protocol?: Protocol<C, T>,
  ): Seq<T>;
  static fromCursor(cursor: AsyncCursor<unknown>, protocol?: AnyProtocol): Seq<unknown> {
    const [hasNext, next] = readProtocol(cursor, protocol, 'Seq.fromCursor');
    return new Seq(once(unclosable(() => (hasNext(cursor) ? next(cursor) : END))));
  }

  /** Calls `factory` at the start of each traversal, and reads what it returns. */
  static defer<T>(factory: () => Iterable<T>): Seq<T> {
    checkFunction(factory, 'Seq.defer');
    return new Seq(() => opener(factory(), 'Seq.defer')());
  }

  /** Each source in turn. One is opened when the one before it has ended. */
  static concat<Sources extends Iterable<unknown>[]>(...sources: Sources): Seq<ItemOf<Sources[number]>> {
    return new Seq(openConcat(sources));
  }

  [Symbol.iterator](): IterableIterator<T> {
    return toIterator(this.open());
  }

  map<U>(fn: Callback<T, U>): Seq<U> {
    checkFunction(fn, 'Seq.map');
    return new Seq(() => this.open().map(fn));
  }

  filter<S extends T>(predicate: TypeGuard<T, S>): Seq<S>;
  filter(predicate: Callback<T, unknown>): Seq<T>;
  filter(predicate: Callback<T, unknown>): Seq<T> {
    checkFunction(predicate, 'Seq.filter');
    return new Seq(() => this.open().filter(predicate));
  }

  /** The elements of each iterable or iterator that `fn` returns. A string is refused. */
  flatMap<U>(fn: Callback<T, (Iterable<U> | Iterator<U>) & object>): Seq<U> {
    checkFunction(fn, 'Seq.flatMap');
    return new Seq(() => flattenAll(this.open().map(fn), 'Seq.flatMap'));
  }

  /** The elements of each element. A string is refused. */
  flat<Inner extends Iterable<unknown> & object>(this: Seq<Inner>): Seq<ItemOf<Inner>> {
    return new Seq(() => flattenAll(this.open(), 'Seq.flat'));
  }

  /** All but `null` and `undefined`. */
  nonNullable<U>(this: Seq<U>): Seq<NonNullable<U>> {
    return this.filter(isPresent);
  }

  take(count: number): Seq<T> {
    const limit = toCount(count, 'Seq.take');
    return new Seq(() => this.open().take(limit));
  }

  drop(count: number): Seq<T> {
    const limit = toCount(count, 'Seq.drop');
    return new Seq(() => drop(this.open(), limit));
  }

  takeWhile<S extends T>(predicate: TypeGuard<T, S>): Seq<S>;
  takeWhile(predicate: Callback<T, unknown>): Seq<T>;
  takeWhile(predicate: Callback<T, unknown>): Seq<T> {
    checkFunction(predicate, 'Seq.takeWhile');
    return new Seq(() => takeWhile(this.open(), predicate));
  }

  dropWhile(predicate: Callback<T, unknown>): Seq<T> {
    checkFunction(predicate, 'Seq.dropWhile');
    return new Seq(() => {
      let passing = false;
      return this.open().filter((value, index) => (passing ||= !predicate(value, index)));
    });
  }

  /** Calls `fn` for each element as it passes. */
  tap(fn: Callback<T, unknown>): Seq<T> {
    checkFunction(fn, 'Seq.tap');
    return this.map((value, index) => {
      fn(value, index);
      return value;
    });
  }

  /** The running results of a `reduce`: one for each element, without the seed. */
  scan<U>(fn: (accumulator: U, value: T, index: number) => U, seed: U): Seq<U> {
    checkFunction(fn, 'Seq.scan');
    return new Seq(() => {
      let accumulator = seed;
      return this.open().map((value, index) => (accumulator = fn(accumulator, value, index)));
    });
  }

  concat<Sources extends Iterable<unknown>[]>(...sources: Sources): Seq<T | ItemOf<Sources[number]>> {
    return new Seq(openConcat([this, ...sources]));
  }

  /** Pairs, until the shorter side ends. */
  zip<U>(other: Iterable<U>): Seq<[T, U]> {
    const openOther = opener(other, 'Seq.zip');
    return new Seq(() => zip(this.open(), openOther, (left, right): [T, U] => [left, right]));
  }

  zipWith<U, R>(other: Iterable<U>, fn: (left: T, right: U, index: number) => R): Seq<R> {
    const openOther = opener(other, 'Seq.zipWith');
    checkFunction(fn, 'Seq.zipWith');
    return new Seq(() => zip(this.open(), openOther, fn));
  }

  /** A pair for each two elements with equal keys. `other` is read to its end at the first pull. */
  innerJoin<L, U, K>(
    this: Seq<L>,
    other: Iterable<U>,
    key: Callback<L, K>,
    otherKey: Callback<U, K>,
  ): Seq<[L, U]> {
    return new Seq(openJoin(this.open, [other, key, otherKey], [], 'Seq.innerJoin'));
  }

  /** `innerJoin`, with `[left, undefined]` for an element that has no match. */
  leftJoin<L, U, K>(
    this: Seq<L>,
    other: Iterable<U>,
    key: Callback<L, K>,
    otherKey: Callback<U, K>,
  ): Seq<[L, U | undefined]> {
    return new Seq(openJoin(this.open, [other, key, otherKey], [undefined as U], 'Seq.leftJoin'));
  }

  /** The first element for each key. Keys are equal as in a `Set`. */
  distinct(key: Callback<T, unknown> = identity): Seq<T> {
    checkFunction(key, 'Seq.distinct');
    return new Seq(() => {
      const seen = new Set();
      return this.open().filter((value, index) => addIfNew(seen, key(value, index)));
    });
  }

  /** Arrays of `size` elements. The last may be shorter. */
  chunks(size: number): Seq<T[]> {
    checkSize(size, 'Seq.chunks');
    return new Seq(() => chunks(this.open(), size));
  }

  /** An array for each run of neighbours with one key. */
  chunkBy<U>(this: Seq<U>, key: Callback<U, unknown>): Seq<U[]> {
    checkFunction(key, 'Seq.chunkBy');
    return new Seq(() => chunkBy(this.open(), key));
  }

  /** Every run of `size` neighbours, each in a new array. With `'allow-partial'`, fewer elements give one array. */
  windows(size: number, undersized?: Undersized): Seq<T[]> {
    checkSize(size, 'Seq.windows');
    const mayBePartial = allowsPartial(undersized, 'Seq.windows');
    return new Seq(() => windows(this.open(), size, mayBePartial));
  }

  /** Each element with the one after it. */
  pairs<U>(this: Seq<U>): Seq<[U, U]> {
    return new Seq(() => pairs(this.open()));
  }

  /** A stable sort. The default compares with `<`, so numbers sort as numbers. */
  sorted(compare: (a: T, b: T) => number = ascending): Seq<T> {
    checkFunction(compare, 'Seq.sorted');
    return new Seq(() => sorted(this.open(), compare));
  }

  /** A stable sort by the first key, then by the next. A key is a function, or `[fn, 'asc' | 'desc']`. */
  sortedBy(...keys: [SortKey<T>, ...SortKey<T>[]]): Seq<T> {
    const rules = readSortKeys(keys, 'Seq.sortedBy');
    return new Seq(() => sortedBy(this.open(), rules));
  }

  /** A stage of one's own: the elements of each iterable that `step` returns, and then those of `finish`. */
  gather<State, U = never>(gatherer: Gatherer<T, U, State>): Seq<U> {
    const hasFinish = checkGatherer(gatherer, 'Seq.gather');
    return new Seq(() => flattenAll(gather(this.open(), gatherer, hasFinish), 'Seq.gather'));
  }

  /** `fn(this, ...args)`, so that one's own operators read from left to right. */
  pipe<Args extends unknown[], R>(fn: (seq: Seq<T>, ...args: Args) => R, ...args: Args): R {
    checkFunction(fn, 'Seq.pipe');
    return fn(this, ...args);
  }

  /** Remembers elements as they are first read, so that any source can be traversed again. */
  cache(): Seq<T> {
    return new Seq(cache(this.open));
  }

  toAsync(): AsyncSeq<Awaited<T>> {
    return AsyncSeq.from(this as Iterable<Awaited<T>>);
  }

  toArray(): T[] {
    return traverse(this.open, collect);
  }

  toSet(): Set<T> {
    return traverse(this.open, (pipeline) => {
      const items = new Set<T>();
      for (let value; (value = pipeline.pull()) !== END;) items.add(value);
      return items;
    });
  }

  /** The last value for a key wins. With no argument, the elements are `[key, value]` pairs. */
  toMap<K, V>(this: Seq<readonly [K, V]>): Map<K, V>;
  toMap<K>(key: Callback<T, K>): Map<K, T>;
  toMap<K, V>(key: Callback<T, K>, value: Callback<T, V>): Map<K, V>;
  toMap(...callbacks: Callback<T, unknown>[]): Map<unknown, unknown> {
    const entries = new Map();
    const [key, value = identity] = callbacks;
    if (callbacks.length === 0) {
      this.forEach((pair) => addPair(entries, pair as [unknown, unknown], 'Seq.toMap'));
      return entries;
    }
    checkFunction(key, 'Seq.toMap');
    checkFunction(value, 'Seq.toMap');
    this.forEach((item, index) => entries.set(key!(item, index), value(item, index)));
    return entries;
  }

  groupBy<K>(key: Callback<T, K>): Map<K, T[]> {
    checkFunction(key, 'Seq.groupBy');
    return traverse(this.open, (pipeline) => groupBy(pipeline, key));
  }

  /** How many elements have each key. */
  countBy<K>(key: Callback<T, K>): Map<K, number> {
    checkFunction(key, 'Seq.countBy');
    return this.reduceBy(key, increment, zero);
  }

  /** A `reduce` for each key. `seed(key)` makes each first accumulator. */
  reduceBy<K, U>(key: Callback<T, K>, fn: (accumulator: U, value: T) => U, seed: (key: K) => U): Map<K, U> {
    for (const callback of [key, fn, seed]) checkFunction(callback, 'Seq.reduceBy');
    return traverse(this.open, (pipeline) => reduceBy(pipeline, key, fn, seed));
  }

  /** The elements that pass, and those that fail. */
  partition<U, S extends U>(this: Seq<U>, predicate: TypeGuard<U, S>): [S[], Exclude<U, S>[]];
  partition(predicate: Callback<T, unknown>): [T[], T[]];
  partition(predicate: Callback<T, unknown>): [T[], T[]] {
    checkFunction(predicate, 'Seq.partition');
    return traverse(this.open, (pipeline) => partition(pipeline, predicate));
  }

  /** A loop: in order, one at a time, and finished when it returns. */
  forEach(fn: Callback<T, unknown>): void {
    checkFunction(fn, 'Seq.forEach');
    traverse(this.open, (pipeline) => {
      for (let value, index = 0; (value = pipeline.pull()) !== END; index++) fn(value, index);
    });
  }

  reduce(fn: (accumulator: T, value: T, index: number) => T): T;
  reduce(fn: (accumulator: T, value: T, index: number) => T, seed: T): T;
  reduce<U>(fn: (accumulator: U, value: T, index: number) => U, seed: U): U;
  reduce(fn: (accumulator: T, value: T, index: number) => T, ...seed: T[]): T {
    checkFunction(fn, 'Seq.reduce');
    return traverse(this.open, (pipeline) => {
      if (seed.length > 0) return fold(pipeline, fn, seed[0]!, 0);
      const head = pipeline.pull();
      return head === END ? rejectEmptyReduce('Seq.reduce') : fold(pipeline, fn, head, 1);
    });
  }

  /** The total of the elements, or of what `fn` gives for them. */
  sum(fn: Callback<T, number>): number;
  sum(this: Seq<number>): number;
  sum(fn: Callback<T, unknown> = identity): number {
    return traverse(openMapped(this.open, fn, 'Seq.sum'), sum);
  }

  /** Their mean, or `undefined` if there is no element. */
  average(fn: Callback<T, number>): number | undefined;
  average(this: Seq<number>): number | undefined;
  average(fn: Callback<T, unknown> = identity): number | undefined {
    return traverse(openMapped(this.open, fn, 'Seq.average'), average);
  }

  /** How many elements there are, or how many pass. */
  count(predicate?: Callback<T, unknown>): number {
    if (predicate === undefined) return traverse(this.open, count);
    checkFunction(predicate, 'Seq.count');
    return this.filter(predicate).count();
  }

  /** The first element with the least key, compared with `<`. */
  min(key: Callback<T, unknown> = identity): T | undefined {
    checkFunction(key, 'Seq.min');
    return traverse(this.open, (pipeline) => best(pipeline, key, 'least'));
  }

  /** The first element with the greatest key, compared with `<`. */
  max(key: Callback<T, unknown> = identity): T | undefined {
    checkFunction(key, 'Seq.max');
    return traverse(this.open, (pipeline) => best(pipeline, key, 'greatest'));
  }

  join(separator?: string): string {
    return this.toArray().join(separator);
  }

  find<S extends T>(predicate: TypeGuard<T, S>): S | undefined;
  find(predicate: Callback<T, unknown>): T | undefined;
  find(predicate: Callback<T, unknown>): T | undefined {
    checkFunction(predicate, 'Seq.find');
    const found = traverse(this.open, (pipeline) => search(pipeline, predicate, true));
    return found === END ? undefined : found;
  }

  first(): T | undefined {
    const found = traverse(this.open, first);
    return found === END ? undefined : found;
  }

  last(): T | undefined {
    return traverse(this.open, last);
  }

  some(predicate: Callback<T, unknown>): boolean {
    checkFunction(predicate, 'Seq.some');
    return traverse(this.open, (pipeline) => search(pipeline, predicate, true)) !== END;
  }

  every(predicate: Callback<T, unknown>): boolean {
    checkFunction(predicate, 'Seq.every');
    return traverse(this.open, (pipeline) => search(pipeline, predicate, false)) === END;
  }

  /** Whether `sought` is among the elements after the first `skipped`. */
  includes(sought: T, skipped?: number): boolean {
    const count = toSkipped(skipped, 'Seq.includes');
    return traverse(this.open, (pipeline) => includes(count ? drop(pipeline, count) : pipeline, sought));
  }

  /** Pulls at most one element. */
  isEmpty(): boolean {
    return traverse(this.open, first) === END;
  }
}
