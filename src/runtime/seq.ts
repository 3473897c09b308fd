import { type AnyProtocol, once } from './adapters.ts';
import {
  checkFunction,
  checkIterable,
  checkNotString,
  checkSize,
  isObject,
  rejectEmptyReduce,
  toCount,
} from './arguments.ts';
import { AsyncSeq } from './async-seq.ts';
import { type OpenRuns, type Runs, SEQ_KEY } from './protocol.ts';
import {
  addIfNew,
  addToGroup,
  ascending,
  END,
  identity,
  isIndexed,
  readIteration,
  readProtocol,
} from './shared.ts';
import { Pipeline } from './sync/pipeline.ts';
import { type Open, toIterator, traverse } from './sync/reader.ts';
import { ListRuns, readRuns } from './sync/runs.ts';
import {
  openIterable,
  openRange,
  readIndexed,
  readIterated,
  readIterator,
  unclosable,
} from './sync/sources.ts';
import { cache, chunks, drop, sorted, takeWhile, windows, zip } from './sync/stages.ts';
import { best, collect, count, first, fold, includes, last, search, sum } from './sync/terminals.ts';
import type { AsyncCursor, Callback, Cursor, ElementOf, TypeGuard, Protocol, Truth } from './types.ts';

type ItemOf<I> = I extends Iterable<infer T> ? T : never;

/** A lazy, immutable recipe for a sequence. Nothing is read until a terminal or `for…of` asks. */
export class Seq<out T> implements Iterable<T> {
  /** @internal */
  declare private readonly open: Open<T>;
  /** @internal What `from` was given. */
  declare private readonly source: Iterable<T> | undefined;
  /** @internal A field, so that fused code calls a fused piece directly. */
  declare readonly openRuns: OpenRuns;
  /** @internal */
  declare readonly [SEQ_KEY]: unknown;

  private constructor(open: Open<T>, source?: Iterable<T>, openRuns?: OpenRuns) {
    this.open = open;
    this.source = source;
    this.openRuns = openRuns ?? this.openPipelineRuns;
    this[SEQ_KEY] = this;
  }

  /** @internal */
  private openPipelineRuns(limit?: number): Runs {
    const list = this.asList();
    if (list) return new ListRuns(list);
    const pipeline = this.open();
    if (limit !== undefined) pipeline.expectAtMost(limit);
    return pipeline.toRuns();
  }

  /** @internal */
  asList(): ArrayLike<T> | undefined {
    const { source } = this;
    return source !== undefined && isIndexed(source) ? source : undefined;
  }

  /** @internal */
  withRuns<U>(openRuns: OpenRuns): Seq<U> {
    return new Seq(() => new Pipeline(readRuns<U>(openRuns())), undefined, openRuns);
  }

  private static opener<T>(source: Iterable<T>, operator: string): Open<T> {
    if (source instanceof Seq) return source.open;
    checkIterable(source, operator);
    return openIterable(source);
  }

  /** Reads `source` without copying it. It replays if `source` gives a new iterator each time. */
  static from<T>(source: Iterable<T>): Seq<T> {
    return new Seq(Seq.opener(source, 'Seq.from'), source instanceof Seq ? source.source : source);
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
    return new Seq(() => Seq.opener(factory(), 'Seq.defer')());
  }

  /** Each source in turn. One is opened when the one before it has ended. */
  static concat<Sources extends Iterable<unknown>[]>(...sources: Sources): Seq<ItemOf<Sources[number]>> {
    const [openFirst = Seq.empty().open, ...rest] = sources.map((source) => Seq.opener(source, 'Seq.concat'));
    return new Seq(
      () =>
        new Pipeline(
          openFirst(),
          undefined,
          readIndexed(rest).map((open) => open()),
        ),
    ) as Seq<ItemOf<Sources[number]>>;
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
    const openInner = (value: T, index: number): Pipeline<U> => {
      const inner = fn(value, index) as Iterable<U> & Iterator<U>;
      if (inner instanceof Seq) return inner.open();
      checkNotString(inner, 'Seq.flatMap');
      const isBare = isObject(inner) && inner[Symbol.iterator] == null && typeof inner.next === 'function';
      return isBare ? readIterator(inner) : Seq.opener(inner, 'Seq.flatMap')();
    };
    return new Seq(() => new Pipeline(readIndexed<U>([]), undefined, this.open().map(openInner)));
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
    return Seq.concat(this, ...sources) as Seq<T>;
  }

  /** Pairs, until the shorter side ends. */
  zip<U>(other: Iterable<U>): Seq<[T, U]> {
    const openOther = Seq.opener(other, 'Seq.zip');
    return new Seq(() => zip(this.open(), openOther, (left, right): [T, U] => [left, right]));
  }

  zipWith<U, R>(other: Iterable<U>, fn: (left: T, right: U, index: number) => R): Seq<R> {
    const openOther = Seq.opener(other, 'Seq.zipWith');
    checkFunction(fn, 'Seq.zipWith');
    return new Seq(() => zip(this.open(), openOther, fn));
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

  /** Every run of `size` neighbours, each in a new array. */
  windows(size: number): Seq<T[]> {
    checkSize(size, 'Seq.windows');
    return new Seq(() => windows(this.open(), size));
  }

  /** A stable sort. The default compares with `<`, so numbers sort as numbers. */
  sorted(compare: (a: T, b: T) => number = ascending): Seq<T> {
    checkFunction(compare, 'Seq.sorted');
    return new Seq(() => sorted(this.open(), compare));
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

  /** The last value for a key wins. */
  toMap<K>(key: Callback<T, K>): Map<K, T>;
  toMap<K, V>(key: Callback<T, K>, value: Callback<T, V>): Map<K, V>;
  toMap<K>(key: Callback<T, K>, value: Callback<T, unknown> = identity): Map<K, unknown> {
    checkFunction(key, 'Seq.toMap');
    checkFunction(value, 'Seq.toMap');
    const entries = new Map<K, unknown>();
    this.forEach((item, index) => entries.set(key(item, index), value(item, index)));
    return entries;
  }

  groupBy<K>(key: Callback<T, K>): Map<K, T[]> {
    checkFunction(key, 'Seq.groupBy');
    return traverse(this.open, (pipeline) => {
      const groups = new Map<K, T[]>();
      for (let value, index = 0; (value = pipeline.pull()) !== END; index++) {
        addToGroup(groups, key(value, index), value);
      }
      return groups;
    });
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

  sum(this: Seq<number>): number {
    return traverse(this.open, sum);
  }

  count(): number {
    return traverse(this.open, count);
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

  includes(sought: T): boolean {
    return traverse(this.open, (pipeline) => includes(pipeline, sought));
  }

  /** Pulls at most one element. */
  isEmpty(): boolean {
    return traverse(this.open, first) === END;
  }
}
