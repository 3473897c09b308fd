// `seqfuse-runtime`, as `npm run pack:runtime` writes it, beside `seqfuse`.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { check, fuse, migrate } from '../../api/index.ts';
import { ESM, PRINTED } from '../support/programs.ts';
import { makeProject, ROOT } from '../support/project.ts';
import { findingsOf } from '../support/rules.ts';

let folder;
beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'seqfuse-pack-'));
  execFileSync(process.execPath, [
    join(ROOT, 'scripts/pack-runtime.js'),
    '--silent',
    '--pack-destination',
    folder,
  ]);
  execFileSync('tar', ['-xzf', readdirSync(folder)[0]], { cwd: folder });
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const MANIFEST = {
  type: 'module',
  dependencies: { 'seqfuse-runtime': '*' },
  devDependencies: { seqfuse: '*' },
};
const TSCONFIG = { compilerOptions: { allowJs: true, module: 'nodenext', lib: ['es2022'], types: [] } };

function projectWith(files, links = []) {
  const project = makeProject({ 'package.json': MANIFEST, 'tsconfig.json': TSCONFIG, ...files }, { links });
  cpSync(join(folder, 'package'), project.path('node_modules/seqfuse-runtime'), { recursive: true });
  return project;
}

test('migrate imports from it, and its chains are safe', async () => {
  const total = `function total() {
  let sum = 0;
  for (const n of [1, 2, 3]) {
    if (n > 1) sum += n * n;
  }
  return sum;
}
console.log(total());
export {};
`;
  const project = projectWith({ 'loop.js': ESM, 'total.js': total });
  await migrate({ cwd: project.dir, rules: ['manual-cursor-loop', 'loop-to-seq'], safeOnly: true });
  expect(project.read('loop.js')).toContain("import { fromCursor } from 'seqfuse-runtime'");
  expect(project.read('total.js')).toContain("import { Seq } from 'seqfuse-runtime'");
  expect([project.output('loop.js'), project.output('total.js')]).toEqual([PRINTED, '13']);
});

test('its types are known before it is installed', async () => {
  const { dir } = makeProject({
    'package.json': MANIFEST,
    'tsconfig.json': TSCONFIG,
    'main.ts': `declare const rows: { hasNext(): boolean; next(): string };\nwhile (rows.hasNext()) {\n  const row = rows.next();\n  row.trim();\n}\nexport {};\n`,
  });
  expect(await migrate({ cwd: dir })).toMatchObject({ dropped: [], changes: [{ file: 'main.ts' }] });
  expect((await check({ cwd: dir })).findings).toEqual([]);
});

test('the rules report what they report for seqfuse', () => {
  const program = (name) => `import { fromCursor, Seq } from '${name}';
export function report(cursor, other) {
  const rows = fromCursor(cursor);
  console.log([...rows], [...rows]);
  Seq.range(3).map((n) => console.log(n));
  return Seq.from([...fromCursor(other)]).sum();
}
export const lossy = (c) => Seq.iterate(c.next(), () => c.next()).takeWhile(() => c.hasNext());`;
  const found = (name) =>
    findingsOf(program(name), { path: 'main.js', types: false }).map(({ rule, line }) => `${line} ${rule}`);
  expect(found('seqfuse').length).toBeGreaterThan(2);
  expect(found('seqfuse-runtime')).toEqual(found('seqfuse'));
});

test('its chains fuse: imported, re-exported, and known by their type', async () => {
  const project = projectWith({
    'src/barrel.js': `export * from 'seqfuse-runtime';`,
    'src/store.js': `import { Seq } from 'seqfuse-runtime';\nexport const odds = () => Seq.range(6).filter((n) => n % 2);`,
    'src/main.js': `import { Seq } from './barrel.js';
import { odds } from './store.js';
console.log(Seq.range(4).map((n) => n * n).sum(), odds().map((n) => n * 10).join());`,
  });
  const { chains } = await fuse({ cwd: project.dir, paths: ['src'], write: true });
  expect(chains.map(({ file, fused }) => `${file} ${fused}`)).toEqual([
    'src/main.js true',
    'src/main.js true',
    'src/store.js true',
  ]);
  expect(project.output('src/main.js')).toBe('14 10,30,50');
});

test('values of the two packages mix, fused or not', async () => {
  const project = projectWith(
    {
      'src/library.js': `import { AsyncSeq, Seq } from 'seqfuse-runtime';
export const odds = () => Seq.range(6).filter((n) => n % 2);
export const feed = () => AsyncSeq.of(7, 8).map((n) => n + 1);
export const spent = Seq.from([1].values());
spent.count();`,
      'src/main.js': `import { AlreadyConsumedError, AsyncSeq, Seq } from 'seqfuse';
import { feed, odds, spent } from './library.js';
const both = Seq.of(0).concat(odds());
console.log(both.join(), both.join(), odds().zip(Seq.of('a', 'b')).join(), Seq.range(2).flatMap(odds).sum());
console.log(await AsyncSeq.from(odds()).concat(feed()).join());
console.log(await AsyncSeq.from(spent).count().catch((error) => error instanceof AlreadyConsumedError));`,
    },
    ['seqfuse'],
  );
  const printed = '0,1,3,5 0,1,3,5 1,a,3,b 18\n1,3,5,8,9\ntrue';
  expect(project.output('src/main.js')).toBe(printed);
  expect((await fuse({ cwd: project.dir, paths: ['src'], write: true })).changes).toHaveLength(2);
  expect(project.output('src/main.js')).toBe(printed);
});
