// What the loops of `gather`, the joins and `sortedBy` do without. The random chains hold them to the runtime.
import { describe, expect, test } from 'vitest';
import { AsyncSeq } from '../../src/runtime/index.ts';
import { fuseText } from '../../transforms/index.ts';
import { expectSame } from './support/compare.ts';
import { IMPORT, load, throughText, unfused } from './support/hosts.ts';

/** In a module, the helpers follow the user's code. */
const withoutHelpers = (text) =>
  fuseText(`${IMPORT}\n${text}`, { path: 'a.js' }).code.split(/^function /m)[0];

/** The fused function, once it has been seen to behave as written. */
async function fused(body) {
  const text = `exports.run = async (t) => { ${body} };`;
  const [original, { run }] = [load(unfused(text)).run, load(throughText(text).code)];
  expect(String(run)).not.toMatch(/Seq\.\w+\(/);
  await expectSame(body, original, run);
  return withoutHelpers(text);
}

describe('a gatherer that is written in place', () => {
  test.each([
    [
      'arrows',
      '{ start: () => ({ last: 0 }), step: (state, x) => (x > state.last ? [(state.last = x)] : []) }',
    ],
    [
      'methods',
      `{ start() { return { last: 0 }; },
         step(state, x) { if (x <= state.last) return; state.last = x; return [x]; },
         finish({ last }) { return [last]; } }`,
    ],
  ])('is inlined with no array for an output: %s', async (_, gatherer) => {
    const code = await fused(`return Seq.from(t.iterable('xs', [1, 3, 2])).gather(${gatherer}).sum();`);
    expect(code).not.toMatch(/\b(start|step|finish|openReader)\b|(return|\?|=) \[/);
  });

  test.each([
    ['uses `this`', '{ start() { return this.step.length; }, step: (state, x) => [state + x] }'],
    ['has other members', '{ by: 2, start: () => 0, step(_, x) { return [x * this.by]; } }'],
    ['has a generator', '{ start() {}, *step(_, x) { yield x; yield x; } }'],
    ['has a getter', "{ start() {}, get step() { t.log('read'); return (_, x) => [x]; } }"],
    ['is an instance', 'new (class { #by = 2; start() {} step(_, x) { return [x * this.#by]; } })()'],
  ])('is called from the loop if it %s', async (_, gatherer) => {
    expect(await fused(`return Seq.of(1, 2).gather(${gatherer}).toArray();`)).toMatch(/gatherer\.step\(/);
  });

  test.each([
    ['a cancelled return', 'step(_, x) { try { return [t.mix("a", x)]; } finally { if (x === 1) return; } }'],
    ['its own `undefined`', 'step(_, x) { const undefined = [x, x]; return undefined; }'],
    ['a hole and a spread', 'step: (_, x) => (x === 1 ? [,] : [...[x, x]])'],
    ['a function', 'step: () => [() => {}]'],
  ])('keeps the meaning of %s', (_, step) =>
    fused(`return Seq.of(1, 2).gather({ start() {}, ${step} }).toArray();`),
  );

  test('keeps the variables of `start` to itself', () =>
    fused(`const first = 1;
      const total = Seq.of(1).gather({ start() { const first = t.mix('a'); return first; }, step: (s) => [s] }).sum();
      return [first, total];`));
});

test.each([
  `Seq.of(1, 2).innerJoin([1, 1], (x) => x, (y) => y).sum(([a, b]) => a + b)`,
  `Seq.of(1, 2).leftJoin([1, 1], (x) => x, (y) => y).filter(([, b]) => b).countBy(([a]) => a)`,
  `Seq.of(1, 2).leftJoin([1, 1], (x) => x, (y) => y).toMap()`,
  `Seq.of(1, 2, 4).pairs().reduceBy(([a]) => a % 2, (sum, [a, b]) => sum + b - a, () => 0)`,
  `Seq.of(1, 2).map((x) => [x, -x]).toMap()`,
])('a pair that is taken apart is never built: %s', async (chain) => {
  expect(await fused(`return ${chain};`)).not.toMatch(/\[(left|member|x)\d*, /);
});

test.each([
  `sortedBy((pair) => pair.reverse()[0] * 0, ([a]) => a).toArray()`,
  `reduceBy((pair) => pair.reverse()[0], (_, [a]) => a, () => 0)`,
])('a pair that one callback changes is read anew by the next: %s', (steps) =>
  fused(`return Seq.of(1, 3, 2).pairs().${steps};`),
);

test('`sortedBy` and `take` hold only the best, and call each key once', async () => {
  const chain =
    'Seq.from(rows).sortedBy([(row) => keyOf(row), "desc"], (row) => row.name).take(count).toArray()';
  const text = `exports.run = (rows, keyOf, count) => ${chain};`;
  const [original, { run }] = [load(unfused(text)).run, load(throughText(text).code)];
  expect(withoutHelpers(text)).not.toMatch(/\.push\(|unsorted/);
  const rows = Array.from({ length: 300 }, (_, at) => ({
    at,
    rank: [null, at % 7, NaN, (at * 37) % 23][at % 4],
    name: `n${at % 5}`,
  }));
  for (const count of [1, 5, 32, 33, 200, 301]) {
    let calls = 0;
    expect(run(rows, ({ rank }) => (calls++, rank), count)).toEqual(
      original(rows, ({ rank }) => rank, count),
    );
    expect(calls).toBe(rows.length);
  }
});

test('a stored chain reads an AsyncSeq twice, though that has a `pipe` as a stream has', async () => {
  const text =
    'exports.run = async (xs) => { const all = AsyncSeq.from(xs); return [await all.sum(), await all.count()]; };';
  expect(await load(throughText(text).code).run(AsyncSeq.of(3, 4))).toEqual([7, 2]);
});

test('timed chunks stay on the runtime, and the reason says so', () => {
  const { chains } = fuseText(`${IMPORT} AsyncSeq.of(1).chunks(2, { within: 5 }).toArray();`, {
    path: 'a.js',
  });
  expect(chains[0].reason).toContain('`chunks` runs on the runtime');
});
