import { END, type End } from '../shared.ts';
import type { Pipeline } from './pipeline.ts';

/**
 * One traversal. Nobody pulls again after `END`, an error or `close`. `close` may be called at any
 * time and more than once: it closes whatever is still open, so most stages need no `try` of their own.
 */
export interface Reader<T> {
  pull(): T | End;
  close(): void;
  /** Says, before the first pull, that no more than `count` elements will be pulled. */
  expectAtMost?(count: number): void;
  /** The iterator of a `Map` or a `Set` that it reads, which needs no closing. */
  readonly collectionIterator?: Iterable<T> | undefined;
}

/** Starts a traversal. */
export type Open<T> = () => Pipeline<T>;

/** The first error wins over any from closing. */
export function closeAndThrow(reader: Reader<unknown>, error: unknown): never {
  try {
    reader.close();
  } catch {
    // Replaced by `error`.
  }
  throw error;
}

export function closeBoth(first: Reader<unknown>, second: Reader<unknown>): void {
  try {
    first.close();
  } catch (error) {
    closeAndThrow(second, error);
  }
  second.close();
}

/** Opens a traversal for `consume`, and closes whatever that leaves open. */
export function traverse<T, R>(open: Open<T>, consume: (pipeline: Pipeline<T>) => R): R {
  const pipeline = open();
  let result: R;
  try {
    result = consume(pipeline);
  } catch (error) {
    closeAndThrow(pipeline, error);
  }
  pipeline.close();
  return result;
}

export function toIterator<T>(reader: Reader<T>): IterableIterator<T> {
  let done = false;
  let running = false;
  const step = (closing: boolean): IteratorResult<T> => {
    if (running) throw new TypeError('Seq: already running');
    let value: T | End = END;
    if (!done) {
      done = running = true;
      try {
        if (closing) reader.close();
        else value = reader.pull();
      } catch (error) {
        closeAndThrow(reader, error);
      } finally {
        running = false;
      }
      done = value === END;
    }
    return { value: done ? undefined : value, done } as IteratorResult<T>;
  };
  return {
    next: () => step(false),
    return: () => step(true),
    [Symbol.iterator]() {
      return this;
    },
  };
}
