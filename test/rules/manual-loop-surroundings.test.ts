import { describe, expect, test } from 'vitest';
import { REFUSALS } from '../../codemods/loops/refusals.ts';
import { findingsOf, migrated, typeErrors } from '../support/rules.ts';

const rules = ['manual-cursor-loop', 'manual-iterator-loop'];
const inline = { adapter: { kind: 'inline' } };
const verdicts = (code, options) =>
  findingsOf(code, { rules, path: 'main.js', types: false, ...options }).map(
    ({ fix, refusal }) => fix?.kind ?? refusal,
  );

describe('in a component', () => {
  const vue = (code, options?) =>
    verdicts(`<script setup>\n${code}\n</script>\n`, { path: 'List.vue', ...options });
  const svelte = (code) => verdicts(`<script>\n${code}\n</script>\n<p />\n`, { path: 'List.svelte' });
  const AWAITING = 'const c = open();\nwhile (await c.hasNext()) use(await c.next());';

  test('no for await is written at the top level', () => {
    expect(vue(AWAITING)).toEqual([expect.stringContaining('top-level await')]);
    expect(svelte(AWAITING)).toEqual([expect.stringContaining('top-level await')]);
    expect(vue(`async function load() {\n${AWAITING}\n}`)).toEqual(['safe']);
    expect(verdicts(`---\n${AWAITING}\n---\n`, { path: 'List.astro' })).toEqual(['safe']);
  });

  test.each([
    'while (true) { const x = c.read(); if (!x) { end(); break; } use(x); }',
    'for (let i = 0; c.hasNext(); i++) { use(c.next(), i); }',
  ])('nothing moves out of `$: %s`', (loop) => {
    expect(svelte(`const c = open();\n$: ${loop}`)).toEqual([REFUSALS.reactiveStatement]);
    expect(svelte(`const c = open();\n$: {\n${loop}\n}`)).toEqual(['safe']);
  });

  test("a macro's argument can name an imported adapter, but not an inline one", () => {
    const code = 'defineProps({ rows: { validator(c) { while (c.hasNext()) check(c.next()); } } });';
    expect(vue(code)).toEqual(['safe']);
    expect(vue(code, inline)).toEqual([REFUSALS.hoistedMacro]);
  });
});

test("an inline adapter does not get the file's own Promise", () => {
  const code = `import Promise from 'bluebird';\nasync function f(c) { let x; while ((x = await c.next())) use(x); }`;
  expect(verdicts(code)).toEqual(['safe']);
  expect(verdicts(code, inline)).toEqual([REFUSALS.promiseHidden]);
});

test('an `await using` is a pause, in which the cursor can be replaced', () => {
  const code = `let c = open();
const run = async () => { while (c.hasNext()) { const job = c.next(); await using lock = take(job); } };
run();
c = open();`;
  expect(verdicts(code)).toEqual([REFUSALS.reassigned]);
  expect(verdicts(code.replace('await using', 'using'))).toEqual(['safe']);
});

test('a component of JSX does not become a tag of HTML', () => {
  const code = 'function f(it) { for (let r = it.next(); !r.done; r = it.next()) use(<r.value />); }';
  expect(verdicts(code, { path: 'main.jsx' })).toEqual([REFUSALS.resultUsed]);
});

test.each(['16 /* bytes */', '/a\\/\\//'])('no comment is doubled or made up from read(%s)', (argument) =>
  expect(verdicts(`function f(c) { let x; while ((x = c.read(${argument}))) use(x); }`)).toEqual([
    REFUSALS.unusualCall,
  ]),
);

