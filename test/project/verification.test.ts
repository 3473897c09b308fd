import { ts } from 'ts-morph';
import { expect, test } from 'vitest';
import { migrate } from '../../api/index.ts';
import { draft } from '../../codemods/migration/drafts.ts';
import { Project } from '../../codemods/migration/project.ts';
import { withoutTypeErrors } from '../../codemods/migration/type-check.ts';
import { walk } from '../../src/syntax/tree.ts';
import { makeProject } from '../support/project.ts';

const TSCONFIG = { 'tsconfig.json': { compilerOptions: { strict: true, lib: ['es2022'], types: [] } } };

/** A rule that is as wrong as a test needs: it replaces each string `'=> code'` with that code. */
const unquote = (kind) => ({
  name: 'unquote',
  wants: () => true,
  run({ file, report }) {
    walk(file, (node) => {
      if (!ts.isStringLiteral(node) || !node.text.startsWith('=> ')) return;
      const edits = [{ start: node.getStart(), end: node.end, text: node.text.slice(3) }];
      report({ at: node, message: 'quoted', fix: { kind, edits } });
    });
  },
});

function drafted(files, kind = 'safe') {
  const { dir, path } = makeProject(files);
  const project = new Project({ cwd: dir, types: true });
  const names = Object.keys(files).filter((name) => String(files[name]).includes("'=> "));
  const drafts = names.map((name) =>
    draft({
      name,
      text: files[name],
      environment: project.environmentOf(name),
      rules: [unquote(kind)],
      kinds: [kind],
    }),
  );
  return { drafts, typeChecked: () => withoutTypeErrors(drafts, project.compilationOf(path(names[0]))) };
}

test.each([
  ['the parser rejects', '('],
  ['only the language forbids', '1 = 2'],
  ['a module forbids', 'delete f'],
])('an edit that %s is dropped, and the others stay', (_, bad) => {
  const [result] = drafted({ 'a.mjs': `export default f('=> 1',\n'=> ${bad}',\n'=> 3');` }).drafts;
  expect(result.text).toBe(`export default f(1,\n'=> ${bad}',\n3);`);
  expect(result.dropped).toMatchObject([
    { line: 2, fix: null, refusal: expect.stringContaining('would not parse') },
  ]);
  expect(result.left).toEqual([]);
});

test('an edit that adds a type error is dropped; an old error stops nothing', () => {
  const [a, b] = drafted({
    ...TSCONFIG,
    'a.ts': "export const old: number = true;\nexport const x: string = '=> 1';\nconst y = '=> 2';",
    'b.ts': "export const old: number = true;\nconst z = '=> 3';",
  }).typeChecked();
  expect(a.text).toContain("x: string = '=> 1';\nconst y = 2;");
  expect(a.dropped).toMatchObject([
    { line: 2, refusal: expect.stringContaining('would not compile: TS2322') },
  ]);
  expect(b).toMatchObject({ dropped: [], text: expect.stringContaining('z = 3') });
});

test('the rewrite of a cursor whose check has an unknown type is dropped', async () => {
  const members = 'hasNext(): unknown; next(): number';
  const loop = `export function f(rows: { ${members} }) { while (rows.hasNext()) rows.next().toFixed(); }`;
  expect(await migrate({ cwd: makeProject({ ...TSCONFIG, 'a.ts': loop }).dir })).toMatchObject({
    changes: [],
    dropped: [{ refusal: expect.stringContaining('would not compile') }],
  });
});

test('a suggestion that breaks another file is dropped', () => {
  const files = {
    'a.ts': "export let x = '=> 1';\nexport let y = '=> 2';",
    'b.ts': "import { x } from './a';\nx.trim();",
  };
  const [a] = drafted({ ...TSCONFIG, ...files }, 'suggestion').typeChecked();
  expect(a.text).toBe("export let x = '=> 1';\nexport let y = 2;");
});
