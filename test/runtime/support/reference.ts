// Seq written as plainly as it can be, with generators and for…of. It shares no code with the runtime.

const over = (iterator) => ({ [Symbol.iterator]: () => iterator });

function close(iterator) {
  // The language's own close, without a pull.
  [] = over(iterator); // eslint-disable-line no-empty-pattern
}

function quietly(...iterators) {
  for (const iterator of iterators) {
    try {
      close(iterator);
    } catch {
      // The first error wins.
    }
  }
}

function closeAll([first, ...rest]) {
  try {
    close(first);
  } catch (error) {
    quietly(...rest);
    throw error;
  }
  if (rest.length > 0) closeAll(rest);
}

/** A generator that has not started runs no code on return(), so what it reads is closed here. */
function holding(iterators, generator) {
  let started = false;
  return {
    next: () => ((started = true), generator.next()),
    return() {
      const result = generator.return();
      if (!started) {
        started = true;
        closeAll(iterators);
      }
      return result;
    },
  };
}

function pull(iterator, ifItThrows) {
  try {
    const result = iterator.next();
    if (Object(result) !== result) throw new TypeError();
    return result;
  } catch (error) {
    quietly(ifItThrows);
    throw error;
  }
}

function* zipped(left, right, fn) {
  for (let index = 0; ; index++) {
    const a = pull(left, right);
    if (a.done) return close(right);
    const b = pull(right, left);
    if (b.done) return close(left);
    const both = { next: () => ({}), return: () => (closeAll([right, left]), {}) };
    let resumed = false;
    try {
      yield fn(a.value, b.value, index);
      resumed = true;
    } catch (error) {
      resumed = true;
      quietly(both);
      throw error;
    } finally {
      if (!resumed) close(both);
    }
  }
}

/** Work that comes before the first pull of `xs`, which must be closed if it fails. */
function before(xs, work) {
  try {
    return work();
  } catch (error) {
    quietly(xs[Symbol.iterator]());
    throw error;
  }
}

const same = (x) => x;

export class Reference {
  constructor(open) {
    this[Symbol.iterator] = open;
  }

  static from = (source) => Reference.defer(() => source);
  static defer = (factory) => new Reference(() => factory()[Symbol.iterator]()).map(same);
  static of = (...items) => Reference.from(items);
  static empty = () => Reference.from([]);
  static repeat = (value, count = Infinity) => Reference.generate(() => value).take(count);
  static generate = (fn) =>
    new Reference(function* () {
      for (;;) yield fn();
    });
  static range = (...bounds) =>
    new Reference(function* () {
      const [start, end, step = 1] = bounds.length === 1 ? [0, ...bounds] : bounds;
      for (let x = start; step > 0 ? x < end : x > end; x += step) yield x;
    });
  static iterate = (seed, ...callbacks) =>
    new Reference(function* () {
      const [step, condition = () => true] = callbacks.toReversed();
      for (let x = seed; condition(x); x = step(x)) yield x;
    });
  static fromCursor = (cursor, { hasNext, next }) =>
    new Reference(function* () {
      while (hasNext(cursor)) yield next(cursor);
    });

  /** `body` gets the elements, and a counter for their indexes. */
  stage(body) {
    return new Reference(() => {
      const iterator = this[Symbol.iterator]();
      let index = 0;
      return holding(
        [iterator],
        body(over(iterator), () => index++),
      );
    });
  }

