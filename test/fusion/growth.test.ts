// Fusion copies code. However deeply a program nests, its output must grow only in step with it.
import { expect, test } from 'vitest';
import { fuseNative } from './native/hosts.ts';
import { IMPORT, load, unfused } from './support/hosts.ts';

const nest = (depth, wrap, core) =>
  Array.from({ length: depth }).reduce((inner, _, at) => wrap(inner, at), core);
const loops = (source) => (depth) =>
  `${nest(depth, (body, at) => `for (const x${at} of ${source(at)}.filter((x) => x)) { ${body} }`, 'n++;')} return n;`;
const layers = (first, next, last) => (depth) =>
  `const a0 = ${first}; ${nest(depth, (all, at) => `${all} const a${at + 1} = ${next(`a${at}`)};`, '')} return ${last(`a${depth}`)};`;

const PROGRAMS = {
  'native loops': loops(() => 'xs.values()'),
  'Seq loops': loops(() => 'Seq.from(xs)'),
  'loops of both kinds in turn': loops((at) => (at % 2 ? 'Seq.from(xs)' : 'xs.values()')),
  'native callbacks': (depth) =>
    `return ${nest(depth, (inner) => `xs.filter((x) => ${inner}).length`, 'n')};`,
  'Seq callbacks': (depth) =>
    `return ${nest(depth, (inner) => `Seq.from(xs).map((x) => ${inner}).sum()`, 'n')};`,
  'a stored chain that is used twice': layers(
    'Seq.from(xs)',
    (a) => `${a}.concat(${a})`,
    (a) => `${a}.first()`,
  ),
  'a helper that is called twice': layers(
    '(x) => Seq.from(x)',
    (a) => `(x) => ${a}(x).concat(${a}(x))`,
    (a) => `${a}(xs).first()`,
  ),
};

test.each(Object.entries(PROGRAMS))('%s', (_, program) => {
  const [small, large] = [16, 32].map((depth) => {
    const { code } = fuseNative(`${IMPORT}\nexport function run(xs, n) { ${program(depth)} }`);
    return code.replace(/\s+/g, ' ').length;
  });
  expect(large / small).toBeLessThan(2.5);
});

test('of nested native loops, the two innermost are fused', () => {
  const { code, chains } = fuseNative(
    unfused(`exports.run = (xs, n) => { ${PROGRAMS['native loops'](4)} };`),
  );
  const tooDeep = expect.stringContaining('two levels of fused chains');
  expect(chains.map(({ reason }) => reason)).toEqual([tooDeep, tooDeep, undefined, undefined]);
  const list = [1, 0, 2];
  expect(load(code).run({ values: () => list }, 0)).toBe(16);
});
