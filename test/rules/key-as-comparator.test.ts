import { expect, test } from 'vitest';
import { checksFor } from './faults.ts';

const { found, silent, mended } = checksFor(
  'key-as-comparator',
  `import { Seq } from 'seqfuse';
const words = Seq.of('ccc', 'a', 'bb');
const lengthOf = (word) => word.length;
`,
);

test.each(['(word) => word.length', 'lengthOf'])('mends sorted(%s)', (key) =>
  mended(`console.log(...words.sorted(${key}));`, 'a bb ccc'),
);

test.each([
  ['sort((a, b) => a.length > b.length)', 'a bb ccc'],
  ['toSorted(function (a, b) { return a.length <= b.length; })', 'ccc bb a'],
])('mends an array with %s', (call, right) => mended(`console.log(...['bb', 'ccc', 'a'].${call});`, right));

test('a key for an array has no fix', () => expect(found('rows.sort(lengthOf);').fix).toBeNull());

test.each([
  'words.sorted((a, b) => a.length - b.length); words.sorted();',
  'words.sorted((...pair) => compare(...pair));',
  'words.sorted(() => Math.random() - 0.5);',
  'table.sorted(lengthOf);',
  'rows.sort((row) => (row.isPinned ? -1 : 1));',
  'rows.sort((a, b) => (a > b ? 1 : -1));',
])('is silent on %s', (code) => silent(code));
