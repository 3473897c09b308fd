// What each host says of a tool that is too old. The tools are stand-ins that have only a version.
import { afterEach, expect, test, vi } from 'vitest';
import eslint from '../../codemods/hosts/eslint/index.ts';
import babel from '../../transforms/hosts/babel/index.ts';
import bun from '../../transforms/hosts/bundlers/bun.ts';
import esbuild from '../../transforms/hosts/bundlers/esbuild.ts';
import rolldown from '../../transforms/hosts/bundlers/rolldown.ts';
import rollup from '../../transforms/hosts/bundlers/rollup.ts';
import rspack from '../../transforms/hosts/bundlers/rspack.ts';
import vite from '../../transforms/hosts/bundlers/vite.ts';
import webpack from '../../transforms/hosts/bundlers/webpack.ts';
import transformer from '../../transforms/hosts/ts-patch/index.ts';
import { makeProject } from '../support/project.ts';

afterEach(() => vi.restoreAllMocks());

const rules = () => ({ options: { module: { rules: [] } } });

const hooks = () => ({ initialOptions: {}, onLoad() {}, onEnd() {} });

function startBun(version) {
  process.versions.bun = version;
  try {
    bun().setup({ ...hooks(), config: {} });
  } finally {
    delete process.versions.bun;
  }
}

test.each([
  ['Bun', '1.2.9', '1.3.0', startBun],
  ['esbuild', '0.9.7', '0.17.0', (version) => esbuild().setup({ ...hooks(), esbuild: { version } })],
  [
    'Rolldown',
    '0.15.1',
    '1.0.0-rc.1',
    (rolldownVersion) => rolldown().buildStart.call({ meta: { rolldownVersion } }),
  ],
  ['Rspack', '0.7.5', '1.0.0', (rspackVersion) => rspack().apply({ ...rules(), webpack: { rspackVersion } })],
  ['Vite', '4', '5', (major) => vite().buildStart.call({ meta: { rollupVersion: `${major - 1}.0.0` } })],
  ['Babel', '6.26.3', '7.0.0', (version) => babel({ version })],
  ['Rollup', '3.29.5', '4.0.0', (rollupVersion) => rollup().options.call({ meta: { rollupVersion } }, {})],
  ['TypeScript', '5.8.3', '5.10.0', (version) => transformer(undefined, {}, { ts: { version } })],
  ['webpack', '4', '5', (major) => webpack().apply({ ...rules(), ...(major === '5' && { webpack: {} }) })],
])('%s %s gets one warning, and %s none', (tool, old, supported, start) => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  start(supported);
  expect(write).not.toHaveBeenCalled();
  start(old);
  start(old);
  expect(write.mock.calls).toEqual([[expect.stringContaining(`and later, and this is ${tool} ${old}`)]]);
});

test('an old jscodeshift gets a warning', () => {
  const project = makeProject(
    {
      'tool/package.json': { name: 'jscodeshift', version: '0.16.1' },
      'tool/src/Worker.js': `require('seqfuse/jscodeshift')({ path: 'a.js', source: '' });`,
    },
    { links: ['seqfuse'] },
  );
  expect(project.node(['tool/src/Worker.js'])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('supports jscodeshift 17 and later, and this is jscodeshift 0.16.1'),
  });
});

test('an ESLint that gives a rule no `sourceCode` is told what to do', () => {
  expect(() => eslint.rules['manual-cursor-loop'].create({})).toThrow('needs ESLint 8.40 or later');
});
