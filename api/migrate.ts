import { resolve } from 'node:path';
import { adapterChoice, loadSettings } from '../codemods/engine/settings.ts';
import { type KindOptions, mayFix, prefersAlternatives, wantedKinds } from '../codemods/migration/kinds.ts';
import type { Change, MigrationResult } from '../codemods/migration/migration.ts';
import { select, type Selection, type SelectionOptions } from '../codemods/migration/selection.ts';
import { type Verification, Verifier } from '../codemods/migration/verification.ts';
import { UsageError } from '../src/workspace/problems.ts';
import { tidyCommand } from '../src/workspace/tidying.ts';
import { filesResult, type FilesResult } from './result.ts';

export interface MigrateOptions extends SelectionOptions, KindOptions {
  /** Work out the changes and write nothing. */
  readonly dry?: boolean;
  /** Also change files that have uncommitted changes. */
  readonly force?: boolean;
  /** `package`, `inline`, or the path of a `seqfuse-adapters` file. */
  readonly adapter?: string;
  /** A shell command. Only the changes with which it still passes are kept. */
  readonly verify?: string;
  /** Asked before each file is changed. */
  readonly confirm?: (change: Change) => boolean | Promise<boolean>;
}

export interface MigrateResult extends MigrationResult, FilesResult {
  /** Present under `verify`. */
  readonly verification?: Verification;
  /** The shell command with which the project's own linter and formatter tidy the changed files. It is not run. */
  readonly tidyCommand?: string;
}

/** Applies the rules' fixes. Rejects with a `UsageError` for a bad option or setting. */
export async function migrate(options: MigrateOptions = {}): Promise<MigrateResult> {
  const cwd = resolve(options.cwd ?? '.');
  const settings = loadSettings(cwd);
  const kinds = wantedKinds(options);
  const adapter =
    options.adapter === undefined ? settings.adapter : adapterChoice(options.adapter, cwd, '--adapter');
  const verifier = verifierFor(options, cwd);
  const selectFiles = (chosen: SelectionOptions = options): Promise<Selection> =>
    select(chosen, settings, (rule, text) => mayFix(rule, text, kinds));
  let selection = await selectFiles();
  if (verifier) {
    // A bad option has been refused by now. The command may make or change files, so they are read again.
    await verifier.assertPassesAlready();
    selection = await selectFiles();
  }
  if (selection.candidates.length === 0) {
    const verified = verifier && { verification: verifier.outcome([]) };
    return { changes: [], left: [], dropped: [], ...filesResult(selection), ...verified };
  }

  const { Migration } = await import('../codemods/migration/migration.ts');
  const choices = { kinds, adapter, verifier, prefersAlternatives: prefersAlternatives(options, settings) };
  const allShards =
    options.shard === undefined ? undefined : await selectFiles({ ...options, shard: undefined });
  const migration = new Migration(selection, { ...options, ...choices, allShards });
  const outcome = await migration.run();
  const tidy = tidyCommand(
    outcome.changes.map(({ file }) => resolve(cwd, file)),
    cwd,
  );
  return {
    ...outcome,
    ...filesResult(selection),
    ...(verifier && { verification: verifier.outcome(migration.restored) }),
    ...(tidy !== undefined && { tidyCommand: tidy }),
  };
}

function verifierFor(options: MigrateOptions, cwd: string): Verifier | undefined {
  const { verify, dry } = options;
  if (verify === undefined) return undefined;
  if (typeof verify !== 'string' || verify.trim() === '')
    throw new UsageError('--verify needs a command, such as "npm test"');
  if (dry) throw new UsageError('--verify and --dry exclude each other');
  return new Verifier(verify, cwd, options);
}
