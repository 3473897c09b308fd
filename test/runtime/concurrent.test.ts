// vitest fails the run on an unhandled rejection, so every test here also checks that there is none.
import { getEventListeners } from 'node:events';
import { setImmediate as settle } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AsyncSeq } from '../../src/runtime/index.ts';
import { makeWorld } from './support/world.ts';

/** A chain whose calls finish when the test says so. */
function controlled(options, faults = {}) {
  const world = makeWorld({ async: true, faults });
  const calls = [];
  const seq = AsyncSeq.from(world.iterable('source', [...Array(20).keys()])).mapConcurrent(
    (value) => new Promise((resolve, reject) => calls.push({ finish: () => resolve(value), reject })),
    options,
  );
  return { seq, calls, closes: () => world.iterators[0].closes };
}

function outcome(promise) {
  const state = {};
  promise.then(
    (value) => (state.value = value),
    (error) => (state.error = error.message),
  );
  return state;
}

test('in any order of events, it keeps its limits, closes once, and loses nothing', async () => {
  const settings = fc.record({
    concurrency: fc.integer({ min: 1, max: 4 }),
    ordered: fc.boolean(),
    length: fc.nat(12),
    limit: fc.nat(20),
    failAt: fc.nat(24),
  });
  const property = fc.asyncProperty(
    fc.scheduler(),
    settings,
    async (scheduler, { concurrency, ordered, length, limit, failAt }) => {
      const pause = () => scheduler.schedule(Promise.resolve());
      const count = { running: 0, mostRunning: 0, started: 0, read: 0, mostAhead: 0, cleanups: 0 };
      const finished = [];
      async function* source() {
        try {
          for (let i = 0; i < length; i++) yield await pause().then(() => i);
        } finally {
          count.cleanups++;
        }
      }
      const work = async (value, index) => {
        count.mostRunning = Math.max(count.mostRunning, ++count.running);
        count.mostAhead = Math.max(count.mostAhead, ++count.started - count.read);
        await pause();
        count.running--;
        if (value === failAt) throw new Error('failed');
        finished.push(value);
        return index;
      };
      const output = [];
      const reading = AsyncSeq.from(source())
        .mapConcurrent(work, { concurrency, ordered })
        .take(limit + 1)
        .forEach((value) => (count.read++, output.push(value), pause()));
      const error = await scheduler.waitFor(reading.catch((caught) => caught));
      const { started, cleanups } = count;
      await scheduler.waitIdle();

      expect([count.cleanups, count.started]).toEqual([1, started]);
      // Only a failure does not wait for the source.
      if (started <= failAt) expect(cleanups).toBe(1);
      expect(count.mostRunning).toBeLessThanOrEqual(concurrency);
      expect(count.mostAhead).toBeLessThanOrEqual(2 * concurrency + 1);
      expect(output).toEqual(ordered ? [...output.keys()] : finished.slice(0, output.length));
      if (error) expect([error.message, failAt < length]).toEqual(['failed', true]);
      else expect(output).toHaveLength(Math.min(length, limit + 1));
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 300 });
});

test('it is lazy, fills every slot, and goes on a bounded way behind a slow call', async () => {
  const { seq, calls } = controlled({ concurrency: 3 });
  const iterator = seq[Symbol.asyncIterator]();
  await settle();
  expect(calls).toHaveLength(0);
  const first = iterator.next();
  await settle();
  expect(calls).toHaveLength(3);
  for (let i = 1; i < calls.length; i++) {
    calls[i].finish();
    await settle();
  }
  expect(calls).toHaveLength(6);
  calls[0].finish();
  expect(await first).toEqual({ done: false, value: 0 });
});

test.each([
  ['an error', ({ calls }) => calls[1].reject(new Error('boom')), { error: 'boom' }],
  ['an abort', (_, controller) => controller.abort(new Error('stop')), { error: 'stop' }],
  ['an early exit', ({ calls }) => calls[0].finish(), { value: 0 }],
])(
  'on %s it starts nothing new and closes the source, without waiting for other calls',
  async (_, act, expected) => {
    const controller = new AbortController();
    const chain = controlled({ concurrency: 3, signal: controller.signal });
    const result = outcome(chain.seq.first());
    await settle();
    act(chain, controller);
    await settle();
    expect(result).toEqual(expected);
    for (const call of chain.calls) call.reject(new Error('late'));
    await settle();
    expect([chain.calls.length, chain.closes()]).toEqual([3, 1]);
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  },
);

test('a signal that is already aborted starts no call', async () => {
  const { seq, calls, closes } = controlled({ concurrency: 2, signal: AbortSignal.abort() });
  await expect(seq.toArray()).rejects.toHaveProperty('name', 'AbortError');
  expect([calls.length, closes()]).toEqual([0, 1]);
});

test('a source that fails is reported and not closed', async () => {
  const { seq, closes } = controlled({ concurrency: 3 }, { 2: 'throw' });
  await expect(seq.toArray()).rejects.toThrow('fault at 2');
  expect(closes()).toBe(0);
});

test('a callback that throws at once is the last one called', async () => {
  let calls = 0;
  const seq = AsyncSeq.range(9).mapConcurrent(() => JSON.parse(`{${calls++}`), { concurrency: 4 });
  await expect(seq.toArray()).rejects.toThrow(SyntaxError);
  expect(calls).toBe(1);
});

test('results flow while the source is silent, and an abort does not wait for it', async () => {
  const controller = new AbortController();
  const events = [];
  let answer;
  async function* source() {
    try {
      yield 1;
      yield await new Promise((resolve) => (answer = resolve));
    } finally {
      events.push('closed');
    }
  }
  const seq = AsyncSeq.from(source()).mapConcurrent((x) => x * 10, {
    concurrency: 2,
    signal: controller.signal,
  });
  const result = outcome(seq.forEach((x) => events.push(x)));
  await settle();
  controller.abort(new Error('stop'));
  await settle();
  expect([result, events]).toEqual([{ error: 'stop' }, [10]]);
  answer(2);
  await settle();
  expect(events).toEqual([10, 'closed']);
});

test('a failure does not wait for a silent source, which is closed when it answers', async () => {
  const events = [];
  let answer;
  async function* source() {
    try {
      yield 1;
      yield await new Promise((resolve) => (answer = resolve));
    } finally {
      events.push('closed');
    }
  }
  const work = (x) => (events.push(x), settle().then(() => Promise.reject(new Error('failed'))));
  await expect(AsyncSeq.from(source()).mapConcurrent(work, { concurrency: 2 }).toArray()).rejects.toThrow(
    'failed',
  );
  expect(events).toEqual([1]);
  answer(2);
  await settle();
  expect(events).toEqual([1, 'closed']);
});
