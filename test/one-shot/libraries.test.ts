import { describe, expect, test } from 'vitest';
import { libraryRow } from '../../codemods/engine/library-settings.ts';
import { expectFound, expectMendedUntyped, expectSilent, UNTYPED } from '../support/flow.ts';

const RULE = 'one-shot-reuse';
const NODE = `import fs from 'node:fs'; import * as readline from 'node:readline'; import { Readable } from 'node:stream'; import { pipeline } from 'node:stream/promises'; import { text } from 'stream/consumers';`;
const FILE = `${NODE} import { put, Put } from 'store'; import retry from 'p-retry'; const s = fs.createReadStream('a');`;
const HEAP = `class Heap { items = [1, 2]; get size() { return this.items.length; } add(x) { this.items.push(x); } take() { return this.items.shift(); } *[Symbol.iterator]() { while (this.size > 0) yield this.take(); } }`;

describe('is found and mended with no types', () => {
  // prettier-ignore
  test.each([
    ['a stream that is retried', `${NODE} const s = Readable.from(['a']); for (let n = 0; n < 2; n++) { try { show(await text(s)); throw 1; } catch {} }`, 'a\n', 'a\na'],
    ['a web stream that break cancels', `const s = new ReadableStream({ start(c) { c.enqueue(1); c.enqueue(2); c.close(); } }); for await (const x of s) { show(x); break; } for await (const x of s) show(x);`, '1', '1\n2'],
    ['a body', `const res = new Response('a'); try { await res.json(); } catch { show(await res.text().catch(() => 'spent')); }`, 'spent', 'a'],
    ['a class that drains itself', `${HEAP} const h = new Heap(); show(...h, ...h);`, '1 2', '1 2 1 2'],
    ['what [Symbol.iterator]() gives', `function f(xs) { const it = xs[Symbol.iterator](); show(...it, ...it); } f([1]);`, '1', '1 1'],
    ['a helper that closes a generator', `function take(xs, n) { const got = []; for (const x of xs) { if (got.push(x) === n) break; } return got; } const xs = numbers(); show(take(xs, 2), take(xs, 2));`, '1,2 ', '1,2 3'],
    ['a loop that closes an async generator', `const xs = pages(); for await (const x of xs) if (x === 1) break; for await (const x of xs) show(x);`, '', '2'],
    ['a search that closes a generator', `function has(xs, n) { for (const x of xs) if (x === n) return true; return false; } const xs = numbers(); show(has(xs, 2), has(xs, 1));`, 'true false', 'true true'],
    ['a nested generator', `const xs = numbers(); function* all() { yield* xs; } show(...all(), ...all());`, '1 2 3', '1 2 3 1 2 3'],
    ['an option', `function size({ xs }) { return [...(xs ?? [])].length; } const options = { xs: numbers() }; show(size(options), size(options));`, '3 0', '3 3'],
    ['two public methods', `export class Report { rows = numbers(); size() { return [...this.rows].length; } all() { return [...this.rows]; } } const [report] = [new Report()]; show(report.size(), report.all());`, '3 ', '3 1,2,3'],
  ])('%s', (_, code, before, after) => expectMendedUntyped(RULE, code, before, after));
});

// prettier-ignore
test.each([
  ['two pipelines', `${FILE} await pipeline(s, a); await pipeline(s, b);`],
  ['a hash, then an upload', `${FILE} await new Promise((done) => s.on('data', show).on('end', done)); await put({ Body: s });`],
  ['a retry by a package', `${FILE} await retry(() => fetch('/', { method: 'PUT', body: s }));`],
  ['a retry by a helper', `${FILE} async function again(task) { for (;;) try { return await task(); } catch {} } await again(() => put('a', s));`],
  ['a retry of a command', `${FILE} const command = new Put({ Body: s }); for (let n = 0; n < 3; n++) try { await client.send(command); break; } catch {}`],
  ['a stream for each request', `${FILE} server.on('request', (req, res) => s.pipe(res));`],
  ['lines', `${FILE} const lines = readline.createInterface({ input: s }); for await (const l of lines) show(l); for await (const l of lines) show(l);`],
  ['a request with a body', `const request = new Request('/', { method: 'PUT', body }); for (let n = 0; n < 3; n++) try { await fetch(request); break; } catch {}`],
  ['standard input', `async function ask() { for await (const line of process.stdin) return line; } show(await ask(), await ask());`],
  ['the end of a pipe', `${FILE} const rows = s.pipe(parse()); for await (const r of rows) show(r); for await (const r of rows) show(r);`],
  ['a heap that is filled first', `${HEAP} const h = new Heap(); h.add(3); show(...h, ...h);`],
  ['a retry of a loop', `${FILE} async function read(from) { for await (const x of from) show(x); } retry(() => read(s));`],
  ['a reader that starts at the end', `${FILE} s.on('data', show); s.on('end', () => { s.pipe(a); });`],
  ['a reader that starts after another', `${FILE} async function read(from) { for await (const x of from) show(x); } read(s).then(() => read(s));`],
  ['a closure that steps a closed generator', `export function f() { const xs = numbers(); const [head] = xs; return () => head + xs.next().value; }`],
  ['iterators that share a position', `class A { at = 0; [Symbol.iterator]() { return { next: () => ({ done: this.at > 1, value: this.at++ }) }; } } const a = new A(); show(...a, ...a);`],
  ['a method that traverses its own object', `class A { xs = [1]; *[Symbol.iterator]() { for (;;) { const x = this.xs.pop(); if (!x) return; yield x; } } all() { return [...this]; } } const a = new A(); show(a.all(), a.all());`],
  ['a response', `fetch('/').then(async (res) => { show(await res.text()); return res.json(); });`],
  ['a cursor', `const rows = db.collection('a').find().limit(5); await rows.forEach(show); show(await rows.toArray());`],
])('finds %s', (_, code) => void expectFound(RULE, code, UNTYPED));

