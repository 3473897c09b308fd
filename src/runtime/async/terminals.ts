// Async functions, so that a source that fails to open is a rejection.
import type { Callback } from '../types.ts';
import { keyed } from './callbacks.ts';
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
