// The package as a stranger gets it. These install from the registry, so `npm run test:install` runs them apart.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { makeProject, packagePath, ROOT } from '../support/project.ts';

// Without what `npm run` adds, so that nothing is found in this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)|^NODE_PATH$/.test(name),
  ),
);
env.PATH = env.PATH.split(':')
  .filter((folder) => !folder.endsWith('node_modules/.bin'))
  .join(':');

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  if (status !== 0)
    throw new Error(`${command} ${args.join(' ')} exited with ${status}:\n${stdout}${stderr}`);
  return stdout.trim();
}

const install = ({ dir }, ...specs) =>
  run(dir, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...specs);
const npx = ({ dir }, ...args) => run(dir, 'npx', '--no', '--', ...args);
const pinned = (name) =>
  `${name}@${JSON.parse(readFileSync(packagePath(name, 'package.json'), 'utf8')).version}`;

const LOOP = `const left = ['A', 'B', 'C'];
const rows = { hasNext: () => left.length > 0, next: () => left.shift() };
while (rows.hasNext()) {
  const row = rows.next();
  console.log(row);
}
`;
const PROGRAM = `import { Seq } from 'seqfuse';\n\n${LOOP}console.log(Seq.range(4).map((n) => n * n).sum());\n`;
const PRINTS = 'A\nB\nC\n14';
const tsconfig = (more) => ({
  compilerOptions: {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    rootDir: 'src',
    outDir: 'dist',
    ...more,
  },
  include: ['src'],
});

let folder, tarball, packed;
beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'seqfuse-pack-'));
  const listing = run(ROOT, 'npm', 'pack', '--json', '--ignore-scripts', '--pack-destination', folder);
  [packed] = Object.values(JSON.parse(listing));
  tarball = join(folder, packed.filename);
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

describe('the tarball', () => {
  test('holds the build and the manual, and nothing else', () => {
    const tops = new Set(packed.files.map(({ path }) => path.split('/')[0]));
    expect([...tops].sort()).toEqual([
      'CONTRIBUTING.md',
      'LICENSE',
      'README.md',
      'dist',
      'docs',
      'package.json',
    ]);
  });

  test('passes publint and attw', () => {
    expect(npx({ dir: ROOT }, 'publint', '--strict', tarball)).toContain('All good');
    expect(npx({ dir: ROOT }, 'attw', tarball)).toContain('No problems found');
  });

  test('migrates a project that has nothing installed, through npx', () => {
    const project = makeProject({ 'package.json': { type: 'module' }, 'main.js': LOOP });
    run(project.dir, 'npx', '--yes', '--prefer-offline', '--package', tarball, 'seqfuse', 'migrate');
    expect(project.read('main.js')).toContain('for (const row of fromCursor(rows))');
    expect(project.output('main.js')).toBe('A\nB\nC');
  });

  test('leaves TypeScript 7 in place, and fuses what it writes', () => {
    const project = makeProject({
      'package.json': { type: 'module' },
      'tsconfig.json': tsconfig(),
      'src/main.ts': PROGRAM,
    });
    install(project, 'typescript@7');
    install(project, tarball);
    expect(npx(project, 'tsc', '--version')).toMatch(/^Version 7\./);
    npx(project, 'seqfuse', 'migrate');
    expect(project.read('src/main.ts')).toContain('fromCursor(rows)');
    npx(project, 'tsc');
    npx(project, 'seqfuse', 'fuse', 'dist', '--write', '--strict');
    expect(project.read('dist/main.js')).not.toContain('seqfuse');
    expect(project.output('dist/main.js')).toBe(PRINTS);
  });
});

test('it installs beside ESLint 8 and the presets of Babel 8, and runs in that ESLint', () => {
  const project = makeProject({
    'package.json': { type: 'module' },
    'eslint.config.js': `import seqfuse from 'seqfuse/eslint';\nexport default [seqfuse.configs.recommended];`,
    'main.js': LOOP,
  });
  install(project, 'eslint@8', '@babel/core@8', '@babel/preset-env@8', '@babel/preset-typescript@8');
  install(project, tarball);
  npx(project, 'eslint', '--fix', 'main.js');
  expect(project.read('main.js')).toContain('for (const row of fromCursor(rows))');
});

