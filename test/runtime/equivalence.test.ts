import Polyfill from 'core-js-pure/actual/iterator/index.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AsyncSeq, Seq } from '../../src/runtime/index.ts';
import { METHODS, STATICS } from '../../src/semantics/operators.ts';
import { EVERYTHING, programs, run, SOURCES, STAGES, TERMINALS } from './support/programs.ts';
import { Reference } from './support/reference.ts';
import { makeWorld, observe } from './support/world.ts';

const Helpers = globalThis.Iterator ?? Polyfill;
const numRuns = Number(process.env.SEQFUSE_RUNS ?? 3000);

async function expectAgreement(vocabulary, Actual, Expected) {
  const seen = { errors: 0, closes: 0, results: 0 };
  const property = fc.asyncProperty(programs(vocabulary), async (program) => {
    const trace = (Api) => {
      const world = makeWorld({ faults: program.faults, async: Api === AsyncSeq });
      return observe(world, () => run(Api, world, program));
    };
    const expected = await trace(Expected);
    expect(await trace(Actual)).toEqual(expected);
    seen['error' in expected ? 'errors' : 'results']++;
    if (expected.log.some((event) => event.startsWith('["return"'))) seen.closes++;
  });
  await fc.assert(property, { seed: 20240229, numRuns });
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(numRuns / 10);
}

test('Seq agrees with Iterator Helpers', () =>
  expectAgreement(
    {
      sources: ['iterable', 'array', 'typedArray'],
      stages: ['map', 'filter', 'flatMap', 'take', 'drop'],
      terminals: ['toArray', 'forEach', 'reduce', 'find', 'some', 'every', 'byHand'],
    },
    Seq,
    // A helper chain opens its source when it is built. The map hides the source's own iterator, as Seq does.
    { from: (source) => Helpers.from(source).map((x) => x) },
  ));

test('Seq agrees with the newer methods of the standard', () =>
  expectAgreement(
    { sources: ['iterable', 'array'], stages: ['map', 'take'], terminals: ['includes', 'byHand'] },
    Seq,
    { from: (source) => Polyfill.from(source).map((x) => x) },
  ));

test.each([[], [1], [1, 2], [1, 2, 3], [1, 2, 3, 4]].map((items) => [items]))(
  'windows of %j are those of the standard',
  (items) => {
    for (const undersized of [undefined, 'only-full', 'allow-partial']) {
      const [actual, expected] = [Seq, Polyfill].map((Api) =>
        Api.from(items).windows(3, undersized).toArray(),
      );
      expect(actual).toEqual(expected);
    }
  },
);

test.each([NaN, -1, -0, 1.5, 1, 2, '1', null, undefined, Infinity, -Infinity, 2 ** 53, 1n].map((x) => [x]))(
  'includes treats %s skipped elements as the standard does',
  async (skipped) => {
    const trace = (Api) => observe(makeWorld(), () => Api.from([1, 2, 3]).includes(2, skipped));
    expect(await trace(Seq)).toEqual(await trace(Polyfill));
  },
);

test('Seq agrees with plain generators', () => expectAgreement(EVERYTHING, Seq, Reference));

test('AsyncSeq agrees with Seq', () => expectAgreement(EVERYTHING, AsyncSeq, Seq));

test.each(
  [NaN, -1, -0.5, 1.9, '2', 'two', null, undefined, true, Infinity, -Infinity, 1n, Symbol(), {}, [2]].map(
    (x) => [x],
  ),
)('take and drop treat the count %s as Iterator Helpers do', async (count) => {
  for (const member of ['take', 'drop']) {
    const trace = (Api) => observe(makeWorld(), () => Api.from([1, 2, 3])[member](count).toArray());
    expect(await trace(Seq)).toEqual(await trace(Helpers));
  }
});

test.each([
  ['a string', () => 'ab'],
  ['a String object', () => new String('ab')],
  ['a number', () => 1],
  ['null', () => null],
  ['a plain object', () => ({})],
  ['a bare iterator', (left = 2) => ({ next: () => ({ done: left-- === 0, value: left }) })],
  ['an iterable whose iterator is no object', () => ({ [Symbol.iterator]: () => 1 })],
])('flatMap treats %s as Iterator Helpers do', async (_, make) => {
  const trace = (Api) => {
    const world = makeWorld();
    return observe(world, () =>
      Api.from(world.iterable('outer', [1, 2]))
        .flatMap(() => make())
        .toArray(),
    );
  };
  expect(await trace(Seq)).toEqual(await trace(Helpers));
});

test('the random chains use every member of Seq', () => {
  const used = ['from', ...Object.keys({ ...SOURCES, ...STAGES, ...TERMINALS })];
  const members = Object.entries({ ...STATICS, ...METHODS }).filter(([, row]) => !row.isAsyncOnly);
  expect(members.map(([name]) => name).filter((name) => !used.includes(name))).toEqual(['toAsync']);
});
