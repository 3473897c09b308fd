import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { check, migrate } from '../../api/index.ts';
import { migrationSummary } from '../../cli/output/summary.ts';
import { adapterModuleText } from '../../codemods/engine/adapters.ts';
import { ADAPTER_NAMES } from '../../src/syntax/adapter-module.ts';
import { applyEdits } from '../../src/syntax/edits.ts';
import { commitAll } from '../support/git.ts';
import { COMMONJS, drain, ESM, filesIn, LOOP, PRINTED } from '../support/programs.ts';
import { makeProject } from '../support/project.ts';

const rules = ['manual-cursor-loop'];
const adaptersIn = (project) => filesIn(project.dir).filter((name) => name.includes('seqfuse-adapters'));
const MODULE = { 'package.json': { type: 'module' } };

async function migrated(files, options, links) {
  const project = makeProject(files, { links });
  const result = await migrate({ cwd: project.dir, rules, ...options });
  expect(result).toMatchObject({ errors: [], left: [], dropped: [] });
  expect(result.changes).not.toEqual([]);
  return project;
}

describe('the migrated project runs with nothing more to do', () => {
  test.each([
    ['ES modules', { ...MODULE, 'a.js': ESM, 'deep/b.js': ESM }, ['seqfuse-adapters.js']],
    ['a source folder', { ...MODULE, 'src/a.js': ESM, 'src/x/b.js': ESM }, ['src/seqfuse-adapters.js']],
    ['sources and tests', { ...MODULE, 'src/a.js': ESM, 'test/b.js': ESM }, ['src/seqfuse-adapters.js']],
    ['CommonJS', { 'package.json': {}, 'a.js': COMMONJS, 'b.cjs': LOOP }, ['seqfuse-adapters.js']],
    [
      'both, in a module package',
      { ...MODULE, 'a.js': ESM, 'b.cjs': LOOP },
      ['seqfuse-adapters.cjs', 'seqfuse-adapters.js'],
    ],
    [
      'both, with no package',
      { 'a.mjs': LOOP, 'b.js': COMMONJS },
      ['seqfuse-adapters.js', 'seqfuse-adapters.mjs'],
    ],
    [
      'a devDependency',
      { 'package.json': { devDependencies: { seqfuse: '*' } }, 'a.cjs': LOOP },
      ['seqfuse-adapters.js'],
    ],
    ['a script', { 'a.js': LOOP }, []],
    ['UMD', { 'a.js': `${LOOP}if (typeof module === 'object') module.exports = {};\n` }, []],
    [
      'a published folder',
      { 'package.json': { files: ['core'] }, 'core/a.js': COMMONJS },
      ['core/seqfuse-adapters.js'],
    ],
    [
      'an .npmignore',
      { 'package.json': {}, '.npmignore': '# tooling\r\n/*js\r\n', 'core/a.js': COMMONJS },
      ['core/seqfuse-adapters.js'],
    ],
    [
      'a folder whose every file is run',
      { 'package.json': { files: ['migrations'] }, 'migrations/a.js': COMMONJS },
      [],
    ],
    ['one published file', { 'package.json': { main: './a.js', files: [] }, 'a.js': COMMONJS }, []],
    [
      'workspaces',
      {
        'package.json': {},
        'p/a/package.json': { type: 'module' },
        'p/a/a.js': ESM,
        'p/b/package.json': {},
        'p/b/b.js': COMMONJS,
      },
      ['p/a/seqfuse-adapters.js', 'p/b/seqfuse-adapters.js'],
    ],
  ])('%s', async (_, files, adapters) => {
    const project = await migrated(files);
    expect(adaptersIn(project)).toEqual(adapters);
    for (const name of Object.keys(files).filter((each) => each.endsWith('js'))) {
      expect(project.read(name)).toContain('of fromCursor(cursor)');
      expect(project.output(name)).toBe(PRINTED);
    }
    expect((await migrate({ cwd: project.dir })).changes).toEqual([]);
  });

  test.each([
    ['dependencies', {}],
    ['peerDependencies', {}],
    ['devDependencies', { adapter: 'package' }],
  ])('from the package, in %s', async (list, options) => {
    const files = { 'package.json': { [list]: { seqfuse: '*' } }, 'a.mjs': LOOP, 'b.cjs': LOOP };
    const project = await migrated(files, options, ['seqfuse']);
    expect(project.read('a.mjs')).toContain("import { fromCursor } from 'seqfuse';");
    expect(project.read('b.cjs')).toContain("const { fromCursor } = require('seqfuse');");
    expect([project.output('a.mjs'), project.output('b.cjs')]).toEqual([PRINTED, PRINTED]);
  });

  test('inline, when asked', async () => {
    const project = await migrated({ 'a.mjs': LOOP }, { adapter: 'inline' });
    expect(filesIn(project.dir)).toEqual(['a.mjs']);
    expect(project.output('a.mjs')).toBe(PRINTED);
  });

  test("a file of that name that is somebody else's stays as it is", async () => {
    const project = await migrated({
      ...MODULE,
      'a.js': ESM,
      'seqfuse-adapters.js': 'export const mine = 1;',
    });
    expect(project.read('seqfuse-adapters.js')).toBe('export const mine = 1;');
    expect(project.output('a.js')).toBe(PRINTED);
  });
});

