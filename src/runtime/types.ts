/// <reference lib="es2018.asynciterable" preserve="true" />

export type Callback<T, R> = (value: T, index: number) => R;
export type TypeGuard<T, S extends T> = (value: T, index: number) => value is S;
export type Awaitable<T> = T | PromiseLike<T>;
export type AnyIterable<T> = AsyncIterable<T> | Iterable<Awaitable<T>>;

/** Anything that can be tested for truth, except a promise, which is always true. */
export type Truth = boolean | number | bigint | string | null | undefined | (object & { then?: undefined });

export interface Cursor<T> {
  hasNext(): Truth;
  next(): T;
}

export interface AsyncCursor<T> {
  hasNext(): unknown;
  next(): T;
}

/** How to read a cursor whose methods have other names. */
export interface Protocol<C, T, Check = Truth> {
  hasNext?: ((cursor: C) => Check) | undefined;
  next?: ((cursor: C) => T) | undefined;
}

/** What `cursor.next()` gives. */
export type ElementOf<C extends { next(): unknown }> = ReturnType<C['next']>;

export interface PeekableCursor<T> {
  hasNext(): boolean;
  /** The element that `next()` will give. */
  peek(): T;
  next(): T;
}

/** The part of `AbortSignal` that is used, so that the types need neither the DOM's nor Node's. */
export interface AbortSignalLike {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

export interface ConcurrencyOptions {
  /** The most calls that run at once. */
  concurrency: number;
  /** `false` gives results as they finish. The default is the order of the source. */
  ordered?: boolean | undefined;
  signal?: AbortSignalLike | undefined;
}

/** A key of `sortedBy`, alone or with its direction. */
export type SortKey<T> = ((value: T) => unknown) | readonly [(value: T) => unknown, 'asc' | 'desc'];

/** What `windows` gives when there are too few elements for one window: nothing, or those that there are. */
export type Undersized = 'only-full' | 'allow-partial';

/** The outputs of one call of a gatherer. A string is refused, as in `flatMap`. */
type Outputs<Items> = (Items & object) | undefined | void;

/** A stage of one's own, for `Seq.gather`. It reads elements of type `T`, and gives elements of type `U`. */
export interface Gatherer<T, U, State> {
  /** Makes the state of one traversal, at its first pull. */
  start: () => State;
  step: (state: State, value: T, index: number) => Outputs<Iterable<U>>;
  /** Runs when the source has ended, but not after an early exit or an error. */
  finish?: ((state: State) => Outputs<Iterable<U>>) | undefined;
}

/** The same for `AsyncSeq.gather`, which also takes a `Gatherer`. */
export interface AsyncGatherer<T, U, State> {
  start: () => Awaitable<State>;
  step: (state: State, value: T, index: number) => Awaitable<Outputs<AnyIterable<U>>>;
  finish?: ((state: State) => Awaitable<Outputs<AnyIterable<U>>>) | undefined;
}

export interface ChunkOptions {
  /** A chunk also ends this many milliseconds after its first element. */
  within?: number | undefined;
}
