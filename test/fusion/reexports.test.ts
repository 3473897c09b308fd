// `Seq` and the adapters through a barrel. bundlers.test.ts has each bundler's own resolver and watcher.
import ts from 'typescript';
import { expect, test } from 'vitest';
import { fuse } from '../../api/index.ts';
import transformer from '../../transforms/hosts/ts-patch/index.ts';
import { makeProject } from '../support/project.ts';

const MAIN = `import { Seq } from './barrel.js';\nconsole.log(Seq.range(4).sum());`;
const OWN = 'export const Seq = { range: () => ({ sum: () => "own" }) };';

async function isProved(files) {
  const { dir } = makeProject({ 'main.js': MAIN, ...files });
  const { changes, errors } = await fuse({ cwd: dir, paths: ['main.js'], types: false });
  expect(errors).toEqual([]);
  return changes.length > 0;
}

test.each([
  { 'barrel.js': `export { Seq } from 'seqfuse';` },
  { 'barrel.js': `import { Seq as S } from 'seqfuse'; export { S as Seq };` },
  {
    'barrel.js': `export * from './a.js'; export * from './b.js';`,
    'a.js': `export * from './barrel.js';`,
    'b.js': `export * from 'seqfuse';`,
  },
  { 'barrel.js': `export * from './own.js'; export { Seq } from 'seqfuse';`, 'own.js': OWN },
  {
    'barrel.js': `export * from 'seqfuse';`,
    'main.js': `import * as lib from './barrel.js'; lib.Seq.range(4).sum();`,
  },
  {
    'barrel.js': `export * from './seqfuse-adapters.js';`,
    'seqfuse-adapters.js': 'export function fromCursor() {}',
    'main.js': `import { fromCursor as read } from './barrel.js'; for (const row of read(rows)) use(row);`,
  },
])('is proved: %j', async (files) => expect(await isProved(files)).toBe(true));

test.each([
  { 'barrel.js': OWN },
  { 'barrel.js': `if (false) { var Seq = require('seqfuse').Seq; } export { Seq };` },
  { 'barrel.js': `export * from 'seqfuse'; ${OWN}` },
  { 'barrel.js': `export * from 'seqfuse'; var Seq; export var Seq = {};` },
  { 'barrel.js': `export * from 'seqfuse';`, 'main.js': `require('./barrel.js').Seq.range(4).sum();` },
  { 'barrel.js': `export * from 'seqfuse'; export * as Seq from './own.js';`, 'own.js': OWN },
  { 'barrel.js': `export * from 'seqfuse'; const own = {}; export { own as Seq };` },
  { 'barrel.js': `export * from './own.js'; export * from 'seqfuse';`, 'own.js': OWN },
  { 'barrel.js': `export * from './own.cjs'; export * from 'seqfuse';`, 'own.cjs': 'exports.Seq = {};' },
  { 'barrel.js': `export * from 'immutable'; export * from 'seqfuse';` },
  { 'barrel.js': `export { AlreadyConsumedError as Seq } from 'seqfuse';` },
  {
    'barrel.js': `let { Seq } = await import('seqfuse'); export { Seq }; export const swap = (other) => (Seq = other);`,
  },
  { 'barrel.js': `exports.Seq = require('seqfuse').Seq;` },
  { 'barrel.js': `export { Seq } from './barrel.js';` },
  { 'barrel.js': `export { Seq } from 'seqfuse'; <<<` },
  {},
])('is not proved: %j', async (files) => expect(await isProved(files)).toBe(false));

const EFFECTS = {
  'package.json': { type: 'module' },
  'first.ts': `console.log('first');`,
  'barrel.ts': `export { Seq } from 'seqfuse'; export type Total = number; console.log('barrel');`,
  'last.ts': `console.log('last');`,
  'main.ts': `import './first.js';
    import { Seq, Total } from './barrel.js';
    import './last.js';
    const total: Total = Seq.range(4).sum();
    console.log(total);`,
};

test('the barrel still runs in its turn, after a compiler that drops unused imports', async () => {
  const project = makeProject(EFFECTS, { links: ['seqfuse'] });
  await fuse({ cwd: project.dir, paths: ['.'], write: true, types: false });
  for (const name of ['first', 'barrel', 'last', 'main'])
    project.write(
      `${name}.js`,
      ts.transpile(project.read(`${name}.ts`), { module: 'esnext', target: 'es2022' }),
    );
  expect(project.read('main.js')).not.toContain('Seq');
  expect(project.output('main.js')).toBe('first\nbarrel\nlast\n6');
});

test.each([
  `import lib = require('./barrel.js'); lib.Seq.range(4).sum();`,
  `import { Seq } from 'seqfuse';
   import { price } from './barrel.js';
   export function total() { let rows = Seq.of(1).map((row) => price(row)); rows = Seq.of(2); return rows.sum(); }`,
])('a module is still loaded once fusion has removed its last use: %s', async (main) => {
  const project = makeProject({ 'barrel.ts': `export * from 'seqfuse';`, 'main.ts': main });
  await fuse({ cwd: project.dir, paths: ['main.ts'], write: true, types: false });
  const compiled = ts.transpile(project.read('main.ts'), { module: 'commonjs', target: 'es2022' });
  expect(compiled).not.toMatch(/Seq\.|price/);
  expect(compiled).toMatch(/require\(.\.\/barrel\.js.\)/);
});

test.each([
  [{}, true],
  [{ watch: true }, false],
])('ts-patch with %o follows it: %s', (more, isFollowed) => {
  const project = makeProject(EFFECTS, { links: ['seqfuse'] });
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [], ...more };
  const program = ts.createProgram(
    ['main', 'first', 'last'].map((name) => project.path(`${name}.ts`)),
    options,
  );
  program.emit(undefined, undefined, undefined, false, {
    before: [transformer(program, { types: false }, { ts })],
  });
  expect(project.read('main.js').includes('Seq.range(4)')).toBe(!isFollowed);
  expect(project.output('main.js')).toBe('first\nbarrel\nlast\n6');
});