const READING = `export async function all(reader) {
  for (;;) {
    const { done, value } = await reader.read();
    if (done) break;
    console.log(value);
  }
}
`;
const bothRules = { rules: [...rules, 'manual-iterator-loop'] };
const functionsIn = (text) => text.match(/(?<=function )from\w+/g);

test('a new file has only what is used, and the same text in whatever order it grew', async () => {
  const files = { ...MODULE, 'a.js': ESM, 'b.js': READING };
  const project = await migrated(files, { ...bothRules, paths: ['b.js'] });
  expect(functionsIn(project.read('seqfuse-adapters.js'))).toEqual(['fromReader']);
  await migrate({ cwd: project.dir, rules });
  expect(project.read('seqfuse-adapters.js')).toBe(
    (await migrated(files, bothRules)).read('seqfuse-adapters.js'),
  );
});

test.each(['ts', 'js'])('a file with one adapter has about 30 lines in %s', (language) => {
  for (const name of ADAPTER_NAMES)
    expect(
      adapterModuleText({ language, format: 'esm' }, [name]).split('\n').length,
      name,
    ).toBeLessThanOrEqual(30);
});

test('shards in separate checkouts write the same file, though they need different adapters', async () => {
  const files = { ...MODULE, 'a.js': ESM, 'b.js': READING, 'c.js': ESM, 'd.js': READING, 'e.js': ESM };
  const texts = new Set([(await migrated(files, bothRules)).read('seqfuse-adapters.js')]);
  for (const shard of ['1/4', '2/4', '3/4', '4/4']) {
    const { changes } = await migrate({ cwd: makeProject(files).dir, ...bothRules, shard, dry: true });
    if (changes.length > 0) texts.add(changes[0].after);
  }
  expect(texts.size).toBe(1);
});

test('a run keeps the adapters that another one added meanwhile', async () => {
  const project = makeProject({ ...MODULE, 'a.js': ESM, 'b.js': READING });
  const confirm = () => migrate({ cwd: project.dir, ...bothRules, paths: ['b.js'] }).then(Boolean);
  expect(await migrate({ cwd: project.dir, rules, confirm })).toMatchObject({ errors: [] });
  expect(functionsIn(project.read('seqfuse-adapters.js'))).toEqual(['fromCursor', 'fromReader']);
});

test.each([
  [{ 'src/a.js': 'export {};', 'test/b.js': ESM }, { 'test/seqfuse-adapters.js': ['fromCursor'] }],
  [
    { 'src/a.js': ESM, 'spec/b.js': ESM, 'src/a.test.js': ESM },
    { 'src/seqfuse-adapters.js': ['fromCursor'] },
  ],
  [
    { 'src/a.js': ESM, 'test/b.js': READING, 'src/a.test.js': READING },
    { 'src/seqfuse-adapters.js': ['fromCursor'], 'test/seqfuse-adapters.js': ['fromReader'] },
  ],
])('an adapter that only tests use stays among them %#', async (files, expected) => {
  const project = await migrated({ 'package.json': { type: 'module', files: ['src'] }, ...files }, bothRules);
  const written = adaptersIn(project).map((name) => [name, functionsIn(project.read(name))]);
  expect(Object.fromEntries(written)).toEqual(expected);
});

test.each([
  [3, 0],
  [4, 1],
])('with %i copies, the summary says %i time(s) how to share one', async (copies, times) => {
  const names = [...'abcd'].slice(0, copies);
  const { dir } = makeProject(
    Object.fromEntries(
      names.flatMap((name) => [
        [`${name}/package.json`, {}],
        [`${name}/a.js`, COMMONJS],
      ]),
    ),
  );
  const summary = migrationSummary(await migrate({ cwd: dir, rules, dry: true }), true, 5);
  expect(summary.split('--adapter package').length - 1).toBe(times);
});

