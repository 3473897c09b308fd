import { checkRange } from '../arguments.ts';
import { AlreadyConsumedError } from '../errors.ts';
import { checkObject, END, type End, isIndexed, noop } from '../shared.ts';
import { Pipeline } from './pipeline.ts';
import type { Open } from './reader.ts';

export const unclosable = <T>(pull: () => T | End): Pipeline<T> => new Pipeline({ pull, close: noop });

export const readIndexed = <T>(items: ArrayLike<T>): Pipeline<T> =>
  Array.isArray(items) ? new Pipeline(undefined, items) : readTypedArray(items);

/** Apart from arrays: code that has read too many kinds of list is slow for all of them. */
function readTypedArray<T>(items: ArrayLike<T>): Pipeline<T> {
  let index = 0;
  return unclosable(() => (index < items.length ? items[index++]! : END));
}

const nextOf = (collection: Map<unknown, unknown> | Set<unknown>): unknown => collection.keys().next;
const MAP_NEXT = /* @__PURE__ */ nextOf(/* @__PURE__ */ new Map());
const SET_NEXT = /* @__PURE__ */ nextOf(/* @__PURE__ */ new Set());

export function readIterator<T>(iterator: Iterator<T>): Pipeline<T> {
  const { next } = checkObject(iterator);
  const isOfCollection = (next === MAP_NEXT || next === SET_NEXT) && !('return' in iterator);
  let open = true;
  return new Pipeline({
    collectionIterator: isOfCollection ? (iterator as IterableIterator<T>) : undefined,
    pull() {
      // An iterator that throws or ends is not closed.
      open = false;
      const result = checkObject(next.call(iterator));
      if (result.done) return END;
      const { value } = result;
      open = true;
      return value;
    },
    close() {
      if (!open) return;
      open = false;
      const close = iterator.return;
      if (close != null) checkObject(close.call(iterator));
    },
  });
}

export function openIterable<T>(source: Iterable<T>): Open<T> {
  let previous: Iterator<T> | End = END;
  return () => {
    if (isIndexed(source)) return readIndexed(source);
    const iterator = source[Symbol.iterator]();
    if (iterator === previous) throw new AlreadyConsumedError();
    return readIterator((previous = iterator));
  };
}

export function readIterated<T>(
  seed: T,
  condition: (value: T) => unknown,
  step: (value: T) => T,
): Pipeline<T> {
  let value = seed;
  let started = false;
  return unclosable(() => {
    if (started) value = step(value);
    started = true;
    return condition(value) ? value : END;
  });
}

/** `bounds` are an end, or a start, an end and perhaps a step. */
export function openRange(bounds: (number | undefined)[], operator: string): Open<number> {
  const [start, end, step = 1] = (bounds.length < 2 ? [0, ...bounds] : bounds) as [number, number, number?];
  checkRange(start, end, step, operator);
  return () => {
    let index = 0;
    return unclosable(() => {
      const value = start + index++ * step;
      return (step > 0 ? value < end : value > end) ? value : END;
    });
  };
}
