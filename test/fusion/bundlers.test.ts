import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { makeProject, packagePath } from '../support/project.ts';

const source = (annotation) => `import { Seq } from 'seqfuse';

const squares = (numbers${annotation}) => Seq.from(numbers).map((n) => n * n).sum();
console.log(squares([1, 2, 3]));
try {
  Seq.of('boom').forEach((word) => {
    throw new Error(word);
  });
} catch (error) {
  console.log(/main\\.\\w+:\\d+/.exec(error.stack)[0]);
}
`;

const webpackLike = (name) => `import bundle from '${name}';
  bundle({ mode: 'production', target: 'node', entry, devtool: 'source-map', optimization: { minimize: false }, plugins,
    module: { rules: [{ test: /built/, extractSourceMap: true }] },
    output: { filename: 'out.cjs', path: process.cwd() } }, (error, stats) => {
      if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
    });`;
const rollupLike = (name) => `import { ${name} } from '${name}';
  await (await ${name}({ input: entry, plugins, external: ['seqfuse'] })).write({ file: 'out.cjs', format: 'cjs', sourcemap: true });`;

/** Each bundles `entry` with `plugins` into out.cjs. Those that read TypeScript by themselves are given it. */
const BUNDLERS = {
  vite: {
    entry: 'main.ts',
    script: `import { build } from 'vite';
      await build({ plugins, logLevel: 'error', build: { ssr: entry, outDir: '.', emptyOutDir: false, sourcemap: true,
        rollupOptions: { output: { format: 'cjs', entryFileNames: 'out.cjs' } } } });`,
  },
  rollup: { entry: 'main.js', script: rollupLike('rollup') },
  rolldown: { entry: 'main.ts', script: rollupLike('rolldown') },
  esbuild: {
    entry: 'main.ts',
    script: `import { build } from 'esbuild';
      await build({ entryPoints: [entry], bundle: true, platform: 'node', sourcemap: true, outfile: 'out.cjs', plugins });`,
  },
  webpack: { entry: 'main.js', script: webpackLike('webpack') },
  rspack: { entry: 'main.js', script: webpackLike('@rspack/core'), installed: '@rspack/core' },
};

function build(name, files, entry, options = '', configured = (script) => script) {
  const { script, installed = name } = BUNDLERS[name];
  const preamble = `import seqfuse from 'seqfuse/${name}';\nconst plugins = [seqfuse(${options})], entry = './${entry}';\n`;
  const project = makeProject(
    { ...files, 'package.json': { type: 'module' }, 'build.js': preamble + configured(script) },
    { links: ['seqfuse', installed] },
  );
  return { project, ...project.node(['build.js']) };
}

