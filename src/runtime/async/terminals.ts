// Async functions, so that a source that fails to open is a rejection.
import type { Awaitable, Callback } from '../types.ts';
import { after, keyed } from './callbacks.ts';
import { type AsyncOpen, FILTER, SINK } from './pipeline.ts';
import { start } from './sources.ts';

export async function drain<T>(open: AsyncOpen<T>, visit: Callback<T, unknown>): Promise<void> {
  await start(open).add(SINK, visit).next();
}

/** Reads up to the first element that matches, and closes what is open. */
export async function search<T>(
  open: AsyncOpen<T>,
  matches: Callback<T, unknown>,
): Promise<IteratorResult<T, undefined>> {
  const pipeline = start(open).add(FILTER, matches);
  const found = await pipeline.next();
  await pipeline.return();
  return found;
}

export async function best<T>(
  open: AsyncOpen<T>,
  key: Callback<T, unknown>,
  wanted: 'least' | 'greatest',
): Promise<T | undefined> {
  let result: T | undefined;
  let resultKey = 0;
  const consider = (found: unknown, value: T, index: number): void => {
    const candidate = found as number;
    if (index === 0 || (wanted === 'least' ? candidate < resultKey : resultKey < candidate)) {
      result = value;
      resultKey = candidate;
    }
  };
  await drain(open, keyed(key, consider));
  return result;
}

export async function total<T>(
  open: AsyncOpen<T>,
  fn: Callback<T, unknown>,
): Promise<[sum: number, count: number]> {
  let sum = 0;
  let count = 0;
  const add = (found: unknown): void => {
    sum += found as number;
    count++;
  };
  await drain(open, keyed(fn, add));
  return [sum, count];
}

export async function reduceBy<T, K, U>(
  open: AsyncOpen<T>,
  key: Callback<T, unknown>,
  fn: (accumulator: U, value: T) => Awaitable<U>,
  seed: (key: K) => Awaitable<U>,
): Promise<Map<K, U>> {
  const results = new Map();
  const add = (found: unknown, value: T): unknown => {
    const fold = (accumulator: U): unknown =>
      after(fn(accumulator, value), (result) => results.set(found, result));
    return results.has(found) ? fold(results.get(found)) : after(seed(found as K), fold);
  };
  await drain(open, keyed(key, add));
  return results;
}
