import { describe, expect, test } from 'vitest';
import { rewrite } from '../../codemods/engine/rewrite.ts';
import { REFUSALS } from '../../codemods/loops/refusals.ts';
import { rules as allRules } from '../../codemods/rules/index.ts';
import { findingsOf, migrated, sourceOf, typeErrors } from '../support/rules.ts';
import { expectRefusal, expectSafeRewrite, fixture } from './programs.ts';

const rules = ['manual-iterator-loop'];
const IT = 'const it = iterator(1, 2, 3);';

test.each(
  Object.entries({
    'a primed while': [
      `${IT} let r = it.next(); while (!r.done) { use(r.value); r = it.next(); }`,
      `${IT} for (const item of fromIterator(it)) { use(item); }`,
    ],
    'a for': [
      `${IT} for (let r = it.next(); !r.done; r = it.next()) { const x = r.value; if (x === 2) continue; use(x); }`,
      'for (const x of fromIterator(it)) { if',
    ],
    'a result that is named after its element': [
      `${IT} let byte = it.next(); while (!byte.done) { use(byte.value); byte = it.next(); }`,
      'for (const byte of fromIterator(it)) { use(byte); }',
    ],
    'a for that declares the iterator': [
      'for (let it = iterator(1), r = it.next(); !r.done; r = it.next()) use(r.value);',
      'of fromIterator(iterator(1)))',
    ],
    'a for over a var declared above': [
      'var it = iterator(1), r; for (r = it.next(); !r.done; r = it.next()) use(r.value);',
      'var it = iterator(1); for (const item',
    ],
    'a step in the test': [
      `${IT} let r; while (!(r = it.next()).done) use(r.value, r.value);`,
      `${IT} for (const item of fromIterator(it)) use(item, item);`,
    ],
    'a step in the test of a for': [
      'for (var it = iterator(1), r; !(r = it.next()).done; ) { var x = r.value; use(); } use(x);',
      'for (var x of fromIterator(iterator(1)))',
    ],
    'while (true)': [
      `${IT}\nwhile (true) {\n  const r = it.next();\n  if (r.done) break;\n\n  const x = r.value;\n\n  use(x);\n}`,
      'for (const x of fromIterator(it)) {\n  use(x);\n}',
    ],
    'a step set apart by a blank line': [
      `${IT}\nlet r = it.next();\nwhile (!r.done) {\n  use(r.value);\n\n  r = it.next();\n}`,
      '  use(item);\n}',
    ],
    'a destructured result': [
      `${IT} for (;;) { const { done, value: x } = it.next(); if (done) { break; } use(x); }`,
      'for (const x of fromIterator(it)) { use(x); }',
    ],
    'a primed destructured result': [
      `${IT} let { value, done } = it.next(); while (!done) { use(value++); ({ value, done } = it.next()); }`,
      'for (let value of',
    ],
    'a loop that only counts': [
      `${IT} let r = it.next(); let n = 0; while (!r.done) { n++; r = it.next(); } use(n);`,
      'let n = 0; for (const _item of',
    ],
    'a break, leaving the iterator open': [
      `${IT} for (let r = it.next(); !r.done; r = it.next()) break; use(it.next().value);`,
      'fromIterator(it)) break;',
    ],
    'a pattern that a test guards': [
      'let n = 0; const it = iterator(null, { a: 1 }); for (let r = it.next(); !r.done; r = it.next()) { if (n++ === 0) continue; const { a } = r.value; use(a); }',
      'const { a } = item;',
    ],
    'a second step in the body, where each result is new': [
      `${IT} for (let r = it.next(); !r.done; r = it.next()) { it.next(); use(r.value); }`,
      '{ it.next(); use(item); }',
    ],
    'an async iterator': [
      `${IT} for (let r = await it.next(); !r.done; r = await it.next()) { use(r.value); break; }`,
      'for await (const item of fromAsyncIterator(it)) { use(item); break; }',
    ],
    'a reader, leaving it locked': [
      'const r = reader(1, 2); while (true) { const { done, value } = await r.read(); if (done) break; if (value) break; } use(await r.read());',
      'for await (const value of fromReader(r)) { if (value) break; }',
    ],
    'work at the end': [
      `${IT}\nwhile (true) {\n  const r = it.next();\n  if (r.done) {\n    // last\n    if (it) {\n      use(0);\n    }\n    break;\n  }\n  use(r.value);\n}`,
      '{\n  use(item);\n}\n// last\nif (it) {\n  use(0);\n}',
    ],
    'a return at the end': [
      `${IT} use((() => { let n = 0; for (;;) { const r = it.next(); if (r.done) return n; n += r.value; } })());`,
      '{ n += item; }\nreturn n;\n })',
    ],
    'a return that ends the function anyway': [
      `${IT} (() => { try { for (;;) { const r = it.next(); if (r.done) return; use(r.value); } } finally { use(0); } })();`,
      '{ use(item); } } finally',
    ],
    'a Map, with no adapter': [
      'const rows = new Map([[1, 2]]);\nconst it = rows.values();\nlet r = it.next();\nwhile (!r.done) {\n  use(r.value);\n  r = it.next();\n}',
      ']]);\nfor (const row of rows.values()) {\n  use(row);\n}',
    ],
    'a Set in a private field': [
      'class A { #ids = new Set([1]); read() { for (let it = this.#ids.keys(), r; !(r = it.next()).done; ) use(r.value); } } new A().read();',
      'for (const key of this.#ids.keys()) use(key);',
    ],
    "an array's iterator that is used again": [
      'const it = [1, 2].values(); for (let r = it.next(); !r.done; r = it.next()) { use(r.value); break; } use(it.next().value);',
      'for (const item of it) {',
    ],
    'a Map that is not the built-in one': [
      'class Map { values() { return iterator(1, 2); } } const it = new Map().values(); for (let r = it.next(); !r.done; r = it.next()) { use(r.value); break; }',
      'of fromIterator(it)',
    ],
    'reads until a falsy value': [
      "const c = feed(1, '', 2); let x = await c.next(); while (x) { use(x); x = await c.next(); }",
      'for await (const x of fromAsyncReads(() => c.next())) { use(x); }',
    ],
    'reads until null': [
      "const c = feed(0, '', undefined, null, 1); let x = null; while (null !== (x = c.read(16))) use(x);",
      'for (const x of fromReads(() => c.read(16), (x) => x !== null)) use(x);',
    ],
    'reads until undefined': [
      "const c = feed(0, null); for (;;) { let x = c.next(); if (typeof x === 'undefined') break; use(x++); }",
      "for (let x of fromReads(() => c.next(), (x) => typeof x !== 'undefined')) {",
    ],
    'reads until either': [
      'const c = feed(0, null, 1); for (;;) { const x = c.next(); if (x === undefined || x === null) break; use(x); }',
      '(x) => x !== undefined && x !== null)',
    ],
    'reads from a source that is replaced': [
      'for (let c = feed(1, 2), x; (x = c.next()) != null; ) { use(x); if (x === 1) c = feed(5); }',
      'let c = feed(1, 2);\nfor (const x of fromReads(() => c.next(), (x) => x != null))',
    ],
    'comments in what goes': [
      `${IT} while (true) { const r = it.next(); if (r.done) /* end */ break; use(r.value); }`,
      '/* end */',
    ],
  }),
)('rewrites %s', (_, [code, expected]) => expectSafeRewrite(code, expected, { rules }));

