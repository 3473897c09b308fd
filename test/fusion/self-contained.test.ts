// Fused code needs nothing that the code did not need before: no free name, no top-level name, no package.
import { once } from 'node:events';
import { createContext, runInContext } from 'node:vm';
import { Worker } from 'node:worker_threads';
import { ts } from 'ts-morph';
import { describe, expect, test } from 'vitest';
import * as runtime from '../../src/runtime/index.ts';
import { parse } from '../../src/syntax/parse.ts';
import { Scopes } from '../../src/semantics/scopes.ts';
import { fuseText } from '../../transforms/index.ts';
import { COMPILERS, IMPORT, load, transpile } from './support/hosts.ts';

function fuse(text, path = 'a.cjs') {
  const { code, chains } = fuseText(text, { path });
  expect(chains.map(({ reason }) => reason ?? 'fused')).toEqual(chains.map(() => 'fused'));
  expect(chains).not.toEqual([]);
  return code;
}

function topLevelNames(text) {
  const file = parse(ts, 'a.js', text);
  return new Scopes(ts, file).declaredIn(file).map(({ name }) => name);
}

describe('a function that loads seqfuse by itself', () => {
  test.each([
    ['CommonJS', '', 'a.cjs'],
    ['a module', 'export {};', 'a.mjs'],
  ])('still runs in a worker, from %s', async (_, mark, path) => {
    const text = `${mark}
      exports.job = function job() {
        const { Seq } = require('seqfuse');
        const { parentPort, workerData } = require('node:worker_threads');
        parentPort.postMessage(Seq.from(workerData).map((n) => n * 2).sum());
      };`;
    const { job } = load(fuse(text, path).replace(mark, ''));
    const run = `((require) => (${job})())((name) => (name === 'seqfuse' ? {} : require(name)))`;
    const worker = new Worker(run, { eval: true, workerData: new Set([1, 2, 3]) });
    expect(await once(worker, 'message')).toEqual([12]);
  });

  test.each([
    `() => { const { Seq } = require('seqfuse'); return { list: (n) => Seq.range(n).toArray() }; }`,
    `() => ({ list: (n) => require('seqfuse').Seq.range(n).toArray() })`,
    `async () => { const { Seq } = await import('seqfuse'); return { list: (n) => Seq.range(n).toArray() }; }`,
  ])("gains no free name as a mock's factory: %s", async (factory) => {
    const code = fuse(`describe('lists', () => { jest.mock('./db', ${factory}); });`);
    let text;
    const jest = { mock: (_, given) => (text = String(given).replace('import(', 'require(')) };
    new Function('describe', 'jest', code)((_, run) => run(), jest);
    const { list } = await new Function('require', `return (${text})();`)(() => runtime);
    expect(list(2)).toEqual([0, 1]);
    expect(() => list('2')).toThrow('expected a number');
  });
});

describe('the top of a script', () => {
  const REQUIRE = "var { Seq } = require('seqfuse');";

  test.each([
    ['a terminal', 'var result = Seq.of(1, 2).sum();'],
    ['a loop', 'var result = 0; outer: for (const x of Seq.from(new Set([1, 2, 9])).take(2)) result += x;'],
    ['a block', '{ var result = Seq.from([1].slice()).sum(); result += Seq.from(new Set([2])).sum(); }'],
    ['a function', 'function f(xs) { return Seq.from(xs).sum(); } var result = f([1, 2]);'],
    ['a default', 'function f(n = Seq.from(new Set([1, 2])).sum()) { return n; } var result = f();'],
    [
      'a stored chain',
      'const s = Seq.from(new Set([1])).map((x) => x * 2); var result = s.sum() + s.count();',
    ],
    [
      'a stored chain that is passed on',
      'const sum = (s) => s.sum(), n = 3; const all = Seq.from(new Set([n])); var result = sum(all);',
    ],
    [
      'an inlined call',
      'var result = 0; function add(s) { for (const x of s) result += x; } add(Seq.range(3));',
    ],
  ])('gains no name from %s', (_, statements) => {
    const code = fuse(`${REQUIRE}\n${statements}`);
    const before = topLevelNames(statements);
    expect(topLevelNames(code)).toEqual(before);
    const globals = createContext({});
    runInContext(code, globals);
    expect(globals.result).toBe(3);
    expect(before).toEqual(expect.arrayContaining(Object.keys(globals)));
  });

  test('can be joined to another', () => {
    const files = ['var a = Seq.of(1, 2).sum();', 'var b = Seq.of(3).sum(); [a, b];'];
    const joined = files.map((text) => fuse(`${REQUIRE}\n${text}`)).join('\n');
    expect([...runInContext(joined, createContext({}))]).toEqual([3, 3]);
  });

  test('is also that of a module which is compiled to CommonJS', () => {
    const code = transpile(`${IMPORT} export const result = Seq.from(new Set([3])).sum();`);
    expect([topLevelNames(code), load(code).result]).toEqual([[], 3]);
  });
});

describe('tslib', () => {
  const source = `import { AsyncSeq } from 'seqfuse';
    export const total = (xs: AsyncIterable<number> | number[]) => AsyncSeq.from(xs).sum();`;

  test.each(['es2015', 'es2017', 'es2018'])('is not needed for %s', async (target) => {
    for (const { options } of COMPILERS) {
      const code = transpile(source, { ...options, target, importHelpers: true });
      expect(code).not.toContain('tslib');
      expect(code.includes('seqfuse')).toBe(target === 'es2015');
      expect(await load(code).total([1, 2])).toBe(3);
    }
  });
});

test.each([
  `var _seqfuse = _interopRequireWildcard(require("seqfuse")); _seqfuse.Seq.of(1).sum();`,
  `const _seqfuse = _interop_require_wildcard._(require("seqfuse")); _seqfuse.Seq.of(1).sum();`,
  `const lib = tslib_1.__importStar(require("seqfuse")); lib.Seq.of(1).sum();`,
  `var lib = __toESM(require("seqfuse"), 1); lib.Seq.of(1).sum();`,
  `const __vite_ssr_import_0__ = await __vite_ssr_import__("seqfuse", {}); (0,__vite_ssr_import_0__.Seq).of(1).sum();`,
])("a chain is found in a compiler's output: %s", (text) => {
  expect(fuse(text, 'a.js')).not.toContain('.sum()');
});
