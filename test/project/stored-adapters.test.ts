// fixtures/released holds the four forms of the adapter file in format 1, and two in format 2, as they were written.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Linter } from 'eslint';
import { expect, test } from 'vitest';
import { migrate } from '../../api/index.ts';
import plugin from '../../codemods/hosts/eslint/index.ts';
import { COMMONJS, ESM, filesIn, PRINTED } from '../support/programs.ts';
import { makeProject } from '../support/project.ts';

const released = (name) => readFileSync(join(import.meta.dirname, 'fixtures/released', name), 'utf8');

const READER = `async function print() {
  const reader = new Response('text').body.getReader();
  while (true) {
    const { done, value } = await reader.read();
    if (done) break;
    console.log(value.length);
  }
}
print();
`;
const FORMS = [
  ['esm.js', { type: 'module' }, ESM, 'export {};'],
  ['commonjs.js', {}, COMMONJS, 'module.exports = {};'],
];

/** As a team with other habits would keep it. */
const edited = (text) => `${text}// Ours.\n`.replaceAll('  ', '\t').replaceAll('\n', '\r\n');

test.each(FORMS)('%s of format 1 is used as it is', async (name, manifest, loop) => {
  const project = makeProject({
    'package.json': manifest,
    'seqfuse-adapters.js': released(name),
    'a.js': loop,
  });
  expect((await migrate({ cwd: project.dir })).changes).toMatchObject([{ file: 'a.js' }]);
  expect(project.read('seqfuse-adapters.js')).toBe(released(name));
  expect(project.output('a.js')).toBe(PRINTED);
});

test.each(FORMS)(
  '%s of format 1 gains what a run needs, and keeps its edits',
  async (name, manifest, _, end) => {
    const before = `\ufeff${edited(released(name))}`;
    const files = {
      'a.js': READER + end,
      'b.js': READER + end,
      'package.json': manifest,
      'seqfuse-adapters.js': before,
    };
    const project = makeProject(files);
    const { changes } = await migrate({ cwd: project.dir });
    expect(changes.map(({ file }) => file)).toEqual(['seqfuse-adapters.js', 'a.js', 'b.js']);
    expect(filesIn(project.dir)).toEqual(Object.keys(files));
    expect(project.output('b.js')).toBe('4');

    const after = project.read('seqfuse-adapters.js');
    expect(after.replace(', fromReader }', ' }').slice(0, before.length)).toBe(before);
    expect(after.slice(before.length).match(/function \w+/g)).toEqual(['function fromReader']);
    expect(after).not.toMatch(/[^\r]\n|\n {2}/);
  },
);

test.each([
  ['esm.ts', { type: 'module' }, 'export {};'],
  ['commonjs.ts', {}, 'export = {};'],
])('%s of format 1 gains an adapter that compiles', async (name, manifest, end) => {
  const compilerOptions = {
    module: 'nodenext',
    verbatimModuleSyntax: true,
    strict: true,
    lib: ['es2022'],
    types: [],
  };
  const body = 'declare const Response: any;\n' + READER + end;
  const project = makeProject({
    'package.json': manifest,
    'tsconfig.json': { compilerOptions },
    'seqfuse-adapters.ts': released(name),
    'a.ts': body,
  });
  expect(await migrate({ cwd: project.dir })).toMatchObject({
    dropped: [],
    changes: [{ file: 'seqfuse-adapters.ts', before: released(name) }, { file: 'a.ts' }],
  });
});

test.each(FORMS)(
  '%s of format 2 is used as it is, and gains what a run needs',
  async (name, manifest, loop, end) => {
    const before = released(`format-2-${name}`);
    const project = makeProject({
      'package.json': manifest,
      'seqfuse-adapters.js': before,
      'a.js': loop,
      'b.js': READER + end,
    });
    expect((await migrate({ cwd: project.dir })).changes).toMatchObject([{ file: 'a.js' }, { file: 'b.js' }]);

    project.write(
      'c.js',
      `{ const all = [1], c = { read: () => all.pop() }; let x; while ((x = c.read())) console.log(x); }\n${end}`,
    );
    await migrate({ cwd: project.dir });
    const after = project.read('seqfuse-adapters.js');
    expect(after.replace(', fromReads }', ' }').slice(0, before.length)).toBe(before);
    expect(after.slice(before.length).match(/function \w+/g)).toEqual(['function fromReads']);
    expect(['a.js', 'b.js', 'c.js'].map((file) => project.output(file))).toEqual([PRINTED, '4', '1']);
  },
);

test('ESLint offers no fix that imports what the file does not have yet', () => {
  const project = makeProject({
    'package.json': { type: 'module' },
    'seqfuse-adapters.js': released('esm.js'),
  });
  const lint = (text) =>
    new Linter({ cwd: project.dir }).verify(text, plugin.configs.recommended, project.path('a.js'));
  expect(lint(ESM)[0].fix.text).toContain('./seqfuse-adapters.js');
  const [message] = lint(`${READER}export {};`);
  expect([message.messageId, message.fix, message.suggestions]).toEqual([
    'needsNewerAdapter',
    undefined,
    undefined,
  ]);
});
