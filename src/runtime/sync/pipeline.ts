import { END, type End } from '../shared.ts';
import type { Callback } from '../types.ts';
import { closeBoth, type Reader } from './reader.ts';

type StageCallback = Callback<unknown, unknown> | undefined;

/** The order in which a pipeline runs its stages. */
const SOURCE = 0;
const FIRST_MAP = 1;
const FILTER = 2;
const SECOND_MAP = 3;
const TAKE = 4;

/**
 * A source, then a map, a filter, a map and a take, each optional: the commonest stages in one loop, whose
 * only indirect calls are the user's callbacks. A stage that does not fit that order starts a new pipeline.
 * Every traversal ends in a pipeline, so the code that pulls sees one class and the optimizer inlines it.
 */
export class Pipeline<T> implements Reader<T> {
  declare private upstream: Reader<unknown> | undefined;
  declare private readonly rest: Pipeline<Pipeline<T>> | undefined;
  declare private readonly items: readonly unknown[] | undefined;
  /** Where in `items` the pipeline begins. */
  declare private start: number;
  declare private lastStage: number;
  declare private firstMap: StageCallback;
  declare private keep: StageCallback;
  declare private secondMap: StageCallback;
  declare private limit: number | undefined;
  declare private read: number;
  declare private kept: number;

  /** Reads `items` by index, or else `upstream` and then each pipeline that `rest` gives. */
  constructor(upstream?: Reader<T>, items?: readonly T[], rest?: Pipeline<Pipeline<T>>) {
    this.upstream = upstream;
    this.rest = rest;
    this.items = items;
    this.lastStage = SOURCE;
    this.firstMap = this.keep = this.secondMap = this.limit = undefined;
    this.start = this.read = this.kept = 0;
  }

  /** This pipeline, or a new one if `stage` comes too late for it. */
  private withRoomFor(stage: number): Pipeline<T> {
    const pipeline = this.lastStage < stage ? this : new Pipeline(this);
    pipeline.lastStage = stage;
    return pipeline;
  }

  map<U>(convert: Callback<T, U>): Pipeline<U> {
    const fitsSecond = this.lastStage === FIRST_MAP || this.lastStage === FILTER;
    const pipeline = this.withRoomFor(fitsSecond ? SECOND_MAP : FIRST_MAP);
    if (fitsSecond) pipeline.secondMap = convert as StageCallback;
    else pipeline.firstMap = convert as StageCallback;
    return pipeline as Pipeline<unknown> as Pipeline<U>;
  }

  filter(keep: Callback<T, unknown>): Pipeline<T> {
    const pipeline = this.withRoomFor(FILTER);
    pipeline.keep = keep as StageCallback;
    return pipeline;
  }

  take(limit: number): Pipeline<T> {
    this.expectAtMost(limit);
    const pipeline = this.withRoomFor(TAKE);
    pipeline.limit = limit;
    return pipeline;
  }

  expectAtMost(count: number): void {
    if (!this.keep && !this.rest) this.upstream?.expectAtMost?.(count);
  }

  pull(): T | End {
    const { items, start, firstMap, keep, secondMap, limit } = this;
    if (limit !== undefined && this.kept >= limit) return this.close();
    for (let index = this.read; ; index++) {
      let value;
      if (items !== undefined) {
        if (start + index >= items.length) return END;
        value = items[start + index];
      } else {
        while ((value = this.upstream!.pull()) === END) if (!this.moveOn()) return END;
      }
      if (firstMap !== undefined) value = firstMap(value, index);
      if (keep === undefined || keep(value, index)) {
        this.read = index + 1;
        const position = this.kept++;
        return (secondMap === undefined ? value : secondMap(value, position)) as T;
      }
    }
  }

  /** The sum of a new pipeline, if it reads a list to its end. Unlike `pull`, this keeps its counters in registers. */
  sumOfList(): number | undefined {
    const { items, start, firstMap, keep, secondMap } = this;
    if (items === undefined || this.limit !== undefined) return undefined;
    let total = 0;
    for (let index = 0, position = 0; start + index < items.length; index++) {
      let value = items[start + index];
      if (firstMap !== undefined) value = firstMap(value, index);
      if (keep === undefined || keep(value, index))
        total += (secondMap === undefined ? value : secondMap(value, position++)) as number;
    }
    return total;
  }

  /** Goes on to the next pipeline of `rest`, if there is one. */
  private moveOn(): boolean {
    const following = this.rest === undefined ? END : this.rest.pull();
    if (following === END) return false;
    this.upstream = following;
    return true;
  }

  close(): End {
    if (this.rest) closeBoth(this.upstream!, this.rest);
    else this.upstream?.close();
    return END;
  }

  /** How many elements are left, unless a callback changes the source. Only a list with no filter knows. */
  likelySize(): number | undefined {
    if (this.items === undefined || this.keep) return undefined;
    return Math.max(0, Math.min(this.items.length - this.start, this.limit ?? Infinity) - this.read);
  }

  /** The list that the pipeline reads, if it does nothing else. Operators then work on it by index. */
  list(): readonly T[] | undefined {
    return this.lastStage === SOURCE ? (this.items as readonly T[] | undefined) : undefined;
  }

  /** Likewise for the iterator of a `Map` or a `Set`. */
  bareIterator(): Iterable<unknown> | undefined {
    return this.lastStage === SOURCE && !this.rest ? this.upstream?.collectionIterator : undefined;
  }

  /** Passes over `count` elements of `list()`, unread. Gives the index of the first of them. */
  skip(count: number): number {
    const from = this.start;
    this.start += count;
    return from;
  }
}
