// Each rewrite is shown to fire, and then held to the runtime: on every kind of source, with sources that change
// while they are read, and with each call in turn throwing.
import { ts } from 'ts-morph';
import { describe, expect, test } from 'vitest';
import { parse } from '../../src/syntax/parse.ts';
import { fuseFile } from '../../transforms/fuse.ts';
import { OPTIMISATIONS } from '../../transforms/optimise/index.ts';
import { COMPILERS, IMPORT, load, throughText, transpile, unfused } from './support/hosts.ts';
import { observe } from './support/tracer.ts';

const DIGITS = [3, 1, 4, 1, 5, 9, 2];

class Meddling extends Array {
  slice = () => ['its own slice'];
  includes = () => 'its own includes';
}

const SOURCES = {
  dense: () => [...DIGITS],
  empty: () => [],
  single: () => [7],
  holey: () => Object.assign([], { 0: 3, 2: undefined, 3: 1, 5: 2, length: 7 }),
  typed: () => Float64Array.from(DIGITS),
  subclass: () => Meddling.from(DIGITS),
  'own constructor': () => Object.assign([...DIGITS], { constructor: Meddling }),
  proxy: () => new Proxy([...DIGITS], {}),
  set: () => new Set(DIGITS),
  'own iterator': (t) => t.subclass('xs', DIGITS),
  iterable: (t) => t.iterable('xs', DIGITS),
};

/** What `see` does to the array at the call with this number. */
const CHANGES = {
  stays: () => {},
  grows: (xs, call) => call < 4 && xs.push(20 + call, 30 + call),
  'grows late': (xs, call) => call >= 2 && call < 8 && xs.push(call),
  shrinks: (xs) => xs.pop(),
  empties: (xs, call) => call === 1 && (xs.length = 0),
  'is overwritten': (xs, call) => xs.fill(40 + call, 0, call + 3),
};

