import { describe, expect, test } from 'vitest';
import { AsyncSeq, Seq } from '../../src/runtime/index.ts';

const fn = () => true;
const cursor = { hasNext: fn, next: fn };
const CALLBACK_MEMBERS =
  'map filter flatMap takeWhile dropWhile tap scan distinct sorted toMap groupBy forEach reduce min max find some every sum average count countBy reduceBy partition chunkBy sortedBy pipe'.split(
    ' ',
  );

describe.each([
  ['Seq', Seq],
  ['AsyncSeq', AsyncSeq],
])('%s throws at the call, with nothing opened', (name, Api) => {
  const seq = Api.from({ [Symbol.iterator]: () => expect.unreachable('the source was opened') });

  test.each(
    [
      ...CALLBACK_MEMBERS.map((member) => [seq, member, [null], TypeError, 'a function, got null']),
      [seq, 'toMap', [fn, 'id'], TypeError, 'a function, got "id"'],
      [seq, 'zip', [5], TypeError, 'an iterable, got 5'],
      [seq, 'zipWith', [5, 6], TypeError, 'an iterable, got 5'],
      [seq, 'zipWith', [[], 6], TypeError, 'a function, got 6'],
      [seq, 'concat', [[], {}], TypeError, 'an iterable, got an object'],
      [seq, 'take', [-1], RangeError, 'a count of 0 or more, got -1'],
      [seq, 'drop', [], RangeError, 'a count of 0 or more, got undefined'],
      [seq, 'chunks', [0], RangeError, 'a whole number of 1 or more, got 0'],
      [seq, 'windows', [1.5], RangeError, 'a whole number of 1 or more, got 1.5'],
      [seq, 'windows', [2, true], TypeError, '"only-full" or "allow-partial", got true'],
      [seq, 'includes', [1, '1'], TypeError, 'a whole number of 0 or more, got "1"'],
      [seq, 'includes', [1, -1], RangeError, 'a whole number of 0 or more, got -1'],
      [seq, 'toMap', [undefined], TypeError, 'a function, got undefined'],
      [seq, 'reduceBy', [fn, fn, 0], TypeError, 'a function, got 0'],
      [seq, 'innerJoin', [5, 6], TypeError, 'an iterable, got 5'],
      [seq, 'leftJoin', [[], fn, 'id'], TypeError, 'a function, got "id"'],
      [seq, 'sortedBy', [], TypeError, 'a function, got undefined'],
      [seq, 'sortedBy', [fn, ['name', 'desc']], TypeError, 'a function, got "name"'],
      [seq, 'sortedBy', [[fn, 'down']], TypeError, '"asc" or "desc", got "down"'],
      [seq, 'gather', [], TypeError, 'an object with start and step, got undefined'],
      [seq, 'gather', [{ step: fn }], TypeError, 'a function for start, got undefined'],
      [seq, 'gather', [{ start: fn, step: 1 }], TypeError, 'a function for step, got 1'],
      [seq, 'gather', [{ start: fn, step: fn, finish: null }], TypeError, 'a function for finish, got null'],
      [Api, 'from', [undefined], TypeError, 'an iterable, got undefined'],
      [Api, 'from', [Promise.resolve([])], TypeError, 'an iterable, got a promise'],
      [
        Api,
        'from',
        [cursor],
        TypeError,
        'an iterable, got a cursor (read it with Seq.fromCursor or AsyncSeq.fromCursor)',
      ],
      [Api, 'concat', [fn], TypeError, 'an iterable, got a function'],
      [Api, 'range', [], TypeError, 'a number for the end, got undefined'],
      [Api, 'range', [3, undefined], TypeError, 'a number for the end, got undefined'],
      [Api, 'range', [Infinity, 0], RangeError, 'a finite start, got Infinity'],
      [Api, 'range', [0, 5, 0], RangeError, 'a finite step other than 0, got 0'],
      [Api, 'repeat', ['x', NaN], RangeError, 'a count of 0 or more, got NaN'],
      [Api, 'generate', [1], TypeError, 'a function, got 1'],
      [Api, 'defer', [[]], TypeError, 'a function, got an object'],
      [Api, 'iterate', [0], TypeError, 'a function, got undefined'],
      [Api, 'iterate', [0, true, 1], TypeError, 'a function, got true'],
      [Api, 'iterate', [0, fn, undefined], TypeError, 'a function, got undefined'],
      [Api, 'fromCursor', [null], TypeError, 'a cursor, got null'],
      [Api, 'fromCursor', [cursor, { hasNext: 1, next: 2 }], TypeError, 'a function, got 1'],
      [Api, 'fromCursor', [cursor, { next: 'getNext' }], TypeError, 'a function, got "getNext"'],
    ].map(([target, member, args, Fault, message]) => ({ target, member, args, Fault, message })),
  )('$member: expected $message', ({ target, member, args, Fault, message }) => {
    expect(() => target[member](...args)).toThrow(new Fault(`${name}.${member}: expected ${message}`));
  });
});

test.each([
  ['Seq', Seq],
  ['AsyncSeq', AsyncSeq],
])('%s names the operator whose callback gave a bad result', async (name, Api) => {
  const reading = async (seq) => seq.toArray();
  await expect(reading(Api.of(1).flatMap(() => 'ab'))).rejects.toThrow(
    `${name}.flatMap: expected an iterable other than a string, got "ab"`,
  );
  await expect(reading(Api.of(1).flatMap(() => 2))).rejects.toThrow(
    `${name}.flatMap: expected an iterable, got 2`,
  );
  await expect(reading(Api.of('ab').flat())).rejects.toThrow(`${name}.flat: expected an iterable other than`);
  await expect(reading(Api.of(1).gather({ start: fn, step: () => null }))).rejects.toThrow(
    `${name}.gather: expected an iterable, got null`,
  );
  await expect(async () => Api.of('ab').toMap()).rejects.toThrow(
    `${name}.toMap: expected a [key, value] pair, got "ab"`,
  );
  await expect(reading(Api.defer(() => 2))).rejects.toThrow(`${name}.defer: expected an iterable, got 2`);
  await expect(async () => Api.empty().reduce(fn)).rejects.toThrow(`${name}.reduce: the sequence is empty`);
});

test('an async iterable given to Seq is pointed to AsyncSeq', () => {
  expect(() => Seq.from(AsyncSeq.empty())).toThrow('AsyncSeq.from');
});

test.each([[undefined], [{}], [{ concurrency: 0 }], [{ concurrency: Infinity }]])(
  'mapConcurrent refuses the options %o',
  (options) => {
    expect(() => AsyncSeq.empty().mapConcurrent(fn, options)).toThrow(
      'AsyncSeq.mapConcurrent: expected a whole number',
    );
  },
);

test.each([
  [100, TypeError, 'options such as { within }, got 100'],
  [{ within: '1s' }, TypeError, 'a time of 0 to 2147483647 ms, got "1s"'],
  [{ within: -1 }, RangeError, 'a time of 0 to 2147483647 ms, got -1'],
  [{ within: Infinity }, RangeError, 'a time of 0 to 2147483647 ms, got Infinity'],
])('AsyncSeq.chunks refuses the options %o', (options, Fault, message) => {
  expect(() => AsyncSeq.empty().chunks(2, options)).toThrow(
    new Fault(`AsyncSeq.chunks: expected ${message}`),
  );
});
