// A type checker over one file, the standard library and seqfuse's declarations, all in memory.
import type { Types } from '../../../codemods/engine/environment.ts';
import runtimeDeclarations from '../../../dist/index.d.mts?raw';
import { SEQFUSE_PACKAGES } from '../../../src/syntax/adapter-module.ts';
import { ts } from '../../../src/syntax/typescript.js';

const LIBRARY = '/node_modules/typescript/lib';

const libraryFiles = import.meta.glob<string>(
  ['../../../node_modules/typescript/lib/lib.{es,decorators}*.d.ts', '!**/*.full.d.ts'],
  { query: '?raw', import: 'default', eager: true, exhaustive: true },
);

const declarations = new Map<string, string>([
  ...Object.entries(libraryFiles).map(
    ([path, text]) => [`${LIBRARY}/${path.split('/').at(-1)}`, text] as const,
  ),
  ...SEQFUSE_PACKAGES.map((name) => [`/node_modules/${name}/index.d.ts`, runtimeDeclarations] as const),
]);

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  allowJs: true,
  noEmit: true,
  jsx: ts.JsxEmit.Preserve,
  target: ts.ScriptTarget.ESNext,
  lib: ['lib.esnext.d.ts'],
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: [],
};

/** The declarations are parsed once. */
const parsed = new Map<string, ts.SourceFile>();

export function typesOf(name: string, text: string): Types {
  const root = `/${name}`;
  const readFile = (path: string): string | undefined => (path === root ? text : declarations.get(path));
  const program = ts.createProgram([root], OPTIONS, {
    getSourceFile(path, version) {
      const content = readFile(path);
      if (content === undefined) return undefined;
      const file = parsed.get(path) ?? ts.createSourceFile(path, content, version);
      if (path !== root) parsed.set(path, file);
      return file;
    },
    readFile,
    fileExists: (path) => readFile(path) !== undefined,
    writeFile: () => {},
    getDefaultLibLocation: () => LIBRARY,
    getDefaultLibFileName: () => `${LIBRARY}/lib.esnext.d.ts`,
    getCurrentDirectory: () => '/',
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => '\n',
  });
  // Binding sets the parent links that rules follow.
  program.getTypeChecker();
  return { program, file: program.getSourceFile(root)! };
}
