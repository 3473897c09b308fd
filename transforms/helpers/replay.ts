// How fused code refuses a source that has been read already, as the runtime does.
import { FAILED_TO_OPEN, hasFailedToOpen } from '../../src/runtime/async/sources.ts';
import { isSpentStream, isStream } from '../../src/runtime/async/streams.ts';
import { ALREADY_CONSUMED } from '../../src/runtime/errors.ts';
import { checkObject, isIndexed } from '../../src/runtime/shared.ts';

/** `instanceof AlreadyConsumedError` goes by the name. */
function rejectConsumed(): never {
  const error = new Error(ALREADY_CONSUMED);
  error.name = 'AlreadyConsumedError';
  throw error;
}

/** A stream that has been read to its end gives a new iterator, which would read as empty. */
export function checkUnspent<Source extends object>(source: Source): Source {
  return isSpentStream(source) ? rejectConsumed() : source;
}

/** A source that can be read only once gives the same iterator again. `opened` holds the latest. */
function checkFresh<Opened>(opened: Opened[], iterator: Opened): Opened {
  if (opened.length > 0 && iterator === opened[0]) rejectConsumed();
  return (opened[0] = iterator);
}

/** Wraps the source of a stored chain, which may be traversed again. */
export function guardReplay<T>(source: Iterable<T>): Iterable<T> {
  if (isIndexed(source)) return source;
  const opened: Iterator<T>[] = [];
  function open(): Iterator<T> {
    return checkFresh(opened, source[Symbol.iterator]());
  }
  return { [Symbol.iterator]: open };
}

export function guardAsyncReplay<T>(source: Iterable<T> & AsyncIterable<T>): Iterable<T> | AsyncIterable<T> {
  if (typeof source[Symbol.asyncIterator] !== 'function') return guardReplay(source);
  const opened: AsyncIterator<T>[] = [];
  function open(this: unknown): AsyncIterator<T> {
    checkUnspent(source);
    if (opened.length > 0 && isStream(source)) rejectConsumed();
    const iterator = checkObject(checkFresh(opened, source[Symbol.asyncIterator]()));
    if (hasFailedToOpen(source, iterator)) iterator[FAILED_TO_OPEN].source = this;
    return iterator;
  }
  return { [Symbol.asyncIterator]: open };
}
