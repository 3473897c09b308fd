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