test('separate runs and shards end where one run does', async () => {
  const files = { ...MODULE, 'src/x/a.js': ESM, 'src/y/b.js': ESM, 'src/y/z/c.js': ESM, 'main.js': ESM };
  const contents = (project) => filesIn(project.dir).map((name) => [name, project.read(name)]);
  const whole = contents(await migrated(files));
  for (const steps of [
    [{ paths: ['src/y/z'] }, { paths: ['main.js'] }, {}],
    [{ shard: '2/2' }, { shard: '1/2' }],
  ]) {
    const project = makeProject(files);
    for (const step of steps) await migrate({ cwd: project.dir, rules, ...step });
    expect(contents(project)).toEqual(whole);
  }
});

test.each([
  ['follows the file', { moduleResolution: 'bundler' }, "import './b.js';\n", './seqfuse-adapters.js'],
  [
    'follows the file',
    { allowImportingTsExtensions: true, noEmit: true },
    "import './b.ts';\n",
    './seqfuse-adapters.ts',
  ],
  ['follows the file', { module: 'esnext' }, "import './b';\n", './seqfuse-adapters'],
  ['suits a bundler', { module: 'esnext', noEmit: true }, '', './seqfuse-adapters'],
  ['suits a browser', { module: 'esnext' }, '', './seqfuse-adapters.js'],
])('the ending of the import %s', async (_, compilerOptions, imports, specifier) => {
  const project = makeProject({ 'tsconfig.json': { compilerOptions }, 'a.ts': imports + ESM, 'b.ts': '' });
  const [{ fix }] = (await check({ cwd: project.dir, rules })).findings;
  expect(applyEdits(imports + ESM, fix.edits)).toContain(`from '${specifier}';`);
});

const TYPE_MODULE = { type: 'module' };
const NODE_NEXT = { module: 'nodenext' };
test.each([
  [
    'no tsconfig',
    { ...TYPE_MODULE, scripts: { start: 'node a.ts' } },
    undefined,
    '',
    './seqfuse-adapters.ts',
  ],
  ['no tsconfig, and Babel', { babel: {} }, undefined, '', './seqfuse-adapters'],
  ['no sign of how it runs', TYPE_MODULE, undefined, '', 'inline'],
  [
    'rewritten endings',
    TYPE_MODULE,
    { ...NODE_NEXT, rewriteRelativeImportExtensions: true },
    '',
    './seqfuse-adapters.ts',
  ],
  ['an import of real JavaScript', { babel: {} }, undefined, "import './old.js';", './seqfuse-adapters'],
  ['a dot in a name', { babel: {} }, { module: 'esnext' }, "import './b.service';", './seqfuse-adapters'],
  ['tsc and Node, which disagree', TYPE_MODULE, { ...NODE_NEXT, noEmit: true }, '', 'inline'],
  [
    'a script that strips types',
    { ...TYPE_MODULE, scripts: { start: 'node a.ts' } },
    NODE_NEXT,
    '',
    'inline',
  ],
  [
    'a script with a loader',
    { ...TYPE_MODULE, scripts: { start: 'node --import tsx a.ts' } },
    NODE_NEXT,
    '',
    './seqfuse-adapters.js',
  ],
  ['CommonJS that is only stripped', {}, { ...NODE_NEXT, noEmit: true }, "require('./old.js');", 'inline'],
])('TypeScript with %s', async (_, manifest, compilerOptions, head, source) => {
  const project = makeProject({
    'package.json': manifest,
    ...(compilerOptions && { 'tsconfig.json': { compilerOptions } }),
    'a.ts': head + (head.startsWith('require') ? LOOP : ESM),
    'b.service.ts': '',
    'old.js': '',
  });
  const [{ fix }] = (await check({ cwd: project.dir, rules })).findings;
  expect(/ from '(.*)'/.exec(fix.adapters.edits[0].text)?.[1] ?? 'inline').toBe(source);
});

test('JavaScript beside TypeScript gets a .js file of its own, which a later run finds', async () => {
  const project = await migrated({
    ...MODULE,
    'tsconfig.json': { compilerOptions: { module: 'nodenext', lib: ['es2022'], types: [] } },
    'src/a.ts': 'export {};\n' + drain('a', ': any'),
    'src/b.js': ESM,
  });
  project.write('src/deep/c.js', ESM);
  await migrate({ cwd: project.dir, rules });
  expect(adaptersIn(project)).toEqual(['src/seqfuse-adapters.ts', 'src/seqfuse-esm/seqfuse-adapters.js']);
  expect([project.output('src/b.js'), project.output('src/deep/c.js')]).toEqual([PRINTED, PRINTED]);
});

