import { chmodSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { ts } from 'ts-morph';
import { describe, expect, test } from 'vitest';
import { fuse } from '../../api/index.ts';
import { commitAll } from '../support/git.ts';
import { filesIn } from '../support/programs.ts';
import { makeProject } from '../support/project.ts';

const CHAIN = "import { Seq } from 'seqfuse';\nconsole.log(Seq.range(4).map((n) => n * 2).sum());\n";
const UNFUSED = `${CHAIN}// seqfuse-no-fuse\nSeq.of(1).sum();\nexport const all = Seq.defer(() => [1])?.toArray().length;\n`;

describe('--out-dir', () => {
  test('holds all that the program needs, in the same layout', async () => {
    const odd = Buffer.from('// caf\xe9 seqfuse\r\n', 'latin1');
    const project = makeProject({
      'app/x/main.mjs': CHAIN,
      'app/odd.js': odd,
      'app/data.bin': Buffer.of(0, 255),
      'one/tool.mjs': CHAIN,
    });
    chmodSync(project.path('app/x/main.mjs'), 0o755);
    symlinkSync('x/main.mjs', project.path('app/start.mjs'));
    for (let run = 0; run < 2; run++) {
      const result = await fuse({ cwd: project.dir, paths: ['app', 'one/tool.mjs'], outDir: 'app/out' });
      expect(result).toMatchObject({ errors: [], changes: { length: 2 } });
    }
    expect(filesIn(project.path('app/out'))).toEqual([
      'data.bin',
      'odd.js',
      'start.mjs',
      'tool.mjs',
      'x/main.mjs',
    ]);
    expect(readFileSync(project.path('app/out/odd.js'))).toEqual(odd);
    expect(statSync(project.path('app/out/x/main.mjs')).mode & 0o777).toBe(0o755);
    // The package is not installed, so only fused code can run.
    expect(project.output('app/out/start.mjs')).toBe('12');
    expect(project.read('app/x/main.mjs')).toBe(CHAIN);
  });

  test('gets a file that does not parse as it is', async () => {
    const project = makeProject({ 'in/a.js': `${CHAIN})` });
    const { errors } = await fuse({ cwd: project.dir, paths: ['in'], outDir: 'out' });
    expect(errors).toEqual([{ file: 'in/a.js', message: expect.stringMatching(/^line 3, column 1/) }]);
    expect(project.read('out/a.js')).toBe(`${CHAIN})`);
  });

  test('never overwrites an input, nor one output with another', async () => {
    const project = makeProject({ 'a/x.js': CHAIN, 'b/x.js': '' });
    const errorsOf = async (paths, outDir) => (await fuse({ cwd: project.dir, paths, outDir })).errors;
    expect(await errorsOf(['a', 'b'], 'out')).toEqual([
      { file: 'b/x.js', message: 'not written: out/x.js already comes from a/x.js' },
    ]);
    expect(await errorsOf(['a/x.js'], 'a')).toMatchObject([
      { message: expect.stringContaining('pass --write') },
    ]);
    await expect(errorsOf(['a'], 'a')).rejects.toThrow('pass --write');
    expect(project.read('a/x.js')).toBe(CHAIN);
  });
});

test('--write changes built output that git ignores, and touches no other file', async () => {
  const project = makeProject({ '.gitignore': 'dist', 'dist/a.mjs': CHAIN, 'dist/b.mjs': '// seqfuse' });
  commitAll(project.dir);
  const before = statSync(project.path('dist/b.mjs'));
  await fuse({ cwd: project.dir, paths: ['dist'], write: true });
  expect(project.output('dist/a.mjs')).toBe('12');
  expect(statSync(project.path('dist/b.mjs'))).toMatchObject({ ino: before.ino, mtimeMs: before.mtimeMs });
});

describe('an error in a callback points at the line that the user wrote', () => {
  const SOURCE = `import { Seq } from 'seqfuse';
import './plain.mjs';

const total: number = Seq.range(3)
  .map((n) => JSON.parse('{' + n))
  .sum();
`;
  function compiled(name, text, option) {
    const compilerOptions = { target: ts.ScriptTarget.ES2022, [option]: true };
    const { outputText, sourceMapText } = ts.transpileModule(text, {
      fileName: `${name}.mts`,
      compilerOptions,
    });
    const point = (json) => JSON.stringify({ ...JSON.parse(json), sources: [`../src/${name}.mts`] });
    const code = outputText.replace(/(?<=base64,).*/, (data) => btoa(point(atob(data))));
    return {
      [`src/${name}.mts`]: text,
      [`dist/${name}.mjs`]: code,
      ...(sourceMapText && { [`dist/${name}.mjs.map`]: point(sourceMapText) }),
    };
  }
  const stack = (project, file) => project.node(['--enable-source-maps', file]).stderr;

  test.each([
    ['sourceMap', { write: true }, 'dist'],
    ['sourceMap', { outDir: 'deep/er' }, 'deep/er'],
    ['inlineSourceMap', { write: true }, 'dist'],
    ['inlineSourceMap', { outDir: 'deep/er' }, 'deep/er'],
  ])('%s, %j', async (option, target, folder) => {
    const plain = compiled('plain', '\n\nconsole.trace();', 'sourceMap');
    const project = makeProject({ ...compiled('main', SOURCE, option), ...plain });
    expect(await fuse({ cwd: project.dir, paths: ['dist'], ...target })).toMatchObject({
      errors: [],
      warnings: [],
    });
    const trace = stack(project, `${folder}/main.mjs`);
    expect(trace).toContain(`${project.path('src/main.mts')}:5:`);
    expect(trace).toContain(`${project.path('src/plain.mts')}:3:`);
    expect(filesIn(project.path(folder)).includes('main.mjs.map')).toBe(option === 'sourceMap');
  });

  test('--source-map makes a map where there was none', async () => {
    const project = makeProject({ 'src/a b.mjs': SOURCE.replace(': number', ''), 'src/plain.mjs': '' });
    await fuse({ cwd: project.dir, paths: ['src'], outDir: 'out', sourceMap: true });
    expect(stack(project, 'out/a b.mjs')).toContain(`${project.path('src/a b.mjs')}:5:`);
  });

  test('a map that is missing gets a warning', async () => {
    const project = makeProject({ 'a.mjs': `${CHAIN}//# sourceMappingURL=gone.map\n` });
    const { warnings } = await fuse({ cwd: project.dir, paths: ['a.mjs'], write: true });
    expect(warnings).toEqual([
      { file: 'a.mjs', message: 'its source map is not updated: no such file or folder' },
    ]);
    expect(project.output('a.mjs')).toBe('12');
  });
});

test('with no destination the command prints the code, or only the explanation', () => {
  const project = makeProject({ 'a.mjs': CHAIN, 'b.mjs': UNFUSED });
  project.write('printed.mjs', project.seqfuse(['fuse', 'a.mjs']).stdout);
  expect(project.output('printed.mjs')).toBe('12');

  const strict = project.seqfuse(['fuse', 'b.mjs', '--strict']);
  expect(strict).toMatchObject({ status: 1, stdout: expect.stringMatching(/^b.mjs:5:\d+ not fused: /m) });
  const json = project.seqfuse(['fuse', 'a.mjs', '--strict', '--explain', '--format', 'json']);
  expect(JSON.parse(json.stdout).chains).toMatchObject([{ file: 'a.mjs', line: 2, fused: true }]);
  expect([json.status, project.read('a.mjs')]).toEqual([0, CHAIN]);
});