test.each(
  Object.entries({
    'a result used after the loop': [
      `${IT} let r = it.next(); while (!r.done) { r = it.next(); } use(r.value);`,
      'resultOutside',
    ],
    'a result passed on': [`${IT} for (let r = it.next(); !r.done; r = it.next()) use(r);`, 'resultUsed'],
    'a value that is called': [
      'const it = iterator(function () { use(this.done); }); for (let r = it.next(); !r.done; r = it.next()) r.value();',
      'resultUsed',
    ],
    'a nested pattern': [
      'const it = iterator([1]); while (true) { const { done, value: [a] } = it.next(); if (done) break; use(a); }',
      'resultUsed',
    ],
    'a captured result': [
      `${IT} const all = []; let r; while (!(r = it.next()).done) all.push(() => r.value); use(all[0]());`,
      'resultCaptured',
    ],
    'a continue that skips the step': [
      `${IT} let n = 0; let r = it.next(); while (!r.done) { use(r.value); if (n++ === 0) continue; r = it.next(); }`,
      'continueSkipsNext',
    ],
    'an effect after the first step': [
      `${IT} let r = it.next(); use(0); while (!r.done) { use(r.value); r = it.next(); }`,
      'effectAfterFirst',
    ],
    'a step in a helper, on a result that is reused': [
      'const step = { value: 0 }; const it = { next: () => ((step.done = ++step.value > 3), step) }; const skip = () => it.next(); for (let r = it.next(); !r.done; r = it.next()) { skip(); use(r.value); }',
      'advancedInBody',
    ],
    'an iterator replaced after the first step': [
      '(function (other) { var it = iterator(1); var r = it.next(); it = other; while (!r.done) { use(r.value); r = it.next(); } })(iterator(2));',
      'effectAfterFirst',
    ],
    'a do…while': [
      `${IT} let r = it.next(); do { use(r.value); r = it.next(); } while (!r.done);`,
      'doWhile',
    ],
    'a value sent in': [`${IT} let r; while (!(r = it.next(1)).done) use(r.value);`, 'unusualCall'],
    'a longer test': [
      `${IT} for (let r = it.next(); !r.done && r.value < 2; r = it.next()) use(r.value);`,
      'longerTest',
    ],
    'a comparison with false': [
      `${IT} for (let r = it.next(); r.done === false; r = it.next()) use(r.value);`,
      'longerTest',
    ],
    'work at the end, and another break': [
      `${IT} while (true) { const r = it.next(); if (r.done) { use(0); break; } if (r.value) break; }`,
      'workWhenDone',
    ],
    'work at the end that reads the last result': [
      `${IT} while (true) { const { done, value } = it.next(); if (done) { use(value); break; } use(value); }`,
      'workWhenDone',
    ],
    'a flag that ends the loop': [
      'const r = reader(1); let over = false; while (!over) { const { done, value } = await r.read(); over = done; use(value); }',
      'endsByFlag',
    ],
    'a reader that is given a buffer': [
      'const r = reader(1); for (;;) { const { done, value } = await r.read([]); if (done) break; use(value); }',
      'unusualCall',
    ],
    'a longer test for null': [
      'const c = feed(1, 2); let x; while ((x = c.next()) && x < 2) use(x);',
      'longerTest',
    ],
    'an element that is used after the loop': [
      'const c = feed(1, 0); let x; while ((x = c.next())) use(x); use(x);',
      'resultOutside',
    ],
    'an element that a closure shares': [
      'const c = feed(1, 2), all = []; let x; while ((x = c.next())) all.push(() => x); use(all[0]());',
      'resultCaptured',
    ],
    'two reads with different arguments': [
      'const c = feed(1, 2); for (let x = c.read(1); x; x = c.read(2)) use(x);',
      'unusualCall',
    ],
    'a replaced iterator': [
      'let it = iterator(1); let r; while (!(r = it.next()).done) if (r.value === 1) it = iterator(2);',
      'reassigned',
    ],
  }),
)('refuses %s', (_, [code, reason]) => expectRefusal(code, REFUSALS[reason], { rules }));

