import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { Linter } from 'eslint';
import { Linter as Linter9 } from 'eslint-9';
import tseslint from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import { migrate } from '../../api/index.ts';
import plugin from '../../codemods/hosts/eslint/index.ts';
import { rules } from '../../codemods/rules/index.ts';
import { asyncLoop, CURSOR, DEPENDENT, IMPORT, loop, lossyLoop, many } from '../review/programs.ts';
import { makeProject, packagePath } from '../support/project.ts';

const applied = (text, { range: [start, end], text: inserted }) =>
  text.slice(0, start) + inserted + text.slice(end);

describe.each([
  ['ESLint 10', Linter, {}],
  ['ESLint 9', Linter9, {}],
  ['ESLint 10 with typescript-eslint', Linter, { parser: tseslint.parser }],
  ['ESLint 9 with typescript-eslint', Linter9, { parser: tseslint.parser }],
])('%s', (_, Engine, languageOptions) => {
  function setUp(files = {}, name = 'main.js') {
    const project = makeProject(
      { 'package.json': DEPENDENT, 'cursor.js': CURSOR, ...files },
      { links: ['seqfuse'] },
    );
    const linter = new Engine({ cwd: project.dir });
    const config = [plugin.configs.recommended, { languageOptions }];
    return {
      project,
      lint: (text) => linter.verify(text, config, project.path(name)),
      fix: (text) => linter.verifyAndFix(text, config, project.path(name)),
      run: (text) => (project.write(name, text), project.output(name).split('\n').join(' ')),
    };
  }

  test('--fix finishes a file of many loops, and leaves the bug to a person', () => {
    const { fix, run } = setUp();
    const { output, messages } = fix(IMPORT + many(30, loop) + asyncLoop('pages') + lossyLoop('names'));
    expect(output).not.toContain('while');
    expect(messages).toMatchObject([{ ruleId: 'seqfuse/misordered-iterate', severity: 2 }]);
    expect(run(output)).toBe(`${'a b '.repeat(30)}c d x y`);
  });

  test('each quick fix alone leaves code that runs', () => {
    const { lint, run } = setUp();
    const text = IMPORT + loop('rows') + asyncLoop('pages') + lossyLoop('names');
    const outputs = lint(text).map(({ fix, suggestions }) => run(applied(text, fix ?? suggestions[0].fix)));
    expect(outputs).toEqual(['a b c d x y', 'a b c d x y', 'a b c d x y z']);
  });

  test('with no adapter, the fix is a suggestion that says what to install', () => {
    const [message] = setUp({ 'package.json': { type: 'module' } }).lint(IMPORT + loop('rows'));
    expect(message.fix).toBeUndefined();
    expect(message.suggestions[0].desc).toContain('install seqfuse');
    expect(message.suggestions[0].fix.text).toContain("from 'seqfuse'");
  });

  test("uses migrate's adapter file", async () => {
    const { project, fix } = setUp({ 'package.json': { type: 'module' }, 'old.js': IMPORT + loop('rows') });
    await migrate({ cwd: project.dir });
    expect(fix(IMPORT + loop('rows')).output).toBe(project.read('old.js'));
  });

  test('positions and fixes hold with a BOM, CRLF, an emoji and U+2028', () => {
    const { lint, fix, run } = setUp();
    const text =
      `\uFEFF${IMPORT}/* \u2028 */\n${loop('rows').replace('while', '/* 🙂é */ while')}`.replaceAll(
        '\n',
        '\r\n',
      );
    expect(lint(text)).toMatchObject([{ line: 5, column: 11 }]);
    const { output } = fix(text);
    expect(output).toMatch(/^\uFEFFimport \{ fromCursor/);
    expect(run(output)).toBe('a b');
  });

  test('is silent about a loop that cannot be rewritten, and follows the settings', () => {
    const { lint } = setUp({ 'seqfuse.config.json': { protocols: [{ hasNext: 'more', next: 'read' }] } });
    const text = `${IMPORT}while (cursor(1).hasNext()) break;\n// seqfuse-ignore\nfor (const c = cursor(); c.more(); ) use(c.read());\n`;
    expect(lint(text)).toEqual([]);
    expect(lint(text.replace('seqfuse-ignore', ''))).toMatchObject([{ line: 4 }]);
  });
});

test.each([
  ['10', Linter],
  ['9', Linter9],
])('ESLint %s finds more when the parser has types', (_, Engine) => {
  const text = `import { open } from './db.js';\nexport async function some() {\n  const rows = open();\n  if (rows.hasNext()) return 1;\n}\n`;
  const project = makeProject({
    'package.json': DEPENDENT,
    'tsconfig.json': { compilerOptions: { module: 'nodenext', lib: ['es2022'], types: [] } },
    'db.ts': 'export declare function open(): { hasNext(): Promise<boolean>; next(): Promise<number> };',
    'main.ts': text,
  });
  const lint = (parserOptions) =>
    new Engine({ cwd: project.dir }).verify(
      text,
      [
        plugin.configs.recommended,
        { files: ['**/*.ts'], languageOptions: { parser: tseslint.parser, parserOptions } },
      ],
      project.path('main.ts'),
    );
  expect(lint({})).toEqual([]);
  expect(lint({ project: true, tsconfigRootDir: project.dir })).toMatchObject([
    { ruleId: 'seqfuse/unawaited-has-next', line: 4 },
  ]);
});

test.each([
  ['sub/tsconfig.json', '{ "compilerOptions": { "strict" true } }'],
  ['sub/package.json', '{'],
  ['package.json', '{'],
])('a broken %s is told once, and the bugs are still found', (name, text) => {
  const project = makeProject({ [name]: text });
  const config = [plugin.configs.recommended, { files: ['**/*.ts'] }];
  const lint = (code) => new Linter({ cwd: project.dir }).verify(code, config, project.path('sub/main.ts'));
  const messages = lint(`${IMPORT}${loop('rows')}[1].forEach(async (id) => { await save(id); });\nexit();`);
  expect(messages).toMatchObject([
    { line: 1, message: expect.stringContaining(name) },
    { ruleId: 'seqfuse/async-for-each' },
  ]);
  expect(lint('export {};')).toEqual([]);
});

test('oxlint runs the plugin, and applies its fixes', () => {
  const rules = { 'seqfuse/manual-cursor-loop': 'warn', 'seqfuse/misordered-iterate': 'error' };
  const project = makeProject(
    {
      'package.json': DEPENDENT,
      '.oxlintrc.json': { jsPlugins: ['seqfuse/eslint'], categories: { correctness: 'off' }, rules },
      'cursor.js': CURSOR,
      'main.js': `${IMPORT}/* 🙂é */ ${loop('rows')}`,
      'lossy.js': IMPORT + lossyLoop('names'),
    },
    { links: ['seqfuse'] },
  );
  const { stdout } = project.node([
    packagePath('oxlint', 'bin/oxlint'),
    '--fix',
    '--format=json',
    'main.js',
    'lossy.js',
  ]);
  expect(JSON.parse(stdout).diagnostics).toMatchObject([
    { filename: 'lossy.js', code: 'seqfuse(misordered-iterate)' },
  ]);
  expect(project.read('main.js')).toContain('of fromCursor(rows)');
  expect(project.output('main.js')).toBe('a\nb');
});

test('recommended leaves out the rules that are off by default', () => {
  const left = Object.keys(plugin.rules).filter(
    (name) => !plugin.configs.recommended.rules[`seqfuse/${name}`],
  );
  expect(left.sort()).toEqual([
    'key-as-comparator',
    'loop-to-seq',
    'removal-while-iterating',
    'split-character',
    'split-line',
    'unreleased-reader',
  ]);
});

test('every rule is there, and links to its page', () => {
  expect(Object.keys(plugin.rules).sort()).toEqual(rules.map(({ name }) => name).sort());
  const links = Object.values(plugin.rules).map(({ meta }) => meta.docs.url);
  expect(links.filter((link) => !existsSync(new URL(link)))).toEqual([]);
});

const ONLY_LOOPS = `[{ plugins: { seqfuse }, rules: { 'seqfuse/manual-cursor-loop': 'error' } }]`;

test('ESLint 9 loads the built plugin with require, and fixes a script', () => {
  const script = CURSOR.replaceAll('export ', '') + many(12, loop);
  const config = `const seqfuse = require('seqfuse/eslint');\nmodule.exports = ${ONLY_LOOPS};`;
  const project = makeProject({ 'eslint.config.cjs': config, 'main.js': script }, { links: ['seqfuse'] });
  project.output(packagePath('eslint-9', 'bin/eslint.js'), '--fix', 'main.js');
  expect(project.read('main.js')).not.toContain('while');
  expect(project.output('main.js')).toBe('a\nb\n'.repeat(12).trim());
});

test('eslint --fix gives jsts the same code as migrate', async () => {
  const [linted, migrated] = [0, 1].map(() => {
    const project = makeProject({ 'package.json': DEPENDENT }, { links: ['seqfuse'] });
    for (const name of ['org', 'java', 'hasInterface.js']) {
      cpSync(packagePath('jsts', name), project.path(`src/${name}`), { recursive: true });
    }
    return project;
  });
  linted.write('eslint.config.js', `import seqfuse from 'seqfuse/eslint';\nexport default ${ONLY_LOOPS};`);
  linted.output(packagePath('eslint', 'bin/eslint.js'), '--fix', '--no-inline-config', 'src');
  await migrate({ cwd: migrated.dir, rules: ['manual-cursor-loop'] });

  const sources = ({ path }) =>
    readdirSync(path('src'), { recursive: true })
      .filter((name) => name.endsWith('.js'))
      .map((name) => [name, readFileSync(path(`src/${name}`), 'utf8')]);
  expect(Object.fromEntries(sources(linted))).toEqual(Object.fromEntries(sources(migrated)));
  expect(
    sources(linted)
      .join()
      .match(/ of fromCursor\(/g).length,
  ).toBeGreaterThan(200);
});
