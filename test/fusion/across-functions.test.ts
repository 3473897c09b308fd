// Chains that pass through functions, variables and conditions. Each module must give the stated value on the
// runtime, through the text host as a module and as CommonJS, and through both compilers.
import { describe, expect, test } from 'vitest';
import { fuseText } from '../../transforms/index.ts';
import { COMPILERS, IMPORT, load, throughText, transpile, unfused } from './support/hosts.ts';
import { observe } from './support/tracer.ts';

const FUSED = {
  'functions behind `pipe`': [
    `const above = (numbers, least) => numbers.filter((x) => x > least);
     function mean(numbers) { return numbers.sum() / numbers.count(); }
     return Seq.of(t.see('source', 1), 2, 4).pipe(above, t.see('least', 1)).map((x) => x * 2).pipe(mean);`,
    '6',
  ],
  'a conditional callback that reads a variable of its block': [
    `function query(xs, options) {
       let found = Seq.from(xs);
       if (options.above) { const { above } = options; found = found.filter((x) => x > above); }
       return found;
     }
     return [query([1, 2, 3], {}).join(), query([1, 2, 3], { above: 1 }).join()];`,
    "[ '1,2,3', '2,3' ]",
  ],
  'two copies of a function in one flatMap': [
    `const upTo = (n) => Seq.range(n).map((x) => x + n);
     return Seq.of(1, 2).flatMap((n) => upTo(n + 1).concat(upTo(n))).join('');`,
    "'23134523'",
  ],
  'a function, called twice in one chain': [
    `function evens(xs) { return Seq.from(xs).filter((x) => x % 2 === 0); }
     return evens([1, 2, 4]).zip(evens([6, 7, 8])).toArray().join(' ');`,
    "'2,6 4,8'",
  ],
  'arguments before defaults and patterns': [
    `const from = ({ start }, end = t.see('default', start + 3), ...more) => Seq.range(start, end).concat(more);
     return from({ get start() { return t.see('start', 1); } }, t.see('end'), t.see('more', 9)).join();`,
    "'1,2,3,9'",
  ],
  "a helper's names and its caller's": [
    `function total(items, xs) { let sum = xs; for (const x of items) sum += x; return { sum, xs }; }
     const xs = [1, 2], sum = 10, x = 100;
     return total(Seq.from(xs).map((items) => items * sum + x), 1);`,
    '{ sum: 231, xs: 1 }',
  ],
  'an argument that changes after the call': [
    `const above = (xs, floor) => Seq.from(xs).filter((x) => x > floor);
     let floor = 1; const kept = above([1, 2, 3], floor); floor = 5; return kept.toArray();`,
    '[ 2, 3 ]',
  ],
  "a helper's state, over two traversals": [
    `function ids() { let next = 0; return Seq.generate(() => next++).take(2); }
     const all = ids(); return [all.join(), all.join(), ids().join()];`,
    "[ '0,1', '2,3', '0,1' ]",
  ],
  'early returns': [
    `function matching(xs, query) {
       const all = Seq.from(xs);
       if (!query) return all;
       const { length } = query;
       return all.filter((x) => x.length === length);
     }
     function mean(values) { if (values.isEmpty()) return 0; return values.sum() / values.count(); }
     const size = (query) => mean(matching(['a', 'bcd'], query).map((x) => x.length));
     return [size(''), size('xyz'), size('xy')];`,
    '[ 2, 3, 0 ]',
  ],
  'a helper in a paused flatMap, whose variables are captured': [
    `const twice = (n) => Seq.range(2).map(() => () => n);
     return Seq.range(9).zip(Seq.of(1, 2).flatMap((x) => twice(x))).toArray().map(([, get]) => get()).join();`,
    "'1,1,2,2'",
  ],
  'a helper that is passed to flatMap, and one with a switch': [
    `function upTo(n, index) { return Seq.range(index, n); }
     function ordered(items, by) {
       switch (t.see('by', by)) {
         case 'up': return items.sorted();
         case t.see('label', 'down'): return items.sorted((a, b) => b - a);
         default: return items;
       }
     }
     return ['up', 'down', ''].map((by) => ordered(Seq.of(3, 2).flatMap(upTo), by).join(''));`,
    "[ '0112', '2110', '0121' ]",
  ],
  'private methods, of this object and of another': [
    `class Bag {
       #items; constructor(items) { this.#items = items; }
       #odd() { return Seq.from(this.#items).filter((x) => x % 2 && this.#items.length); }
       static #total(items) { return items.sum(); }
       with(other) { return Bag.#total(this.#odd().concat(other.#odd())); }
     }
     return new Bag([1, 2]).with(new Bag([3, 5]));`,
    '9',
  ],
  'a private method that calls another, on another object': [
    `class K { v = 2; #m() { return this.#n().map((x) => x + this.v); } #n() { return Seq.of(this.v); } of(o) { return o.#m().sum(); } }
     return new K().of(Object.assign(new K(), { v: 7 }));`,
    '14',
  ],
  'a private method of an object that has none': [
    `class Bag { #all() { return Seq.of(1); } sum() { return this.#all().sum(); } }
     try { return Bag.prototype.sum.call({}); } catch (error) { return error.name; }`,
    "'TypeError'",
  ],
  'a function and a variable that are used too early': [
    `const attempt = (run) => { try { return run(); } catch (error) { return error.name; } };
     function viaHelper() { return few().sum(); }
     function viaVariable() { return stored.sum(); }
     const before = [attempt(viaHelper), attempt(viaVariable)];
     const few = () => Seq.range(3);
     const stored = Seq.range(4);
     return [...before, viaHelper(), viaVariable()];`,
    "[ 'ReferenceError', 'ReferenceError', 3, 6 ]",
  ],
  'an async function whose default throws': [
    `async function total(items, start = t.missing()) { return start + (await items.sum()); }
     const failed = total(AsyncSeq.of(1)).catch((error) => error.name);
     return [await failed, await total(AsyncSeq.of(1, 2), 4)];`,
    "[ 'TypeError', 7 ]",
  ],
  'a stored chain checks its arguments once, where it is written': [
    `const few = Seq.range(t.see('end', 4)).take({ valueOf: () => t.see('count', 3) });
     t.log('between'); return few.sum() / few.count();`,
    '1',
  ],
  'a one-shot source, traversed twice': [
    `const items = Seq.from(t.generator('g', [1, 2])).map((x) => x * 2);
     const sum = items.sum();
     try { items.count(); } catch (error) { return [sum, error.name]; }`,
    "[ 6, 'AlreadyConsumedError' ]",
  ],
  'a one-shot source, zipped with itself': [
    `const items = Seq.from(new Set([1]).values());
     try { return items.zip(items).count(); } catch (error) { return error.name; }`,
    "'AlreadyConsumedError'",
  ],
  'a stream, traversed twice': [
    `const chunks = AsyncSeq.from(new ReadableStream({ pull: (stream) => stream.enqueue(1) }));
     const first = await chunks.first();
     try { await chunks.first(); } catch (error) { return [first, error.name]; }`,
    "[ 1, 'AlreadyConsumedError' ]",
  ],
  'a query that is built under conditions': [
    `function query({ odd, order, limit }) {
       let found = Seq.of(3, 2, 1);
       if (odd) found = found.filter((x) => x % 2);
       const unsorted = found;
       if (order === 'up') found = found.sorted(); else if (order) found = found.map((x) => -x);
       if (limit) found = found.take(limit);
       odd = limit = false;
       return found.join('') + '/' + unsorted.count();
     }
     return [query({}), query({ odd: true, order: 'up' }), query({ order: 'flip', limit: 2 })];`,
    "[ '321/3', '13/2', '-3-2/3' ]",
  ],
};