test('seqfuse-runtime brings no other package, and its types mix with those of seqfuse', () => {
  const name = run(ROOT, 'node', 'scripts/pack-runtime.js', '--silent', '--pack-destination', folder);
  const runtime = join(folder, name);
  expect(npx({ dir: ROOT }, 'publint', '--strict', runtime)).toContain('All good');
  expect(npx({ dir: ROOT }, 'attw', runtime)).toContain('No problems found');

  const project = makeProject({
    'package.json': { type: 'module' },
    'tsconfig.json': tsconfig(),
    'src/main.ts': `import * as whole from 'seqfuse';
      import * as alone from 'seqfuse-runtime';
      const one: whole.Seq<number> = alone.Seq.of(1);
      const two: alone.AsyncSeq<number> = whole.AsyncSeq.of(2);
      console.log(await two.concat(one).join(), Object.keys(whole).join() === Object.keys(alone).join());`,
  });
  install(project, runtime);
  expect(run(project.dir, 'npm', 'ls', '--all', '--parseable').split('\n')).toHaveLength(2);
  install(project, tarball);
  project.output(packagePath('typescript', 'bin/tsc'));
  expect(project.output('dist/main.js')).toBe('2,1 true');
});

test.each([
  ['the tarball', () => tarball],
  ['a git URL', () => `git+${pathToFileURL(ROOT)}`],
])('installed from %s, every host works in an ESM and a CommonJS project', (_, spec) => {
  const project = makeProject({ 'package.json': {} });
  install(project, spec(), ...['typescript', 'ts-patch', 'esbuild', 'eslint'].map(pinned));
  const manifest = JSON.parse(project.read('package.json'));

  for (const type of ['module', 'commonjs']) {
    const load = (name, from) =>
      type === 'module' ? `import ${name} from '${from}';` : `const ${name} = require('${from}');`;
    const exporting = type === 'module' ? 'export default' : 'module.exports =';
    project.write('package.json', { ...manifest, type });
    project.write(
      'tsconfig.json',
      tsconfig({ plugins: [{ transform: 'seqfuse/transformer', strict: true }] }),
    );
    project.write('src/main.ts', PROGRAM);

    expect(npx(project, 'seqfuse', 'migrate', 'src')).toContain('Rewrote 1 loop');
    npx(project, 'tspc');
    project.write(
      'bundle.js',
      `${load('esbuild', 'esbuild')} ${load('seqfuse', 'seqfuse/esbuild')}
      esbuild.build({ entryPoints: ['src/main.ts'], bundle: true, outfile: 'dist/bundle.js', plugins: [seqfuse()] });`,
    );
    project.output('bundle.js');
    for (const built of ['dist/main.js', 'dist/bundle.js']) {
      expect(project.read(built)).not.toMatch(/seqfuse|fromCursor/);
      expect(project.output(built)).toBe(PRINTS);
    }

    project.write(
      'eslint.config.js',
      `${load('seqfuse', 'seqfuse/eslint')}\n${exporting} [seqfuse.configs.recommended];`,
    );
    project.write('linted.js', LOOP);
    npx(project, 'eslint', '--fix', 'linted.js');
    expect(project.read('linted.js')).toContain('for (const row of fromCursor(rows))');
    expect(project.output('linted.js')).toBe('A\nB\nC');
  }

  // None of these needs its tool to be installed, or an ES module to be required.
  const hosts = ['vite', 'rollup', 'rolldown', 'webpack', 'rspack', 'bun', 'loader', 'babel'];
  const kinds = `${JSON.stringify(hosts)}.map((host) => typeof require('seqfuse/' + host)).join()`;
  expect(project.output('--no-experimental-require-module', '-p', kinds)).toBe(
    hosts.map(() => 'function').join(),
  );

  const loaded = project.output('-p', `require('seqfuse'); Object.keys(require.cache).join()`);
  expect(loaded).toBe(project.path('node_modules/seqfuse/dist/index.cjs'));
});
