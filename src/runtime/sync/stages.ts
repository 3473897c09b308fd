import { END, type End, partialWindow, Neighbours, slide } from '../shared.ts';
import { byKeys, type Keyed, sortFirst, type SortRule } from '../sorting.ts';
import type { Callback, Gatherer } from '../types.ts';
import { Pipeline } from './pipeline.ts';
import { closeAndThrow, closeBoth, type Open, toIterator, traverse } from './reader.ts';
import { readIndexed, unclosable } from './sources.ts';
import { collect, groupBy, pullMany } from './terminals.ts';

/** A stage that needs nothing of its own to be closed. */
const stage = <U>(upstream: Pipeline<unknown>, pull: () => U | End): Pipeline<U> =>
  new Pipeline({ pull, close: () => upstream.close() });

/** The elements of each pipeline in turn. */
export const flatten = <T>(pipelines: Pipeline<Pipeline<T>>, first = readIndexed<T>([])): Pipeline<T> =>
  new Pipeline(first, undefined, pipelines);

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
  return stage(upstream, () => {
    const value = upstream.pull();
    return value === END || predicate(value, index++) ? value : upstream.close();
  });
}

export function chunks<T>(upstream: Pipeline<T>, size: number): Pipeline<T[]> {
  let ended = false;
  return stage(upstream, () => {
    if (ended) return END;
    const chunk = pullMany(upstream, size);
    ended = chunk.length < size;
    return chunk.length > 0 ? chunk : END;
  });
}

export function chunkBy<T>(upstream: Pipeline<T>, key: Callback<T, unknown>): Pipeline<T[]> {
  const runs = new Neighbours<T>();
  let index = 0;
  let ended = false;
  return stage(upstream, () => {
    if (ended) return END;
    for (let value; (value = upstream.pull()) !== END;) {
      const run = runs.add(key(value, index++), value);
      if (run) return run;
    }
    ended = true;
    return runs.latest ?? END;
  });
}

export function windows<T>(upstream: Pipeline<T>, size: number, mayBePartial: boolean): Pipeline<T[]> {
  const window: T[] = [];
  let ended = false;
  return stage(upstream, () => {
    if (ended) return END;
    for (let value; (value = upstream.pull()) !== END;) {
      if (slide(window, value, size)) return window.slice();
    }
    ended = true;
    return (mayBePartial && partialWindow(window, size)) || END;
  });
}

export function pairs<T>(upstream: Pipeline<T>): Pipeline<[T, T]> {
  let latest: T | End = END;
  return stage(upstream, () => {
    const before = latest === END ? upstream.pull() : latest;
    return before === END || (latest = upstream.pull()) === END ? END : [before, latest];
  });
}

/** Each result of `step` and `finish` that is not `undefined`. */
export function gather<T, State>(
  upstream: Pipeline<T>,
  gatherer: Gatherer<T, unknown, State>,
  hasFinish: boolean,
): Pipeline<unknown> {
  let state: State;
  let index = 0;
  let ended = false;
  return stage(upstream, () => {
    if (ended) return END;
    if (index === 0) state = gatherer.start();
    for (let value; (value = upstream.pull()) !== END;) {
      const outputs = gatherer.step(state, value, index++);
      if (outputs !== undefined) return outputs;
    }
    ended = true;
    const outputs = hasFinish ? gatherer.finish!(state) : undefined;
    return outputs === undefined ? END : outputs;
  });
}

/** `unmatched` holds the right sides for a key that the other side lacks. */
export function join<T, U>(
  upstream: Pipeline<T>,
  openOther: Open<U>,
  key: Callback<T, unknown>,
  otherKey: Callback<U, unknown>,
  unmatched: U[],
): Pipeline<[T, U]> {
  let groups: Map<unknown, U[]> | undefined;
  let left: T | End;
  let matches: U[] = [];
  let at = 0;
  let index = 0;
  return stage(upstream, () => {
    groups ??= traverse(openOther, (other) => groupBy(other, otherKey));
    for (; at === matches.length; at = 0) {
      if ((left = upstream.pull()) === END) return END;
      matches = groups.get(key(left, index++)) ?? unmatched;
    }
    return [left as T, matches[at++]!];
  });
}

export function sortedBy<T>(upstream: Pipeline<T>, rules: SortRule<T>[]): Pipeline<T> {
  const keyed = upstream.map((value) => {
    const record = new Array(rules.length + 1) as Keyed<T>;
    record[0] = value;
    for (let at = 0; at < rules.length;) {
      const { key } = rules[at++]!;
      record[at] = key(value) ?? NaN;
    }
    return record;
  });
  return sorted(keyed, byKeys(rules), true).map((record) => record[0]);
}

/** Unless `compare` is pure, it may depend on what the upstream does, and so runs only when that has ended. */
export function sorted<T>(
  upstream: Pipeline<T>,
  compare: (a: T, b: T) => number,
  isPure?: boolean,
): Pipeline<T> {
  let wanted = Infinity;
  let items: T[] | undefined;
  let index = 0;
  return new Pipeline({
    pull() {
      items ??=
        wanted === Infinity
          ? collect(upstream).sort(compare)
          : sortFirst(isPure ? upstream : readIndexed(collect(upstream)), wanted, compare);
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
