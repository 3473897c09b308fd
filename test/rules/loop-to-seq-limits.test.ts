import { describe, expect, test } from 'vitest';
import { findingsOf, migrated, typeErrors } from '../support/rules.ts';

const JS = { path: 'main.js', rules: ['loop-to-seq'], needs: { dependsOnSeqfuse: true }, types: false };
const TS = { ...JS, path: 'main.ts', types: true };

test.each([
  [
    "a var that keeps an outer turn's value",
    'function f(rows) { for (const row of rows) { var found; for (const x of row) if (x) { found = x; break; } use(found); } }',
  ],
  ['a return that pauses', 'async function* f(xs) { for (const x of xs) if (x > 5) return x; }'],
  [
    'a function that is named after the variable',
    'function f(xs) { let found; for (const x of xs) if (x) { found = () => x; break; } use(found); }',
  ],
  [
    'a declaration that would part from its comment',
    'function f(xs) {\n  const out = []; // names\n  use();\n  for (const x of xs) out.push(x);\n  return out;\n}',
  ],
])('leaves %s', (_, code) => expect(findingsOf(code, JS)).toEqual([]));

const SUM = (term) => `let total = 0; for (const child of node.children) total += ${term}; return total + 1;`;

test.each([
  `function size(node) { ${SUM('size(child)')} }`,
  `const size = (node) => { ${SUM('size.call(null, child)')} };`,
  `function size(node) { ${SUM('visit(child)')} }\nfunction visit(node) { return [node].map(size)[0]; }`,
  `class Tree { size(node = this) { ${SUM('child.size()')} } }`,
  `class Tree { get size() { const node = this; ${SUM('child.size')} } }`,
  `function size(node, visit) { ${SUM('visit(child)')} }\nconst go = (node) => size(node, go);`,
])('leaves the recursion of %s', (code) => expect(findingsOf(code, JS)).toEqual([]));

test('leaves a recursion through another module, and no other call of one', () => {
  const code = `import { visit } from './visit.js';\nexport function size(node) { ${SUM('visit(child)')} }`;
  const given = (visit) => findingsOf(code, { ...JS, types: true, files: { 'visit.js': visit } });
  expect(given("import { size } from './main.js';\nexport const visit = (node) => size(node);")).toEqual([]);
  expect(given('export const visit = (node) => node.size;')).toHaveLength(1);
  expect(findingsOf(`function size(node) { ${SUM('child.size')} }`, JS)).toHaveLength(1);
});

test("leaves a rune's declaration", () => {
  const given = (value) =>
    findingsOf(
      `function make(ns) { const out = new Set(); for (const n of ns) { const row = ${value}; out.add(row); } return out; }`,
      { ...JS, path: 'rows.svelte.js' },
    );
  expect([given('$state({ n })'), given('$derived.by(() => n)')]).toEqual([[], []]);
  expect(given('state({ n })')).toHaveLength(1);
});

test('leaves JavaScript whose result TypeScript would see with another type', () => {
  const code =
    'export function ids() { const out = new Set(); for (const id of [1].values()) out.add(-id); return out; }';
  const beside = (files) => findingsOf(code, { ...JS, types: true, files });
  expect(beside({ 'use.ts': "import { ids } from './main.js';\nids().add('a');" })).toEqual([]);
  expect(beside({ 'use.js': '' })).toHaveLength(1);
});

