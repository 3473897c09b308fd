// What Seq and AsyncSeq have in common.
import { type AnyProtocol, callHasNext, callNext } from './adapters.ts';
import { checkCursor, checkFunction, checkPair, isObject, rejectArgument } from './arguments.ts';

/** What a pull gives when there are no more elements. */
export const END = /* @__PURE__ */ Symbol();
export type End = typeof END;

export const noop = (): void => {};
export const identity = <T>(value: T): T => value;
export const always = (): boolean => true;
export const zero = (): number => 0;
export const increment = (count: number): number => count + 1;
export const isPresent = <T>(value: T): value is NonNullable<T> => value !== null && value !== undefined;
export const ascending = <T>(a: T, b: T): number => (a < b ? -1 : b < a ? 1 : 0);

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  isObject(value) && typeof (value as PromiseLike<unknown>).then === 'function';

/** The language's own check on iterators and on what their methods return. */
export function checkObject<T>(value: T): T {
  return isObject(value) ? value : rejectArgument(TypeError, 'iterator', 'an object', value);
}

/** Whether reading by index gives what the iterator would. */
export function isIndexed<T>(source: Iterable<T>): source is Iterable<T> & ArrayLike<T> {
  return Array.isArray(source)
    ? source[Symbol.iterator] === Array.prototype[Symbol.iterator]
    : isTypedArray(source);
}

export function isTypedArray(source: Iterable<unknown>): boolean {
  return ArrayBuffer.isView(source) && source[Symbol.iterator] === Uint8Array.prototype[Symbol.iterator];
}

type CursorCall = NonNullable<AnyProtocol['next']>;

export function readProtocol(
  cursor: unknown,
  protocol: AnyProtocol | undefined,
  operator: string,
): [hasNext: CursorCall, next: CursorCall] {
  checkCursor(cursor, operator);
  const { hasNext = callHasNext, next = callNext } = protocol ?? {};
  checkFunction(hasNext, operator);
  checkFunction(next, operator);
  return [hasNext, next];
}

/** The arguments of `iterate` after its seed: a step, or a condition and a step. */
export function readIteration<T>(
  callbacks: ((value: T) => unknown)[],
  operator: string,
): [condition: (value: T) => unknown, step: (value: T) => T] {
  const [condition, step] = callbacks.length < 2 ? [always, ...callbacks] : callbacks;
  checkFunction(condition, operator);
  checkFunction(step, operator);
  return [condition!, step as (value: T) => T];
}

/** Equality as in `includes` and a `Set`. */
export const sameValueZero = (a: unknown, b: unknown): boolean => a === b || (a !== a && b !== b);

export function addToGroup<K, T>(groups: Map<K, T[]>, key: K, value: T): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

export function addPair<K, V>(entries: Map<K, V>, pair: readonly [K, V], operator: string): void {
  checkPair(pair, operator);
  entries.set(pair[0], pair[1]);
}

/** Adds `key`, and says whether it was new. */
export function addIfNew<K>(seen: Set<K>, key: K): boolean {
  if (seen.has(key)) return false;
  seen.add(key);
  return true;
}

/** Makes `value` the last of the `size` latest elements, and says whether there are that many. */
export function slide<T>(window: T[], value: T, size: number): boolean {
  if (window.length === size) window.shift();
  window.push(value);
  return window.length === size;
}

/** What `'allow-partial'` gives at the end: the elements, if there were some, but too few for a window. */
export const partialWindow = <T>(window: T[], size: number): T[] | undefined =>
  window.length > 0 && window.length < size ? window.splice(0) : undefined;

/** Sorts neighbours into runs with one key. */
export class Neighbours<T> {
  /** The run that is still growing. */
  declare latest: T[] | undefined;
  declare private key: unknown;

  /** Gives the run that this element ends, if it ends one. */
  add(key: unknown, value: T): T[] | undefined {
    const { latest } = this;
    if (latest && sameValueZero(key, this.key)) return void latest.push(value);
    this.key = key;
    this.latest = [value];
    return latest;
  }
}
