import { test } from 'vitest';
import { checksFor } from './faults.ts';

const { silent, mended } = checksFor(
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
  'words.sorted((a, b) => a.length - b.length); words.sorted();',
  'words.sorted((...pair) => compare(...pair));',
  'words.sorted(() => Math.random() - 0.5);',
  'table.sorted(lengthOf);',
])('is silent on %s', (code) => silent(code));
