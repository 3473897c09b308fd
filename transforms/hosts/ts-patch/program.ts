// What the user's own program knows of a file's chains.
import type { Compiler, ts } from '../../../src/syntax/compiler.ts';
import { once, perObject } from '../../../src/syntax/once.ts';
import type { Reexport } from '../../ir/provenance.ts';
import { mayUseSequence, namesRoot } from '../mentions.ts';
import { findReexports } from '../reexports.ts';
import { missingTypes, printLine } from '../report.ts';
import { type TypedSource, typedSourceOf } from '../types/sequences.ts';

const declaresSeq = perObject((program: ts.Program) =>
  program.getSourceFiles().some(({ text }) => text.includes('class Seq')),
);

const sayNoProgram = once(() => printLine(missingTypes('TypeScript is compiling each file alone')));

export function typedSourceIn(
  ts: Compiler,
  program: ts.Program | undefined,
  file: ts.SourceFile,
): TypedSource | undefined {
  if (!mayUseSequence(file.text)) return undefined;
  // `transpileModule` makes a program of the one file.
  if (program?.getSourceFile(file.fileName) !== file || program.getCompilerOptions().noResolve) {
    if (namesRoot(file.text)) sayNoProgram();
    return undefined;
  }
  return declaresSeq(program) ? typedSourceOf(ts, program.getTypeChecker(), file) : undefined;
}

export function reexportsIn(ts: Compiler, options: ts.CompilerOptions, file: ts.SourceFile): Reexport[] {
  // Such a build would not emit this file again when a barrel has changed.
  if (options.incremental || options.composite || options.watch || options.noResolve) return [];
  const resolve = (specifier: string, importer: string): string | undefined =>
    ts.resolveModuleName(specifier, importer, options, ts.sys).resolvedModule?.resolvedFileName;
  return findReexports(ts, { path: file.fileName, code: file.text }, { resolve });
}
