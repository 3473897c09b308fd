// Chains that start from a value of which only the type is known. `givenSeq` and `linked.asSeq(…)` have that type.
import { describe, expect, test } from 'vitest';
import * as runtime from '../../src/runtime/index.ts';
import { fuseText } from '../../transforms/index.ts';
import { expectSame } from './support/compare.ts';
import { COMPILERS, IMPORT, load, throughBabel, transpile, unfused } from './support/hosts.ts';
import { makeLinks, typesOf } from './support/random-modules.ts';
import { observe } from './support/tracer.ts';

const fuse = (text) => fuseText(text, { path: 'a.js', typedSource: () => typesOf(text) });

function run(text) {
  const exports = {};
  new Function('require', 'exports', 'linked', text)(() => runtime, exports, makeLinks());
  return exports.run;
}

/** Gives the fused text, once it has behaved as the original does, also when calls fail. */
async function expectFused(body, expected) {
  const text = unfused(`exports.run = async function (t) {\n${body}\n};`);
  const { code, chains, warning } = fuse(text);
  expect([warning, chains.filter(({ fused }) => !fused)]).toEqual([undefined, []]);
  expect((await observe(run(text))).outcome).toBe(`gives ${expected}`);
  await expectSame(body, run(text), run(code));
  return code;
}

