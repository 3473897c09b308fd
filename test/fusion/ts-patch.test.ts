import { cpSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { makeProject, packagePath, ROOT } from '../support/project.ts';
import { COMPILERS, IMPORT, load, transpile } from './support/hosts.ts';

const FILES = {
  'src/scale.ts': `export let factor = 2;\nexport const enum Unit { Dozen = 12 }\nexport const bump = () => { factor++; };\n`,
  'src/stats.ts': `import { Seq, fromCursor, type Cursor } from 'seqfuse';
import { bump, factor, Unit } from './scale.js';

export const limit = 3;
export const total = Seq.range(10).take(limit).tap(bump).map((n) => n * factor + Unit.Dozen).sum();

export function drain(rows: Cursor<string>): string[] {
  const all = [];
  for (const row of fromCursor(rows)) all.push(row);
  return all;
}

export function fail(words: string[]) {
  return Seq.from(words)
    .map((word) => {
      throw new Error(word);
    })
    .count();
}
`,
  'src/main.ts': `import { drain, fail, total } from './stats.js';
const left = ['a', 'b'];
console.log(total, drain({ hasNext: () => left.length > 0, next: () => left.shift()! }).join());
try { fail(['boom']); } catch (error) { console.log(/stats\\.\\w+:\\d+:\\d+/.exec((error as Error).stack!)![0]); }
`,
};
const OUTPUT = '50 a,b\nstats.ts:16:13';

function projectWith(typescript, type, compilerOptions, plugin = {}) {
  const project = makeProject(
    {
      ...FILES,
      'package.json': { type },
      'tsconfig.json': {
        compilerOptions: {
          strict: true,
          module: 'nodenext',
          lib: ['es2018', 'dom'],
          types: [],
          skipLibCheck: true,
          rootDir: 'src',
          outDir: 'dist',
          declaration: true,
          sourceMap: true,
          plugins: [{ transform: 'seqfuse/transformer', ...plugin }],
          ...compilerOptions,
        },
      },
    },
    { links: ['seqfuse'] },
  );
  // Copies, because ts-patch follows links and takes the `typescript` that is installed beside it.
  cpSync(packagePath('ts-patch'), project.path('node_modules/ts-patch'), { recursive: true });
  cpSync(packagePath(typescript), project.path('node_modules/typescript'), { recursive: true });
  const env = {
    ...process.env,
    NODE_PATH: packagePath('.'),
    TSP_CACHE_DIR: `${ROOT}/.cache/ts-patch/${typescript}`,
  };
  return {
    ...project,
    tspc: (...args) => project.node(['node_modules/ts-patch/bin/tspc.js', ...args], { env }),
    tsc: (...args) => project.node(['node_modules/typescript/bin/tsc', ...args]),
    run: () => project.output('--enable-source-maps', 'dist/main.js'),
  };
}

describe.each([
  ['typescript', /^Version 6\./],
  ['typescript-5', /^Version 5\.9\./],
])('tspc with %s', (typescript, version) => {
  test('CommonJS for ES2015, with the declarations that tsc writes', () => {
    const project = projectWith(typescript, 'commonjs', { target: 'es2015' });
    expect(project.tspc('--version').stdout).toMatch(version);
    expect(project.tspc()).toMatchObject({ status: 0, stdout: '', stderr: '' });
    expect(project.read('dist/stats.js')).not.toContain('seqfuse');
    expect(project.run()).toBe(OUTPUT);

    expect(project.tsc('--outDir', 'plain').status).toBe(0);
    expect(project.read('dist/stats.d.ts')).toBe(project.read('plain/stats.d.ts'));
    expect(project.output('--enable-source-maps', 'plain/main.js')).toBe(OUTPUT);
  });

  test('ESM with verbatimModuleSyntax and isolatedModules, built incrementally, with the errors that tsc gives', () => {
    const options = {
      target: 'esnext',
      verbatimModuleSyntax: true,
      isolatedModules: true,
      incremental: true,
    };
    const project = projectWith(typescript, 'module', options, { explain: true });
    expect(project.tspc()).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('src/stats.ts:5:22 fused'),
    });
    expect(project.run()).toBe(OUTPUT);

    project.write('src/stats.ts', FILES['src/stats.ts'].replace('n * factor', 'n.size ?? 1'));
    const { stdout } = project.tspc();
    expect(stdout).toContain("Property 'size' does not exist on type 'number'");
    expect(stdout).toBe(project.tsc('--noEmit', '--incremental', 'false').stdout);
    expect(project.read('dist/stats.js')).not.toContain('seqfuse');
    expect(project.run()).toMatch(/^39 /);
  });
});

test('strict makes an unfused chain a build error, in each incremental build until it is mended', () => {
  const project = projectWith(
    'typescript',
    'module',
    { incremental: true, declaration: false },
    { strict: true },
  );
  project.write(
    'src/kept.ts',
    `import { Seq } from 'seqfuse';\nexport const kept = /* seqfuse-no-fuse */ Seq.of(1).sum();\n`,
  );
  for (const { status, stdout } of [project.tspc('-b'), project.tspc('-b')]) {
    expect(stdout).toMatch(/kept\.ts\(2,43\): error.*it is marked/);
    expect(status).not.toBe(0);
  }
  project.write('src/kept.ts', 'export {};');
  expect(project.tspc('-b')).toMatchObject({ status: 0, stdout: '' });
});

test('below ES2015 nothing is fused', () => {
  const source = `${IMPORT}\nexport const all = Seq.range(2).map((x) => () => x).toArray().map((f) => f());`;
  const code = transpile(source, { ...COMPILERS[1].options, target: 'es5' });
  expect(code).toContain('Seq.range');
  expect(load(code).all).toEqual([0, 1]);
});
