import { describe, expect, test, vi } from 'vitest';
import { ParseError } from '../../src/syntax/parse.ts';
import { fuseText } from '../../transforms/index.ts';
import { SitePlacer } from '../../transforms/emit/sites.ts';
import { IMPORT, load, transpile } from './support/hosts.ts';

const fuse = (text, path = 'a.js') => fuseText(text, { path });
const fates = (text) => fuse(text).chains.map((chain) => chain.reason ?? 'fused');

describe('finds the root by scope', () => {
  test.each([
    `import { Seq as S } from 'seqfuse'; S.of(1).sum();`,
    `import * as lib from 'seqfuse'; lib.Seq.of(1).sum();`,
    `const { Seq: S } = require('seqfuse'); S.of(1).sum();`,
    `const S = require('seqfuse').Seq; S.of(1).sum();`,
    `const seqfuse_1 = require("seqfuse"); for (const x of (0, seqfuse_1.fromCursor)(c));`,
    `import { fromCursor } from '../util/seqfuse-adapters.js'; for (const x of fromCursor(c));`,
  ])('%s', (text) => {
    expect(fates(text)).toEqual(['fused']);
    expect(fuse(text).code).not.toMatch(/import|require/);
  });

  test.each([
    `${IMPORT} function f(Seq) { return Seq.of(1).sum(); }`,
    `${IMPORT} { Seq.of(1).sum(); class Seq {} }`,
    `import { Seq } from 'immutable'; /* seqfuse */ Seq.of(1).sum();`,
    `let { Seq } = require('seqfuse'); Seq = other; Seq.of(1).sum();`,
    `function f(require) { const { Seq } = require('seqfuse'); return Seq.of(1).sum(); }`,
  ])('not %s', (text) => {
    expect(fuse(text)).toEqual({ code: text, changed: false, chains: [] });
  });
});

describe('says why a chain is not one loop', () => {
  test.each([
    ['Seq.from(xs).cache().sum()', '`cache` runs on the runtime'],
    ['Seq.defer(f).sum()', '`defer` runs on the runtime'],
    ['await AsyncSeq.from(xs).mapConcurrent(f, options).toArray()', '`mapConcurrent` runs on the runtime'],
    ['use(Seq.from(xs).map(f))', 'it is handed on'],
    ['const s = Seq.from(xs); s.sum(); use(s)', '`s` must be a real sequence for `use(s)`'],
    ['export const s = Seq.from(xs); s.sum()', '`s` is exported'],
    ['const s = Seq.from(xs); s.sum(); s.cache().sum()', '`cache` runs on the runtime'],
    ['const s = Seq.from(xs), n = 1; s.sum()', 'shares its declaration'],
    ['let s = Seq.from(xs); for (const f of tests) s = s.filter(f); s.sum()', 'assigned in a loop'],
    ['let s; if (a) s = Seq.from(xs); s.sum()', 'on some path'],
    ['(a ? Seq.from(xs) : ys).sum()', 'on some path'],
    ['const s = Seq.fromCursor(c); s.first(); s.sum()', 'can be read only once'],
    ['const s = Seq.from(xs).map((x) => x * k); { const k = 1; s.sum() }', '`k` means something else'],
    ['function f(s) { return s.first() ?? f(s.drop(1)); } f(Seq.from(xs))', 'calls itself'],
    ['function* f(s) { yield s.sum(); } f(Seq.from(xs))', 'is a generator'],
    ['function f(s) { return use(s); } f(Seq.from(xs))', '`s` must be a real sequence for `use(s)`'],
    [`let s = Seq.from(xs); ${'if (a) s = s.chunks(2);'.repeat(4)} s.sum()`, 'too many loops'],
    ['Seq.range(...bounds).sum()', 'are spread'],
    ['Seq.from(xs)?.sum()', '`?.`'],
  ])('and fuses it in pieces: %s', (statements, reason) => {
    const { chains } = fuse(`${IMPORT}\n${statements}`);
    expect(chains).toContainEqual(
      expect.objectContaining({ form: 'piece', reason: expect.stringContaining(reason) }),
    );
    expect(chains.filter(({ fused }) => !fused)).toEqual([]);
  });

  test.each([
    ['Seq.from(xs).sum(f, self)', '`sum` does not take 2 arguments'],
    ['Seq.defer(f).includes(await wanted())', 'an argument of `includes` waits'],
    ['Seq.defer(f)?.toArray().length', '`?.`'],
    ['use(fromCursor(c))', 'passed on as a value'],
    ['for (const x of fromCursor(c, protocol));', 'not written in place'],
    ['for (const node of fromCursor(node.children()));', 'the loop variable `node`'],
    ['for (const x of AsyncSeq.from(xs));', 'cannot be read synchronously'],
    ['for await (const x of Seq.from(xs));', 'engines differ'],
    ['Seq.from(xs).sum(); eval(code)', '`eval`'],
    ['let globalThis; Seq.from(xs).sum()', '`globalThis`'],
    ['// seqfuse-no-fuse\nconst n = Seq.from(xs).sum()', 'seqfuse-no-fuse'],
    ['// seqfuse-no-fuse\nfor (const x of fromCursor(c));', 'seqfuse-no-fuse'],
    ['use(/* seqfuse-no-fuse */ Seq.from(xs).sum())', 'seqfuse-no-fuse'],
  ])('and leaves it: %s', (statements, reason) => {
    const text = `${IMPORT}\n${statements}`;
    expect(fates(text)).toEqual([expect.stringContaining(reason)]);
    expect(fuse(text).code).toBe(text);
  });

  test('and still fuses the chain around it', () => {
    expect(fates(`${IMPORT} Seq.from(xs).zip(Seq.from(ys).cache()).count();`)).toEqual([
      'fused',
      expect.stringContaining('`cache`'),
    ]);
  });

  test('with its place', () => {
    expect(fuse(`${IMPORT}\r\n\r\n  use(Seq.of(1));`).chains).toMatchObject([
      { line: 3, column: 7, form: 'piece' },
    ]);
  });
});

