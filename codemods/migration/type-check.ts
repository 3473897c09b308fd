import { isTypeScriptPath } from '../../src/syntax/parse.ts';
import { scriptsOf } from '../../src/syntax/scripts.ts';
import { ts } from '../../src/syntax/typescript.js';
import { cached } from '../../src/workspace/cached.ts';
import type { Compilation } from '../../src/workspace/compilation.ts';
import { keepsDeclarations, typesOfJavaScriptMatter } from '../../src/workspace/declarations.ts';
import { slashed } from '../../src/workspace/paths.ts';
import { type Draft, without } from './drafts.ts';
import { NewTexts } from './new-texts.ts';
import type { Project } from './project.ts';

/** Whether the user's own build would report type errors in this file, or use its types elsewhere. */
export function isTypeChecked({ job }: Draft, project: Project): boolean {
  const { path } = job.environment;
  if (scriptsOf(path, job.text).some((script) => isTypeScriptPath(script.path))) return true;
  const { tsconfig } = project.surroundingsOf(path);
  return (
    !!tsconfig &&
    (job.text.includes('@ts-check') || typesOfJavaScriptMatter(tsconfig.options, tsconfig.files))
  );
}

/**
 * The drafts of one program, less the fixes that add a type error, and the safe ones that change an inferred type
 * which other files see. All are first checked together, in one new
 * program, so only a failure costs a program for each attempt.
 */
export function withoutTypeErrors(drafts: readonly Draft[], compilation: Compilation): Draft[] {
  const errorsBefore = cached((path: string) => errorsIn(compilation.program(), path));

  function newError(program: ts.Program, path: string): ts.Diagnostic | undefined {
    const errors = errorsIn(program, path);
    if (errors.length === 0) return undefined;
    // Places and names move with an edit, so errors are told apart by their codes alone.
    const known = errorsBefore(path).map(({ code }) => code);
    return errors.find(
      ({ code }) => !known.includes(code) || known.splice(known.indexOf(code), 1).length === 0,
    );
  }

  const changesDeclarations = (draft: Draft, program: ts.Program): boolean =>
    !mayChangeTypes(draft) &&
    !pathsOf(draft).every((path) => keepsDeclarations(compilation.program(), program, path));

  const overlay = overlayOf(drafts);
  const together = compilation.program(overlay);
  const watched = new Set([...overlay.keys(), ...(drafts.some(mayChangeTypes) ? ownFilesOf(together) : [])]);
  const failing = [...watched].filter((path) => newError(together, path));

  function objection(trial: Draft): string | undefined {
    const program = compilation.program(overlayOf([trial]));
    for (const path of new Set([...pathsOf(trial), ...failing])) {
      const error = newError(program, path);
      if (!error) continue;
      const message = ts.flattenDiagnosticMessageText(error.messageText, '\n').split('\n')[0];
      return `the result would not compile: TS${error.code}: ${message}`;
    }
    return changesDeclarations(trial, program)
      ? 'the result would change a type that other files see'
      : undefined;
  }

  const isSuspect = (draft: Draft): boolean =>
    changesDeclarations(draft, together) ||
    (failing.length > 0 &&
      (mayChangeTypes(draft) || [...overlayOf([draft]).keys()].some((path) => failing.includes(path))));
  return drafts.map((draft) => (isSuspect(draft) ? without(objection, draft) : draft));
}

function pathsOf({ job }: Draft): string[] {
  return scriptsOf(slashed(job.environment.path), job.text).map(({ path }) => path);
}

/** A safe fix is held to the file's declarations. The others may change what it exports. */
function mayChangeTypes({ applied }: Draft): boolean {
  return applied.some(({ fix }) => fix?.kind !== 'safe');
}

/** A changed export could break any of these, through re-exports and globals. */
function ownFilesOf(program: ts.Program): string[] {
  return program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file))
    .map(({ fileName }) => fileName);
}

function overlayOf(drafts: readonly Draft[]): Map<string, string> {
  const scripts = [...new NewTexts(drafts).byPath].flatMap(([path, text]) => scriptsOf(slashed(path), text));
  return new Map(scripts.map(({ path, text }) => [path, text]));
}

/** An import ends in `.ts` only where the project shows that it may, perhaps by a base tsconfig that is not there. */
const TS_ENDING_NOT_ALLOWED = 5097;

function errorsIn(program: ts.Program, path: string): ts.Diagnostic[] {
  const file = program.getSourceFile(path);
  if (!file) return [];
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].filter(
    ({ category, code }) => category === ts.DiagnosticCategory.Error && code !== TS_ENDING_NOT_ALLOWED,
  );
}
