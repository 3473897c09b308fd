import { END, slide } from '../shared.ts';
import { sortFirst } from '../sorting.ts';
import type { Callback } from '../types.ts';
import { Pipeline } from './pipeline.ts';
import { closeAndThrow, closeBoth, type Open, toIterator } from './reader.ts';
import { unclosable } from './sources.ts';
import { collect, pullMany } from './terminals.ts';

export function drop<T>(upstream: Pipeline<T>, count: number): Pipeline<T> {
  if (upstream.list()) {
    upstream.skip(count);
    return upstream;
  }
  let left = count;
  return new Pipeline({
    pull() {
      for (; left > 0; left--) if (upstream.pull() === END) return END;
      return upstream.pull();
    },
    close: () => upstream.close(),
    expectAtMost: (wanted) => upstream.expectAtMost(count + wanted),
  });
}

export function takeWhile<T>(upstream: Pipeline<T>, predicate: Callback<T, unknown>): Pipeline<T> {
  let index = 0;
  return new Pipeline({
    pull() {
      const value = upstream.pull();
      return value === END || predicate(value, index++) ? value : upstream.close();
    },
    close: () => upstream.close(),
  });
}

export function chunks<T>(upstream: Pipeline<T>, size: number): Pipeline<T[]> {
  let ended = false;
  return new Pipeline({
    pull() {
      if (ended) return END;
      const chunk = pullMany(upstream, size);
      ended = chunk.length < size;
      return chunk.length > 0 ? chunk : END;
    },
    close: () => upstream.close(),
  });
}

export function windows<T>(upstream: Pipeline<T>, size: number): Pipeline<T[]> {
  const window: T[] = [];
  return new Pipeline({
    pull() {
      for (let value; (value = upstream.pull()) !== END;) {
        if (slide(window, value, size)) return window.slice();
      }
      return END;
    },
    close: () => upstream.close(),
  });
}

export function sorted<T>(upstream: Pipeline<T>, compare: (a: T, b: T) => number): Pipeline<T> {
  let wanted = Infinity;
  let items: T[] | undefined;
  let index = 0;
  return new Pipeline({
    pull() {
      items ??= sortFirst(collect(upstream), wanted, compare);
      return index < items.length ? items[index++]! : END;
    },
    close: () => upstream.close(),
    expectAtMost(count) {
      wanted = Math.min(wanted, count);
    },
  });
}

export function zip<A, B, R>(
  left: Pipeline<A>,
  openRight: Open<B>,
  combine: (left: A, right: B, index: number) => R,
): Pipeline<R> {
  let index = 0;
  let right: Pipeline<B>;
  try {
    right = openRight();
  } catch (error) {
    closeAndThrow(left, error);
  }
  return new Pipeline({
    pull() {
      let a;
      try {
        a = left.pull();
      } catch (error) {
        // The side that failed is closed first.
        closeAndThrow(left, error);
      }
      if (a === END) return right.close();
      const b = right.pull();
      return b === END ? left.close() : combine(a, b, index++);
    },
    close: () => closeBoth(right, left),
  });
}

export function cache<T>(open: Open<T>): Open<T> {
  const items: T[] = [];
  let source: Iterator<T> | undefined;
  let failure: { error: unknown } | undefined;
  return () => {
    let index = 0;
    return unclosable(() => {
      if (index === items.length) {
        // A failed source must not look like one that has ended.
        if (failure) throw failure.error;
        try {
          const result = (source ??= toIterator(open())).next();
          if (result.done) return END;
          items.push(result.value);
        } catch (error) {
          failure = { error };
          throw error;
        }
      }
      return items[index++]!;
    });
  };
}
