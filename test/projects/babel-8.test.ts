// Babel 8 needs a later Node, and presets that cannot be installed beside those of Babel 7.
import { execFileSync } from 'node:child_process';
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderOf, outputOf } from '../fusion/support/layered.ts';
import { makeProject, ROOT } from '../support/project.ts';
import { documented } from './fusion/support.ts';

test('Babel 8 fuses an application with the documented config, and Flow too', () => {
  const project = makeProject({
    ...documented('Babel').files,
    'flow/main.js': `// @flow
      import { Seq } from 'seqfuse';
      function double(this: any, n: number) { return n * 2; }
      console.log(Seq.of(1, 2).map((n: number) => double((n: any))).sum());`,
    'flow.json': { presets: ['@babel/preset-flow'], plugins: [['seqfuse/babel', { strict: true }]] },
  });
  for (const folder of [join(import.meta.dirname, 'babel-8'), folderOf('billing')])
    cpSync(folder, project.dir, { recursive: true });
  execFileSync('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline'], {
    cwd: project.dir,
    stdio: 'pipe',
  });
  symlinkSync(ROOT, project.path('node_modules/seqfuse'), 'junction');
  const node24 = project.output(join(ROOT, 'scripts/node24.js'));
  const babel = (...args) =>
    execFileSync(node24, ['node_modules/.bin/babel', ...args], {
      cwd: project.dir,
      encoding: 'utf8',
      stdio: 'pipe',
    });
  expect(babel('--version')).toMatch(/^8\./);

  babel('src', '--out-dir', 'out', '--extensions', '.ts');
  expect(project.read('out/shared/money.js')).not.toContain('seqfuse');
  expect(project.output('out/main.js') + '\n').toBe(outputOf('billing'));

  babel('flow/main.js', '--out-file', 'flow.js', '--config-file', './flow.json');
  expect(project.read('flow.js')).not.toContain('seqfuse');
  expect(project.output('flow.js')).toBe('6');
});
