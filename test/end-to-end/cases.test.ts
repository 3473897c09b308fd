import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ts } from 'ts-morph';
import { expect, test } from 'vitest';
import { filesIn } from '../support/programs.ts';
import { makeProject, ROOT } from '../support/project.ts';

test('a cursor over A, B, C gets its last element back', () => {
  const program = `import { Seq } from 'seqfuse';
const items = ['A', 'B', 'C'];
const c = { hasNext: () => items.length > 0, next: () => items.shift() };
console.log(Seq.iterate(c.next(), () => c.hasNext(), () => c.next()).toArray().join());
`;
  const project = makeProject({ 'main.mjs': program }, { links: ['seqfuse'] });
  project.seqfuse(['migrate', '--safe-only']);
  expect(project.output('main.mjs')).toBe('A,B');
  expect(project.seqfuse(['migrate']).stdout).toContain('main.mjs:4:13');
  expect(project.output('main.mjs')).toBe('A,B,C');
});

test('each program in test/cases is found, and prints what it states before and after', () => {
  const folder = join(ROOT, 'test/cases');
  const sources = Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );
  const stated = (key) =>
    Object.fromEntries(
      Object.entries(sources).map(([name, text]) => [
        name,
        new RegExp(`^// ${key}: (.*)`, 'm').exec(text)[1],
      ]),
    );
  const project = makeProject({ 'package.json': { type: 'module' }, ...sources });

  function printed() {
    const compilerOptions = { target: ts.ScriptTarget.ES2022 };
    for (const name of filesIn(project.dir).filter((each) => each.endsWith('.ts'))) {
      project.write(`.built/${name.replace(/ts$/, 'js')}`, ts.transpile(project.read(name), compilerOptions));
    }
    return Object.fromEntries(
      Object.keys(sources).map((name) => [name, project.output(`.built/${name.replace(/ts$/, 'js')}`)]),
    );
  }

  const { findings } = JSON.parse(project.seqfuse(['check', '--all-bug-rules', '--format', 'json']).stdout);
  expect(findings.map(({ file, rule }) => [file, rule])).toEqual(
    expect.arrayContaining(Object.entries(stated('rule'))),
  );
  expect(printed()).toEqual(stated('prints'));

  expect(
    project.seqfuse(['migrate', '--all-bug-rules', '--suggestions', '--ignore-pattern', '.built']).status,
  ).toBe(0);
  const fixed = Object.entries(stated('fixed')).map(([name, text]) => [
    name,
    text.startsWith('(no automatic fix') ? stated('prints')[name] : text.split(' (')[0],
  ]);
  expect(printed()).toEqual(Object.fromEntries(fixed));
});

test('a bug rule that is off by default runs with --all-bug-rules, or by the settings', () => {
  const project = makeProject({
    'main.ts': readFileSync(join(ROOT, 'test/cases/splice-in-foreach.ts'), 'utf8'),
  });
  const found = (...flags) =>
    JSON.parse(project.seqfuse(['check', '--format', 'json', ...flags]).stdout).findings.map(
      ({ rule }) => rule,
    );
  expect(found()).toEqual([]);
  expect(found('--all-bug-rules')).toEqual(['removal-while-iterating']);
  expect(project.seqfuse(['check', '--all-bug-rules']).stdout).toContain(
    'migrate --all-bug-rules --suggestions',
  );
  project.write('package.json', JSON.stringify({ seqfuse: { rules: { 'removal-while-iterating': true } } }));
  expect(found()).toEqual(['removal-while-iterating']);
});
