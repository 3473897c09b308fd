// Each project in migration/ is built and tested by its own commands, then migrated as a fresh clone, then again.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Linter } from 'eslint';
import fc from 'fast-check';
import tseslint from 'typescript-eslint';
import { afterAll, beforeAll, expect, test } from 'vitest';
import plugin from '../../codemods/hosts/eslint/index.ts';
import { scriptsOf } from '../../src/syntax/scripts.ts';
import { commitAll, gitIn } from '../support/git.ts';
import { drain } from '../support/programs.ts';
import { makeProject, ROOT } from '../support/project.ts';
import { componentsOf, parsersFrom } from './markup.ts';

const FIXTURES = join(import.meta.dirname, 'migration');
const tools = realpathSync(mkdtempSync(join(tmpdir(), 'seqfuse-tools-')));

beforeAll(() => {
  for (const name of ['package.json', 'package-lock.json']) cpSync(join(FIXTURES, name), join(tools, name));
  execFileSync('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline'], {
    cwd: tools,
  });
});
afterAll(() => rmSync(tools, { recursive: true, force: true }));

async function loadTool(name) {
  const module = await import(pathToFileURL(createRequire(join(tools, 'package.json')).resolve(name)).href);
  return module.default ?? module;
}

function foldersOfNode24() {
  if (Number.parseInt(process.versions.node) >= 24) return [];
  const binary = execFileSync(process.execPath, [join(ROOT, 'scripts/node24.js')], { encoding: 'utf8' });
  return [dirname(binary.trim())];
}

const BOTH = 'npm run build && npm test';

test.each([
  { name: 'babel-jest', loops: 2, shows: /1\.00 2\.00 3[^]*2 passed/ },
  { name: 'babel-mixed', loops: 2, command: 'jest', shows: /1 passed/ },
  { name: 'type-stripping', loops: 2, shows: /three[^]*three\nX\nY/, node24: true },
  { name: 'strip-types', loops: 1, command: 'node strip.ts', shows: /^\[ 1 \]/, node24: true },
  { name: 'sveltekit', loops: 3, shows: /OATS and RICE: 8 letters, 500 g/, warnings: 1 },
  { name: 'vite-vue', loops: 2, shows: /5\.00 in <b>2 items/ },
  { name: 'pnpm-workspace', loops: 2, shows: /4\/10 6\/10/, warnings: 1, installsItself: true },
])('$name', ({ name, loops, command = BOTH, shows, warnings = 0, node24, installsItself }) => {
  const project = makeProject();
  cpSync(join(FIXTURES, name), project.dir, { recursive: true });
  commitAll(project.dir);
  const PATH = [...(node24 ? foldersOfNode24() : []), join(tools, 'node_modules/.bin'), process.env.PATH];
  const env = {
    ...process.env,
    NODE_ENV: undefined,
    PATH: PATH.join(delimiter),
    npm_config_update_notifier: 'false',
  };

  function expectItWorks() {
    if (!installsItself) symlinkSync(join(tools, 'node_modules'), project.path('node_modules'), 'junction');
    const { status, stdout, stderr } = spawnSync(command, {
      cwd: project.dir,
      env,
      shell: true,
      encoding: 'utf8',
    });
    expect(stdout + stderr).toMatch(shows);
    expect(status, stdout + stderr).toBe(0);
  }

  expectItWorks();
  gitIn(project.dir, 'clean', '-dfx');
  const { status, stdout, stderr } = project.seqfuse(['migrate']);
  expect(stdout).toContain(`Rewrote ${loops} loop`);
  expect(stdout).not.toMatch(/Dropped|Left/);
  expect(stderr.split('\n').filter(Boolean)).toEqual(
    Array(warnings).fill(expect.stringMatching(/^warning: /)),
  );
  expect(status).toBe(0);
  expectItWorks();
});

const BUG = 'async function save(ids) {\n  ids.forEach(async (id) => { await put(id); });\n  done();\n}\n';

test.each([
  [
    'a.vue',
    'vue-eslint-parser',
    (code) => `<template><p>🙂</p></template>\n<script setup>\n${code}</script>\n`,
  ],
  ['a.svelte', 'svelte-eslint-parser', (code) => `<p>🙂</p>\n<script>\n${code}</script>\n`],
  ['a.astro', 'astro-eslint-parser', (code) => `---\n// 🙂\n${code}---\n<p>Saved</p>\n`],
])('ESLint reads and fixes %s under %s', async (name, parserName, component) => {
  const parser = await loadTool(parserName);
  const project = makeProject({ 'package.json': { dependencies: { seqfuse: '*' } } });
  const languageOptions = { parser, parserOptions: { parser: tseslint.parser } };
  const config = [plugin.configs.recommended, { files: [name], languageOptions }];
  const linter = new Linter({ cwd: project.dir });

  const text = component(BUG + drain('walk'));
  expect(linter.verify(text, config, project.path(name))).toMatchObject([
    { ruleId: 'seqfuse/async-for-each', line: 4 },
    { ruleId: 'seqfuse/manual-cursor-loop', line: 8, column: 3 },
  ]);
  const fixed =
    'function walk(cursor) {\n  for (const item of fromCursor(cursor)) {\n    console.log(item);\n  }\n}\n';
  const { output } = linter.verifyAndFix(text, config, project.path(name));
  expect(output.replace("import { fromCursor } from 'seqfuse';\n\n", '')).toBe(component(BUG + fixed));
  expect(output).toContain("from 'seqfuse'");
});

test.each(['vue', 'svelte', 'astro'])('finds the scripts that the parser of %s finds', async (framework) => {
  const parse = (await parsersFrom(loadTool))[framework];
  const agrees = fc.asyncProperty(componentsOf(framework), async (text) => {
    const blocks = scriptsOf(`a.${framework}`, text).flatMap((script) => script.blocks);
    const trimmed = (codes) => codes.map((code) => code?.trim()).filter(Boolean);
    expect(trimmed(blocks.map(({ start, end }) => text.slice(start, end)))).toEqual(
      trimmed(await parse(text)),
    );
  });
  await fc.assert(agrees, { seed: 1, numRuns: 500 });
});
