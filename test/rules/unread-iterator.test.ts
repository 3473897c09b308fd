import { expect, test } from 'vitest';
import { checksFor } from './faults.ts';

const { found, silent, mended } = checksFor(
  'unread-iterator',
  `import { Seq } from 'seqfuse';
function* steps() { yield 1; }
`,
);

test.each([
  'class Job { *run() { this.#part(); } *#part() { yield 1; } }\nconsole.log(...new Job().run());',
  'async function* part() { yield 1; }\nasync function* all() { await part(); }\nfor await (const n of all()) console.log(n);',
  'Seq.of(1, 2).filter((n) => n < 2).map((n) => console.log(n));',
])('mends %s', (code) => mended(code, '1'));

test('follows an import inside a generator', () =>
  mended(`import { part } from './part.mjs';\nfunction* all() { part(); }\nconsole.log(...all());`, '1', {
    types: true,
    files: { 'part.mjs': 'export function* part() { yield 1; }' },
  }));

test.each(['steps();', 'const rows = Seq.from(all); rows.sorted();', 'steps().filter(isOdd);'])(
  'has no fix for %s',
  (code) => expect(found(code).fix).toBeNull(),
);

test.each([
  'function* all() { yield steps(); yield* steps(); }',
  'void steps(); steps().next();',
  '[1].map(use); Seq.of(1).forEach(use);',
  'class Store { constructor() { makeAutoObservable(this); } *load() { yield 1; } start() { this.load(); } }',
  'class Store { @flow *load() { yield 1; } start() { this.load(); } }',
  `it('is lazy', () => { steps(); });`,
])('is silent on %s', (code) => silent(code));

test('an effect of a saga has to be yielded', () => {
  const saga = (body) => `import { put } from 'redux-saga/effects'; export function* stop() { ${body} }`;
  expect(found(saga('put(done());')).fix.edits).toMatchObject([{ text: 'yield ' }]);
  expect(found(saga('rows.forEach((row) => { put(row); });')).fix).toBeNull();
  silent(saga('yield put(done());'));
});
