import { checkFunction, rejectArgument } from './arguments.ts';
import { END } from './shared.ts';
import type { Reader } from './sync/reader.ts';
import type { SortKey } from './types.ts';

export interface SortRule<T> {
  readonly key: (value: T) => unknown;
  readonly sign: number;
}

/** An element, and then its keys. A key that is `null` or `undefined` is kept as `NaN`. */
export type Keyed<T> = [T, ...unknown[]];

export function signOf(direction: unknown, operator: string): number {
  if (direction === 'asc') return 1;
  return direction === 'desc' ? -1 : rejectArgument(TypeError, operator, '"asc" or "desc"', direction);
}

export function readSortKey<T>(given: SortKey<T>, operator: string): SortRule<T> {
  const isPair = Array.isArray(given);
  const key = isPair ? given[0] : given;
  checkFunction(key, operator);
  return { key, sign: isPair ? signOf(given[1], operator) : 1 };
}

export function readSortKeys<T>(keys: SortKey<T>[], operator: string): SortRule<T>[] {
  if (keys.length === 0) checkFunction(undefined, operator);
  return keys.map((key) => readSortKey(key, operator));
}

/** `NaN` comes last in both directions. Left unordered, it would put the other keys out of order too. */
export function byKeys<T>(rules: SortRule<T>[]): (a: Keyed<T>, b: Keyed<T>) => number {
  return (a, b) => {
    let order = 0;
    for (let at = 0; order === 0 && at < rules.length;) {
      const { sign } = rules[at++]!;
      const left = a[at] as number;
      const right = b[at] as number;
      order = left < right ? -sign : right < left ? sign : +(left !== left) - +(right !== right);
    }
    return order;
  };
}

/** How many candidates may gather beyond twice the wanted number, so that few sorts are needed for a small one. */
const SLACK = 16;

/** An array that begins with the first `count` of `items` in a stable sort. */
export function sortFirst<T>(items: Reader<T>, count: number, compare: (a: T, b: T) => number): T[] {
  const room = 2 * count + SLACK;
  const candidates: T[] = [];
  /** The last of the best `count` at the latest sort. Only an item that comes before it can still matter. */
  let bar: T | undefined;
  for (let item; (item = items.pull()) !== END;) {
    // As in `sort`, `undefined` comes last, and `compare` never sees it.
    if (bar !== undefined && (item === undefined || !(compare(item, bar) < 0))) continue;
    candidates.push(item);
    if (candidates.length === room) {
      candidates.sort(compare);
      candidates.length = count;
      bar = candidates[count - 1];
    }
  }
  return candidates.sort(compare);
}
