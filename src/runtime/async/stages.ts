import { addToGroup, identity, isThenable, partialWindow, Neighbours, slide } from '../shared.ts';
import { byKeys, type Keyed, type SortRule } from '../sorting.ts';
import type { Pipeline } from '../sync/pipeline.ts';
import { readIndexed } from '../sync/sources.ts';
import type { AsyncGatherer, Callback } from '../types.ts';
import { after, keyed } from './callbacks.ts';
import { type AsyncOpen, AsyncPipeline, done, FILTER, FLATTEN, MAP, SINK } from './pipeline.ts';
import { closeInTurn, closeOnError, openBeside, start } from './sources.ts';

const isDefined = (value: unknown): boolean => value !== undefined;

/** The elements of `upstream`, and then the result of `last`, unless that is `undefined`. */
export function endingWith<T>(upstream: AsyncPipeline<T>, last: () => unknown): AsyncPipeline<T> {
  return new AsyncPipeline<T>(readIndexed([0]).map(last), true).add(FILTER, isDefined).read(upstream);
}

export function zip<A, B>(left: AsyncPipeline<A>, openRight: AsyncOpen<B>): AsyncPipeline<[A, B]> {
  const right = openBeside([left], openRight);
  return new AsyncPipeline<[A, B]>({
    async next() {
      const a = await closeOnError(left.next(), right);
      if (a.done) return right.return();
      const b = await closeOnError(right.next(), left);
      return b.done ? left.return() : { value: [a.value, b.value] };
    },
    return: () => closeInTurn([right, left]),
  });
}

export function chunks<T>(upstream: AsyncPipeline<T>, size: number): AsyncPipeline<T[]> {
  let chunk: T[] = [];
  // The pipeline answers only when the chunk is full or the source has ended, which saves a pause for each element.
  const filling = upstream.add(FILTER, (value) => {
    chunk.push(value);
    return chunk.length === size;
  });
  return new AsyncPipeline({
    async next() {
      await filling.next();
      const value = chunk;
      chunk = [];
      return value.length > 0 ? { value } : done();
    },
    return: () => filling.return(),
  });
}

export function chunkBy<T>(upstream: AsyncPipeline<T>, key: Callback<T, unknown>): AsyncPipeline<T[]> {
  const runs = new Neighbours<T>();
  const ended = upstream.add<T[]>(
    MAP,
    keyed(key, (found, value) => runs.add(found, value)),
  );
  return endingWith(ended.add(FILTER, isDefined), () => runs.latest);
}

export function windows<T>(
  upstream: AsyncPipeline<T>,
  size: number,
  mayBePartial: boolean,
): AsyncPipeline<T[]> {
  const window: T[] = [];
  const full = upstream
    .add(FILTER, (value) => slide(window, value, size))
    .add<T[]>(MAP, () => window.slice());
  return mayBePartial ? endingWith(full, () => partialWindow(window, size)) : full;
}

/** Each result of `step` and `finish` that is not `undefined`. */
export function gather<T, State>(
  upstream: AsyncPipeline<T>,
  gatherer: AsyncGatherer<T, unknown, State>,
  hasFinish: boolean,
): AsyncPipeline<unknown> {
  let state: State;
  const begin = (first: State): unknown => {
    state = first;
    return done();
  };
  // A source without elements, which is read first. Only a promise from `start` delays the first pull.
  const prelude = (): unknown => {
    const pending = after(gatherer.start(), begin);
    if (isThenable(pending)) upstream.read({ next: () => pending });
    return done();
  };
  const outputs = upstream
    .read({ next: prelude }, true)
    .add(MAP, (value, index) => gatherer.step(state, value, index))
    .add<unknown>(FILTER, isDefined);
  return hasFinish ? endingWith(outputs, () => gatherer.finish!(state)) : outputs;
}

/** `unmatched` holds the right sides for a key that the other side lacks. */
export function join<T, U>(
  upstream: AsyncPipeline<T>,
  openOther: AsyncOpen<U>,
  key: Callback<T, unknown>,
  otherKey: Callback<U, unknown>,
  unmatched: U[],
): AsyncPipeline<[T, U]> {
  const groups = new Map<unknown, U[]>();
  const file = keyed(otherKey, (found, right) => addToGroup(groups, found, right));
  const match = keyed(key, (found, left) =>
    readIndexed(groups.get(found) ?? unmatched).map((right) => [left, right]),
  );
  let other: AsyncPipeline<U> | undefined;
  return upstream
    .read({
      next: () => (other = start(openOther)).add(SINK, file).next(),
      return: () => other?.return() ?? done(),
    })
    .add<Pipeline<unknown>>(MAP, match)
    .add(FLATTEN, (pairs) => new AsyncPipeline(pairs, true));
}

export function sortedBy<T>(upstream: AsyncPipeline<T>, rules: SortRule<T>[]): AsyncPipeline<T> {
  const records = upstream.add<Keyed<T>>(MAP, (value) => [value]);
  for (const { key } of rules) {
    records.add(FILTER, (record) => after(key(record[0]), (found) => record.push(found ?? NaN)));
  }
  return sorted(records, byKeys(rules), (record) => record[0]);
}

/** `unwrap` is no step of the pipeline, which would wait for an element that is a promise. */
export function sorted<T, U = T>(
  upstream: AsyncPipeline<T>,
  compare: (a: T, b: T) => number,
  unwrap: (item: T) => unknown = identity,
): AsyncPipeline<U> {
  let results: Iterator<unknown> | undefined;
  return new AsyncPipeline({
    async next() {
      if (!results) {
        const items: T[] = [];
        await upstream.add(SINK, (value) => items.push(value)).next();
        results = items.sort(compare).map(unwrap).values();
      }
      return results.next();
    },
    return: () => upstream.return(),
  });
}

export function cache<T>(open: AsyncOpen<T>): AsyncOpen<T> {
  // Promises are kept, so that readers share a pending pull, and a failure too.
  const results: Promise<IteratorResult<T>>[] = [];
  let source: AsyncPipeline<T> | undefined;
  const read = async (): Promise<IteratorResult<T>> => (source ??= start(open)).next();
  return () => {
    let index = 0;
    return new AsyncPipeline({ next: () => (results[index++] ??= read()) });
  };
}