describe('checked code', () => {
  const DECLARATIONS = `
export let shared: string | undefined;
type Kind = 'a' | 'b';
interface Row { kind: Kind; name?: string; tags: string[] }
type Rows = { kind: Kind }[];
declare function make<T>(): T[];
`;
  const PARAMETERS =
    'xs: Set<Row>, p: string | undefined, c: Record<Kind, Row | undefined>, o?: { a?: string }';
  const pushing = (type, body) =>
    `const out: ${type} = []; for (const x of xs) { if (!x.tags.length) continue; ${body} }`;
  const grouping = (key, value) =>
    `const m = new Map<string, Row[]>(); for (const x of xs) { const k = x.name; if (!m.has(${key})) m.set(${key}, []); m.get(${key})!.push(${value}); }`;
  const programOf = (bodies) =>
    DECLARATIONS + bodies.map((body, at) => `function f${at}(${PARAMETERS}) { ${body} }`).join('\n');

  test('is left where a chain would not compile', () => {
    const code = programOf([
      pushing('number[]', 'if (!p) continue; out.push(p.length);'),
      pushing('Kind[]', 'const k = x.kind; if (c[k]) out.push(c[k].kind);'),
      pushing('string[]', "if (x['name']) out.push(x['name']);"),
      pushing('string[]', 'if (o?.a) out.push(o?.a);'),
      `if (!shared) return; ${pushing('string[]', 'out.push(shared + x.kind.at(shared.length));')}`,
      pushing('Kind[]', "const k = 'a'; out.push(k);"),
      pushing('Rows', "out.push({ kind: 'a' });"),
      'return (): [Row, Row] | undefined => { for (const x of xs) if (x.name) return [x, x]; };',
      'let found!: Row; for (const x of xs) if (x.name) { found = x; break; }',
      grouping('k as string', 'x'),
      grouping('k!', 'x'),
      // The list is a `string[]`, and the chain would give a `Kind[]`.
      'const out = []; for (const x of xs) if (x.name) out.push(x.kind); return out;',
      'return <T extends string[] | number[]>(ys: T) => { let n = 0; for (const y of ys) n++; return n; };',
    ]);
    expect(typeErrors(code)).toEqual([]);
    expect(findingsOf(code, TS)).toEqual([]);
  });

  test('states the type that a value took from its place', () => {
    const bodies = [
      `enum E { A, B } ${pushing('E.A[]', 'out.push(E.A);')}`,
      pushing('string[][]', 'out.push(make());'),
      pushing('Promise<void>[]', 'out.push(new Promise((done) => done()));'),
      pushing('`id-${Kind}`[]', 'out.push(`id-${x.kind}`);'),
      pushing('{ kind: Kind }[]', "out.push(c[x.kind] ?? { kind: 'a' });"),
      pushing('Rows[]', "out.push(x.tags.map(() => ({ kind: 'a' })));"),
      "let found: Rows | undefined; for (const x of xs) if (x.name) { found = [{ kind: 'a' }]; break; }",
      `if (!p) return; ${pushing('string[]', 'out.push(`${p.length}${x.kind}`);')}`,
    ];
    const { text, applied } = migrated(programOf(bodies), TS);
    expect(applied).toHaveLength(bodies.length);
    expect(typeErrors(text)).toEqual([]);
    expect(text).toContain('.map((x) => `${p.length}${x.kind}`)');
  });

  test('in JavaScript may have a source of any type', () => {
    const options = { ...JS, types: true, compilerOptions: { checkJs: true, strict: false } };
    const code = 'export function f(xs) { let n = 0; for (const x of xs) n += x.size; return n; }';
    const { text, applied } = migrated(code, options);
    expect(applied).toHaveLength(1);
    expect(typeErrors(text, options)).toEqual([]);
  });
});

test.each([
  ["import { fromCursor } from './seqfuse-adapters.js';", "import { Seq } from 'seqfuse';"],
  ["const { fromCursor } = require('./seqfuse-adapters.js');", "const { Seq } = require('seqfuse');"],
  [
    "import { fromCursor, fromIterator } from './seqfuse-adapters.js';",
    "import { Seq } from 'seqfuse';\nimport { fromIterator } from './seqfuse-adapters.js';",
  ],
])('drops the unused adapter of %s', (before, after) => {
  const loop = 'function f(c) { let n = 0; for (const x of fromCursor(c)) n += x; return n; }';
  const system = before.startsWith('import') ? 'esm' : 'commonjs';
  expect(migrated(`${before}\n\n${loop}`, { ...JS, system }).text).toBe(
    `${after}\n\nfunction f(c) { return Seq.fromCursor(c).sum(); }`,
  );
});
