import { expect, test } from 'vitest';
import { migrate } from '../../api/index.ts';
import { Project } from '../../codemods/migration/project.ts';
import { makeProject } from '../support/project.ts';

const USE = "import { rows } from './rows.js';\nexport const last = rows();";
const ROWS = 'export function rows() { return [1]; }';

function open(files, options) {
  const { dir, path } = makeProject(files);
  return new Project({ cwd: dir, types: true, files: Object.keys(files).map(path), ...options });
}

function typeOfLast({ program, file }) {
  const checker = program.getTypeChecker();
  return checker.typeToString(
    checker.getTypeAtLocation(file.statements.at(-1).declarationList.declarations[0]),
  );
}

test('plain JavaScript has types across files, from one program', () => {
  const project = open({ 'use.js': USE, 'rows.js': ROWS, 'script.gs': 'var last = true;' });
  const use = project.environmentOf('use.js').types(USE);
  expect(typeOfLast(use)).toBe('number[]');
  expect(typeOfLast(project.environmentOf('script.gs').types('var last = true;'))).toBe('boolean');

  const edited = project.environmentOf('use.js').types(USE.replace('rows();', 'rows()[0];'));
  expect(typeOfLast(edited)).toBe('number');
  const rows = project.environmentOf('rows.js').types(ROWS);
  expect(rows.program).toBe(use.program);
  expect(edited.program.getSourceFile(rows.file.fileName)).toBe(rows.file);
});

test('a file belongs to the project that a solution references, and sees one that is not built', () => {
  const options = { composite: true, outDir: 'out', lib: ['es2022'], types: [] };
  const use = USE.replace('./rows', '../core/rows');
  const project = open({
    'tsconfig.json': { files: [], references: [{ path: 'tsconfig.app.json' }] },
    'tsconfig.app.json': {
      compilerOptions: { ...options, target: 'es5' },
      include: ['app'],
      references: [{ path: 'core' }],
    },
    'app/use.ts': use,
    'core/tsconfig.json': { compilerOptions: options },
    'core/rows.ts': ROWS,
  });
  expect(typeOfLast(project.environmentOf('app/use.ts').types(use))).toBe('number[]');
  expect(project.environmentOf('app/use.ts').forOfObstacle(false)).toContain('ES5');
  expect(project.environmentOf('core/rows.ts').forOfObstacle(false)).toBeUndefined();
});

test('a host can do without types', () => {
  expect(open({ 'rows.js': ROWS }, { types: false }).environmentOf('rows.js').types(ROWS)).toBeUndefined();
});

test.each([
  ['^5.9.0', {}, false, /"target".*"downlevelIteration"/],
  ['^6.0.0', {}, false, undefined],
  ['^5.9.0', { module: 'nodenext' }, true, undefined],
  ['^5.9.0', { downlevelIteration: true }, false, /add ES2015 to "lib"/],
  ['^5.9.0', { downlevelIteration: true, lib: ['es2015'] }, false, undefined],
  ['^5.9.0', { target: 'es2017' }, true, /add ES2018 to "lib"/],
  ['^5.9.0', { target: 'es2017', lib: ['es2017', 'esnext.asynciterable'] }, true, undefined],
  ['^5.9.0', { target: 'es6', lib: ['es6', 'es2018.asyncgenerator'] }, true, undefined],
  ['^7.0.0', { target: 'es2030', aFutureOption: true }, true, undefined],
])('for…of under TypeScript %s with %j', (typescript, compilerOptions, awaited, obstacle) => {
  const project = open({
    'package.json': { devDependencies: { typescript } },
    'tsconfig.json': { compilerOptions },
    'a.ts': '',
  });
  expect(project.environmentOf('a.ts').forOfObstacle(awaited)).toEqual(
    obstacle && expect.stringMatching(obstacle),
  );
});

test('a safe fix that would change a type which another file sees is dropped, in JavaScript too', async () => {
  // The loop gives the result of the overload that it calls. An adapter would infer that of the last.
  const first = (source) =>
    `export function first${source}() {\n  const rows = open${source}();\n  while (rows.hasNext()) return rows.next();\n}\n`;
  const { dir } = makeProject({
    'package.json': { type: 'module' },
    'tsconfig.json': { compilerOptions: { allowJs: true, noEmit: true, lib: ['es2022'], types: [] } },
    'rows.ts': `export declare function openOdd(): { hasNext(): boolean; next(): number; next(count: number): number[] };
      export declare function openPlain(): { hasNext(): boolean; next(): number };`,
    'first.js': `import { openOdd, openPlain } from './rows.js';\n${first('Odd')}${first('Plain')}`,
  });
  expect(await migrate({ cwd: dir, dry: true, rules: ['manual-cursor-loop'] })).toMatchObject({
    dropped: [{ line: 4, refusal: 'the result would change a type that other files see' }],
    changes: [{ file: 'seqfuse-adapters.js' }, { file: 'first.js', applied: [{ line: 8 }] }],
  });
});
