import { expect, test } from 'vitest';
import { beforeAndAfter, findingsOf } from '../support/rules.ts';

const rules = ['unchecked-next'];
const LIBRARY = `export class Rows {
  constructor(private left: string[] = []) {}
  hasNext(): boolean { return this.left.length > 0; }
  next(): string { if (this.left.length === 0) throw new Error('past the end'); return this.left.shift()!; }
}
export const search = (word: string): Rows => new Rows(word.split(''));
`;
const DECLARED = `${LIBRARY}
declare const list: { isEmpty(): boolean; add(row: string): void; iterator(): Rows };
declare function find(): { hasNext(): Promise<boolean>; next(): Promise<string | null> };
declare function numbers(): Generator<number>;
declare function ring(): { next(): string };
`;

test.each([true, false])('an endless generate becomes fromCursor (types: %s)', async (types) => {
  const code = `import { Seq } from 'seqfuse';\n${LIBRARY}const rows = search('ab'); console.log(Seq.generate(() => rows.next()).join());`;
  const { text, applied, before, after } = await beforeAndAfter(code, { rules, types });
  expect(applied.map(({ fix }) => fix.kind)).toEqual(['bugfix']);
  expect(text).toContain('Seq.fromCursor(rows).join()');
  expect([before, after]).toEqual(['throws past the end', 'a,b']);
});

test.each([
  "search('x').next();",
  "const rows = search('x'); rows.next(); rows.next();",
  "const first = list.iterator().next(); if (!first) list.add('x');",
])('reports %s', (code) => {
  expect(findingsOf(DECLARED + code, { rules })).toMatchObject([
    { fix: null, message: expect.stringContaining('empty') },
  ]);
});

test.each(['main.ts', 'main.js'])('needs types for a cursor from another file, in %s', (path) => {
  const options = { rules, path, files: { 'rows.ts': LIBRARY } };
  const code = "import { search } from './rows.ts'; search('x').next();";
  expect(findingsOf(code, options)).toHaveLength(1);
  expect(findingsOf(code, { ...options, types: false })).toEqual([]);
});

test("knows Apps Script's Drive iterators", () => {
  expect(
    findingsOf("function f() { return DriveApp.getFilesByName('a').next(); }", {
      rules,
      path: 'Code.gs',
      types: false,
    }),
  ).toHaveLength(1);
});

test.each([
  "const rows = search('x'); if (rows.hasNext()) rows.next();",
  "const rows = search('x'); let a = rows.next(); while (rows.hasNext()) a = rows.next();",
  "const rows = search('x'); verify(rows); rows.next();",
  'function first(rows: Rows) { return rows.next(); }',
  'if (!list.isEmpty()) list.iterator().next();',
  "list.add('x'); list.iterator().next();",
  "new Rows(['a']).next();",
  "try { search('x').next(); } catch (error) { create('x'); }",
  'await find().next();',
  'list.iterator().next();',
  "assert.throws(() => search('x').next());",
  "test('finds', () => { search('x').next(); });",
  "class Loose { hasNext() { return true; } next(): string { return this.hasNext() ? 'a' : null; } } declare function findAll(key: string): Loose; findAll('x').next();",
  'numbers().next();',
  'ring().next();',
  "import { Seq } from 'seqfuse'; const r = ring(); Seq.generate(() => r.next()).take(3);",
  "import { Seq } from 'seqfuse'; const rows = search('x'); Seq.generate(() => rows.next()).takeWhile((row) => row !== 'end');",
])('is silent on %s', (code) => expect(findingsOf(DECLARED + code, { rules })).toEqual([]));