  map = (fn) =>
    this.stage(function* (xs, i) {
      for (const x of xs) yield fn(x, i());
    });
  filter = (fn) =>
    this.stage(function* (xs, i) {
      for (const x of xs) if (fn(x, i())) yield x;
    });
  flatMap = (fn) =>
    this.stage(function* (xs, i) {
      for (const x of xs) for (const y of fn(x, i())) yield y;
    });
  drop = (n) =>
    this.stage(function* (xs, i) {
      for (const x of xs) if (i() >= n) yield x;
    });
  take = (n) =>
    this.stage(function* (xs, i) {
      if (n === 0) return close(xs[Symbol.iterator]());
      for (const x of xs) {
        yield x;
        if (i() + 1 === n) return;
      }
    });
  takeWhile = (fn) =>
    this.stage(function* (xs, i) {
      for (const x of xs) {
        if (!fn(x, i())) return;
        yield x;
      }
    });
  dropWhile = (fn) =>
    this.stage(function* (xs, i) {
      let dropping = true;
      for (const x of xs) {
        dropping &&= fn(x, i());
        if (!dropping) yield x;
      }
    });
  tap = (fn) =>
    this.stage(function* (xs, i) {
      for (const x of xs) {
        fn(x, i());
        yield x;
      }
    });
  scan = (fn, seed) =>
    this.stage(function* (xs, i) {
      let state = seed;
      for (const x of xs) yield (state = fn(state, x, i()));
    });
  concat = (...rest) =>
    this.stage(function* (xs) {
      for (const part of [xs, ...rest]) for (const x of part) yield x;
    });
  distinct = (key = same) =>
    this.stage(function* (xs, i) {
      const seen = new Set();
      for (const x of xs) {
        const k = key(x, i());
        if (seen.has(k)) continue;
        seen.add(k);
        yield x;
      }
    });
  chunks = (n) =>
    this.stage(function* (xs) {
      let chunk = [];
      for (const x of xs) {
        chunk.push(x);
        if (chunk.length < n) continue;
        yield chunk;
        chunk = [];
      }
      if (chunk.length > 0) yield chunk;
    });
  windows = (n, undersized) =>
    this.stage(function* (xs) {
      const all = [];
      for (const x of xs) if (all.push(x) >= n) yield all.slice(-n);
      if (undersized === 'allow-partial' && all.length > 0 && all.length < n) yield all;
    });
  pairs = () => this.windows(2);
  chunkBy = (key) =>
    this.stage(function* (xs, i) {
      let run = [];
      let runKey;
      for (const x of xs) {
        const k = key(x, i());
        if (run.length > 0 && ![runKey].includes(k)) {
          yield run;
          run = [];
        }
        run.push(x);
        runKey = k;
      }
      if (run.length > 0) yield run;
    });
  flat = () => this.flatMap(same);
  nonNullable = () => this.filter((x) => x !== null && x !== undefined);
  pipe = (fn, ...args) => fn(this, ...args);
  gather = (gatherer) =>
    this.stage(function* (xs, i) {
      const state = before(xs, () => gatherer.start());
      for (const x of xs) for (const y of gatherer.step(state, x, i()) ?? []) yield y;
      for (const y of gatherer.finish?.(state) ?? []) yield y;
    });
  joined = (other, key, otherKey, keepsUnmatched) =>
    this.stage(function* (xs, i) {
      const rights = before(xs, () => [...Reference.from(other).map((y, at) => ({ y, k: otherKey(y, at) }))]);
      for (const x of xs) {
        const k = key(x, i());
        const matches = rights.filter((right) => [right.k].includes(k));
        for (const { y } of matches) yield [x, y];
        if (keepsUnmatched && matches.length === 0) yield [x, undefined];
      }
    });
  innerJoin = (other, key, otherKey) => this.joined(other, key, otherKey, false);
  leftJoin = (other, key, otherKey) => this.joined(other, key, otherKey, true);
  /** One stable sort for each key, from the last key to the first. */
  sortedBy = (...keys) =>
    this.stage(function* (xs) {
      const rules = keys.map((key) => (Array.isArray(key) ? key : [key, 'asc']));
      let rows = [];
      for (const x of xs) rows.push({ x, found: rules.map(([key]) => key(x)) });
      for (const [at, [, direction]] of [...rules.entries()].reverse()) {
        const isMissing = ({ found }) => [null, undefined, NaN].includes(found[at]);
        const order = (a, b) => (a.found[at] < b.found[at] ? -1 : b.found[at] < a.found[at] ? 1 : 0);
        const present = rows.filter((row) => !isMissing(row));
        rows = [
          ...present.sort((a, b) => (direction === 'asc' ? order(a, b) : order(b, a))),
          ...rows.filter(isMissing),
        ];
      }
      for (const { x } of rows) yield x;
    });
  sorted = (compare = (a, b) => (a < b ? -1 : b < a ? 1 : 0)) =>
    this.stage(function* (xs) {
      for (const x of [...xs].sort(compare)) yield x;
    });
  zip = (other) => this.zipWith(other, (a, b) => [a, b]);
  zipWith = (other, fn) =>
    new Reference(() => {
      const left = this[Symbol.iterator]();
      try {
        const right = other[Symbol.iterator]();
        return holding([right, left], zipped(left, right, fn));
      } catch (error) {
        quietly(left);
        throw error;
      }
    });
  /** Right for one reader, which is all that a random chain has. */
  cache = () =>
    new Reference(
      function* () {
        const iterator = this[Symbol.iterator]();
        for (const x of over({ next: () => iterator.next() })) yield x;
      }.bind(this),
    );

  toArray = () => [...this];
  toSet = () => new Set(this);
  toMap = (key, value = same) => new Map(key ? this.map((x, i) => [key(x, i), value(x, i)]) : this);
  countBy = (key) => new Map([...this.groupBy(key)].map(([k, group]) => [k, group.length]));
  reduceBy = (key, fn, seed) =>
    this.reduce((results, x, i) => {
      const k = key(x, i);
      return results.set(k, fn(results.has(k) ? results.get(k) : seed(k), x));
    }, new Map());
  partition = (fn) => {
    const groups = this.groupBy((x, i) => Boolean(fn(x, i)));
    return [groups.get(true) ?? [], groups.get(false) ?? []];
  };
  groupBy = (key) =>
    this.reduce((groups, x, i) => {
      const k = key(x, i);
      return groups.set(k, [...(groups.get(k) ?? []), x]);
    }, new Map());
  forEach = (fn) => void this.map(fn).toArray();
  reduce = (fn, ...seed) => {
    let index = 0;
    for (const x of this) {
      seed = [seed.length > 0 ? fn(seed[0], x, index) : x];
      index++;
    }
    if (seed.length === 0) throw new TypeError();
    return seed[0];
  };
  sum = (fn = same) => this.map(fn).reduce((total, x) => total + x, 0);
  average = (fn = same) => {
    const all = [...this.map(fn)];
    return all.length > 0 ? Reference.from(all).sum() / all.length : undefined;
  };
  count = (fn = () => true) => [...this.filter(fn)].length;
  best = (key, beats) =>
    [...this.map((x, i) => ({ x, k: key(x, i) }))].reduce(
      (best, next) => (!best || beats(next.k, best.k) ? next : best),
      undefined,
    )?.x;
  min = (key = same) => this.best(key, (a, b) => a < b);
  max = (key = same) => this.best(key, (a, b) => b < a);
  join = (separator) => [...this].join(separator);
  search = (fn) => {
    let index = 0;
    for (const x of this) if (fn(x, index++)) return { x };
  };
  find = (fn) => this.search(fn)?.x;
  first = () => this.find(() => true);
  last = () => [...this].at(-1);
  some = (fn) => this.search(fn) !== undefined;
  every = (fn) => !this.some((x, i) => !fn(x, i));
  includes = (value, skipped = 0) => this.drop(skipped).some((x) => [x].includes(value));
  isEmpty = () => !this.some(() => true);
}
