import { expect, test } from 'vitest';
import { ts } from '../../src/syntax/typescript.js';
import { Compilation } from '../../src/workspace/compilation.ts';
import { CompilerCache } from '../../src/workspace/compiler-cache.ts';
import { Packages } from '../../src/workspace/packages.ts';
import { forOfObstacle } from '../../src/workspace/targets.ts';
import { Tsconfigs } from '../../src/workspace/tsconfigs.ts';
import { makeProject } from '../support/project.ts';

const FILES = {
  'shared.ts': "export { value } from '~/value';",
  'a/value.ts': 'export const value = 1;',
  'b/value.ts': "export const value = 'one';",
};

/** The program of one package, in which `~` means that package. */
function programOf(project, name, cache, options = {}, root = 'shared.ts') {
  const paths = { '~/*': ['./*'] };
  const all = { noLib: true, types: [], paths, pathsBasePath: project.path(name), ...options };
  return new Compilation(project.dir, all, [project.path(root)], [], cache).program();
}

test('packages share a tree, and each resolves its imports for itself', () => {
  const [project, cache] = [makeProject(FILES), new CompilerCache()];
  const programs = ['a', 'b'].map((name) => programOf(project, name, cache));
  const trees = programs.map((program) => program.getSourceFile(project.path('shared.ts')));
  expect(trees[0] === trees[1]).toBe(true);
  const types = programs.map((program) => {
    const checker = program.getTypeChecker();
    const [value] = checker.getExportsOfModule(checker.getSymbolAtLocation(trees[0]));
    return checker.typeToString(checker.getTypeOfSymbol(value));
  });
  expect(types).toEqual(['1', '"one"']);
});

test('options that change the parse get a tree of their own', () => {
  const [project, cache] = [makeProject({ 'shared.ts': 'const one = 1;' }), new CompilerCache()];
  const areModules = [ts.ModuleDetectionKind.Legacy, ts.ModuleDetectionKind.Force].map((moduleDetection) =>
    ts.isExternalModule(programOf(project, 'a', cache, { moduleDetection }).getSourceFiles()[0]),
  );
  expect(areModules).toEqual([false, true]);
});

test.each([
  [1000, true],
  [10, false],
])('with %i spare characters, a tree outlives its program: %s', (spare, isKept) => {
  const [project, cache] = [makeProject(FILES), new CompilerCache(spare)];
  const treeOf = (root) => programOf(project, 'a', cache, {}, root).getSourceFile(project.path(root));
  const [first, , again] = ['a/value.ts', 'b/value.ts', 'a/value.ts'].map(treeOf);
  expect(first === again).toBe(isKept);
});

test('a later target or lib is taken for the newest that is known', () => {
  const project = makeProject({
    'base.json': { compilerOptions: { lib: ['ES2031', 'dom', 'es2029.array', 'es2015.core'] } },
    'tsconfig.json': { extends: './base.json', compilerOptions: { target: 'es2026', outDir: 'es2026' } },
  });
  const { options } = new Tsconfigs(project.dir, new Packages(project.dir)).load(
    project.path('tsconfig.json'),
  );
  expect(options).toMatchObject({
    target: ts.ScriptTarget.ESNext,
    lib: ['lib.esnext.d.ts', 'lib.dom.d.ts', 'lib.esnext.d.ts', 'lib.es2015.core.d.ts'],
    outDir: project.path('es2026'),
  });
  expect(forOfObstacle(options, true)).toBeUndefined();
});