/** With the reason that is given. */
const KEPT = {
  'a chain that outlives the block of its variable': [
    `let all = Seq.of(1); if (t.see('more', true)) { const more = Seq.of(2, 3); all = more.drop(1); } return all.sum();`,
    '3',
    'outside its block',
  ],
  'a part that outlives the block of its variable': [
    `let all = Seq.of(1); if (t.see('more', true)) { const more = Seq.of(2, 3); all = all.concat(more); } return all.sum();`,
    '6',
    'outside its block',
  ],
  'a flatMap helper that outlives its block': [
    `function spread(k) {
       let all = Seq.of(1, 2);
       if (k) { const times = k; const each = (x) => Seq.repeat(x, times); all = all.flatMap(each); }
       return all;
     }
     return spread(2).join('');`,
    "'1122'",
    'it is handed on',
  ],
  'a free variable that the caller hides': [
    `const rate = 2; const scaled = (xs) => Seq.from(xs).map((x) => x * rate);
     return ((rate) => scaled([1]).sum() + rate)(10);`,
    '12',
    '`rate` means something else',
  ],
  'a function that is reassigned': [
    `let few = () => Seq.of(1); few = () => Seq.of(2); return few().sum();`,
    '2',
    'it is handed on',
  ],
  recursion: [
    `const down = (n) => (n ? Seq.of(n).concat(down(n - 1)) : Seq.empty()); return down(3).join();`,
    "'3,2,1'",
    'calls itself',
  ],
  'another `this`': [
    `return { k: 2, run() { const s = Seq.of(1).map((x) => x * this.k); return { k: 3, sum() { return s.sum(); } }.sum(); } }.run();`,
    '2',
    '`this` means something else',
  ],
  'a tagged template that two copies would share': [
    `const s = Seq.of(1).map(() => ((strings) => strings)\`a\`); return s.first() === s.last();`,
    'true',
    'tagged template',
  ],
  'a helper that a flatMap callback declares': [
    `return Seq.of(1, 2).flatMap((x) => { const k = x * 2; const upTo = () => Seq.range(k); return upTo(); }).count();`,
    '6',
    'it is handed on',
  ],
  'a function that would be renamed, and is an element': [
    `function named() { const inner = () => 1; return Seq.of([].concat(inner)[0].name); } return named().first();`,
    "'inner'",
    'passes on its function',
  ],
  'a function that would be renamed, and goes to a look-alike': [
    `const query = { filter: (f) => f.name }; function named() { const inner = () => 1; return Seq.of(query.filter(inner)); } return named().first();`,
    "'inner'",
    'passes on its function',
  ],
  'a variable that is declared after the return': [
    `function rows() { return Seq.of(1).map(() => { try { return typeof k; } catch (e) { return e.name; } }); const k = 1; } return rows().first();`,
    "'ReferenceError'",
    'after its `return`',
  ],
  'a function that would be renamed': [
    `function named() { const inner = () => 1; return Seq.of(inner); } return named().first().name;`,
    "'inner'",
    'passes on its function',
  ],
};

