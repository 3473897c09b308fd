import { describe, expect, test } from 'vitest';
import { expectFound, expectMended, expectSilent } from '../support/flow.ts';

const RULE = 'one-shot-reuse';
const CURSOR = `const open = () => { const left = [1, 2]; return { hasNext: () => left.length > 0, next: () => left.shift()! }; };`;

describe('is found and mended', () => {
  // prettier-ignore
  test.each([
    ['a generator', `const xs = numbers(); show(...xs); show('|', ...xs);`, '1 2 3\n\\|', '1 2 3\n| 1 2 3'],
    ['the keys of a Map', `const keys = new Map([['a', 1]]).keys(); show([...keys].length, Array.from(keys).length);`, '1 0', '1 1'],
    ['matches', `const hits = 'a a'.matchAll(/a/g); show([...hits].length, new Set(hits).size);`, '2 0', '2 2'],
    ['destructuring, which closes a generator', `const xs = numbers(); const [head] = xs; show(head, ...xs);`, '1', '1 1 2 3'],
    ['an alias', `const xs = numbers(); const ys = xs; show(...xs, ...ys);`, '1 2 3', '1 2 3 1 2 3'],
    ['an error path', `const xs = numbers(); try { for (const x of xs) if (x === 2) throw new Error(); } catch { show('failed', ...xs); }`, 'failed', 'failed 1 2 3'],
    ['a callback that runs again', `const xs = numbers(); ['a', 'b'].forEach((key) => show(key, ...xs));`, 'a 1 2 3\nb', 'a 1 2 3\nb 1 2 3'],
    ['a function that is called twice', `const xs = numbers(); function count() { return [...xs].length; } show(count(), count());`, '3 0', '3 3'],
    ['a helper that traverses', `const size = (items: Iterable<number>) => [...items].length; const xs = numbers(); show(size(xs), size(xs));`, '3 0', '3 3'],
    ['nested loops', `const xs = [1, 2].values(); let n = 0; for (const a of xs) for (const b of xs) n += a * b; show(n);`, '2', '9'],
    ['a field', `class Report { rows = numbers(); size() { return [...this.rows].length; } } const report = new Report(); show(report.size(), report.size());`, '3 0', '3 3'],
    ['a field that the constructor fills', `class Report { constructor(private rows: Iterable<number>) {} size() { return [...this.rows].length; } } const report = new Report(numbers()); show(report.size(), report.size());`, '3 0', '3 3'],
    ['a field that is declared as a generator', `export class Report { private rows: Generator<number> = numbers(); size() { return [...this.rows].length; } all() { return [...this.rows]; } } const [report] = [new Report()]; show(report.size(), report.all());`, '3 ', '3 1,2,3'],
    ['a property of a literal', `const job = { rows: numbers() }; show(...job.rows, ...job.rows);`, '1 2 3', '1 2 3 1 2 3'],
    ['a Seq over a generator', `const doubled = Seq.from(numbers()).map((n) => n * 2); show(doubled.count(), doubled.sum());`, /^throws/, '3 12'],
    ['a Seq through concat', `const all = Seq.of(0).concat(numbers()); if (!all.isEmpty()) show(all.sum(), all.sum());`, /^throws/, '6 6'],
    ['a Seq that a function derives', `const odd = (items: Iterable<number>) => Seq.from(items).filter((n) => n % 2 === 1); const xs = odd(numbers()); show(xs.count(), xs.sum());`, /^throws/, '2 4'],
    ['two views of one generator', `const xs = numbers(); show(Seq.from(xs).count(), Seq.from(xs).sum());`, '3 0', '3 6'],
    ['an adapter', `${CURSOR} const rows = fromCursor(open()); show(...rows, ...rows);`, /^throws/, '1 2 1 2'],
    ['an async generator', `const all = pages(); let n = 0; for await (const p of all) n += p; for await (const p of all) n += p; show(n);`, '3', '6'],
    ['an endless generator', `const ns = naturals(); const [a] = ns; const [b, c] = ns; show(a, b, c);`, '0  ', '0 0 1'],
    ['a parameter that is a generator', `function f(xs: Generator<number>) {\n  show(...xs, ...xs);\n}\nf(numbers());`, '1 2 3', '1 2 3 1 2 3'],
    ['an annotated variable', `const xs: Generator<number> = numbers(); show(...xs, ...xs);`, '1 2 3', '1 2 3 1 2 3'],
    ['the result of an async function', `async function load() { return numbers(); } const xs = await load(); show(...xs, ...xs);`, '1 2 3', '1 2 3 1 2 3'],
    ['an emptiness test on an open iterator', `function none(items: Iterable<number>) { for (const _ of items) return false; return true; } const xs = [1, 2].values(); if (!none(xs)) show(...xs);`, '2', '1 2'],
  ])('%s', (_, code, before, after) => expectMended(RULE, code, before, after));

  test('in plain JavaScript, with no project', () =>
    expectMended(
      RULE,
      `const size = (items) => [...items].length; const xs = numbers(); show(size(xs), size(xs));`,
      '3 0',
      '3 3',
      { path: 'main.js', types: false },
    ));
});

