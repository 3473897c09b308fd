// How fused code tells a real sequence from a value that only has its type, and reads the latter in the same way.
import { ASYNC_SEQ_KEY, type AsyncTraversal, type Runs, SEQ_KEY } from '../../src/runtime/protocol.ts';
import { isIndexed } from '../../src/runtime/shared.ts';
import {
  advanceAsyncReader,
  advanceReader,
  closeAsyncReaders,
  closeReader,
  openAsyncReader,
  openReader,
} from './readers.ts';

type MaybeSequence = Record<symbol, unknown> | null;

/** `Symbol.for` is slow, so each test keeps its key. */
interface Test {
  key?: symbol;
}

/** With `in` first, a mock that throws at an unknown property is not asked for one. */
export function isSeq(value: MaybeSequence): boolean {
  const key = (isSeq as Test).key || ((isSeq as Test).key = SEQ_KEY);
  return typeof value === 'object' && value !== null && key in value && value[key] === value;
}

export function isAsyncSeq(value: MaybeSequence): boolean {
  const key = (isAsyncSeq as Test).key || ((isAsyncSeq as Test).key = ASYNC_SEQ_KEY);
  return typeof value === 'object' && value !== null && key in value && value[key] === value;
}

/** A type such as `Seq<T> | T[]` lets arrays through, so they too are read by index. */
export function runsOf(iterable: Iterable<unknown>): Runs {
  const reader = isIndexed(iterable) ? undefined : openReader(iterable);
  function next(): unknown[] | undefined {
    return reader && advanceReader(reader) ? [reader.value] : undefined;
  }
  return {
    items: reader ? [] : (iterable as unknown[]),
    next,
    iterator: undefined,
    keep: () => true,
    map: (item) => item,
    isMapped: false,
    close: () => reader && closeReader(reader),
  };
}

export function traversalOf(
  iterable: Iterable<unknown> & AsyncIterable<unknown>,
  mayBeSpent?: boolean,
): AsyncTraversal {
  const reader = openAsyncReader(iterable, mayBeSpent);
  const traversal = {
    isWaiting: false,
    isDone: false,
    advance,
    return: () => closeAsyncReaders(false, reader),
  };
  function advance(hasMore?: unknown): unknown {
    traversal.isWaiting = !traversal.isWaiting;
    if (traversal.isWaiting) return advanceAsyncReader(reader);
    traversal.isDone = !hasMore;
    return reader.value;
  }
  return traversal;
}
