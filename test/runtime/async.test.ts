import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { AlreadyConsumedError, AsyncSeq } from '../../src/runtime/index.ts';
import { STAGES, TERMINALS } from './support/programs.ts';
import { makeWorld } from './support/world.ts';

test('reads a Node stream, and destroys it on an early exit', async () => {
  const stream = Readable.from([1, 2, 3]);
  expect(await AsyncSeq.from(stream).take(2).toArray()).toEqual([1, 2]);
  expect(stream.destroyed).toBe(true);
});

test('reads a web stream, and cancels it on an early exit', async () => {
  let cancels = 0;
  const stream = new ReadableStream({ pull: (queue) => queue.enqueue('x'), cancel: () => void cancels++ });
  expect(await AsyncSeq.from(stream).take(2).join('')).toBe('xx');
  expect([cancels, stream.locked]).toEqual([1, false]);
});

test('reads lines, once', async () => {
  const lines = AsyncSeq.from(createInterface({ input: Readable.from(['a\nb', 'c\n']) }));
  expect(await lines.toArray()).toEqual(['a', 'bc']);
  await expect(lines.toArray()).rejects.toThrow(AlreadyConsumedError);
});

// A join pulls its other side first.
const { innerJoin: _inner, leftJoin: _left, ...PULLING } = STAGES;

test.each(Object.keys(PULLING))(
  'a terminal opens the source and pulls before it returns, through %s',
  async (name) => {
    const world = makeWorld();
    const context = { world, name, n: 3, other: () => [2] };
    const result = STAGES[name](AsyncSeq.from(world.iterable('a', [1])), context).count();
    expect(world.log.filter((event) => !event.includes('gather start'))).toEqual([
      '["open","a"]',
      '["next","a",0]',
    ]);
    await result;
  },
);

const concurrently = (seq) => seq.mapConcurrent((x) => x, { concurrency: 2 });

test.each(Object.entries({ ...PULLING, mapConcurrent: concurrently }))(
  'a terminal has read one element of an array, and no more, when it returns, through %s',
  async (name, stage) => {
    const read = (items) => {
      const context = { world: makeWorld(), name, n: 3, other: () => [7] };
      const seen = [];
      const source = AsyncSeq.from(items).tap((x) => seen.push(x));
      return stage(source, context)
        .count()
        .then(() => seen);
    };
    const queue = [1, 2];
    const seen = read(queue);
    queue.length = 0;
    expect(await seen).toEqual([1]);
  },
);

test.each(Object.keys(TERMINALS))('%s opens the source and pulls before it returns', async (name) => {
  const world = { ...makeWorld(), async: true };
  const seq = AsyncSeq.from(world.iterable('a', [1])).flatMap((x) => [x]);
  const result = TERMINALS[name](seq, { world, name, n: 3 });
  expect(world.log).toEqual(['["open","a"]', '["next","a",0]']);
  await result;
});

test('awaits the elements of an array that flatMap returns, and closes the source when one rejects', async () => {
  const world = makeWorld();
  const seen = [];
  const inner = () => [1, Promise.resolve(2), { then: (_, reject) => reject(new Error('no')) }];
  const seq = AsyncSeq.from(world.iterable('a', [1, 2])).flatMap(inner);
  await expect(seq.forEach((x) => seen.push(x))).rejects.toThrow('no');
  expect([seen, world.iterators[0].closes]).toEqual([[1, 2], 1]);
});

test('awaits the elements of a sync source, and closes it when one rejects', async () => {
  const world = makeWorld();
  const seen = [];
  const source = world.iterable('a', [
    Promise.resolve(1),
    { then: (_, reject) => reject(new Error('no')) },
    3,
  ]);
  await expect(AsyncSeq.from(source).forEach((x) => seen.push(x))).rejects.toThrow('no');
  expect([seen, world.iterators[0].closes]).toEqual([[1], 1]);
  const one = Promise.resolve(1);
  const sources = [AsyncSeq.of(one), AsyncSeq.repeat(one, 1), AsyncSeq.iterate(one, () => one).take(2)];
  expect(await AsyncSeq.concat(...sources).toArray()).toEqual([1, 1, 1, 1]);
});

test('does not unwrap the elements of an async source, nor a seed', async () => {
  const promise = Promise.resolve(1);
  const source = AsyncSeq.from({
    [Symbol.asyncIterator]: () => ({ next: async () => ({ value: promise }) }),
  });
  const passed = source
    .tap(() => {})
    .drop(1)
    .take(2)
    .distinct()
    .sorted()
    .cache()
    .concat([]);
  expect(
    (
      await AsyncSeq.of(0)
        .flatMap(() => passed)
        .toArray()
    )[0],
  ).toBe(promise);
  expect((await passed.toMap(() => 'key')).get('key')).toBe(promise);
  expect((await passed.zip(source).windows(1).chunks(1).first()).flat(2)).toEqual([promise, promise]);
  expect(await AsyncSeq.of(0).reduce((seed) => seed === promise, promise)).toBe(true);
  expect(
    await AsyncSeq.of(0)
      .scan((seed) => seed === promise, promise)
      .first(),
  ).toBe(true);
});

test('defer awaits its factory, and closes what it made even if nothing is read', async () => {
  const world = makeWorld();
  const seq = AsyncSeq.defer(async () => world.iterable('a', [1]));
  expect([await seq.toArray(), await seq.take(0).toArray()]).toEqual([[1], []]);
  expect(world.iterators.map(({ closes }) => closes)).toEqual([0, 1]);
});

test('calls to the iterator that overlap are answered in order', async () => {
  const world = makeWorld({ async: true });
  const odd = AsyncSeq.from(world.iterable('a', [1, 2, 3, 4, 5])).filter((x) => x % 2);
  const iterator = odd[Symbol.asyncIterator]();
  const steps = await Promise.all([iterator.next(), iterator.next(), iterator.return(), iterator.next()]);
  expect(steps.map(({ done, value }) => (done ? 'done' : value))).toEqual([1, 3, 'done', 'done']);
  expect(world.iterators[0].closes).toBe(1);
});

test('a callback that closes its own iterator waits for the pull that it is part of', async () => {
  const world = makeWorld({ async: true });
  let closed;
  const positive = AsyncSeq.from(world.iterable('a', [1, 2, 3]))
    .flatMap((x) => [x, -x])
    .filter((x) => {
      if (x < 0) closed = iterator.return();
      return x > 0;
    });
  const iterator = positive[Symbol.asyncIterator]();
  expect([(await iterator.next()).value, (await iterator.next()).value]).toEqual([1, 2]);
  await closed;
  expect([(await iterator.next()).done, world.iterators[0].closes]).toEqual([true, 1]);
});
