// Where looks are the point.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fuseText } from '../../transforms/index.ts';
import { IMPORT, load, throughText } from './support/hosts.ts';

const fuse = (text) => fuseText(`${IMPORT}\n${text}`, { path: 'a.js' }).code;

test('an adapter loop goes back to the manual loop', () => {
  const fused = fuse(`export function render(shapes) {
  for (const shape of fromCursor(shapes)) {
    // Hidden ones too.
    draw(shape); // In place.

    count++;
  }
}
`);
  expect(fused).toBe(`export function render(shapes) {
  while (shapes.hasNext()) {
    const shape = shapes.next();
    // Hidden ones too.
    draw(shape); // In place.

    count++;
  }
}
`);
});

test("a chain becomes a loop with the user's own names, indent and line ends", () => {
  const fused = fuse(
    [
      'export function f() {',
      '\treturn Seq.range(10).filter((n) => n % 2).map((n) => n * n).sum();',
      '}',
    ].join('\r\n'),
  );
  expect(fused.split(/\r?\n/)).toEqual([
    'export function f() {',
    '\tlet sum = 0;',
    '\tfor (let number = 0; number < 10; number++) {',
    '\t\tconst n = number;',
    '\t\tif (n % 2) {',
    '\t\t\tsum += n * n;',
    '\t\t}',
    '\t}',
    '\treturn sum;',
    '}',
  ]);
});

test('a zip that is taken apart at once builds no pairs and no closures', () => {
  const fused = fuse(
    'export function f() { return Seq.range(9).zip(Seq.range(9).filter((n) => n % 2)).map(([a, b]) => a * b).sum(); }',
  );
  expect(fused).not.toMatch(/\[|=>/);
});

test.each([
  [
    'flatMap',
    (inner, n) => `Seq.from(xs).flatMap((x${n}) => ${inner})`,
    'Seq.from(xs).map((x) => innermost(x))',
    '.sum()',
  ],
  [
    'chains in callbacks',
    (inner, n) => `Seq.from(xs).map((x${n}) => ${inner}).sum()`,
    'Seq.from(xs).map((x) => innermost(x)).sum()',
    '',
  ],
])('nested %s: no code is written more than four times', (_, wrap, core, end) => {
  const fusedAt = (depth) =>
    fuse(`export const f = (xs) => ${Array.from({ length: depth }, (_, n) => n).reduce(wrap, core)}${end};`);
  expect(fusedAt(6).match(/innermost/g).length).toBeLessThanOrEqual(4);
  const linesAt = (depth) => fusedAt(depth).split('\n').length;
  expect(linesAt(12)).toBeLessThan(2 * linesAt(6));
});

test('the example in the manual is what the fuser writes', () => {
  const page = readFileSync(new URL('../../docs/fusion.md', import.meta.url), 'utf8');
  const [before, after] = [...page.matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code);
  expect(fuseText(before, { path: 'a.js' }).code.slice(0, after.length)).toBe(after);
});

test("the user's label stays next to its loop, where Babel's regenerator looks for it", () => {
  const { code } = throughText(`exports.run = function* () {
    rows: for (const row of Seq.range(9).windows(2).chunks(2)) for (const x of row) { if (x[0] > 2) continue rows; yield x[0]; }
  };`);
  expect(code).toMatch(/rows: for[^]*break rows/);
  expect([...load(code).run()]).toEqual([0, 1, 2]);
});
