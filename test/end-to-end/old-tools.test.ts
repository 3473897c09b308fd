// What each host says of a tool that is too old. The tools are stand-ins that have only a version.
import { afterEach, expect, test, vi } from 'vitest';
import eslint from '../../codemods/hosts/eslint/index.ts';
import babel from '../../transforms/hosts/babel/index.ts';
import rollup from '../../transforms/hosts/bundlers/rollup.ts';
import webpack from '../../transforms/hosts/bundlers/webpack.ts';
import transformer from '../../transforms/hosts/ts-patch/index.ts';
import { makeProject } from '../support/project.ts';

afterEach(() => vi.restoreAllMocks());

const rules = () => ({ options: { module: { rules: [] } } });

test.each([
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
