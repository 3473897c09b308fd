import { transformSync } from '@babel/core';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { describe, expect, test } from 'vitest';
import seqfuse from '../../transforms/hosts/babel/index.ts';
import { babel, IMPORT, load, throughBabel } from './support/hosts.ts';

const COMMONJS = '@babel/plugin-transform-modules-commonjs';

test('the runtime is gone, and the comments stay once each', () => {
  const code = throughBabel(`
    // Squares.
    exports.total = (xs) => Seq.from(xs).map((n) => n * n).sum();
    /** Kept. */
    exports.other = /* @__PURE__ */ String(1);`);
  expect(load(code).total([1, 2, 3])).toBe(14);
  expect(code).not.toContain('seqfuse');
  expect(code.match(/Squares|Kept|__PURE__/g)).toEqual(['Squares', 'Kept', '__PURE__']);
});

test('a file with nothing to fuse comes out as without the plugin', () => {
  const source = `'use strict';\n${IMPORT}\n\n// Passed on.\nexport const all = Seq.of(1);\n`;
  expect(babel(source).code).toBe(transformSync(source, { configFile: false }).code);
});

describe.each([
  [
    'TypeScript',
    'program.ts',
    '@babel/preset-typescript',
    `import { type Cursor } from 'seqfuse'; import type { Row } from './row'; export { Row as Line }; export enum Unit { Dozen = 12 }`,
    '(xs: readonly number[])',
    '(n as number)',
  ],
  [
    'Flow',
    'program.js',
    '@babel/preset-flow',
    `import typeof A from './a'; import { typeof B, other } from './b'; export type Exact = {| a: ?string |};`,
    '<T>(xs: ?Array<T>, unused?: number)',
    '(n: any)',
  ],
])('%s', (_, filename, preset, declarations, parameters, cast) => {
  test('is fused, and then loses its types', () => {
    const source = `// @flow\n${IMPORT}\n${declarations}\nexport const total = ${parameters} => Seq.from(xs).map((n: number) => ${cast} * 2).sum();`;
    const { code } = babel(source, {
      filename,
      presets: [preset],
      others: [COMMONJS],
      options: { strict: true },
    });
    expect(code).not.toMatch(/seqfuse|ts-nocheck/);
    expect(load(code).total([1, 2])).toBe(6);
  });
});

test.each([
  ['function add(this: any, a: number, b: number = 1) { return a + b; }'],
  ['const { add } = { add(this: any, a: number) { return a + 1; } };'],
  ['class Sums { static add<T>(this: T, a: number): number { return a + 1; } } const { add } = Sums;'],
  ['declare function add(this: any, a: number): number; function add(a): %checks { return a + 1; }'],
])("Flow's `this` parameter is dropped with the other types: %s", (declaration) => {
  const source = `// @flow\n${IMPORT}\n${declaration}\nexport const result = [Seq.of(add(1)).sum(), add.length];`;
  const { code } = babel(source, { presets: ['@babel/preset-flow'], others: [COMMONJS] });
  expect(code).not.toContain('seqfuse');
  expect(load(code).result).toEqual([2, 1]);
});

describe.each(['first', 'last'])('listed %s', (place) => {
  const run = (source, other) => {
    const plugins = place === 'first' ? [seqfuse, other, COMMONJS] : [other, COMMONJS, seqfuse];
    return transformSync(`${IMPORT}\n${source}`, { configFile: false, plugins }).code;
  };

  test('it runs after a compiler that works as Babel enters the program', () => {
    const loops = [];
    const compiler = () => ({
      visitor: { Program: (program) => program.traverse({ Loop: (loop) => void loops.push(loop) }) },
    });
    expect(run('export const n = Seq.range(4).sum();', compiler)).toContain('for (');
    expect(loops).toEqual([]);
  });

  test('what another plugin remembers of a function still holds', () => {
    const remembering = ({ types }) => {
      const known = new WeakSet();
      return {
        visitor: {
          Program: (program) => program.traverse({ Function: ({ node }) => void known.add(node) }),
          FunctionDeclaration({ node }) {
            if (known.has(node)) node.body.directives.push(types.directive(types.directiveLiteral('known')));
          },
        },
      };
    };
    const code = run('export function total(xs) { return Seq.from(xs).sum(); }', remembering);
    expect(String(load(code).total)).toMatch(/"known";[^]*for \(/);
  });
});

test("an inlined callback's own variable does not become the import of the same name", () => {
  const source = `${IMPORT}\nimport { Seq as n } from 'seqfuse';
    export const total = (xs) => Seq.from(xs).map((n) => n + 1).sum();
    export const other = n;`;
  expect(load(babel(source, { others: [COMMONJS] }).code).total([1, 2])).toBe(5);
});

test("the map leads to the user's line", () => {
  const source = `${IMPORT}\n\n\nexport const fail = (xs) =>\n  Seq.from(xs).forEach((x) => {\n    throw new Error(x);\n  });`;
  const { code, map } = babel(source, { sourceMaps: true, others: [COMMONJS] });
  const places = code
    .split('\n')
    .map((text, at) => ({ line: at + 1, column: text.indexOf('new Error(x)') }))
    .filter(({ column }) => column !== -1)
    .map((place) => originalPositionFor(new TraceMap(map), place));
  expect(places.length).toBeGreaterThan(0);
  for (const place of places) expect(place).toMatchObject({ line: 6, column: 10 });
});

test("strict fails at the user's place, and honours seqfuse-no-fuse", () => {
  const source = `${IMPORT}\n\n\n\n// seqfuse-no-fuse\n   export const n =   Seq.of(1).sum();`;
  expect(() => babel(source, { options: { strict: true } })).toThrow(
    'program.js:6:23 not fused: it is marked',
  );
});

test('include and exclude choose the files', () => {
  const isFused = (filename) =>
    babel(`${IMPORT} Seq.range(2).sum();`, {
      filename,
      options: { include: 'hot/**', exclude: /\.test\./ },
    }).code.includes('for (');
  expect(['hot/a.js', 'cold/a.js', 'hot/a.test.js'].map(isFused)).toEqual([true, false, false]);
});

test('a typed array is spread into `Seq.of` in loose mode too', () => {
  const { code } = babel(`${IMPORT}\nexports.doubled = (xs) => Seq.of(...xs).map((x) => x * 2).toArray();`, {
    others: [['@babel/plugin-transform-spread', { loose: true }], COMMONJS],
  });
  expect(code).not.toContain('seqfuse');
  expect(load(code).doubled(new Uint8Array([1, 2]))).toEqual([2, 4]);
});
