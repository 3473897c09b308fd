// The hints that hosts take from the type checker.
import userTs from 'typescript';
import { describe, expect, test } from 'vitest';
import { FusedProject } from '../../api/fuse/project.ts';
import { fuse } from '../../api/index.ts';
import { parse } from '../../src/syntax/parse.ts';
import { walk } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { needsTypes, newBuild } from '../../transforms/hosts/build.ts';
import { mayUseSequence } from '../../transforms/hosts/mentions.ts';
import { fuseModule } from '../../transforms/hosts/module.ts';
import { Counterparts } from '../../transforms/hosts/source/counterparts.ts';
import { ProjectTypes } from '../../transforms/hosts/types/project-types.ts';
import { operandsOf, sequenceTypeOf } from '../../transforms/hosts/types/sequences.ts';
import { makeProject, ROOT } from '../support/project.ts';

const TSCONFIG = {
  compilerOptions: { strict: true, module: 'nodenext', lib: ['es2020'], types: [], outDir: 'dist' },
  include: ['src'],
};
const STORE = `import { AsyncSeq, Seq } from 'seqfuse';
  export const rows = () => Seq.of(1, 2);
  export const feed = () => AsyncSeq.of(1, 2);`;

const project = (files) =>
  makeProject(
    { 'package.json': { type: 'module' }, 'src/store.ts': STORE, ...files },
    { links: ['seqfuse'] },
  );
const unexpected = (message) => expect.fail(message);
const found = (source) => [...(source?.sequences ?? [])].map(([node, type]) => `${node.getText()}: ${type}`);

test('a sequence is known by its type, however that is spelled', () => {
  const { dir, path } = project({
    'tsconfig.json': TSCONFIG,
    'src/old.cts': `import { Seq } from 'seqfuse';\nexport const required = Seq.of(1);`,
    'src/main.ts': `import type { AsyncSeq, Seq } from 'seqfuse';
      import { required } from './old.cjs';
      import { feed, rows } from './store.js';
      type Query<T> = Seq<T>;
      declare namespace other { class Seq<T> { map(fn: unknown): Seq<T> } }
      export async function all<S extends Seq<number>>(
        alias: Query<number>, optional: Seq<number> | undefined, generic: S, branded: Seq<number> & { id: 1 },
        either: Seq<number> | AsyncSeq<number>, list: number[], foreign: other.Seq<number>, untyped: any,
      ) {
        [alias.sum(), optional?.sum(), generic.sum(), branded.sum(), required.sum()];
        [list.map(String), foreign.map(String), untyped.map(String), either.count()];
        [[...rows()], Array.from(alias), alias.zip(generic), alias.flatMap(rows), alias.map(rows)];
        for await (const _ of feed());
      }`,
  });
  expect(new Set(found(new ProjectTypes(dir).sourceOf(path('src/main.ts'), unexpected)))).toEqual(
    new Set([
      ...['alias', 'optional', 'generic', 'branded', 'required', 'rows()', 'rows'].map(
        (text) => `${text}: Seq`,
      ),
      'feed(): AsyncSeq',
    ]),
  );
});

test.each([
  { module: 'commonjs', target: 'es2017' },
  { module: 'esnext', target: 'esnext' },
])('a compiled module gets the types of its source: %o', (compilerOptions) => {
  const written = `import { rows } from './store.js';
    export const a = (items: number[]) => items.map(String);
    export const b = (items: ReturnType<typeof rows>) => items.map(String);
    export const c = (items?: ReturnType<typeof rows>) => items?.sum();
    export const d = (list: number[]) => { for (const n of list); for (const n of (rows() as any)); return [...rows()!]; };
    export const e = () => rows().flatMap((n) => { return rows(); });`;
  const { dir, path, write } = project({ 'tsconfig.json': TSCONFIG, 'src/main.ts': written });
  write('dist/main.js', userTs.transpileModule(written, { compilerOptions }).outputText);
  const source = new FusedProject(dir).typedSourceOf(path('dist/main.js'), undefined, unexpected);

  const compiled = parse(ts, 'main.js', userTs.sys.readFile(path('dist/main.js')));
  const counterparts = new Counterparts(compiled, source.file);
  const answers = [];
  walk(compiled, (node) => {
    const [asked] = ts.isReturnStatement(node) ? [node.expression] : operandsOf(ts, node);
    if (asked) answers.push(sequenceTypeOf(ts, asked, source, (use) => counterparts.of(use)) ?? '-');
  });
  expect(answers.join(' ')).toBe('- Seq Seq - - - Seq Seq Seq');
});

test('plain JavaScript and components get what the checker infers, with no tsconfig', () => {
  const { dir, path } = project({
    'src/a.js': `import { rows } from './store.js';\nrows().sum();\n/** @param {import('seqfuse').Seq<1>} given */ (given) => given.sum();`,
    'src/B.vue': `<template><p /></template>\n<script setup lang="ts">import { feed } from './store'; feed().sum();</script>`,
  });
  const types = new ProjectTypes(dir);
  expect(found(types.sourceOf(path('src/a.js'), unexpected))).toEqual(['rows(): Seq', 'given: Seq']);
  expect(found(types.sourceOf(path('src/B.vue'), unexpected))).toEqual(['feed(): AsyncSeq']);
});