// prettier-ignore
test.each([
  ['an Iterator Helper', `const xs = numbers().map((n) => n * 2); show(xs.some((n) => n > 2), xs.toArray());`],
  ['Promise.all and yield*', `async function* f() { const xs = numbers(); await Promise.all(xs); yield* xs; }`],
  ['a retry', `async function send(rows: Iterable<number>) { show(...rows); } async function f() { const xs = numbers(); for (let n = 0; n < 3; n++) { try { return await send(xs); } catch {} } }`],
  ['a case that falls through', `declare const k: number; const xs = numbers(); switch (k) { case 1: show(...xs); case 2: show(...xs); }`],
  ['a finally block', `function f() { const xs = numbers(); try { return [...xs]; } finally { show(...xs); } }`],
  ['a view made by a generator', `function* twice(xs: Iterable<number>) { for (const x of xs) yield x * 2; } const xs = numbers(); show(...twice(xs), ...xs);`],
  ['two different readers at once', `async function a(xs: AsyncIterable<number>) { for await (const x of xs) show(x); } async function b(xs: AsyncIterable<number>) { for await (const x of xs) show(-x); } const xs = pages(); await Promise.all([a(xs), b(xs)]);`],
  ['one method that reads a field twice', `export class A { #xs = numbers(); f() { show(...this.#xs); show(...this.#xs); } }`],
  ['a method that another calls twice', `export class A { #xs = numbers(); both() { return this.size() + this.size(); } size() { return [...this.#xs].length; } }`],
  ['the result of a getter', `class A { get xs() { return numbers(); } } const xs = new A().xs; show(...xs, ...xs);`],
  ['the result of a flatMap callback', `const xs = numbers(); Seq.of(1, 2).flatMap(() => xs).toArray();`],
  ['an iterator that a class hands out', `class W { constructor(private it: Iterator<number>) {} [Symbol.iterator]() { return this.it; } } const w = new W(numbers()); show(...w, ...w);`],
  ['an event handler', `declare const bus: any; const xs = numbers(); bus.on('request', () => show(...xs));`],
  ['a search that goes on after a traversal', `const xs = numbers(); [5, 1].some((n) => { for (const x of xs) if (x === n) return true; return false; });`],
  ['two reads after one reset', `export class A { xs: Iterable<number> = []; reset() { this.xs = numbers(); } all() { return [...this.xs]; } f() { this.reset(); this.all(); this.all(); } }`],
  ['a listener with options', `const xs = numbers(); new EventTarget().addEventListener('click', () => show(...xs), { passive: true });`],
  ['a variable that is assigned later', `let xs; xs = numbers(); show(...xs); show(...xs);`],
  ['a declared method', `declare const store: { scan(): IterableIterator<number> }; const xs = store.scan(); show(...xs); show(...xs);`],
])('finds %s', (_, code) => void expectFound(RULE, code));