const programOf = (body) => `exports.run = async function (t) {\n${body}\n};`;

async function expectSame(body, expected) {
  const program = programOf(body);
  const { code, chains } = throughText(program);
  const original = await observe(load(unfused(program)).run);
  expect(original.outcome).toBe(`gives ${expected}`);
  const source = `${IMPORT}\n${program}`;
  const asModule = transpile(fuseText(source, { path: 'a.js' }).code, { fuse: false });
  for (const fused of [code, asModule, ...COMPILERS.map(({ options }) => transpile(source, options))]) {
    expect(await observe(load(fused).run)).toEqual(original);
  }
  return { code, reasons: chains.flatMap(({ reason }) => reason ?? []) };
}

test.each(Object.entries(FUSED))('fuses %s', async (_, [body, expected]) => {
  const { code, reasons } = await expectSame(body, expected);
  expect(reasons).toEqual([]);
  expect(code).not.toContain('seqfuse');
});

test.each(Object.entries(KEPT))('leaves %s', async (_, [body, expected, reason]) => {
  expect((await expectSame(body, expected)).reasons).toContainEqual(expect.stringContaining(reason));
});

test('a chain at the top of a script is not joined to a line with no semicolon', () => {
  const body = `const seen = exports.seen = []\nSeq.of(1).forEach((x) => seen.push(x))\nseen.push(2)\nSeq.of(3).toArray().map((x) => seen.push(x))`;
  const { code } = throughText(body);
  expect(code).not.toContain('seqfuse');
  expect(load(code).seen).toEqual([1, 2, 3]);
});

test('a string after a chain that is gone does not become a directive', () => {
  const body = `exports.run = function () { const none = Seq.empty(); 'use strict'; return [!!this, none.count()]; };`;
  const { code } = fuseText(`const { Seq } = require('seqfuse');\n${body}`, { path: 'a.js' });
  expect(code).not.toContain('seqfuse');
  expect(load(code).run.call(undefined)).toEqual([true, 0]);
});

describe('the original function', () => {
  const fuse = (text) => fuseText(`${IMPORT}\n${text}`, { path: 'a.js' });
  const helper = 'function evens(xs) { return Seq.from(xs).filter((x) => x % 2 === 0); }';

  test('goes when every call is inlined', () => {
    expect(fuse(`${helper}\nexport const f = (xs) => evens(xs).sum();`).code).not.toMatch(/evens|seqfuse/);
  });

  test('stays when it is exported, and its calls are listed', () => {
    const { code, chains } = fuse(`export ${helper}\nevens(a).sum();\nevens(b).cache().sum();`);
    expect(code).toContain('export function evens');
    expect(chains).toEqual([
      { line: 2, column: 36, fused: true, form: 'piece', reason: expect.stringContaining('handed on') },
      { line: 3, column: 1, fused: true, form: 'loop' },
      { line: 4, column: 1, fused: true, form: 'piece', reason: expect.stringContaining('`cache`') },
    ]);
  });

  test("brings the module's imports and exports along, under a compiler", () => {
    const source = `${IMPORT} import { toCursor } from 'seqfuse';
      export let step = 2;
      export const scaled = <T extends number>(xs: T[]): Seq<number> => Seq.from(xs).map((x) => toCursor([x]).next() * step);
      step = 3; export const result = scaled([1, 2]).sum();`;
    for (const { options } of COMPILERS) expect(load(transpile(source, options)).result).toBe(9);
  });

  test('is copied only so often', () => {
    const levels = Array.from({ length: 16 }, (_, n) => `const f${n + 1} = () => f${n}().concat(f${n}());`);
    const text = `const f0 = () => Seq.of(1);\n${levels.join('\n')}\nexport const n = f16().count();`;
    const { code, chains } = fuse(text);
    expect(chains.map(({ reason }) => reason)).toContainEqual(expect.stringContaining('too much code'));
    expect(code.length).toBeLessThan(50_000);
  });
});