test.each([
  [
    `import { fromReads } from 'seqfuse'; const r = fromReads(read); while (more()) for (const x of r);`,
    'only once',
  ],
  [
    `${IMPORT} const f = () => Seq.of(k); namespace N { export const k = 5; } namespace N { f().sum(); }`,
    'several parts',
  ],
])('a chain stays in %s', (text, reason) => {
  expect(fuse(text, 'a.ts').chains.at(-1).reason).toContain(reason);
});

describe('the import', () => {
  test('stays while anything uses it', () => {
    expect(fuse(`${IMPORT} Seq.of(1).sum(); export const kept = Seq.of(2);`).code).toContain(IMPORT);
    expect(fuse(`${IMPORT} export const f = (s: Seq<number>) => Seq.from(s).sum();`, 'a.ts').code).toContain(
      IMPORT,
    );
  });

  test('leaves a module a module', () => {
    expect(fuse(`${IMPORT}\nSeq.of(1).forEach(use);`).code).toMatch(/^export \{\};/);
  });

  test('goes under the compiler if only types are left, and a type-only name stays elided', () => {
    const source = `import { Seq, Cursor } from 'seqfuse';\nexport const f = (s: Seq<number>, c: Cursor<1>) => Seq.from(s).sum();`;
    expect(transpile(source, { module: 'esnext' })).not.toContain('seqfuse');
    expect(transpile(`${source} export const g = Seq.empty();`, { module: 'esnext' })).toContain(
      "import { Seq } from 'seqfuse'",
    );
  });
});

test('JSX and TypeScript syntax are fused', () => {
  const source = `${IMPORT}
    const h = (tag: any, _: unknown, ...children: unknown[]) => [typeof tag === 'string' ? tag : tag(), ...children];
    export const list = (rows: unknown) => <ul>{(Seq.from<() => string>(rows as never)!).filter((x): x is any => !!x).map((Row) => <Row></Row>).toArray()}</ul>;`;
  const options = { fileName: 'a.tsx', jsx: 'react', jsxFactory: 'h' };
  for (const code of [
    transpile(source, options),
    transpile(fuse(source, 'a.tsx').code, { ...options, fuse: false }),
  ]) {
    expect(code).not.toContain('seqfuse');
    expect(load(code).list([() => 'row', null])).toEqual(['ul', [['row']]]);
  }
});

describe('bad input', () => {
  test('a text that does not parse names the place', () => {
    expect(() => fuse(`${IMPORT}\nconst = 1;`)).toThrow(ParseError);
    expect(() => fuse(`${IMPORT}\nconst = 1;`)).toThrow('line 2, column 7');
  });

  test('a text that does not mention seqfuse is not parsed', () => {
    expect(fuse('const = 1;').changed).toBe(false);
  });

  test('a fault in the fuser leaves the file as written, with a warning', () => {
    const source = `${IMPORT}\nexport const n = Seq.of(1, 2).sum();`;
    vi.spyOn(SitePlacer.prototype, 'positionOf').mockImplementation(() => {
      throw new Error('broken');
    });
    const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    try {
      expect(fuse(source)).toMatchObject({ code: source, warning: expect.stringMatching(/a\.js.*broken/) });
      expect(load(transpile(source)).n).toBe(3);
      expect(stderr).toHaveBeenCalledWith(expect.stringMatching(/program\.ts.*broken/));
    } finally {
      vi.restoreAllMocks();
    }
  });
});