describe.each(Object.keys(BUNDLERS))('%s', (name) => {
  const { entry } = BUNDLERS[name];

  test("fuses, explains, and maps an error to the user's line", () => {
    const text = source(entry.endsWith('.ts') ? ': number[]' : '');
    const { project, status, stderr } = build(name, { [entry]: text }, entry, '{ explain: true }');
    expect(stderr).toMatch(
      new RegExp(
        `^${entry}:3:\\d+ fused as one loop\n${entry}:6:3 fused as one loop\nseqfuse fused 2 of 2 chains in 1 file.\n$`,
      ),
    );
    expect(status).toBe(0);
    expect(project.read('out.cjs')).not.toMatch(/AlreadyConsumed|require\(.seqfuse/);
    expect(project.output('--enable-source-maps', 'out.cjs')).toBe(`14\n${entry}:7`);
  });

  test('follows Seq through a barrel, which still runs, and leaves the runtime out', () => {
    const files = {
      [entry]: `import { Seq } from './lib/index.js';\nconsole.log(Seq.range(4).sum());`,
      'lib/index.js': `export * from './sequences.js';\nconsole.log('barrel');`,
      'lib/sequences.js': `export { Seq } from 'seqfuse';`,
    };
    const pure = (script) =>
      script.replace(
        `external: ['seqfuse']`,
        `external: ['seqfuse'], treeshake: { moduleSideEffects: 'no-external' }`,
      );
    const { project, status, stderr } = build(name, files, entry, '{ strict: true, types: false }', pure);
    expect(status, stderr).toBe(0);
    expect(project.read('out.cjs')).not.toMatch(/AlreadyConsumed|require\(.seqfuse/);
    expect(project.output('out.cjs')).toBe('barrel\n6');
  });
});

test.each(['esbuild', 'webpack'])('%s leads the map through one that came with the file', (name) => {
  const { outputText } = ts.transpileModule(`type Padding = 1;\n\n${source(': number[]')}`, {
    fileName: 'main.ts',
    compilerOptions: { target: 'es2022', inlineSourceMap: true, inlineSources: true },
  });
  const { project, stderr } = build(name, { 'built.js': outputText }, 'built.js');
  expect(stderr).toBe('');
  expect(project.read('out.cjs')).not.toContain('AlreadyConsumed');
  expect(project.output('--enable-source-maps', 'out.cjs')).toBe('14\nmain.ts:9');
});

test('strict fails the build for an unfused chain', () => {
  const files = { 'main.js': `import { fromCursor } from 'seqfuse';\nconsole.log(fromCursor(rows));` };
  const { status, stderr } = build('rollup', files, 'main.js', '{ strict: true }');
  expect(stderr).toContain('main.js:2:13 not fused: it is passed on as a value');
  expect(status).toBe(1);
});

test('Vitest runs fused code, from a CommonJS config too', () => {
  const project = makeProject(
    {
      'vitest.config.cjs': `module.exports = { plugins: [require('seqfuse/vite')()], test: { globals: true } };`,
      'sum.test.ts': `import { Seq } from 'seqfuse';
        const sum = (numbers: number[]) => Seq.from(numbers).sum();
        test('sum', () => expect([sum([1, 2]), String(sum).includes('for (')]).toEqual([3, true]));`,
    },
    { links: ['seqfuse', 'vitest'] },
  );
  expect(project.output(packagePath('vitest', 'vitest.mjs'), 'run')).toMatch(/1 passed/);
});

test.each([
  ['vite', `import text from './chain.js?raw';`, (script) => script],
  [
    'rolldown',
    `import text from './chain.js';`,
    (script) => script.replace('external:', `moduleTypes: { '.js': 'text' }, external:`),
  ],
  [
    'webpack',
    `import text from './chain.js';`,
    (script) => script.replace('rules: [', `rules: [{ test: /chain/, type: 'asset/source' }, `),
  ],
  [
    'rspack',
    `import text from './chain.js';`,
    (script) => script.replace('rules: [', `rules: [{ test: /chain/, type: 'asset/source' }, `),
  ],
])('%s gives a file that is imported as text as it is written', (name, importing, configured) => {
  const files = { 'main.mjs': `${importing}\nconsole.log(text);`, 'chain.js': source('') };
  const { project, stderr } = build(name, files, 'main.mjs', '{ explain: true }', configured);
  expect(stderr).toBe('');
  expect(project.output('out.cjs')).toBe(source('').trimEnd());
});

test('Rollup runs it after a compiler that is listed later', () => {
  const compiler = `{ name: 'compiler', transform: (code) => ({ code: '\\n\\n' + code.replace('%', 'Seq.range(4).sum()'), map: null }) }`;
  const files = { 'main.js': `import { Seq } from 'seqfuse';\nconsole.log(Seq.of(1).sum(), %);` };
  const configured = (script) => `plugins.push(${compiler});\n${script}`;
  const { project, stderr } = build('rollup', files, 'main.js', '{ explain: true }', configured);
  expect(stderr).toContain('main.js:2:13 fused');
  expect(project.read('out.cjs')).not.toContain('seqfuse');
  expect(project.output('out.cjs')).toBe('1 6');
});

test('in Rspack, a loader that is to run before the compiler leaves TypeScript alone, and strict says so', () => {
  const rule = `{ test: /ts$/, use: ['builtin:swc-loader', { loader: 'seqfuse/loader', options: { strict: true } }] }, `;
  const configured = (script) => script.replace('plugins,', '').replace('rules: [', `rules: [${rule}`);
  const { status, stderr } = build('rspack', { 'main.ts': source('') }, 'main.ts', '', configured);
  expect(stderr).toContain("Give its rule `enforce: 'post'`");
  expect(status).toBe(1);
});
