import { slide } from '../shared.ts';
import { AsyncPipeline, type AsyncOpen, done, FILTER, MAP, SINK } from './pipeline.ts';
import { abandoned, closeOnError, start } from './sources.ts';

export function zip<A, B>(left: AsyncPipeline<A>, openRight: AsyncOpen<B>): AsyncPipeline<[A, B]> {
  let right: AsyncPipeline<B>;
  try {
    right = openRight();
  } catch (error) {
    abandoned.push(left);
    throw error;
  }
  return new AsyncPipeline<[A, B]>({
    async next() {
      const a = await closeOnError(left.next(), right);
      if (a.done) return right.return();
      const b = await closeOnError(right.next(), left);
      return b.done ? left.return() : { value: [a.value, b.value] };
    },
    return: () => closeOnError(right.return(), left).then(() => left.return()),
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

export function windows<T>(upstream: AsyncPipeline<T>, size: number): AsyncPipeline<T[]> {
  const window: T[] = [];
  return upstream.add(FILTER, (value) => slide(window, value, size)).add(MAP, () => window.slice());
}

export function sorted<T>(upstream: AsyncPipeline<T>, compare: (a: T, b: T) => number): AsyncPipeline<T> {
  let results: Iterator<T> | undefined;
  return new AsyncPipeline({
    async next() {
      if (!results) {
        const items: T[] = [];
        await upstream.add(SINK, (value) => items.push(value)).next();
        results = items.sort(compare).values();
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
