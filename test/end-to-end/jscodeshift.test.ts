import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { migrate } from '../../api/index.ts';
import { COMMONJS, ESM, filesIn, LOOP, PRINTED } from '../support/programs.ts';
import { makeProject, packagePath, ROOT } from '../support/project.ts';

function jscodeshift(project, ...args) {
  const command = [
    packagePath('jscodeshift', 'bin/jscodeshift.js'),
    '-t',
    join(ROOT, 'dist/jscodeshift.cjs'),
  ];
  const env = { ...process.env, BABEL_DISABLE_CACHE: '1' };
  return project.node([...command, '--cpus=1', '--extensions=js,cjs,ts', ...args, 'src'], { env }).stdout;
}

const contents = ({ dir, path }) => filesIn(dir).map((name) => [name, readFileSync(path(name), 'latin1')]);

test('the real command gives the same files as migrate', async () => {
  const files = {
    'package.json': { type: 'module' },
    'src/a.js': `\ufeff${ESM.replaceAll('\n', '\r\n')}`,
    'src/b.cjs': COMMONJS,
    'src/script.js': LOOP,
    'src/bug.js': 'export function f(c) {\n\tfor (let x = c.next(); c.hasNext(); x = c.next()) use(x)\n}',
    'src/nested.js':
      'export function f(a) {\n  while (a.hasNext()) {\n    const b = a.next();\n    while (b.hasNext()) use(b.next());\n  }\n}\n',
    'src/typed/package.json': {},
    'src/typed/c.ts': ESM,
  };
  const [shifted, migrated] = [makeProject(files), makeProject(files)];
  expect(jscodeshift(shifted)).toMatch(/\b0 errors[^]*\b6 ok/);
  await migrate({ cwd: migrated.dir });
  expect(contents(shifted)).toEqual(contents(migrated));
  expect(shifted.output('src/a.js')).toBe(PRINTED);
});

test('workers that need different adapters write one file', async () => {
  const until = (call) => `export async function f(c) {\n  let x;\n  while ((x = ${call})) use(x);\n}\n`;
  const sources = [ESM, until('c.read()'), until('await c.read()')];
  const files = {
    'package.json': { type: 'module' },
    ...Object.fromEntries(sources.map((text, n) => [`src/${n}.js`, text])),
  };
  const [shifted, migrated] = [makeProject(files), makeProject(files)];
  expect(jscodeshift(shifted, '--cpus=3')).toMatch(/\b0 errors[^]*\b3 ok/);
  await migrate({ cwd: migrated.dir });
  expect(contents(shifted)).toEqual(contents(migrated));
});

test('--dry writes no adapter, and text that jscodeshift would spoil is refused', () => {
  const project = makeProject({ 'src/a.js': ESM, 'src/latin.js': Buffer.from(`// é\n${ESM}`, 'latin1') });
  const before = contents(project);
  expect(jscodeshift(project, '--dry')).toMatch(/cannot keep windows-1252 text[^]*\b1 errors[^]*\b1 ok/);
  expect(contents(project)).toEqual(before);
});

test('the project setting may name a folder, and must name something', () => {
  const project = makeProject({
    'package.json': { type: 'module', seqfuse: { project: 'config' } },
    'config/tsconfig.json': { compilerOptions: { target: 'es5' }, include: ['../src'] },
    'src/a.ts': ESM,
  });
  expect(jscodeshift(project)).toMatch(/the project compiles to ES5[^]*\b0 errors/);
  project.write('package.json', { type: 'module', seqfuse: { project: 'missing' } });
  expect(jscodeshift(project)).toMatch(/missing: no such tsconfig[^]*\b1 errors/);
});