// A program is an expression, or statements in braces. It has the source `xs`, the count `two`, the tracer `t`,
// `see`, which logs its arguments, may change `xs` and gives the first, and `byThirds`, a comparator with ties.
const PROGRAMS = {
  skipByIndex: [
    'Seq.from(xs).drop(2).map((x, i) => see(x, i)).toArray()',
    'Seq.from(xs).drop(1).drop(two).take(3).drop(1).take(two).map(see).toArray()',
    'Seq.from(xs).take(1).drop(two).map(see).toArray()',
    'Seq.from(xs).drop(two).take(two - 2).map(see).toArray()',
    'Seq.from(xs).drop(Infinity).take(Infinity).map(see).toArray()',
    'Seq.from(xs).drop(two).take(Infinity).find((x) => see(x) > 4)',
    'Seq.range(9).map(see).zip(Seq.from(xs).drop(3).take(3)).toArray()',
    'Seq.range(3).flatMap((n) => Seq.from(xs).drop(n).take(2)).map(see).toArray()',
    'Seq.range(9).zip(Seq.range(3).flatMap((n) => Seq.from(xs).drop(n).take(2))).map(see).toArray()',
  ],
  answerByIndex: [
    'Seq.from(xs).drop(1).includes(1, two)',
    'Seq.from(xs).includes(undefined, Infinity)',
    ...['count()', 'last()', 'toArray()'].flatMap((end) =>
      ['', '.drop(two)', '.drop(1).take(two).drop(1)', '.take(0)', '.take(3).drop(5)', '.drop(Infinity)'].map(
        (steps) => `Seq.from(xs)${steps}.${end}`,
      ),
    ),
    '[3, 9, undefined, NaN, "3"].map((x) => Seq.from(xs).drop(1).includes(x))',
    '[NaN, -0, 1].map((x) => Seq.of(0, NaN).includes(x))',
    'Seq.from(xs).toArray() === xs',
  ],
  chunksInBulk: [
    ...[1, 3, 7, 9].map((size) => `Seq.from(xs).chunks(${size}).map(see).toArray()`),
    'Seq.from(xs).drop(1).take(5).chunks(two).map(see).toArray()',
    'Seq.from(xs).chunks(two).map((chunk) => see(chunk.splice(0))).take(2).toArray()',
    'Seq.range(9).map(see).zip(Seq.from(xs).chunks(3)).toArray()',
  ],
  zipByIndex: [
    '{ each: for (const [a] of Seq.from(xs).drop(1).zip(xs)) { if (see(a) === 1) continue each; see(0); } }',
    'Seq.from(xs).zip([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]).map(see).toArray()',
    'Seq.of(1, undefined, 3).zipWith(xs, see).toArray()',
    'Seq.from(xs).drop(1).zipWith(xs, (a, b, i) => see([a, b, i])).toArray()',
    'Seq.from(xs).take(two + 3).drop(1).zipWith(Seq.from(xs).drop(two).drop(1), see).take(3).toArray()',
    'Seq.from(xs).drop(Infinity).take(1).zip(xs).toArray()',
    'Seq.from(xs).zipWith(xs, see).chunks(2).toArray()',
    '{ for (const [a, b] of Seq.from(xs).zip(xs)) { if (see(a, b) === 1) continue; if (a === 5) break; see(b); } }',
  ],
  sizeInAdvance: [
    'Seq.from(xs).map(see).toArray()',
    '[...Seq.from(xs).map((x) => see(x) / 2).drop(two)]',
    'Seq.from(xs).tap(see).drop(9).toArray()',
    'Seq.from(xs).map(see).concat(xs).take(9).toArray()',
    'Seq.from(xs).map(see).windows(two).toArray()',
    'Seq.from(xs).map(see).sorted(byThirds).map(see).join()',
    'Seq.range(9).zip(Seq.range(2).flatMap(() => Seq.from(xs).map(see).sorted())).toSet()',
    'Seq.range(0.5, two + 1).map(see).toArray()',
    'Seq.range(two, -1).toArray()',
    'Seq.range(Infinity).map((n) => { if (n > 2) throw new Error("enough"); }).toArray()',
    'Seq.repeat(1, two).toArray()',
    'AsyncSeq.from(xs).map(async (x) => see(x)).toArray()',
  ],
  firstOfSort: [
    'Seq.from(xs).sortedBy([(x) => see(x) % 3, "desc"], see).drop(1).take(two).map(see).toArray()',
    'Seq.range(9).zip(Seq.from(xs).sortedBy((x) => see(x) % 2).take(3)).toArray()',
    'Seq.from(xs).sortedBy(see).first()',
    ...['0', '1', 'two', '6', '7', '40', 'Infinity'].map(
      (count) => `Seq.from(xs).sorted(byThirds).take(${count}).map(see).toArray()`,
    ),
    'Seq.from(xs).sorted().first()',
    'Seq.from(xs).drop(1).sorted(undefined).take(3).toArray()',
    'Seq.from(xs).map(see).sorted(byThirds).map(see).drop(two).take(3).drop(1).toArray()',
    'Seq.from(xs).sorted().take(5).sorted(byThirds).take(3).toArray()',
    'Seq.range(9).zip(Seq.range(3).flatMap((n) => Seq.from(xs).sorted(byThirds).take(n))).map(see).toArray()',
    'AsyncSeq.from(xs).map(see).sorted(byThirds).take(3).toArray()',
    // The comparator depends on all that the upstream does.
    '{ const n = {}; return Seq.from(xs).tap((x) => (n[x] = (n[x] ?? 0) + 1)).distinct().sorted((a, b) => n[b] - n[a]).first(); }',
  ],
  sortInPlace: [
    'Seq.from(xs).sorted().toArray()',
    '[Seq.from(xs).sorted((a, b) => byThirds(b, a)).toArray(), [...xs]]',
    'Seq.from(xs).map(see).sorted(byThirds).toArray()',
  ],
  windowInVariables: [
    '{ const SIZE = 3; return Seq.from(xs).windows(SIZE).map(see).toArray(); }',
    '{ const early = Seq.from(xs).windows(SIZE).toArray(); const SIZE = 3; }',
    ...[1, 2, 7, 8].map((size) => `Seq.from(xs).windows(${size}).map(see).toArray()`),
    'Seq.from(xs).windows(3).tap((window) => window.reverse().pop()).toArray()',
    'Seq.range(9).zip(Seq.range(2).flatMap(() => Seq.from(xs).take(4).windows(2))).toArray()',
    'AsyncSeq.from(xs).windows(2).map(see).toArray()',
  ],
  tupleInVariables: [
    'Seq.from(xs).leftJoin(xs, (x) => see(x) % 4, see).take(9).map(([a, b]) => see(a, b)).toArray()',
    'Seq.range(9).zip(Seq.from(xs).innerJoin(xs, see, (x) => x).filter(([a, b]) => see(a, b) > 1)).toArray()',
    'Seq.from(xs).pairs().toMap()',
    'Seq.from(xs).windows(3).map(([a, , c, d], i) => see([a, c, d, i])).toArray()',
    'Seq.from(xs).windows(2).filter(([a, b]) => see(a) < b).drop(1).take(2).map(([a, b]) => see(b - a)).sum()',
    'Seq.from(xs).windows(2).dropWhile(([a]) => see(a) > 1).takeWhile(([, b]) => b < 9).toArray()',
    'Seq.from(xs).windows(2).distinct(([a]) => a).max(([a, b]) => see(b - a))',
    'Seq.from(xs).windows(2).filter(([a]) => a).tap((pair) => pair.reverse()).map(([a, b]) => see([a, b])).toArray()',
    'Seq.from(xs).windows(2).filter(([a]) => a).filter(([a = 0, ...rest]) => see(a, rest)).map(([b]) => b).toArray()',
    'Seq.from(xs).windows(2).forEach(([a, b]) => { a = see(a + b); t.keep(() => [a, b]); })',
    'Seq.from(xs).windows(2).reduce((all, [a]) => see([...all, a]))',
    'Seq.from(xs).windows(2).flatMap(([a, b]) => [see(a), b]).toArray()',
    'Seq.range(9).zip(Seq.from(xs).windows(2).flatMap(([a, b]) => Seq.range(2).map((n) => see([a, b, n])))).toArray()',
    'Seq.from(xs).filter((x) => x).zip(xs).map(([y, x]) => { if (y) return see([x, y]); return 0; }).toArray()',
    'Seq.range(9).zip(Seq.from(xs).zip(xs).filter(([a]) => see(a) > 1).map(([a, b]) => a * b)).toArray()',
    'Seq.from(xs).map((x) => [see(x), { x }, () => {}]).filter(([key]) => key).map(([, { x }, f]) => [x, f.name]).toArray()',
    'Seq.from(xs).map((x, i) => [see(x), i]).toMap(([key]) => key, ([, value]) => value)',
    'Seq.from(xs).windows(2).filter(([a]) => a).toMap(([key]) => key, (pair) => pair)',
    'Seq.from(xs).windows(2).filter(([a]) => a).toMap((pair) => pair.reverse()[0], ([value]) => value)',
    '{ for (let [a, b] of Seq.from(xs).windows(2)) { t.keep(() => [a, b]); a = see(b); } }',
    'AsyncSeq.from(xs).windows(2).filter(async ([a]) => see(a) > 1).map(([a, b]) => a + b).toArray()',
  ],
  joinAsItGoes: [
    'Seq.from(xs).map(see).join()',
    'Seq.of("", -0, "a", null, 1n, [1, [2]], "b").join(" | ")',
    'Seq.from(xs).map((x) => (see(x) > 3 ? { toString: () => see("text") } : x)).join("")',
    'Seq.from(xs).map(see).join({ toString: () => see("-") })',
    '[undefined, null, 0].map((separator) => Seq.from(xs).join(separator))',
    'Seq.range(900).join("-")',
  ],
  loopPerPart: [
    'Seq.from(xs).gather({ start: () => see([0]), step: (s, x) => [s[0]++ + see(x)], finish: (s) => [see(s[0])] }).take(8).toArray()',
    'Seq.from(xs).concat(xs).map((x, i) => see(x, i)).take(9).toArray()',
    'Seq.concat(Seq.from(xs).takeWhile((x) => see(x) < 5), Seq.range(2), Seq.from(xs).take(1)).map(see).toArray()',
    'Seq.of(0).concat(xs).concat(t.iterable("last", [1])).find((x) => see(x) === 9)',
    'Seq.concat(xs, [1], xs, [], xs).drop(1).some((x) => see(x) === 9)',
    'Seq.concat(xs, t.iterable("last", [1])).take(two - 2).toArray()',
    'Seq.concat([1, 2], xs).zipWith(t.iterable("right", [1, 2, 3, 4]), see).toArray()',
    '{ outer: for (const x of Seq.concat(xs, xs)) { if (see(x) === 1) continue outer; if (x === 5) break; see("on"); } }',
    '{ for (const x of Seq.concat([1], xs, xs, xs)) { if (see(x) === 1) continue; if (x === 5) break; see("on"); } }',
  ],
};

