import { execSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, migrate } from '../../api/index.ts';
import { migrationSummary } from '../../cli/output/summary.ts';
import { Project } from '../../codemods/migration/project.ts';
import { commitAll } from '../support/git.ts';
import { ESM, LOOP, PRINTED } from '../support/programs.ts';
import { makeProject, packagePath } from '../support/project.ts';

const rules = ['manual-cursor-loop'];

function cloneOf(name) {
  const project = makeProject();
  cpSync(join(import.meta.dirname, 'fixtures', name), project.dir, { recursive: true });
  return project;
}

describe('what a fresh clone lacks is no error', () => {
  test('a generated base tsconfig', async () => {
    const project = cloneOf('missing-extends');
    expect(await migrate({ cwd: project.dir })).toMatchObject({
      errors: [],
      dropped: [],
      warnings: [{ files: ['tsconfig.json'], message: expect.stringContaining('.svelte-kit/tsconfig.json') }],
    });
    expect(project.read('src/total.ts')).toContain('for await (const row of fromAsyncCursor(rows))');
  });

  test('bases that are not installed get one warning, and do not mean ES5', async () => {
    const inPackage = (name) => ({
      [`${name}/tsconfig.json`]: { extends: `@shop/tsconfig/${name}.json` },
      [`${name}/a.ts`]: ESM,
    });
    const { dir } = makeProject({
      'package.json': { devDependencies: { typescript: '^5.4.0' } },
      ...inPackage('api'),
      ...inPackage('web'),
    });
    const { findings, warnings, errors } = await check({ cwd: dir, rules });
    expect(findings.map(({ fix }) => fix.kind)).toEqual(['safe', 'safe']);
    expect(errors).toEqual([]);
    expect(warnings).toHaveLength(1);
    expect(warnings[0].message).toMatch(/not installed.* 2 tsconfigs .*Install/);
  });

  test.each([
    '{ "name": "<%= name %>", "type": "module" <% if (lint) { %>, "lint": true <% } %> }',
    '{ {{#if private}} "private": true, {{/if}} "type": "module" }',
    '{ "type": "module", "private": __PRIVATE__ }',
  ])('a package.json that is a template: %s', async (manifest) => {
    const project = makeProject({
      'package.json': manifest,
      'a.js': ESM,
      'b.js': `<% if (x) { %>${LOOP}<% } %>`,
    });
    const { errors, warnings } = await migrate({ cwd: project.dir, rules });
    expect(errors).toEqual([]);
    expect(warnings.map(({ files }) => files)).toEqual([['package.json'], ['b.js']]);
    project.write('package.json', { type: 'module' });
    expect(project.read('a.js')).toContain('fromCursor');
    expect(project.output('a.js')).toBe(PRINTED);
  });

  test('a package.json that is only broken is still an error', async () => {
    const { dir } = makeProject({ 'sub/package.json': '{ "scripts": { "a": "${B}" }, }', 'sub/a.js': ESM });
    expect((await check({ cwd: dir, rules })).errors).toMatchObject([
      { message: expect.stringMatching(/sub\/package.json/) },
    ]);
  });
});

test('a template tag in a string excuses no syntax error', async () => {
  const { dir } = makeProject({ 'a.js': `const view = '<%= name %>';\n${LOOP}let = = 1;` });
  expect(await check({ cwd: dir, rules })).toMatchObject({ errors: [{ file: 'a.js' }], warnings: [] });
});

describe('Flow', () => {
  test('is skipped in one line', () => {
    expect(cloneOf('flow').seqfuse(['check'])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^warning: skipped 2 Flow files[^\n]*\n$/),
    });
  });

  test('is known by a .flowconfig too, and not by a word in the code', async () => {
    const { dir } = makeProject({
      'app/.flowconfig': '',
      'app/typed.js': `type Row = {| +id: number |};\n${LOOP}`,
      'app/flow-typed/deep.js': `${LOOP}x = ${'(\n'.repeat(50_000)}1${')\n'.repeat(50_000)};`,
      'app/plain.js': LOOP,
      'tool.js': `// Finds \`@flow\` in files.\n${LOOP}const mark = '// @flow';`,
    });
    expect(await check({ cwd: dir, rules })).toMatchObject({
      errors: [],
      findings: [{ file: 'app/plain.js' }, { file: 'tool.js' }],
      warnings: [{ files: ['app/flow-typed/deep.js', 'app/typed.js'] }],
    });
  });
});

