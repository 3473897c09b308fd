// `merge` and timed `chunks`, on a fake clock. Vitest fails the run on an unhandled rejection.
import { EventEmitter, on } from 'node:events';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { AlreadyConsumedError, AsyncSeq } from '../../src/runtime/index.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const sleep = (time) => new Promise((resolve) => setTimeout(resolve, time));

/** Answers each pull after the next of `delays`, and then ends, fails or falls silent. */
function timed(name, delays, ending = 'ends') {
  const source = {
    pulls: 0,
    closes: 0,
    isFinished: false,
    [Symbol.asyncIterator]: () => source,
    async next() {
      const at = source.pulls++;
      if (at < delays.length) return sleep(delays[at]).then(() => ({ value: `${name}${at}` }));
      if (ending === 'falls silent') return new Promise(() => {});
      await sleep(1);
      source.isFinished = true;
      if (ending === 'fails') throw new Error(`${name} failed`);
      return { done: true };
    },
    async return() {
      source.closes++;
      return {};
    },
  };
  return source;
}

/** Runs the clock until no timer is left. Gives what had become of the promise by then, and when. */
async function outcomeOf(promise) {
  const start = Date.now();
  const outcome = {};
  promise.then(
    (value) => Object.assign(outcome, { value, at: Date.now() - start }),
    (error) => Object.assign(outcome, { error: error.message, at: Date.now() - start }),
  );
  await vi.runAllTimersAsync();
  return outcome;
}

describe('merge', () => {
  test('gives the elements as they arrive', async () => {
    const merged = AsyncSeq.merge(timed('a', [10, 30]), timed('b', [20, 5]), [Promise.resolve('c')]);
    expect(await outcomeOf(merged.join(' '))).toEqual({ value: 'c a0 b0 b1 a1', at: 41 });
    expect(await AsyncSeq.merge().toArray()).toEqual([]);
  });

  test('takes turns among sources that are always ready', async () => {
    expect(await AsyncSeq.merge(AsyncSeq.repeat('a'), AsyncSeq.repeat('b')).take(6).join('')).toBe('ababab');
  });

  test('reads each source at most one element ahead', async () => {
    const sources = [timed('a', [1, 1, 1]), timed('b', [1, 1, 1])];
    const merged = AsyncSeq.merge(...sources);
    await outcomeOf(merged[Symbol.asyncIterator]().next());
    expect(sources.map(({ pulls }) => pulls)).toEqual([1, 1]);
  });

  test('closes those that are open when a later one fails to open', async () => {
    const [open, spent] = [timed('a', [1]), AsyncSeq.from(timed('b', []))];
    await outcomeOf(spent.count());
    await expect(AsyncSeq.merge(open, spent).count()).rejects.toThrow(AlreadyConsumedError);
    expect([open.pulls, open.closes]).toEqual([0, 1]);
  });

  test('removes the listener of a silent emitter, and stops a filter that never answers', async () => {
    const emitter = new EventEmitter();
    const seen = [];
    const busy = AsyncSeq.from(timed('b', Array(50).fill(4))).filter((value) => void seen.push(value));
    const merged = AsyncSeq.merge(timed('a', [10]), AsyncSeq.from(on(emitter, 'data')).chunks(2), busy);
    expect(await outcomeOf(merged.first())).toEqual({ value: 'a0', at: 10 });
    expect([emitter.listenerCount('data'), seen]).toEqual([0, ['b0', 'b1']]);
  });

  test('closes the others when closing one throws', async () => {
    const failing = { ...timed('a', [1]), return: () => Promise.reject(new Error('stuck')) };
    failing[Symbol.asyncIterator] = () => failing;
    const other = timed('b', [9]);
    expect([await outcomeOf(AsyncSeq.merge(failing, other).first()), other.closes]).toEqual([
      { error: 'stuck', at: 1 },
      1,
    ]);
  });
});

describe('timed chunks', () => {
  test('end when they are full, when the time is up, and with the source', async () => {
    const start = Date.now();
    const chunks = AsyncSeq.from(timed('', [100, 1, 1, 5, 15, 50, 2])).chunks(3, { within: 20 });
    const { value } = await outcomeOf(chunks.map((chunk) => `${chunk} at ${Date.now() - start}`).toArray());
    expect(value).toEqual(['0,1,2 at 102', '3,4 at 127', '5,6 at 175']);
  });

  test.each([
    ['a full chunk', [1, 1], 'ends', (chunks) => chunks.first()],
    ['an error of the source', [1], 'fails', (chunks) => chunks.first()],
    [
      'the exit of a merge around them',
      [1],
      'falls silent',
      (chunks) => AsyncSeq.merge(chunks, timed('b', [2])).first(),
    ],
  ])('leave no timer after %s', async (_, delays, ending, read) => {
    const reading = read(AsyncSeq.from(timed('a', delays, ending)).chunks(2, { within: 1000 })).catch(String);
    await vi.advanceTimersByTimeAsync(2);
    await reading;
    expect(vi.getTimerCount()).toBe(0);
  });
});

test('in any order of events, nothing is lost or left open, and an exit waits for no silent source', async () => {
  const script = fc.tuple(
    fc.array(fc.nat(30), { maxLength: 6 }),
    fc.constantFrom('ends', 'ends', 'fails', 'falls silent'),
  );
  const settings = fc.record({
    scripts: fc.array(script, { minLength: 1, maxLength: 3 }),
    size: fc.integer({ min: 1, max: 4 }),
    within: fc.nat(25),
    isChunkedFirst: fc.boolean(),
    busy: fc.nat(20),
    limit: fc.integer({ min: 1, max: 12 }),
  });
  const endings = new Set();
  const property = fc.asyncProperty(
    settings,
    async ({ scripts, size, within, isChunkedFirst, busy, limit }) => {
      const sources = scripts.map(([delays, ending], at) => timed('abc'[at], delays, ending));
      const chunked = (source) => AsyncSeq.from(source).chunks(size, { within });
      const chunks = isChunkedFirst
        ? AsyncSeq.merge(...sources.map(chunked))
        : chunked(AsyncSeq.merge(...sources));
      const read = [];
      const outcome = await outcomeOf(chunks.take(limit).forEach((chunk) => (read.push(chunk), sleep(busy))));
      const ending = outcome.error
        ? 'error'
        : read.length === limit
          ? 'exit'
          : 'at' in outcome
            ? 'end'
            : 'silence';
      endings.add(ending);

      expect(read.every((chunk) => chunk.length > 0 && chunk.length <= size)).toBe(true);
      expect('at' in outcome).toBe(ending !== 'silence');
      for (const [at, source] of sources.entries()) {
        const own = read.flat().filter((value) => value[0] === 'abc'[at]);
        const [delays, last] = scripts[at];
        expect(own).toEqual(own.map((_, index) => `${'abc'[at]}${index}`));
        if (ending === 'error' || ending === 'exit')
          expect(source.closes).toBeOneOf(source.isFinished ? [0, 1] : [1]);
        else expect([own.length, source.closes, last === 'fails']).toEqual([delays.length, 0, false]);
      }
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 400 });
  expect([...endings].sort()).toEqual(['end', 'error', 'exit', 'silence']);
});
