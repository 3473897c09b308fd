import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { FailsAlready, migrate } from '../../api/index.ts';
import { COMMONJS, drain, filesIn, PRINTED } from '../support/programs.ts';
import { CLI, makeProject } from '../support/project.ts';

const rules = ['manual-cursor-loop'];
const NAMES = [...'abcdefgh'].map((letter) => `${letter}.js`);
const SOURCES = { 'package.json': {}, ...Object.fromEntries(NAMES.map((name) => [name, COMMONJS])) };

const isChanged = (name) => `grep -q fromCursor ${name}`;
const failsIf = (condition, words = 'broken') => `if ${condition}; then echo ${words}; exit 1; fi`;
const changedIn = (project) => NAMES.filter((name) => project.read(name) !== COMMONJS);

// The commands are those of a POSIX shell.
describe.skipIf(process.platform === 'win32')('migrate --verify', () => {
  const verified = (project, verify, options) => migrate({ cwd: project.dir, rules, verify, ...options });

  test('runs a passing command twice', async () => {
    const project = makeProject(SOURCES);
    const { verification, changes } = await verified(project, 'true');
    expect(verification).toMatchObject({ passed: true, runs: 2, restored: [] });
    expect(changes.map(({ file }) => file)).toEqual(['seqfuse-adapters.js', ...NAMES]);
  });

  test('changes nothing if the command fails already', async () => {
    const project = makeProject(SOURCES);
    const failure = await verified(project, 'seq 100; exit 3').catch((error) => error);
    expect(failure).toBeInstanceOf(FailsAlready);
    expect(failure.output).toMatch(/^81\n[^]*\n100$/);
    expect(changedIn(project)).toEqual([]);
  });

  test('restores the files to blame, each with its own output, and keeps the rest', async () => {
    const project = makeProject(SOURCES);
    const command = `${failsIf(isChanged('c.js'), 'no c')}; ${failsIf(isChanged('h.js'), 'no h')}`;
    const { verification, changes } = await verified(project, command);
    expect(verification).toMatchObject({
      passed: true,
      restored: [
        { file: 'c.js', output: 'no c', findings: [{ line: 3 }] },
        { file: 'h.js', output: 'no h' },
      ],
    });
    expect(changedIn(project)).toEqual(['a.js', 'b.js', 'd.js', 'e.js', 'f.js', 'g.js']);
    expect(changes.slice(1).map(({ file }) => file)).toEqual(changedIn(project));
    expect(project.output('g.js')).toBe(PRINTED);
  });

  test('restores one of two files that fail only together', async () => {
    const project = makeProject(SOURCES);
    const { verification } = await verified(project, failsIf(`${isChanged('b.js')} && ${isChanged('g.js')}`));
    expect(verification).toMatchObject({ passed: true, restored: [{ file: 'g.js' }] });
    expect(verification.runs).toBeLessThanOrEqual(7);
  });

  test('leaves no trace where no change passes', async () => {
    const wide = Buffer.from(`\ufeff${COMMONJS}`, 'utf16le');
    const project = makeProject({ 'package.json': {}, 'a.js': wide, 'kept.txt': wide });
    const { changes } = await verified(project, 'cmp a.js kept.txt', { adapter: 'new/seqfuse-adapters.js' });
    expect([changes, filesIn(project.dir)]).toEqual([[], ['a.js', 'kept.txt', 'package.json']]);
    expect((await verified(project, 'cmp a.js kept.txt && test ! -e new')).verification.passed).toBe(true);
  });

  test('moves a shared adapter out of a script that is restored', async () => {
    const project = makeProject({ 'appsscript.json': {}, 'a.gs': drain('a'), 'b.gs': drain('b') });
    await verified(project, failsIf(isChanged('a.gs')));
    expect(project.read('a.gs')).toBe(drain('a'));
    expect(project.read('b.gs')).toContain('function fromCursor');
  });

  test('never restores over a change that something else made', async () => {
    const project = makeProject({ 'package.json': {}, 'a.js': COMMONJS });
    const result = await verified(
      project,
      `if ${isChanged('a.js')}; then echo '// mine' >> a.js; exit 1; fi`,
    );
    expect(result).toMatchObject({
      errors: [{ file: 'a.js', message: expect.stringMatching(/^not restored: something else/) }],
      verification: { passed: false, restored: [] },
    });
    expect(project.read('a.js')).toContain('// mine');
    expect(project.output('a.js')).toBe(PRINTED);
  });

  test('takes no command from the settings, nor with --dry', async () => {
    const project = makeProject({ 'package.json': { seqfuse: { verify: 'touch ran' } } });
    await expect(migrate({ cwd: project.dir })).rejects.toThrow('"seqfuse.verify" is not a setting');
    await expect(verified(makeProject(), 'true', { dry: true })).rejects.toThrow('exclude each other');
    expect(filesIn(project.dir)).toEqual(['package.json']);
  });

  test('the command line shows progress and the last lines, and exits with 0', () => {
    const { status, stdout, stderr } = makeProject(SOURCES).seqfuse([
      'migrate',
      '--verify',
      failsIf(isChanged('c.js'), '::error::c'),
    ]);
    expect(stderr).toContain('verify: run 2, with 8 of 8 files changed');
    expect(stdout).toMatch(/Rewrote 7 loops[^]*Restored 1 file[^]*c\.js.*\n +\| ::error::c/);
    expect(status).toBe(0);
  });

  test('Ctrl-C ends the command, and restores what is not verified', async () => {
    const project = makeProject(SOURCES);
    // It passes for the first half, and hangs in the run after that.
    const command = `${failsIf(isChanged('h.js'))}; if ${isChanged('e.js')}; then kill -INT $PPID; sleep 600; fi`;
    const child = spawn(process.execPath, [CLI, 'migrate', '--verify', command], { cwd: project.dir });
    const [status] = await once(child, 'close');
    expect(status).toBe(130);
    expect(changedIn(project)).toEqual(['a.js', 'b.js', 'c.js', 'd.js']);
  });

  test('a second Ctrl-C still ends the command, and says how to restore the files', async () => {
    const project = makeProject(SOURCES);
    // The command answers the request to end with a second Ctrl-C, and goes on.
    const stubborn = "echo $$ > pid; trap 'kill -INT $PPID' TERM; kill -INT $PPID; while :; do sleep 1; done";
    const args = [CLI, 'migrate', '--verify', `if ${isChanged('a.js')}; then ${stubborn}; fi`];
    const child = spawn(process.execPath, args, { cwd: project.dir });
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]);
    expect([status, changedIn(project)]).toEqual([130, []]);
    expect(stderr).toContain('git restore');
    const state = () =>
      spawnSync('ps', ['-o', 'stat=', '-p', project.read('pid').trim()], { encoding: 'utf8' });
    await expect.poll(() => state().stdout.trim(), { timeout: 60_000 }).toMatch(/^$|^Z/);
  });
});
