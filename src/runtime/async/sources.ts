import { AlreadyConsumedError } from '../errors.ts';
import { END, isIndexed, isThenable, noop } from '../shared.ts';
import { readIndexed } from '../sync/sources.ts';
import type { AnyIterable, Awaitable } from '../types.ts';
import { AsyncPipeline, type AsyncOpen, done } from './pipeline.ts';
import { isSpentStream, isStream } from './streams.ts';

export function openAnyIterable<T>(source: AnyIterable<T>): AsyncOpen<T> {
  let previous: unknown = END;
  return () => {
    const method = (source as Partial<AsyncIterable<T>>)[Symbol.asyncIterator];
    const isSync = method == null;
    if (isSync && isIndexed(source as Iterable<T>))
      return new AsyncPipeline(readIndexed(source as T[]), true);
    if (!isSync && (isSpentStream(source) || (previous !== END && isStream(source)))) {
      throw new AlreadyConsumedError();
    }
    const iterator = isSync ? (source as Iterable<T>)[Symbol.iterator]() : method.call(source);
    if (iterator === previous) throw new AlreadyConsumedError();
    previous = iterator;
    const pipeline = new AsyncPipeline<T>(iterator, isSync);
    if (isSync || !hasFailedToOpen(source, iterator)) return pipeline;
    abandoned.push(pipeline);
    throw iterator[FAILED_TO_OPEN].error;
  };
}

export function readIterated<T>(
  seed: Awaitable<T>,
  condition: (value: T) => unknown,
  step: (value: T) => Awaitable<T>,
): AsyncPipeline<T> {
  let value: T;
  let started = false;
  return new AsyncPipeline({
    async next() {
      value = await (started ? step(value) : seed);
      started = true;
      const holds = condition(value);
      return (isThenable(holds) ? await holds : holds) ? { value } : done();
    },
  });
}

/** If `work` fails, closes `pipeline` before passing the error on. The first error wins over any from closing. */
export function closeOnError<T>(work: Promise<T>, pipeline: { return(): Promise<unknown> }): Promise<T> {
  return work.catch(() => pipeline.return().finally(() => work)) as Promise<T>;
}

/** Closes each when the one before has been closed. The first error wins. */
export async function closeInTurn(pipelines: AsyncPipeline<unknown>[]): Promise<IteratorResult<never>> {
  const errors: unknown[] = [];
  for (const pipeline of pipelines) await pipeline.return().catch((error: unknown) => errors.push(error));
  if (errors.length > 0) throw errors[0];
  return done();
}

export function readWhenReady<T>(ready: Promise<AsyncPipeline<T>>): AsyncPipeline<T> {
  ready.catch(noop);
  return new AsyncPipeline({
    next: async () => (await ready).next(),
    return: async () => (await ready).return(),
  });
}

/** What a failed `open` leaves to be closed. It is filled only while the error travels up to `start`. */
const abandoned: AsyncPipeline<unknown>[] = [];

/** Opens one more source of a traversal. If that fails, those that are `opened` already will be closed. */
export function openBeside<T>(opened: AsyncPipeline<unknown>[], open: AsyncOpen<T>): AsyncPipeline<T> {
  try {
    return open();
  } catch (error) {
    for (const pipeline of opened) abandoned.push(pipeline);
    throw error;
  }
}

/**
 * Marks an iterator whose failure is told later. By it the package's other copy, and fused code,
 * know to open and pull nothing more, as a chain of this copy does.
 */
export const FAILED_TO_OPEN: unique symbol = /* @__PURE__ */ Symbol.for('AsyncSeq.failedToOpen');

interface Marked {
  [FAILED_TO_OPEN]: { source: unknown; error: unknown };
}

export function hasFailedToOpen(source: unknown, iterator: object): iterator is Marked {
  return FAILED_TO_OPEN in iterator && (iterator as Marked)[FAILED_TO_OPEN].source === source;
}

/** Opening is synchronous but closing is not, so a failure that leaves something open is told later. */
export function start<T>(open: AsyncOpen<T>): AsyncPipeline<T> {
  try {
    return open();
  } catch (error) {
    if (!abandoned.length) throw error;
    return readWhenReady(abandoned.splice(0).reduce(closeOnError<never>, Promise.reject(error)));
  }
}

/** The iterator of the chain `source`, which `open` opens. */
export function toAsyncIterator<T>(source: AsyncIterable<T>, open: AsyncOpen<T>): AsyncIterableIterator<T> {
  const mark: Partial<Marked> = {};
  const pipeline = start(() => {
    try {
      return open();
    } catch (error) {
      mark[FAILED_TO_OPEN] = { source, error };
      throw error;
    }
  });
  return {
    ...mark,
    next: () => pipeline.next(),
    return: () => pipeline.returnInTurn(),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