describe('checked code compiles after the safe fixes', () => {
  const DECLARATIONS = `
interface Source<T> { next(): T | null; read(size?: number): T | null }
interface Link { parent: Link | null }
type Step = { done: false; value: string } | { done: true };
type Maybe = string | undefined;
declare function use(text: string): void;
export let shared: Source<string> | undefined;
`;
  const CASES = [
    ['safe', 'function f(c: Source<string>) { let x; while ((x = c.read())) { x = x.trim(); use(x); } }'],
    ['suggestion', 'function f(c: Source<number>) { let x; while ((x = c.read())) { x = `${x}`; use(x); } }'],
    [
      'suggestion',
      'function f(c: Source<Link>) { let x: Link | null; while ((x = c.next())) x = x.parent; }',
    ],
    [
      'suggestion',
      'function f(c: Iterator<string, 0>) { for (;;) { let { done, value } = c.next(); if (done) break; value = 0; } }',
    ],
    ['safe', 'function f(c?: Source<string>) { if (!c) return; let x; while ((x = c.read())) use(x); }'],
    ['suggestion', 'function f() { if (!shared) return; let x; while ((x = shared.read())) use(x); }'],
    [
      'suggestion',
      'function f(o: { a?: { c: Source<string> } }) { if (!o.a) return; let x; while ((x = o.a.c.read())) use(x); }',
    ],
    [
      'suggestion',
      'function f(c: Source<string>, n: number | "") { n ||= 1; let x; while ((x = c.read(n))) use(x); }',
    ],
    ['suggestion', 'function f(c: { next(): string | void }) { let x; while ((x = c.next())) use(x); }'],
    [
      'suggestion',
      'function f(c: Source<string>) { let x: string | 1 | null; while ((x = c.next())) use(x); }',
    ],
    [
      'suggestion',
      'async function f(c: Source<string>) { let x: string | null; while ((x = await c.next())) use(x); }',
    ],
    [
      'safe',
      'function f(c: Source<Maybe>) { for (;;) { const x = c.next(); if (x === undefined || !x) break; use(x); } }',
    ],
    [
      'safe',
      'function f(c: { hasNext(): boolean; next(): string }) { while (c.hasNext()) { const x: Maybe = c.next(); use(x); } }',
    ],
    [
      'safe',
      'function f(c: { next(): Step }) { for (let r = c.next(); !r.done; r = c.next()) use(r.value); }',
    ],
    [
      'safe',
      'class C { protected hasNext() { return true; } next() { return ""; } m(c: C) { while (c.hasNext()) use(c.next()); } }',
    ],
    [
      REFUSALS.nextHidden,
      'class C { private next(): Step { return { done: true }; } m() { let r; while (!(r = this.next()).done) use(r.value); } }',
    ],
  ];
  const code = DECLARATIONS + CASES.map(([, each]) => `{ ${each} }`).join('\n');

  test('each loop has its verdict', () => {
    expect(typeErrors(code)).toEqual([]);
    expect(verdicts(code, { path: 'main.ts', types: true })).toEqual(CASES.map(([verdict]) => verdict));
  });

  test.each([
    ['imported', {}],
    ['inline', inline],
  ])('with %s adapters', (_, options) =>
    expect(typeErrors(migrated(code, { rules, kinds: ['safe'], ...options }).text)).toEqual([]),
  );
});

describe('a script for the MongoDB shell', () => {
  const loop = (use) => `while (cursor.hasNext()) {\n  const doc = cursor.next();\n  ${use}(doc);\n}\n`;
  const options = { rules, path: 'main.js', types: false, system: 'script' };

  test.each([
    ['main.js', 'const cursor = db.notes.find();', 'show'],
    ['main.js', 'const cursor = open();', 'printjson'],
    ['main.js', "var db = db.getSiblingDB('a');\nconst cursor = db.notes.find();", 'show'],
    ['notes.mongodb.js', 'const cursor = open();', 'show'],
  ])("%s with `%s` and %s is offered the cursor's own iterator", (path, start, use) => {
    const code = `${start}\n${loop(use)}`;
    expect(migrated(code, { ...options, path }).text).toBe(code);
    expect(migrated(code, { ...options, path, kinds: ['suggestion'] }).text).toBe(
      `${start}\nfor (const doc of cursor) {\n  ${use}(doc);\n}\n`,
    );
  });

  test('gets no other adapter', () => {
    const code = 'function f(c) { let doc; while ((doc = c.next())) printjson(doc); }';
    expect(verdicts(code, options)).toEqual([REFUSALS.mongoShell]);
  });

  test('is no module, and does not declare `db`', () => {
    expect(verdicts(`export const cursor = db.notes.find();\n${loop('show')}`)).toEqual(['safe']);
    expect(verdicts(`function f(db) { const cursor = db.find();\n${loop('show')} }`, options)).toEqual([
      'safe',
    ]);
  });
});
