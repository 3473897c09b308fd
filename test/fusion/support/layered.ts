// The two layered applications, and their chains as TypeScript's checker counts them. No code of the fuser is used.
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../../support/project.ts';

export const APPLICATIONS = ['billing', 'logistics'];
export const folderOf = (name) => join(ROOT, 'test/fusion/fixtures/layered', name);
export const outputOf = (name) => readFileSync(join(folderOf(name), 'expected.txt'), 'utf8');

/**
 * Each chain, with its place as `src/file.ts:line:column`. A chain is a row of calls of the members of `Seq` or `AsyncSeq`,
 * or a sequence that is looped over, spread or given to `Array.from` with no such call. A source alone, such as
 * `Seq.from(rows)`, has no step to fuse.
 */
export function chainsOf(name) {
  const folder = folderOf(name);
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => {} };
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(join(folder, 'tsconfig.json'), {}, host);
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();

  const isOwnClass = (node) => /^(Async)?Seq$/.test(node?.name?.text) && ts.isClassDeclaration(node);
  const isLink = (node) =>
    ts.isCallExpression(node) &&
    // It only calls a function, whose chains are counted where they are written.
    node.expression.name?.text !== 'pipe' &&
    isOwnClass(checker.getResolvedSignature(node)?.declaration?.parent);
  const isSequence = (node) =>
    isOwnClass(checker.getApparentType(checker.getTypeAtLocation(node)).symbol?.valueDeclaration);
  const iteratedBy = (node) => {
    if (ts.isForOfStatement(node) || ts.isSpreadElement(node)) return node.expression;
    return ts.isCallExpression(node) && node.expression.getText() === 'Array.from'
      ? node.arguments[0]
      : undefined;
  };

  const chains = [];
  for (const file of fileNames.map((path) => program.getSourceFile(path))) {
    const add = (node) => {
      const { line, character } = file.getLineAndCharacterOfPosition(node.getStart());
      const isSourceAlone =
        isLink(node) &&
        /^(Async)?Seq\.\w+$/.test(node.expression.getText()) &&
        !ts.isPropertyAccessExpression(node.parent);
      chains.push({
        place: `${relative(folder, file.fileName)}:${line + 1}:${character + 1}`,
        isSourceAlone,
      });
    };
    (function visit(node) {
      const iterated = iteratedBy(node);
      if (isLink(node) && !isLink(node.expression.expression)) add(node);
      if (iterated && !isLink(iterated) && isSequence(iterated))
        add(ts.isCallExpression(iterated) ? iterated : node);
      ts.forEachChild(node, visit);
    })(file);
  }
  return chains;
}