// prettier-ignore
test.each([
  ['a listener that removes itself', `declare const bus: any; const xs = numbers(); const heard = () => { bus.off('tick', heard); show(...xs); }; bus.on('tick', heard);`],
  ['a timer that stops itself', `const xs = numbers(); const timer = setInterval(() => { show(...xs); clearInterval(timer); });`],
  ['a search that ends after the traversal', `const xs = numbers(); [0, 1].some((n) => { if (n < 1) return false; show(...xs); return true; });`],
  ['a reset between two reads', `export class A { xs = numbers(); reset() { this.xs = numbers(); } all() { return [...this.xs]; } f() { this.all(); this.reset(); this.all(); } }`],
  ['a reset before each read', `export class A { xs = numbers(); reset() { this.xs = numbers(); } all() { this.reset(); return [...this.xs]; } f() { this.all(); this.all(); } }`],
  ['a listener that runs once', `const xs = numbers(); new EventTarget().addEventListener('click', () => show(...xs), { once: true });`],
  ['next() for a header, then for…of', `const xs = numbers(); const header = xs.next().value; for (const x of xs) show(header, x);`],
  ['resuming after break with no return method', `const xs = [1, 2, 3].values(); for (const x of xs) if (x === 2) break; for (const x of xs) show(x);`],
  ['resuming through fromIterator', `const xs = numbers(); for (const x of fromIterator(xs)) if (x === 2) break; show(...xs);`],
  ['branches that exclude each other', `declare const a: boolean; const xs = numbers(); if (a) show(...xs); else show(0, ...xs);`],
  ['separate tests that exclude each other', `declare const a: boolean; const xs = numbers(); if (a) show(...xs); if (!a) show(0, ...xs);`],
  ['tests for different values', `declare const k: string; const xs = numbers(); if (k === 'a') show(...xs); if (k === 'b') show(0, ...xs);`],
  ['cases that break', `declare const k: number; const xs = numbers(); switch (k) { case 1: show(...xs); break; default: show(...xs); }`],
  ['an early return', `function f(a: boolean) { const xs = numbers(); if (a) return [...xs]; return new Set(xs); }`],
  ['a variable assigned anew', `let xs = numbers(); show(...xs); xs = numbers(); show(...xs);`],
  ['a field assigned anew', `class A { xs = numbers(); f() { show(...this.xs); } reset() { this.xs = numbers(); } } const a = new A(); a.f(); a.reset(); a.f();`],
  ['a value made in each turn', `for (const k of 'ab') { const xs = numbers(); show(k, ...xs); }`],
  ['a loop that leaves after the traversal', `const xs = numbers(); for (const k of 'ab') if (k > 'a') { show(...xs); break; }`],
  ['a flag', `const xs = numbers(); let shown = false; for (const k of 'ab') if (!shown) { show(k, ...xs); shown = true; }`],
  ['a flag between two traversals', `declare const a: boolean; const xs = numbers(); let used = false; if (a) { show(...xs); used = true; } if (!used) show(...xs);`],
  ['a cached copy', `const xs = numbers(); let all: number[] | undefined; const get = () => (all ??= [...xs]); get(); get();`],
  ['the rest after a marker', `const xs = numbers(); for (const x of xs) if (x === 2) show(...xs);`],
  ['workers that share an iterator', `const xs = [1, 2].entries(); await Promise.all([0, 1].map(async () => { for (const [, x] of xs) await x; }));`],
  ['named workers', `const xs = [1, 2].values(); async function work() { for (const x of xs) await x; } await Promise.all([work(), work()]);`],
  ['chunks of an open iterator', `const xs = [1, 2, 3].values(); function take(from: Iterable<number>) { const got = []; for (const x of from) if (got.push(x) === 2) break; return got; } show(take(xs), take(xs));`],
  ['draining what is left', `const xs = numbers(); const [a] = xs; for (const _ of xs);`],
  ['a getter that is read twice', `const o = { get xs() { return numbers(); } }; show(...o.xs, ...o.xs);`],
  ['a view class that takes a part', `class Head { constructor(private all: Iterable<number>) {} *[Symbol.iterator]() { for (const x of this.all) return yield x; } } const xs = [1, 2].values(); show(...new Head(xs), ...new Head(xs));`],
  ['Object.values', `const xs = Object.values({ a: 1 }); show(...xs, ...xs);`],
  ['a values() of one\'s own', `const table = { values: () => [1] }; const xs = table.values(); show(...xs, ...xs);`],
  ['a Seq over an array', `const xs = Seq.from([1]).map(String); show(xs.count(), xs.count());`],
  ['cache and defer', `const xs = Seq.from(numbers()).cache(); const ys = Seq.defer(numbers); show(xs.sum(), xs.sum(), ys.sum(), ys.sum());`],
  ['a function that sometimes returns an array', `const get = (a: boolean) => (a ? numbers() : [1]); const xs = get(false); show(...xs, ...xs);`],
  ['an object that rewinds', `class R { n = 0; next() { return { done: this.n > 1, value: this.n++ }; } [Symbol.iterator]() { this.n = 0; return this; } } const r = new R(); show(...r, ...r);`],
  ['a test that expects it to be spent', `declare const expect: any; const xs = numbers(); expect([...xs]).toEqual([1, 2, 3]); expect([...xs]).toEqual([]);`],
  ['a function that nothing shows to run twice', `const xs = numbers(); export function main() { show(...xs); }`],
])('stays silent for %s', (_, code) => expectSilent(code));