test.each([
  'for (let node = head.next(); node; node = node.next()) use(node);',
  'let moved; while ((moved = rows.next())) use(rows.get());',
  'let x; while (!(x = c.next())) use(x);',
  'let x; while ((x = c.read()) !== -1) use(x);',
])('%s reads no elements until nothing', (code) =>
  expect(findingsOf(code, { rules, types: false })).toEqual([]),
);

test('the loops that people write today are rewritten or listed', () => {
  const options = { rules, path: 'main.mjs', types: false };
  const { text, applied, left } = migrated(fixture('unlisted-loops.mjs'), options);
  expect(text).toContain(
    'for await (const doc of fromAsyncReads(() => cursor.next())) { console.log(doc); }',
  );
  expect(text).toContain('for await (const value of fromReader(reader)) { console.log(value); }');
  expect(applied.map(({ fix }) => fix.kind)).toEqual(['safe', 'safe']);
  expect(left.map(({ line, refusal }) => [line, refusal])).toEqual([[10, REFUSALS.doWhileOnResults]]);
});

describe("a source's own iterator", () => {
  const both = ['manual-cursor-loop', ...rules];
  const alternativesOf = (code, options) =>
    findingsOf(code, { rules: both, ...options }).map(({ fix, alternative }) => [
      fix.kind,
      alternative?.kind,
    ]);
  const preferring = (code) =>
    rewrite(sourceOf(code), {
      rules: allRules.filter(({ name }) => name.startsWith('manual-')),
      accept: () => true,
      prefersAlternatives: true,
    }).text;
  const CURSOR =
    'export interface C { hasNext(): Promise<boolean>; next(): Promise<number | null>; [Symbol.asyncIterator](): AsyncIterator<number> }';
  const reading = (more = '') =>
    `export async function f(c: C) { while (await c.hasNext()) use(await c.next()); ${more} }`;

  test("MongoDB's cursor needs an adapter, or by choice none", () => {
    const code = fixture('mongodb.ts');
    expect(migrated(code, { rules: both }).text).toContain('const order of fromAsyncCursor(cursor))');
    expect(preferring(code)).toContain('for await (const order of cursor) {\n    console.log');
    expect(preferring(code)).not.toContain('seqfuse');
  });

  test('a type is no proof of a Map', () => {
    const code =
      'export function f(rows: Map<1, 2>) { const it = rows.values(); for (let r = it.next(); !r.done; r = it.next()) use(r.value); }';
    expect(alternativesOf(code)).toEqual([['safe', 'suggestion']]);
    expect(preferring(code)).toContain('{ for (const row of rows.values()) use(row); }');
  });

  test.each([
    ['suggestion', CURSOR + reading()],
    [undefined, CURSOR + reading('await c.hasNext();')],
    [undefined, CURSOR.replace('AsyncIterator<number>', 'AsyncIterator<number[]>') + reading()],
    [undefined, `import type { C } from './node_modules/@azure/cosmos/index.ts'; ${reading()}`],
  ])('is %s in %s', (kind, code) =>
    expect(alternativesOf(code, { files: { 'node_modules/@azure/cosmos/index.ts': CURSOR } })).toEqual([
      ['safe', kind],
    ]),
  );
});

