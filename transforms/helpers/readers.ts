// How fused code reads an iterator that it cannot leave to `for…of`, as on the right side of a zip.
import { checkNotString, isObject, rejectArgument } from '../../src/runtime/arguments.ts';
import { hasFailedToOpen } from '../../src/runtime/async/sources.ts';
import type { Runs } from '../../src/runtime/protocol.ts';
import { checkObject } from '../../src/runtime/shared.ts';
import { checkUnspent } from './replay.ts';

type AnyIterator = Iterator<unknown> | AsyncIterator<unknown>;

interface Reader<Source extends AnyIterator = Iterator<unknown>> {
  readonly iterator: Source;
  /** Read once, as `for…of` reads it. */
  readonly next: (this: Source) => ReturnType<Source['next']>;
  value: unknown;
  /** False while `next` runs, because an iterator that throws is not closed. */
  isOpen: boolean;
}

interface AsyncReader extends Reader<AnyIterator> {
  readonly isSync: boolean;
  readonly hasFailed: boolean;
}

/** What `flatMap` reads for a callback's result: an iterable, or a bare iterator. */
export function toFlattenable(
  value: Iterable<unknown> & Iterator<unknown>,
  operator: string,
): Iterable<unknown> {
  checkNotString(value, operator);
  const method = value == null ? null : value[Symbol.iterator];
  if (typeof method === 'function') return value;
  if (method == null && isObject(value) && typeof value.next === 'function') {
    return { [Symbol.iterator]: () => value };
  }
  rejectArgument(TypeError, operator, 'an iterable', value);
}

export function openReader(iterable: Iterable<unknown>): Reader {
  const iterator = checkObject(iterable[Symbol.iterator]());
  return { iterator, next: iterator.next, value: null, isOpen: true };
}

export function advanceReader(reader: Reader): boolean {
  reader.isOpen = false;
  const result = checkObject(reader.next.call(reader.iterator));
  if (result.done) return false;
  reader.value = result.value;
  return (reader.isOpen = true);
}

/** The first error wins. With `hasFailed`, that is the one already on its way. */
export function closeReaders(hasFailed: boolean, ...readers: (Reader | Runs | undefined)[]): void {
  const errors = [];
  for (const reader of readers) {
    try {
      if (reader && 'close' in reader) reader.close();
      else if (reader) closeReader(reader);
    } catch (error) {
      errors.push(error);
    }
  }
  if (!hasFailed && errors.length > 0) throw errors[0];
}

export function closeReader(reader: Reader): void {
  if (!reader.isOpen) return;
  reader.isOpen = false;
  const close = reader.iterator.return;
  if (close != null) checkObject(close.call(reader.iterator));
}

/** A plain `for await` reads a spent stream as empty, where a chain throws. */
export function openAsyncReader(
  iterable: Iterable<unknown> & AsyncIterable<unknown>,
  mayBeSpent?: boolean,
): AsyncReader {
  const isSync = typeof iterable[Symbol.asyncIterator] !== 'function';
  const iterator = checkObject(
    isSync
      ? iterable[Symbol.iterator]()
      : (mayBeSpent ? iterable : checkUnspent(iterable))[Symbol.asyncIterator](),
  );
  const hasFailed = !isSync && hasFailedToOpen(iterable, iterator);
  return { iterator, next: iterator.next, value: null, isOpen: true, isSync, hasFailed };
}

export async function advanceAsyncReader(reader: AsyncReader): Promise<boolean> {
  reader.isOpen = false;
  const pending = reader.next.call(reader.iterator);
  const result = checkObject(reader.isSync ? (pending as IteratorResult<unknown>) : await pending);
  if (result.done) return false;
  const value = result.value;
  reader.isOpen = true;
  reader.value = reader.isSync ? await value : value;
  return true;
}

export async function closeAsyncReaders(
  hasFailed: boolean,
  ...readers: (AsyncReader | undefined)[]
): Promise<void> {
  const errors = [];
  for (const reader of readers) {
    if (!reader || !reader.isOpen) continue;
    reader.isOpen = false;
    try {
      const close: (() => unknown) | undefined = reader.iterator.return;
      if (close != null) checkObject(await close.call(reader.iterator));
    } catch (error) {
      errors.push(error);
    }
  }
  if (!hasFailed && errors.length > 0) throw errors[0];
}
