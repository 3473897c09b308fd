// Two applications whose chains cross files, through each kind of host.
import { cpSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { APPLICATIONS, chainsOf, folderOf, outputOf } from '../fusion/support/layered.ts';
import { packagePath, ROOT } from '../support/project.ts';
import { explained, installTools, toolProject } from './fusion/support.ts';

beforeAll(installTools);

const plugin = (name) =>
  `import seqfuse from 'seqfuse/${name}';\nconst plugins = [seqfuse({ explain: true })];`;

/** Each writes out/main.js. */
const HOSTS = {
  Vite: {
    command: 'vite build',
    files: {
      'vite.config.js': `${plugin('vite')}
        export default { plugins, build: { outDir: 'out', lib: { entry: 'src/main.ts', formats: ['es'], fileName: 'main' } } };`,
    },
  },
  esbuild: {
    command: 'node build.js',
    files: {
      'build.js': `${plugin('esbuild')}
        import { build } from 'esbuild';
        await build({ entryPoints: ['src/main.ts'], bundle: true, outdir: 'out', plugins });`,
    },
  },
  webpack: {
    command: 'webpack --mode production',
    files: {
      'webpack.config.js': `${plugin('webpack')}
        export default { entry: './src/main.ts', plugins, output: { path: process.cwd() + '/out' },
          module: { rules: [{ test: /\\.ts$/, loader: 'ts-loader' }] }, resolve: { extensionAlias: { '.js': ['.ts', '.js'] } } };`,
    },
  },
  'ts-patch': {
    command: `node ${packagePath('ts-patch', 'bin/tspc.js')} -p fused.json`,
    env: { TSP_CACHE_DIR: `${ROOT}/.cache/ts-patch/typescript` },
    files: {
      'fused.json': {
        extends: './tsconfig.json',
        compilerOptions: { plugins: [{ transform: 'seqfuse/transformer', explain: true }] },
      },
    },
  },
  Babel: {
    command: 'babel src --out-dir out --extensions .ts',
    files: {
      'babel.config.json': {
        presets: ['@babel/preset-typescript'],
        plugins: [['seqfuse/babel', { explain: true }]],
      },
    },
  },
};

describe.each(APPLICATIONS)('%s', (name) => {
  let chains;
  beforeAll(() => void (chains = chainsOf(name)));

  function copy(files) {
    const project = toolProject(files);
    cpSync(folderOf(name), project.dir, { recursive: true });
    return project;
  }

  test.each(Object.keys(HOSTS))('%s lists every chain, fuses nine in ten, and changes no output', (host) => {
    const { command, files, env } = HOSTS[host];
    const project = copy(files);
    const built = project.run(command, env);
    expect(project.run('node out/main.js').stdout).toBe(outputOf(name));

    const lines = explained(built);
    const fused = lines.filter((line) => !line.includes(' not fused'));
    console.info(`${name}, ${host}: ${fused.length} of ${chains.length} chains fused`);
    const listed = lines.map((line) => line.split(' ')[0]);
    // Babel does not follow a barrel, and then sees a source alone as any other call.
    const expected = chains.filter(
      ({ place, isSourceAlone }) => host !== 'Babel' || !isSourceAlone || listed.includes(place),
    );
    expect(listed.toSorted()).toEqual(expected.map(({ place }) => place).sort());
    expect(fused.length / chains.length).toBeGreaterThanOrEqual(0.9);
    expect(built.printed).toContain(`seqfuse fused ${fused.length} of ${listed.length} chains`);
  });

  test.each(['module', 'commonjs'])(
    "`seqfuse fuse` finds the types of a compiler's output, as %s",
    (type) => {
      const project = copy({ 'package.json': { type } });
      project.run('tsc');
      const fuse = () =>
        JSON.parse(project.run(`node ${ROOT}/dist/cli.mjs fuse out --write --format json`).stdout);
      const listed = fuse().chains;
      // Nor is a CommonJS barrel followed.
      if (type === 'module') expect(listed).toHaveLength(chains.length);
      expect(listed.filter(({ fused }) => fused).length / chains.length).toBeGreaterThanOrEqual(0.9);
      expect(project.run('node out/main.js').stdout).toBe(outputOf(name));

      // An incremental build leaves most of its output as it was fused.
      const once = project.scriptsIn('out');
      fuse();
      expect(project.scriptsIn('out')).toBe(once);
    },
  );
});