describe('an Apps Script project', () => {
  const scripts = { 'a.gs': drain('first'), 'b.gs': drain('second'), 'lib/c.js': drain('third') };
  const copies = (project) =>
    Object.keys(scripts).filter((name) => project.read(name).includes('function fromCursor'));

  test('has one copy, across runs', async () => {
    const project = await migrated({ 'appsscript.json': {}, ...scripts }, { paths: ['b.gs'] });
    await migrate({ cwd: project.dir, rules });
    expect(copies(project)).toEqual(['b.gs']);

    const printed = [];
    const code = Object.keys(scripts).map(project.read).join('\n');
    const cursor = (items) => ({ hasNext: () => items.length > 0, next: () => items.shift() });
    const globals = { cursor, console: { log: (item) => printed.push(item) } };
    runInNewContext(`${code}; first(cursor([1])); third(cursor([2, 3]))`, globals);
    expect(printed).toEqual([1, 2, 3]);
  });

  test('has it in a file that was really written', async () => {
    const project = makeProject({ 'appsscript.json': {}, ...scripts });
    await migrate({ cwd: project.dir, rules, confirm: ({ file }) => file !== 'a.gs' });
    expect(copies(project)).toEqual(['b.gs']);
  });

  test('gives a file that loops on loading its own', async () => {
    const project = await migrated({ 'appsscript.json': {}, 'a.gs': drain('first'), 'b.gs': LOOP });
    expect(project.read('b.gs')).toContain('function fromCursor');
  });

  test('gives a documented sample its own', async () => {
    const sample = `// [START b]\n${drain('second')}// [END b]\n`;
    const project = await migrated({ 'appsscript.json': {}, 'a.gs': sample, 'b.gs': sample });
    for (const name of ['a.gs', 'b.gs'])
      expect(project.read(name).match(/function fromCursor\(|\[END/g)).toEqual([
        'function fromCursor(',
        '[END',
      ]);
  });

  test('is known by its manifest', async () => {
    expect(copies(await migrated(scripts))).toEqual(Object.keys(scripts));
  });
});

test('an import of the package passes the type check before the package is installed', async () => {
  const compilerOptions = { module: 'nodenext', strict: true, lib: ['es2022'], types: [] };
  const project = await migrated({
    'package.json': { type: 'module', dependencies: { seqfuse: '*' } },
    'tsconfig.json': { compilerOptions },
    'a.ts': ESM,
  });
  expect(project.read('a.ts')).toContain("from 'seqfuse'");
});

describe('the adapter is committed along with the file that needs it', () => {
  test.each([
    ['/*.js\n/*.cjs', ['tools/seqfuse-adapters.js']],
    ['*.js\n!a.js', ['seqfuse-adapters.cjs']],
    ['*\n!*/\n!a.js\n!package.json', []],
  ])('where git ignores %j', async (ignored, adapters) => {
    const project = makeProject({ 'package.json': {}, '.gitignore': ignored, 'tools/a.js': COMMONJS });
    commitAll(project.dir);
    await migrate({ cwd: project.dir, rules });
    expect(adaptersIn(project)).toEqual(adapters);
    expect(project.read('tools/a.js')).toContain('of fromCursor(cursor)');
    expect(project.output('tools/a.js')).toBe(PRINTED);
  });

  test('or neither is, in a folder that git ignores', async () => {
    const project = makeProject({
      '.gitignore': 'scratch',
      'scratch/package.json': {},
      'scratch/a.js': COMMONJS,
    });
    commitAll(project.dir);
    await migrate({ cwd: project.path('scratch'), rules });
    expect(adaptersIn(project)).toEqual(['scratch/seqfuse-adapters.js']);
  });

  test('in a repository inside the package', async () => {
    const project = makeProject({ ...MODULE, 'shared/a.js': ESM });
    commitAll(project.path('shared'));
    await migrate({ cwd: project.dir, rules });
    expect(adaptersIn(project)).toEqual(['shared/seqfuse-adapters.js']);
  });
});

test('the ES5 runtime of Apps Script keeps its loops', async () => {
  const project = makeProject({
    'appsscript.json': { runtimeVersion: 'DEPRECATED_ES5' },
    'a.gs': drain('a'),
  });
  expect(await migrate({ cwd: project.dir, rules })).toMatchObject({
    changes: [],
    left: [{ refusal: expect.stringContaining('runtimeVersion') }],
  });
});