const byThirds = (a, b) => (a % 3) - (b % 3);
const moduleOf = (program) => `exports.run = (t, xs, see, two, byThirds) => ${program};`;

function fuse(program) {
  const { code, chains } = throughText(moduleOf(program));
  expect(chains.filter((chain) => !chain.fused)).toEqual([]);
  return load(code).run;
}

function optimisationsIn(program) {
  return [...fuseFile(ts, parse(ts, 'a.js', unfused(moduleOf(program)))).optimisations];
}

function observeOn(run, source, change, failures) {
  return observe((t) => {
    const xs = SOURCES[source](t);
    let calls = 0;
    const see = (...values) => (t.log('see', ...values), CHANGES[change](xs, calls++), values[0]);
    return run(t, xs, see, 2, byThirds);
  }, failures);
}

async function expectSame(original, fused, source, change = 'stays', failures = []) {
  const expected = await observeOn(original, source, change, failures);
  const actual = await observeOn(fused, source, change, failures);
  expect(actual, `a ${source} source that ${change}, failing at [${failures}]`).toEqual(expected);
  return expected.calls;
}

test('every rewrite has programs here', () => {
  expect(Object.keys(PROGRAMS).sort()).toEqual(OPTIMISATIONS.toSorted());
});

describe.each(Object.entries(PROGRAMS))('%s', (optimisation, programs) => {
  test.each(programs)('%s', async (program) => {
    expect(optimisationsIn(program)).toContain(optimisation);
    const fused = fuse(program);
    const original = load(unfused(moduleOf(program))).run;
    for (const source of Object.keys(SOURCES)) await expectSame(original, fused, source);
    for (const change of Object.keys(CHANGES)) await expectSame(original, fused, 'dense', change);
    for (const source of ['dense', 'iterable']) {
      const calls = await expectSame(original, fused, source);
      for (let call = 0; call < calls; call++) await expectSame(original, fused, source, 'stays', [call]);
    }
  });
});

