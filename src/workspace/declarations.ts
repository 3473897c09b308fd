// The types that a file shows to other files.
import { perObject } from '../syntax/once.ts';
import { isTypeScriptPath } from '../syntax/parse.ts';
import type { ts } from '../syntax/compiler.ts';
import { isDeclarationPath } from './paths.ts';

/** Whether the types that the compiler infers for JavaScript reach checked code, or published declarations. */
export const readsTypesOfJavaScript = perObject((program: ts.Program): boolean =>
  typesOfJavaScriptMatter(program.getCompilerOptions(), program.getRootFileNames()),
);

export function typesOfJavaScriptMatter(options: ts.CompilerOptions, files: Iterable<string>): boolean {
  const { checkJs, allowJs, declaration, composite } = options;
  const isTypeScript = (path: string): boolean => isTypeScriptPath(path) && !isDeclarationPath(path);
  return !!checkJs || (!!allowJs && (!!declaration || !!composite || [...files].some(isTypeScript)));
}

/** The compiler's own incremental builds pass this last argument, to emit declarations under any options. */
type ForcedEmit = (...args: [...Parameters<ts.Program['emit']>, force?: true]) => unknown;

/** Whether a file still declares all that it did, with the same types. */
export function keepsDeclarations(before: ts.Program, after: ts.Program, path: string): boolean {
  // A comment may move with an import. The order of a union's members depends on what the checker met first.
  const linesIn = (program: ts.Program): string[] =>
    declarationsOf(program, path)
      .replace(/^\s*(?:\/\*[^]*?\*\/|\/\/.*)/gm, '')
      .split('\n')
      .filter((line) => line.trim() !== '')
      .map((line) => (line.match(/[\w$]+|\S/g) ?? []).sort().join(' '));
  const kept = linesIn(after).sort();
  let next = 0;
  return linesIn(before)
    .sort()
    .every((line) => (next = kept.indexOf(line, next) + 1) > 0);
}

/** The `.d.ts` text of a file. */
function declarationsOf(program: ts.Program, path: string): string {
  const file = program.getSourceFile(path);
  let declarations = '';
  const write = (name: string, text: string): void => void (isDeclarationPath(name) && (declarations = text));
  if (file) (program.emit as ForcedEmit)(file, write, undefined, true, undefined, true);
  return declarations;
}
