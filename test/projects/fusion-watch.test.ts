// A module that was fused through a barrel is built again when the barrel changes.
import { expect, test } from 'vitest';
import { makeProject } from '../support/project.ts';

const OWN = 'export const Seq = { range: () => ({ sum: () => "own" }) };';

/** Each calls `built()` whenever it has written out.cjs. */
const WATCHERS = {
  rollup: `import { watch } from 'rollup';
    watch({ input: 'main.js', plugins, external: ['seqfuse'], output: { file: 'out.cjs', format: 'cjs' } })
      .on('event', ({ code }) => code === 'END' && built());`,
  rolldown: `import { watch } from 'rolldown';
    watch({ input: 'main.js', plugins, output: { file: 'out.cjs', format: 'cjs' } })
      .on('event', ({ code }) => code === 'END' && built());`,
  esbuild: `import { context } from 'esbuild';
    plugins.push({ name: 'done', setup: (build) => build.onEnd(built) });
    await (await context({ entryPoints: ['main.js'], bundle: true, outfile: 'out.cjs', plugins })).watch();`,
  webpack: webpackLike('webpack'),
  rspack: webpackLike('@rspack/core'),
};

function webpackLike(name) {
  return `import bundle from '${name}';
    const output = { filename: 'out.cjs', path: process.cwd() };
    bundle({ mode: 'development', devtool: false, entry: './main.js', plugins, output }).watch({}, built);`;
}

test.each(Object.keys(WATCHERS))('%s', (name) => {
  const project = makeProject(
    {
      'package.json': { type: 'module' },
      'main.js': `import { Seq } from './lib.js';\nconsole.log(Seq.range(4).sum());`,
      'lib.js': `export * from './sequences.js';`,
      'sequences.js': `export { Seq } from 'seqfuse';`,
      'watch.js': `import { execFileSync } from 'node:child_process';
        import { writeFileSync } from 'node:fs';
        import seqfuse from 'seqfuse/${name}';
        const plugins = [seqfuse({ explain: true, types: false })];
        let editing;
        function built() {
          const printed = execFileSync(process.execPath, ['out.cjs'], { encoding: 'utf8' });
          process.stdout.write(printed);
          if (printed === 'own\\n') process.exit();
          // A watcher may start a while after its first build.
          editing ??= setInterval(() => writeFileSync('sequences.js', ${JSON.stringify(OWN)}), 2000);
        }
        ${WATCHERS[name]}`,
    },
    { links: ['seqfuse', name === 'rspack' ? '@rspack/core' : name] },
  );
  const { stdout, stderr } = project.node(['watch.js'], { timeout: 60_000 });
  expect(stderr).toContain('main.js:2:13 fused as one loop');
  expect(stdout).toMatch(/^(6\n)+own\n$/);
});