test('a rebuild checks only the files that changed, with the types of today', () => {
  const user = `import { rows } from './store.js';\nrows().sum();`;
  const { dir, path, write } = project({ 'tsconfig.json': TSCONFIG, 'src/a.ts': user, 'src/b.ts': user });
  const types = new ProjectTypes(dir);
  const ask = (name) => types.sourceOf(path(`src/${name}.ts`), unexpected);
  const [a, b] = [ask('a'), ask('b')];

  write('src/store.ts', STORE.replace('=> Seq.of', '=> AsyncSeq.of'));
  write('src/a.ts', `${user}\n`);
  expect([found(a), found(ask('a'))]).toEqual([['rows(): Seq'], ['rows(): AsyncSeq']]);
  expect(ask('b')).toBe(b);
  write('src/new.ts', user);
  expect(found(ask('new'))).toEqual(['rows(): AsyncSeq']);
});

test.each([
  ['a broken tsconfig', { 'tsconfig.json': '{ "compilerOptions": ' }, './store.js', /tsconfig.json: line 1/],
  [
    "an alias of the bundler's",
    { 'tsconfig.json': TSCONFIG },
    '@/store',
    /where '@\/store' leads from src\/a.ts/,
  ],
])('%s is told once', (_, files, specifier, cause) => {
  const user = `import { rows } from '${specifier}';\nrows().sum();`;
  const { dir, path } = project({ ...files, 'src/a.ts': user, 'src/b.ts': user });
  const [types, told] = [new ProjectTypes(dir), []];
  for (const name of ['a', 'b'])
    expect(found(types.sourceOf(path(`src/${name}.ts`), (line) => told.push(line)))).toEqual([]);
  expect(told).toEqual([expect.stringMatching(cause)]);
});

describe('a file that never names seqfuse', () => {
  const FILES = {
    'src/a.js': `import { Seq } from 'seqfuse';\nexport const evens = Seq.range(5).filter((n) => n % 2 === 0);`,
    'src/b.js': `import { evens } from './a.js';\nconsole.log(evens.map((n) => n * n).sum());`,
  };
  const formsIn = ({ chains }) => chains.map(({ file, form }) => `${file} ${form}`);

  test('is fused in place, though the file that gives it its types is fused first; and only once', async () => {
    const { dir, output, read } = project(FILES);
    const options = { cwd: dir, paths: ['src/a.js', 'src/b.js'], write: true };
    expect(formsIn(await fuse(options))).toEqual(['src/a.js piece', 'src/b.js piece']);
    expect(output('src/b.js')).toBe('20');
    const fused = read('src/b.js');
    expect((await fuse(options)).changes).toEqual([]);
    expect(read('src/b.js')).toBe(fused);
  });

  test('is not looked at without types', async () => {
    const { dir } = project(FILES);
    expect(formsIn(await fuse({ cwd: dir, paths: Object.keys(FILES), types: false }))).toEqual([
      'src/a.js piece',
    ]);
  });

  test('fails strict in a plugin, if its chain stays on the runtime', () => {
    const code = FILES['src/b.js'].replace('console.log(', 'eval(');
    const module = { path: project({ ...FILES, 'src/b.js': code }).path('src/b.js'), code };
    expect(fuseModule(module, newBuild({ strict: true })).error).toMatch(/b\.js:2:6 not fused/);
    expect(fuseModule(module, newBuild({ strict: true, types: false })).error).toBeUndefined();
  });
});

describe('the checker is not needed', () => {
  const USER = 'export const names = (rows) => rows.map(String);';
  const needs = (files, file = 'src/a.js') => needsTypes(makeProject(files).path(file), USER, newBuild({}));

  test('where no Seq can get to a file', () => {
    const adapters = { 'package.json': {}, 'src/b.js': `import { fromCursor } from 'seqfuse';` };
    expect(needs(adapters)).toBe(false);
    expect(needs({ ...adapters, 'lib/store.ts': STORE })).toBe(true);

    const dependent = { 'package.json': { dependencies: { orders: '1' } } };
    const installed = (manifest) => ({ ...dependent, 'node_modules/orders/package.json': manifest });
    expect(needs(installed({ devDependencies: { seqfuse: '*' } }))).toBe(false);
    expect(needs(installed({ peerDependencies: { seqfuse: '*' } }))).toBe(true);

    const packages = { 'app/package.json': {}, 'data/package.json': {}, 'data/store.ts': STORE };
    expect(needs({ ...packages, 'package.json': {} }, 'app/a.js')).toBe(false);
    expect(needs({ ...packages, 'package.json': { workspaces: ['*'] } }, 'app/a.js')).toBe(true);
  });

  test('unless the user says that one can', () => {
    const path = makeProject({ 'package.json': {} }).path('a.js');
    expect([undefined, true].map((types) => needsTypes(path, USER, newBuild({ types })))).toEqual([
      false,
      true,
    ]);
  });

  test('for the runtime itself', () => {
    for (const name of ['index.mjs', 'index.cjs'])
      expect(
        needsTypes(`${ROOT}/dist/${name}`, userTs.sys.readFile(`${ROOT}/dist/${name}`), newBuild({})),
      ).toBe(false);
  });

  test('for a file with no operator, loop or spread', () => {
    expect(mayUseSequence('for (let i = 0; i < n; i++) log("one of", map, a.mapped(i));')).toBe(false);
    for (const text of [
      'a\n  .map (f)',
      'a?.sum?.()',
      'a.map<T>(f)',
      'for await (const [a] of b);',
      'f(...a)',
    ])
      expect(mayUseSequence(text), text).toBe(true);
  });
});