test('the programs behave the same when TypeScript compiles the fused code for ES2015', async () => {
  const programs = Object.values(PROGRAMS).flat();
  const body = programs.map((program, at) => moduleOf(program).replace('run', `run${at}`)).join('\n');
  const [original, fused] = [
    load(unfused(body)),
    load(transpile(`${IMPORT}\n${body}`, COMPILERS[1].options)),
  ];
  for (const name of Object.keys(original)) await expectSame(original[name], fused[name], 'dense');
});

test('the first of a sort are those of a stable sort, for any count and any order of arrival', () => {
  const run = fuse('Seq.from(xs).sorted(byThirds).take(two).toArray()');
  const compare = (a, b) => a.key - b.key;
  const keys = [(at) => at >> 2, (at) => -(at >> 2), (at) => (at * 37) % 23, () => 0];
  for (const keyOf of keys) {
    for (const isMissing of [() => false, (at) => at % 5 === 0, (at) => at < 290]) {
      const items = Array.from({ length: 300 }, (_, at) =>
        isMissing(at) ? undefined : { key: keyOf(at), at },
      );
      for (const count of [1, 5, 32, 33, 100, 150, 299, 301])
        expect(run(null, items, null, count, compare)).toEqual(items.toSorted(compare).slice(0, count));
    }
  }
});

test('the first of a sort take about one comparison for each element', () => {
  const run = fuse('Seq.from(xs).sorted(byThirds).take(two).toArray()');
  const items = Array.from({ length: 5000 }, (_, at) => (at * 7919) % 5003);
  for (const count of [5, 40]) {
    let comparisons = 0;
    run(null, items, null, count, (a, b) => (comparisons++, a - b));
    expect(comparisons).toBeLessThan(1.5 * items.length);
  }
});

test('a page of an array reads only its own elements', () => {
  const reads = [];
  const xs = new Proxy([...DIGITS], { get: (target, key) => (reads.push(key), target[key]) });
  expect(fuse('Seq.from(xs).drop(4).take(two).sum()')(null, xs, null, 2)).toBe(14);
  expect(reads.filter((key) => /^\d/.test(String(key)))).toEqual(['4', '5']);
});

test('an async chain still waits for the elements that it drops', async () => {
  const run = fuse('AsyncSeq.from(xs).drop(1).count()');
  await expect(run(null, [Promise.reject(new Error('dropped')), 1])).rejects.toThrow('dropped');
});

test('a zip follows a typed array whose buffer is resized', () => {
  const run = fuse('Seq.from(xs).zipWith(xs, see).toArray()');
  for (const size of [1, 5]) {
    const buffer = new ArrayBuffer(3, { maxByteLength: 8 });
    expect(run(null, new Uint8Array(buffer), (x) => (buffer.resize(size), x))).toEqual(Array(size).fill(0));
  }
});
