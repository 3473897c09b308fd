// Loads no compiler, so that a run with no candidate file stays quick.
import { resolve } from 'node:path';
import { dialectBehind, hasFlowPragma } from '../../src/workspace/dialects.ts';
import { readSource, type TextFile } from '../../src/workspace/disk.ts';
import { findFiles, type FoundFile } from '../../src/workspace/files.ts';
import { ignoreTest, isMinified, shardTest } from '../../src/workspace/filters.ts';
import { isDeclarationPath, relativePath } from '../../src/workspace/paths.ts';
import { describe } from '../../src/workspace/problems.ts';
import { type Run, stepThrough } from '../../src/workspace/run.ts';
import { tsconfigAt } from '../../src/workspace/settings.ts';
import { Warnings } from '../../src/workspace/warnings.ts';
import type { FileError } from '../engine/finding.ts';
import { ruleNames, type Settings } from '../engine/settings.ts';
import { catalogue, withBuiltInProtocols } from '../rules/catalogue.ts';

export interface SelectionOptions extends Run {
  /** Files and folders; `.` by default. */
  readonly paths?: readonly string[];
  /** Run only these rules, whatever the settings say. */
  readonly rules?: readonly string[];
  /** Also run every bug rule, be it off by default or by the settings. */
  readonly allBugRules?: boolean;
  /** Added to those of the settings. */
  readonly ignorePatterns?: readonly string[];
  /** The tsconfig to use, in place of the one nearest to each file. */
  readonly project?: string;
  /** `i/n`: do the i-th of n shares of the files. */
  readonly shard?: string;
  /** Do only the files that pass, given as reports name them. */
  readonly filter?: (file: string) => boolean;
}

/** A file that a rule may have something to say about, or that the user named. */
export interface SelectedFile extends TextFile, FoundFile {
  /** As reports name it. */
  readonly name: string;
  /** The rules to run on it. */
  readonly rules: readonly string[];
}

export interface Selection {
  readonly cwd: string;
  readonly settings: Settings;
  readonly tsconfig: string | undefined;
  readonly candidates: readonly SelectedFile[];
  /** How many source files were read. */
  readonly fileCount: number;
  /** The files that the user named and that are left out on purpose. */
  readonly skipped: FileError[];
  readonly errors: FileError[];
  readonly warnings: Warnings;
}

/** Notes why a file could not be done: as an error, unless it is only in another dialect. */
export function noteFailure(
  { errors, warnings }: Selection,
  { name, path, text }: SelectedFile,
  error: unknown,
): void {
  const dialect = dialectBehind(error, path, text);
  if (dialect) warnings.add(dialect, name);
  else errors.push({ file: name, message: describe(error) });
}

/** `isWorthRunning` narrows the rules of the settings for one text, but not those that the user named. */
export async function select(
  options: SelectionOptions,
  settings: Settings,
  isWorthRunning: (rule: string, text: string) => boolean = () => true,
): Promise<Selection> {
  const cwd = resolve(options.cwd ?? '.');
  const areRulesNamed = !!options.rules?.length;
  const enabled = areRulesNamed ? ruleNames(options.rules) : settings.rules;
  const tsconfig = tsconfigAt(options.project ? resolve(cwd, options.project) : settings.project, cwd);
  const isInShard = options.shard === undefined ? () => true : shardTest(options.shard);
  const ignores = [
    ignoreTest(settings.ignorePatterns, settings.folder),
    ignoreTest(options.ignorePatterns ?? [], cwd),
  ];
  const protocols = withBuiltInProtocols(settings.protocols);
  const filters = catalogue.filter(
    ({ name, category }) => enabled.includes(name) || (options.allBugRules && category === 'bug'),
  );

  const paths = options.paths?.length ? options.paths : ['.'];
  const { files, errors } = await findFiles(paths, { cwd, gitignore: true, components: true });
  const candidates: SelectedFile[] = [];
  const skipped: FileError[] = [];
  const warnings = new Warnings();
  let fileCount = 0;

  function consider(found: FoundFile, name: string): void {
    const skip = (why: string): void =>
      void (found.named && skipped.push({ file: name, message: `skipped: ${why}` }));
    if (ignores.some((isIgnored) => isIgnored(found.path))) return skip('it matches an ignore pattern');
    if (isDeclarationPath(name)) return skip('a declaration file');
    if (isMinified(name)) return skip('a minified file');
    const file = readSource(found.path);
    if (hasFlowPragma(name, file.text)) return warnings.add('flow', name);
    fileCount++;
    const chosen = filters.filter((rule) => areRulesNamed || isWorthRunning(rule.name, file.text));
    if (!found.named && !chosen.some((rule) => rule.wants(file.text, protocols))) return;
    if (isMinified(name, file.text)) return skip('a minified file');
    candidates.push({ ...found, ...file, name, rules: chosen.map((rule) => rule.name) });
  }

  for await (const found of stepThrough(files, 'reading', options)) {
    const name = relativePath(cwd, found.path);
    try {
      if (isInShard(name) && (options.filter?.(name) ?? true)) consider(found, name);
    } catch (error) {
      errors.push({ file: name, message: describe(error) });
    }
  }
  return { cwd, settings, tsconfig, candidates, fileCount, skipped, errors, warnings };
}
