// The helpers of the optimiser's rewrites.

type Compare<T> = (a: T, b: T) => number;

/** Up to this many, the best elements are kept in order. More are sorted in batches, which bounds the worst case. */
const MOST_INSERTED = 32;

/** A dense, plain array. `slice` alone would keep holes and a subclass. */
export function copyElements<T>(items: ArrayLike<T>, start: number, end: number): T[] {
  if (Object.getPrototypeOf(items) === Array.prototype && items.constructor === Array) {
    const slice: T[] = Array.prototype.slice.call(items, start, end);
    // `reduce` skips holes, and so counts them fastest.
    return slice.reduce((count) => count + 1, 0) === slice.length ? slice : Array.from(slice);
  }
  const copy: T[] = [];
  for (let index = start; index < end && index < items.length; index++) copy.push(items[index]!);
  return copy;
}

/**
 * Adds `item` to the `wanted` best. Gives the bar: the element that a later one must come before, or `undefined`
 * while any may matter. As in `sort`, `undefined` comes last, and the comparator never sees it.
 */
export function admit<T>(best: T[], wanted: number, compare: Compare<T>, item: T, bar?: T): T | undefined {
  if (wanted > MOST_INSERTED) {
    if (best.push(item) < 2 * wanted) return bar;
    best.sort(compare).length = wanted;
    return best[wanted - 1];
  }
  let at = best.length;
  while (at > 0 && item !== undefined && (best[at - 1] === undefined || +compare(item, best[at - 1]!) < 0)) {
    if (at < wanted) best[at] = best[at - 1]!;
    at--;
  }
  if (at < wanted) best[at] = item;
  return best.length < wanted ? bar : best[wanted - 1];
}

export function sortAdmitted<T>(best: T[], wanted: number, compare: Compare<T>): void {
  if (wanted > MOST_INSERTED) best.sort(compare);
}
