// Each pulls for itself: a shared loop would cost one more indirect call for every element.
import { addToGroup, END, type End, identity, sameValueZero } from '../shared.ts';
import type { Callback } from '../types.ts';
import type { Pipeline } from './pipeline.ts';

/** An array whose own methods can be trusted to give plain arrays. */
const isPlainArray = <T>(list: ArrayLike<T> | undefined): list is T[] =>
  Array.isArray(list) && list.constructor === Array;

/** The next `count` elements, or all that are left, in a new array without holes. */
export function pullMany<T>(pipeline: Pipeline<T>, count: number): T[] {
  const list = pipeline.list();
  if (isPlainArray(list)) {
    const from = pipeline.skip(count);
    const items: T[] = Array.prototype.slice.call(list, from, from + count);
    return items.includes(undefined as T) ? Array.from(items) : items;
  }
  const items = new Array<T>(Math.min(pipeline.likelySize() ?? 0, count));
  let length = 0;
  for (let value; length < count && (value = pipeline.pull()) !== END;) items[length++] = value;
  // A callback may have shortened the source.
  if (items.length > length) items.length = length;
  return items;
}

export function collect<T>(pipeline: Pipeline<T>): T[] {
  const list = pipeline.list();
  return pullMany(pipeline, list ? list.length : Infinity);
}

export function fold<T, U>(
  pipeline: Pipeline<T>,
  fn: (accumulator: U, value: T, index: number) => U,
  seed: U,
  firstIndex: number,
): U {
  let result = seed;
  for (let value, index = firstIndex; (value = pipeline.pull()) !== END; index++)
    result = fn(result, value, index);
  return result;
}

export function sum(pipeline: Pipeline<number>): number {
  const direct = pipeline.sumOfList();
  if (direct !== undefined) return direct;
  let total = 0;
  for (let value; (value = pipeline.pull()) !== END;) total += value;
  return total;
}

export function count(pipeline: Pipeline<unknown>): number {
  if (pipeline.list()) return pipeline.likelySize()!;
  let total = 0;
  while (pipeline.pull() !== END) total++;
  return total;
}

export function average(pipeline: Pipeline<number>): number | undefined {
  let total = 0;
  let count = 0;
  for (let value; (value = pipeline.pull()) !== END; count++) total += value;
  return count > 0 ? total / count : undefined;
}

export function groupBy<T, K>(pipeline: Pipeline<T>, key: Callback<T, K>): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (let value, index = 0; (value = pipeline.pull()) !== END; index++) {
    addToGroup(groups, key(value, index), value);
  }
  return groups;
}

/** Each accumulator is kept in a cell until the end, so that an element costs one look-up. */
export function reduceBy<T, K, U>(
  pipeline: Pipeline<T>,
  key: Callback<T, K>,
  fn: (accumulator: U, value: T) => U,
  seed: (key: K) => U,
): Map<K, U> {
  const results = new Map<K, unknown>();
  for (let value, index = 0; (value = pipeline.pull()) !== END; index++) {
    const found = key(value, index);
    let cell = results.get(found) as [U] | undefined;
    if (!cell) results.set(found, (cell = [seed(found)]));
    cell[0] = fn(cell[0], value);
  }
  results.forEach((cell, found) => results.set(found, (cell as [U])[0]));
  return results as Map<K, U>;
}

export function partition<T>(pipeline: Pipeline<T>, predicate: Callback<T, unknown>): [T[], T[]] {
  const passed: T[] = [];
  const failed: T[] = [];
  for (let value, index = 0; (value = pipeline.pull()) !== END; index++) {
    if (predicate(value, index)) passed.push(value);
    else failed.push(value);
  }
  return [passed, failed];
}

export function best<T>(
  pipeline: Pipeline<T>,
  key: Callback<T, unknown>,
  wanted: 'least' | 'greatest',
): T | undefined {
  let result: T | undefined;
  let resultKey = 0;
  for (let value, index = 0; (value = pipeline.pull()) !== END; index++) {
    const candidate = (key === identity ? value : key(value, index)) as number;
    if (index === 0 || (wanted === 'least' ? candidate < resultKey : resultKey < candidate)) {
      result = value;
      resultKey = candidate;
    }
  }
  return result;
}

/** The first element for which `predicate` gives `answer`. */
export function search<T>(pipeline: Pipeline<T>, predicate: Callback<T, unknown>, answer: boolean): T | End {
  for (let value, index = 0; (value = pipeline.pull()) !== END; index++) {
    if (Boolean(predicate(value, index)) === answer) return value;
  }
  return END;
}

export function first<T>(pipeline: Pipeline<T>): T | End {
  pipeline.expectAtMost(1);
  return pipeline.pull();
}

export function last<T>(pipeline: Pipeline<T>): T | undefined {
  if (pipeline.list()) pipeline.skip(Math.max(0, pipeline.likelySize()! - 1));
  let result: T | undefined;
  for (let value; (value = pipeline.pull()) !== END;) result = value;
  return result;
}

export function includes<T>(pipeline: Pipeline<T>, sought: T): boolean {
  const list = pipeline.list();
  if (isPlainArray(list)) return Array.prototype.includes.call(list, sought, pipeline.skip(0));
  for (let value; (value = pipeline.pull()) !== END;) if (sameValueZero(value, sought)) return true;
  return false;
}