// prettier-ignore
test.each([
  ['pipes that start together', `${FILE} s.pipe(a); s.on('data', show); await pipeline(s, b);`],
  ['pipelines that start together', `${FILE} await Promise.all([pipeline(s, a), pipeline(s, b)]); await Promise.all([a, b].map((to) => pipeline(fs.createReadStream('a'), to)));`],
  ['a stream for each attempt', `${FILE} await retry(() => put({ Body: fs.createReadStream('a') }));`],
  ['a function that may only wait', `${FILE} await put(s); for await (const x of s) show(x);`],
  ['a function that may take one chunk', `${FILE} while (await put(s)) show(1);`],
  ['a loop that leaves a stream open', `${FILE} for await (const x of s.iterator({ destroyOnReturn: false })) if (x) break; await text(s);`],
  ['a request with no body', `const request = new Request('/'); await fetch(request); await fetch(request);`],
  ['a prompt on standard input', `${NODE} async function ask() { for await (const line of readline.createInterface({ input: process.stdin })) return line; } show(await ask(), await ask());`],
  ['a clone', `const res = await fetch('/'); show(await res.clone().text(), await res.json());`],
  ['a branch that throws', `function fail(why) { throw new Error(why); } const res = await fetch('/'); if (!res.ok) fail(await res.text()); show(await res.json());`],
  ['a branch that may throw', `import { error } from 'kit'; const res = await fetch('/'); if (!res.ok) { error(500, await res.text()); } show(await res.json());`],
  ['a cursor that is rewound', `const rows = db.collection('a').find(); await rows.toArray(); rows.rewind(); await rows.toArray();`],
  ['a heap that is refilled', `${HEAP} const h = new Heap(); show(...h); h.add(1); show(...h);`],
  ['a heap that a listener refills', `${HEAP} const h = new Heap(); bus.on('data', (x) => h.add(x)); for (;;) { await pause(); show(...h); }`],
  ['a heap that other files refill', `${HEAP} export const h = new Heap(); setInterval(() => show(...h));`],
  ['a check that nothing is left', `const xs = numbers(); show(...xs); show(xs.next().done);`],
  ['a class that counts its steps', `class A { steps = 0; [Symbol.iterator]() { let at = 0; return { next: () => { this.steps++; return { done: at++ > 1 }; } }; } } const a = new A(); show(...a, ...a);`],
  ['a test that keeps what a spent value gives', `const xs = numbers(); show(...xs); const again = [...xs]; expect(again).to.have.lengthOf(0);`],
  ['a test that fails at any element', `const xs = numbers(); show(...xs); for (const x of xs) expect.fail(x);`],
  ['a class that starts again', `class A { at = 0; each(f) { this.at = 0; while (this.at < 2) f(this.at++); } } const a = new A(); a.each(show); a.each(show);`],
  ['public methods with a guard', `export class A { xs = numbers(); a() { return (this.all ??= [...this.xs]); } b() { return (this.all ??= [...this.xs]); } }`],
])('stays silent for %s', (_, code) => expectSilent(code, UNTYPED));

test('knows a cursor by its declared type, and offers to rewind it', () => {
  const code = `import type { FindCursor } from 'mongodb';\nexport async function f(rows: FindCursor) {\n  await rows.toArray();\n  await rows.toArray();\n}`;
  expect(expectFound(RULE, code, { types: false }).fix.edits).toMatchObject([{ text: 'rows.rewind();\n  ' }]);
});

test('a refusal tells code that needs an iterator from code that is out of sight', () => {
  const refusal = (use: string) =>
    expectFound(
      RULE,
      `export function f(...[n]) { const xs = [n++].values(); ${use}; show(...xs, ...xs); }`,
      UNTYPED,
    ).refusal;
  expect(refusal('xs.next()')).toBe('other code needs the value to be an iterator');
  expect(refusal('keep(xs)')).toContain('out of sight');
});

test('the settings add rows', () => {
  const code = `import { scan, save } from 'my-db'; const rows = scan(); save('a', rows); save('b', rows);`;
  const libraries = [
    { module: 'my-db', name: 'scan', gives: 'Generator' },
    { module: 'my-db', name: 'save', argument: 'drains', position: 1 },
  ].map((row) => libraryRow(row, 'libraries[0]'));
  expectSilent(code, UNTYPED);
  expectFound(RULE, code, { ...UNTYPED, libraries });
});

test.each([
  ['scan', '"row" must be an object'],
  [{ name: 'scan' }, '"row" must also say what it is or does'],
  [{ name: 'scan', argument: 'eats' }, '"row.argument" must be one of: drains'],
  [{ name: 'scan', is: 'cursor' }, '"row.is" is not a key of this row'],
  [{ name: 'scan', receiver: 'drains' }, '"row.receiver" needs a "type"'],
  [{ name: 'scan', argument: 'drains', position: -1 }, '"row.position" must be'],
])('refuses the row %j', (row, complaint) => expect(() => libraryRow(row, 'row')).toThrow(complaint));