test('a loop that steps two iterators in turn is none of these', () => {
  expect(findingsOf('let r = a.next(); while (!r.done) { use(r.value); r = b.next(); }', { rules })).toEqual(
    [],
  );
});

test.each([{ kind: 'import', specifier: 'seqfuse' }, { kind: 'inline' }])(
  'types are kept, with $kind adapters',
  (adapter) => {
    const code = `export function read(words: Iterator<string>, loose: any, own: { next(): { done: boolean; value: number } }) {
  for (let r = words.next(); !r.done; r = words.next()) r.value.trim();
  for (let r = own.next(); !r.done; r = own.next()) r.value.toFixed();
  for (let r: IteratorResult<Date> = loose.next(); !r.done; r = loose.next()) r.value.getTime();
}`;
    const { text, applied } = migrated(code, { rules, adapter });
    expect(applied).toHaveLength(3);
    expect(text).toContain('fromIterator(loose) as Iterable<Date>');
    expect(typeErrors(text)).toEqual([]);
  },
);

test.each([{ kind: 'import', specifier: 'seqfuse' }, { kind: 'inline' }])(
  'the elements of readers and reads keep their types, with $kind adapters',
  (adapter) => {
    const results = (call, type) =>
      `for (;;) { const { done, value: x } = await ${call}; if (done) break; same<typeof x, ${type}>(true); }`;
    const reads = (call, ends, type) =>
      `for (;;) { const x = ${call}; if (${ends}) break; same<typeof x, ${type}>(true); }`;
    const loops = [
      results('bytes.read()', 'Uint8Array'),
      results('all.next()', 'Awaited<T>'),
      results('loose.read()', 'any'),
      reads('words.next()', '!x', 'string'),
      reads('words.next()', 'x === null', 'string | undefined'),
      reads('await later.next()', '!x', 'Date'),
      reads('await later.next()', 'x == null', 'Date'),
      reads('loose.next()', '!x', 'any'),
      reads('await loose.next()', '!x', 'any'),
      reads('await loose.next()', 'x === null', 'any'),
      'for (let x: Date | null; (x = await loose.next()); ) same<typeof x, Date>(true);',
    ];
    const code = `type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function same<A, B>(holds: Same<A, B>): void;
type Read<T> = { done: false; value: T } | { done: true; value: T | undefined };
export async function f<T>(bytes: { read(): Promise<Read<Uint8Array>> }, all: AsyncIterator<T>, loose: any,
  words: { next(): string | null | undefined }, later: { next(): Promise<Date | null> }) {
${loops.join('\n')}
}`;
    const { text, applied } = migrated(code, { rules, adapter });
    expect(applied).toHaveLength(loops.length);
    expect(typeErrors(text)).toEqual([]);
  },
);
