import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { applyPatch } from 'diff';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hunkLines } from '../../cli/output/hunks.ts';
import { catalogue } from '../../codemods/rules/catalogue.ts';
import { commitAll } from '../support/git.ts';
import { ESM, filesIn, LOOP, PRINTED } from '../support/programs.ts';
import { makeProject } from '../support/project.ts';

const REFUSED = 'while (a && c.hasNext()) use(c.next());\n';
const MISORDERED = 'function f(c) { for (let x = c.next(); c.hasNext(); x = c.next()) use(x); }\n';
const env = (added) => ({ env: { ...process.env, NO_COLOR: undefined, ...added } });

describe('start-up', () => {
  const SPY = `process.on('exit', () =>
    Object.keys(require.cache).some((path) => path.includes('ts-morph')) && console.error('compiler loaded'));`;
  const spied = (project, ...args) => project.seqfuse(args, env({ NODE_OPTIONS: '--require ./spy.cjs' }));

  test.each([[[]], [['check']], [['migrate']], [['fuse']], [['review']], [['rules']]])(
    '%j --help has an example',
    (command) => {
      const { status, stdout, stderr } = spied(makeProject({ 'spy.cjs': SPY }), ...command, '--help');
      expect(stdout).toContain(`Examples:\n  seqfuse ${command}`);
      expect([status, stderr]).toEqual([0, '']);
    },
  );

  test('rules lists every rule, and prints a page', () => {
    const project = makeProject({ 'spy.cjs': SPY });
    const { stdout, stderr } = spied(project, 'rules');
    expect(stderr).toBe('');
    expect(stdout.match(/(?<=^ {2})\S+/gm).sort()).toEqual(catalogue.map(({ name }) => name).sort());
    expect(stdout).toMatch(/^Style\n[^]* loop-to-seq .* Off by default\.$/m);
    const page = readFileSync(new URL('../../docs/rules/loop-to-seq.md', import.meta.url), 'utf8');
    expect(spied(project, 'rules', 'loop-to-seq')).toEqual({ status: 0, stdout: page, stderr: '' });
  });

  test('the compiler is loaded only for a candidate file', () => {
    const project = makeProject({ 'spy.cjs': SPY, 'plain/a.js': 'print(1);', 'loops/a.js': LOOP });
    expect(spied(project, 'check', 'plain')).toEqual({
      status: 0,
      stdout: 'No findings in 1 file.\n',
      stderr: '',
    });
    expect(spied(project, 'check', 'loops').stderr).toBe('compiler loaded\n');
  });

  test.each([
    [['check', '--formt', 'json'], "unknown option '--formt' (Did you mean --format?)"],
    [['check', '--format', 'xml'], 'Allowed choices are pretty, json, sarif, rdjson, github, gitlab'],
    [['check', '--diff', 'main'], '--diff: '],
    [['rules', '../../README'], '"../../README" is not a rule. There are: '],
    [['migrate', 'gone'], 'gone: no such file or folder'],
    [['fuse', '.'], 'pass --out-dir <dir>, --write or --explain'],
  ])('%j gets one line and status 2', (args, message) => {
    const { status, stderr } = makeProject().seqfuse(args, env());
    expect(stderr).toMatch(/^error: .*\n$/);
    expect(stderr).toContain(message);
    expect(status).toBe(2);
  });
});