test('names both places, and what happens', () => {
  const finding = expectFound(RULE, `const xs = numbers();\nshow(...xs);\nshow(...xs);`);
  expect(finding).toMatchObject({ line: 7, column: 9, related: [{ file: 'main.ts', line: 6, column: 9 }] });
  expect(finding.message).toContain(
    '`xs` is a generator, and is traversed on line 6 and again on line 7, so the second traversal finds it empty',
  );
});

test.each([
  `export const ns = naturals(); const [a] = ns; const [b] = ns;`,
  `function* from(n: number): Generator<number> { yield n; yield* from(n + 1); } export const ns = from(0); const [a] = ns; const [b] = ns;`,
  `export const ns = Seq.from(naturals()).map(String); ns.first(); ns.first();`,
  `function* copy(xs: Iterable<number>) { yield* xs; } export const ns = copy(Seq.generate(Math.random)); const [a] = ns; const [b] = ns;`,
])('never offers to collect an endless source: %s', (code) => {
  expect(expectFound(RULE, code)).toMatchObject({ fix: null, refusal: expect.stringContaining('endless') });
});

test('does not turn into an array what is also stepped with next()', () => {
  expect(expectFound(RULE, `const xs = numbers(); xs.next(); show(...xs, ...xs);`).fix).toBeNull();
});

test('a value is not made anew from a property that a test has narrowed', () => {
  const code = `function* upTo(n: number) { yield n; }
export function f(job: { n?: number }) { if (!job.n) return; const xs = upTo(job.n); show(xs.toArray(), xs.toArray()); }`;
  expect(expectFound(RULE, code).fix).toBeNull();
  expect(expectFound(RULE, code.replace('if (!job.n) return;', '').replace('n?:', 'n:')).fix).not.toBeNull();
});

test('a flag that is set beside the first read guards the second', () => {
  const program = (flag) => `export async function load(url: string) {
    const reply = await fetch(url);
    let isRead = false;
    const textOf = () => reply.text();
    ${flag}
    let text = await textOf();
    if (!reply.ok && !isRead) text = await textOf();
    return text;
  }`;
  expectFound(RULE, program(''));
  expectSilent(program('isRead = true;'));
});