describe('a value that only has the type runs as written', () => {
  test.each([
    [
      'an array',
      `const givenSeq = [1, 2]; return givenSeq.map((x, i, all) => x + all.length).join();`,
      "'3,4'",
    ],
    [
      'an array in a loop',
      `let n = 0; for (const x of linked.asSeq([1, 2]).filter((x) => x > 1)) n += x; return n;`,
      '2',
    ],
    ['a string in a spread', `const givenSeq = 'ab'; return [0, ...givenSeq].join();`, "'0,a,b'"],
    [
      'a spread that a later chain must not overtake',
      `const rows = [1], givenSeq = Seq.defer(() => (rows.push(2), [3])); return [...linked.asSeq(rows), givenSeq.sum()];`,
      '[ 1, 3 ]',
    ],
    ['an array-like', `return Array.from(linked.asSeq({ length: 1, 0: 'a' }));`, "[ 'a' ]"],
    [
      'null behind `?.`',
      `const givenSeq = null; return givenSeq?.map((x) => t.see('map', x)).take(t.see('n', 1)).toArray();`,
      'undefined',
    ],
    ['the other class', `return linked.asSeq(AsyncSeq.of(1, 2)).map((x) => x * 2).sum();`, '6'],
    [
      'a mock whose forEach gives a value',
      `return linked.asSeq({ forEach: () => 7 }).forEach((x) => x);`,
      '7',
    ],
    [
      'a mock that throws at an unknown property',
      `const givenSeq = new Proxy({}, { get(_, key) { if (key === 'count') return () => 3; throw new Error('unexpected'); } });
       return givenSeq.count();`,
      '3',
    ],
    [
      'a copy of a sequence with a method of its own',
      `const givenSeq = { ...Seq.of(1), sum: () => 'own' }; return givenSeq.sum();`,
      "'own'",
    ],
    [
      'a spent stream under `for await`',
      `const givenAsyncSeq = Object.assign(t.asyncIterable('rows', []), { readableEnded: true });
       for await (const x of givenAsyncSeq) t.log('row', x); return 'empty';`,
      "'empty'",
    ],
  ])('%s', async (_, body, expected) => {
    expect(await expectFused(body, expected)).toMatch(/is(Async)?Seq\(/);
  });
});

test.each([
  [
    'both sides of cache',
    `const all = Seq.from(t.generator('rows', [1, 2, 3])).map((x) => t.see('map', x * 2)).cache().filter((x) => x > 2);
     return [all.first(), all.sum()];`,
    '[ 4, 10 ]',
  ],
  [
    'both sides of toAsync and mapConcurrent',
    `return Seq.of(1, 2, 3).filter((x) => x > 1).toAsync().map((x) => t.later(x + 1))
       .mapConcurrent(async (x) => x * 2, { concurrency: 2 }).filter((x) => x > 6).toArray();`,
    '[ 8 ]',
  ],
  [
    'a one-shot source, read twice',
    `const givenSeq = linked.asSeq(Seq.from(new Map([[1, 2]]).values()).filter((x) => x));
     const first = givenSeq.sum();
     try { return givenSeq.sum(); } catch (error) { return [first, error instanceof require('seqfuse').AlreadyConsumedError]; }`,
    '[ 2, true ]',
  ],
  [
    'a Map that changes while it is read',
    `const map = new Map([[1, 1]]);
     for (const [key] of linked.asSeq(Seq.from(map).filter(([key]) => key < 4))) map.set(key + 1, 0);
     return map.size;`,
    '4',
  ],
  [
    'two traversals at once, each with state of its own',
    `const givenSeq = linked.asSeq(Seq.of(1, 1, 2).map((x, index) => x + index).distinct().scan((a, b) => a + b, 0));
     return givenSeq.zip(givenSeq.drop(1)).toArray().join(' ');`,
    "'1,3 3,7'",
  ],
  [
    'a promise as an element, which only map waits for',
    `const source = { [Symbol.asyncIterator]() { let n = 0; return { next: async () => ({ done: n++ > 0, value: t.later(1) }) }; } };
     const givenAsyncSeq = linked.asAsyncSeq(AsyncSeq.from(source).filter(() => true));
     return (await givenAsyncSeq.toArray())[0] instanceof Promise;`,
    'true',
  ],
  [
    'no later step once merge has closed a piece that waits',
    `let release, begin, calls = 0;
     const begun = new Promise((resolve) => (begin = resolve));
     const slow = linked.asAsyncSeq(AsyncSeq.of(1)).map(() => (begin(), new Promise((resolve) => (release = resolve)))).tap(() => calls++);
     await AsyncSeq.merge(slow, [begun]).first();
     release();
     await new Promise((resolve) => setTimeout(resolve));
     return calls;`,
    '0',
  ],
  [
    'a callback that uses a function which is fused away',
    `const upTo = (n) => Seq.range(n);
     return linked.asSeq([2, 3]).map((x) => upTo(x).sum()).join();`,
    "'1,3'",
  ],
  [
    'a callback with a tagged template, which must stay one',
    `const seen = new Set(); const tag = (strings) => seen.add(strings);
     for (const givenSeq of [[1], Seq.of(1)]) givenSeq.forEach(() => tag\`a\`);
     return seen.size;`,
    '1',
  ],
  [
    'a concat that is built in a loop',
    `let givenSeq = Seq.empty(); for (let n = 0; n < 20000; n++) givenSeq = givenSeq.concat([n]); return givenSeq.count();`,
    '20000',
  ],
])('%s', async (_, body, expected) => {
  await expectFused(body, expected);
});

test('a sort in one piece keeps only what a later piece takes', async () => {
  const body = `let calls = 0;
    const sorted = Seq.range(4096).map((n) => (n * 2654435761) % 4099).sorted((a, b) => (calls++, a - b));
    return [linked.asSeq(linked.asSeq(sorted).map((n) => n + 1)).take(2).toArray(), calls < 3 * 4096];`;
  await expectFused(body, '[ [ 1, 2 ], true ]');
});

test('a list is skipped through by index', async () => {
  const body = `const rows = new Proxy([1, 2, 3, 4], { get: (all, key) => (key === '0' && t.log('read'), all[key]) });
    return [linked.asSeq(Seq.from(rows)).drop(2).take(1).toArray(), t.events.length];`;
  await expectFused(body, '[ [ 3 ], 0 ]');
});

test('pieces go through every host', () => {
  const body = `const odd = (exports.odd = () => Seq.defer(() => [1, 2, 3]).filter((x) => x % 2));
    exports.all = [0, ...odd().map((x) => x * 2), ...odd()];
    for (const x of odd().take(1)) exports.all.push(x);`;
  const source = `${IMPORT}\n${body}`;
  for (const code of [throughBabel(body), ...COMPILERS.map(({ options }) => transpile(source, options))]) {
    expect(code).toContain('.withRuns(');
    expect(load(code).all).toEqual([0, 2, 6, 1, 3, 1]);
  }
});

test('a second pass changes nothing', () => {
  const once = fuse(`${IMPORT}
    export const f = (givenSeq) => givenSeq.flatMap((x) => Seq.range(x)).filter((x) => x);
    export const g = (givenSeq) => { for (const x of givenSeq.take(2)) use(x); return givenSeq.sum(); };`).code;
  expect(fuse(once).code).toBe(once);
});

test('pieces in pieces grow with the square of their depth at most', () => {
  const nested = (depth) => (depth === 0 ? 'x' : `givenSeq.map((x) => ${nested(depth - 1)}).sum()`);
  const sizeAt = (depth) =>
    fuse(`${IMPORT}\nexport const f = (givenSeq) => ${nested(depth)};`).code.replace(/\s/g, '').length;
  expect(sizeAt(12) / sizeAt(6)).toBeLessThan(4);
});