describe('check', () => {
  test('shows the code, with no colour, progress or control character in a pipe', () => {
    const project = makeProject({ '::a\n.js': LOOP.replace('()) {', '()) { // \x1b[2J') });
    const { status, stdout, stderr } = project.seqfuse(['check'], env());
    expect(stdout).toContain('./::a␊.js:3:1  manual-cursor-loop  (safe fix)');
    expect(stdout).toContain('> 3 | while (cursor.hasNext()) { // ␛[2J');
    expect(stdout).not.toContain('\x1b');
    expect([status, stderr]).toEqual([1, '']);
  });

  test('a loop that cannot be rewritten is listed, and is no fault', () => {
    const { status, stdout } = makeProject({ 'a.js': REFUSED }).seqfuse(['check', '--format', 'json']);
    expect(JSON.parse(stdout)).toMatchObject({
      findings: [{ file: 'a.js', line: 1, column: 1, fix: null, refusal: expect.any(String) }],
      errors: [],
    });
    expect(status).toBe(0);
  });

  test('--diff keeps what a change touches, and a review format names it from the root', () => {
    const project = makeProject({ 'sub/a.js': `${LOOP}\n\n`, 'sub/old.js': LOOP });
    commitAll(project.dir);
    project.write('sub/a.js', `${LOOP}\n\n${MISORDERED}`);
    const { status, stdout } = project.seqfuse(['check', '--diff', 'HEAD', '--format', 'github'], {
      cwd: project.path('sub'),
    });
    expect(stdout).toMatch(/^::\w+ file=sub\/a.js,line=9,.*\n$/);
    expect(status).toBe(1);
  });
});

describe('migrate', () => {
  test('sums up loops, bugs and what is left, and goes on past a broken file', () => {
    const project = makeProject({
      'a.js': LOOP,
      'b.js': `\n${MISORDERED}`,
      'c.js': REFUSED,
      'd.js': `${LOOP})`,
    });
    const { status, stdout, stderr } = project.seqfuse(['migrate'], env({ FORCE_COLOR: '1', NO_COLOR: '1' }));
    expect(stdout).toContain('Rewrote 1 loop in 1 file.');
    expect(stdout).toMatch(/^Fixed 1 bug.*\n +b.js:2:\d+ +misordered-iterate$/m);
    expect(stdout).toMatch(/^Left 1 as written:\n +1 × manual-cursor-loop: .+\n +c.js:1:1$/m);
    expect(stderr).toMatch(/^error: d.js: line 7, column 1: /m);
    expect(status).toBe(2);
  });

  test('--dry writes nothing, and prints a patch that gives what a real run does', () => {
    const files = {
      'a b.mjs': `\ufeff${ESM.replaceAll('\n', '\r\n')}`,
      'é.mjs': Buffer.from(`// é\n${ESM.trimEnd()}`, 'latin1'),
      'script.js': LOOP.trimEnd(),
    };
    const [patched, migrated] = [makeProject(files), makeProject(files)];
    const bytes = ({ dir, path }) => filesIn(dir).map((name) => [name, readFileSync(path(name), 'latin1')]);
    const { stdout } = patched.seqfuse(['migrate', '--dry'], { encoding: 'buffer' });
    expect(bytes(patched)).toEqual(bytes(migrated));

    execFileSync('git', ['apply'], { cwd: patched.dir, input: stdout, stdio: 'pipe' });
    migrated.seqfuse(['migrate']);
    expect(bytes(patched)).toEqual(bytes(migrated));
    expect(patched.output('a b.mjs')).toBe(PRINTED);
  });

  test('the diff of any two texts turns one into the other', () => {
    const text = fc
      .array(fc.constantFrom('a\n', 'b\n', 'c\n', '\n', 'd'), { maxLength: 400, size: 'max' })
      .map((parts) => parts.join(''));
    const property = fc.property(text, text, text, (common, a, b) => {
      const [before, after] = [a + common + a, b + common];
      expect(applyPatch(before, ['--- a', '+++ b', ...hunkLines(before, after), ''].join('\n'))).toBe(after);
    });
    fc.assert(property, { seed: 3, numRuns: 40 });
  });

  test('--interactive shows each diff and does as it is told', () => {
    const project = makeProject({ 'a.js': LOOP, 'b.js': LOOP, 'c.js': LOOP, 'd.js': LOOP });
    const { status, stdout } = project.seqfuse(['migrate', '--interactive'], { input: 'n\nwhat\ny\nq\n' });
    expect(stdout.match(/^\+\+\+ .*/gm)).toEqual(['+++ b/a.js', '+++ b/b.js', '+++ b/c.js']);
    expect(filesIn(project.dir).filter((name) => project.read(name) !== LOOP)).toEqual(['b.js']);
    expect(status).toBe(0);
  });
});