describe('ES5', () => {
  test('a project that emits only declarations is rewritten, and its tsc finds no new error', async () => {
    const project = cloneOf('declarations-only');
    const compile = () =>
      project.output(packagePath('typescript-5', 'bin/tsc'), '--skipLibCheck', '--lib', 'es5');
    project.write(
      'src/count.ts',
      `export function count(rows: { hasNext(): boolean; next(): number }) {
  while (rows.hasNext()) rows.next().toFixed();
}`,
    );
    expect(await migrate({ cwd: project.dir })).toMatchObject({ left: [], dropped: [], errors: [] });
    expect(project.read('src/names.js')).toContain('for (const person of fromCursor(people.iterator()))');
    expect(project.read('src/count.ts')).toContain('of fromCursor(rows)');
    expect(compile()).toBe('');
  });

  const ES2020 = { compilerOptions: { target: 'es2020' } };
  const VITE = { vite: '*' };
  test.each([
    ['tsc', true, {}, {}, {}],
    ['noEmit', false, { noEmit: true }, {}, {}],
    ['ts-loader, which overrules noEmit', true, { noEmit: true }, { 'ts-loader': '*' }, {}],
    ['a script that overrules noEmit', true, { noEmit: true }, {}, { build: 'tsc --noEmit false' }],
    ['a bundler alone', false, {}, VITE, {}],
    [
      'a bundler, with tsc as a check',
      false,
      { outDir: 'out' },
      VITE,
      { build: 'tsc --noEmit && vite build' },
    ],
    ['a bundler, and tsc too', true, {}, VITE, { lib: 'rimraf out && tsc -b' }],
    ['a second build for old browsers', true, { target: 'es2020' }, {}, { old: 'tsc -p old.json' }],
    ['a flag for old browsers', true, { target: 'es2020' }, {}, { old: 'tsc --target es5' }],
    ['a newer build alone', false, { noEmit: true }, {}, { build: 'tsc -p new.json' }],
  ])('with %s, is an obstacle: %s', (_, isObstacle, compilerOptions, tools, scripts) => {
    const { dir } = makeProject({
      'package.json': { scripts, devDependencies: { typescript: '^5.0.0', ...tools } },
      'tsconfig.json': { compilerOptions },
      'old.json': {},
      'new.json': ES2020,
      'a.ts': '',
    });
    const obstacle = new Project({ cwd: dir, types: false }).environmentOf('a.ts').forOfObstacle(false);
    expect(obstacle?.includes('ES5') ?? false).toBe(isObstacle);
  });
});

test.each([
  ['Babel', { '.babelrc': { assumptions: { iterableIsArray: true } } }],
  ['Bublé', { 'package.json': { devDependencies: { '@rollup/plugin-buble': '*' } } }],
])('a loop stays where %s would read the adapter as an array', async (tool, files) => {
  const { findings } = await check({ cwd: makeProject({ ...files, 'src/a.js': ESM }).dir, rules });
  expect(findings).toMatchObject([{ fix: null, refusal: expect.stringContaining(tool) }]);
});

test('a comment on a removed line causes no alias', async () => {
  const project = cloneOf('lint-comments');
  await migrate({ cwd: project.dir });
  expect(project.read('touch.mjs')).toContain('for await (const order of fromAsyncCursor(cursor))');
});

describe('the summary', () => {
  test('names a few places for each reason, and says how to see all', async () => {
    const { dir } = makeProject({ 'a.js': 'while (rows.hasNext()) skip(rows);\n'.repeat(40) });
    const result = await migrate({ cwd: dir, rules });
    const places = (limit) => migrationSummary(result, false, limit).match(/a\.js:\d+/g).length;
    expect([places(5), places(Infinity)]).toEqual([5, 40]);
    expect(migrationSummary(result, false, 5)).toContain('and 35 more; --verbose lists all');
  });

  test.skipIf(process.platform === 'win32')(
    'lets git name the files to tidy, where they are many',
    async () => {
      const names = [...'abcdefghijklm'].map((letter) => `${letter} .js`);
      const option = '--config=x .js';
      const project = makeProject({
        '.prettierrc': '',
        'same.js': '',
        [option]: LOOP,
        ...Object.fromEntries(names.map((name) => [name, LOOP])),
      });
      commitAll(project.dir);
      project.write('--plugin=untracked.js', '');
      const { tidyCommand } = await migrate({ cwd: project.dir, rules });
      const listing = tidyCommand.replace('npx prettier --write', "printf '%s,'");
      expect(tidyCommand).not.toContain(names[0]);
      expect(execSync(listing, { cwd: project.dir, encoding: 'utf8' })).toBe(`./${option},${names.join()},`);
    },
  );

  test('tidies components without a Prettier plugin, and names no file that a terminal would garble', async () => {
    const files = { '.prettierrc': '', 'a.svelte': `<script>\n${LOOP}</script>`, '-b.js': LOOP };
    const { dir } = makeProject({ ...files, ...(process.platform !== 'win32' && { 'c\n.js': LOOP }) });
    expect((await migrate({ cwd: dir, rules, adapter: 'inline' })).tidyCommand).toBe(
      'npx prettier --write --ignore-unknown ./-b.js a.svelte',
    );
  });

  test('tidies from the package that has the tool', async () => {
    const { dir } = makeProject({ 'web/eslint.config.js': '', 'web/a.js': LOOP, 'api/b.js': LOOP });
    expect((await migrate({ cwd: dir, rules })).tidyCommand).toBe('(cd web && npx eslint --fix a.js)');
  });

  test.each([
    [{}, undefined],
    [{ '.prettierrc': '' }, "npx prettier --write 'it'\\''s $HOME.js'"],
    [{ 'biome.json': {} }, "npx @biomejs/biome check --write 'it'\\''s $HOME.js'"],
    [
      { 'package.json': { devDependencies: { eslint: '^9', prettier: '^3' } }, 'pnpm-lock.yaml': '' },
      "pnpm exec eslint --fix 'it'\\''s $HOME.js'; pnpm exec prettier --write 'it'\\''s $HOME.js'",
    ],
    [{ 'package.json': { scripts: { eslint: 'echo no' } } }, undefined],
  ])('ends with the command that tidies, given %j', async (files, command) => {
    const result = await migrate({ cwd: makeProject({ ...files, "it's $HOME.js": LOOP }).dir, rules });
    expect(result.tidyCommand).toBe(command);
    expect(migrationSummary(result, false, 5).endsWith(command ?? 'need a person.')).toBe(true);
  });
});
