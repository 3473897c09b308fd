import type { Command } from 'commander';
import { FailsAlready } from '../../codemods/migration/verification.ts';
import { UsageError } from '../../src/workspace/problems.ts';
import { EXIT, Interrupted, surviveRepeatedSignals } from '../exit.ts';
import { migrationSummary } from '../output/summary.ts';
import { withProgress } from '../progress.ts';
import { addSelectionFlags, type SelectionFlags, selectionOptions } from '../selection-options.ts';
import { FEW, print, printError, printNote, printProblems, printWarning, quotedOutput } from '../terminal.ts';

interface MigrateFlags extends SelectionFlags {
  readonly dry?: boolean;
  readonly force?: boolean;
  readonly safeOnly?: boolean;
  readonly suggestions?: boolean;
  readonly interactive?: boolean;
  readonly adapter?: string;
  readonly verify?: string;
  readonly verbose?: boolean;
}

export function addMigrateCommand(program: Command): void {
  const command = program
    .command('migrate')
    .description('rewrite manual loops as for…of, and fix iteration bugs')
    .option('--dry', 'print a diff and write nothing')
    .option('--force', 'also change files that have uncommitted changes')
    .option('--safe-only', 'apply only the fixes that keep behaviour')
    .option('--suggestions', 'also apply the fixes that a person should judge')
    .option('--interactive', "show each file's diff and ask")
    .option('--adapter <source>', 'package, inline, or the path of a seqfuse-adapters file')
    .option('--verify <command>', 'keep only the changes with which this command still passes')
    .option('--verbose', 'list every place in the summary, not a few for each reason');
  addSelectionFlags(command)
    .addHelpText(
      'after',
      `
Examples:
  seqfuse migrate src --dry
  seqfuse migrate --verify "npm test"
  seqfuse migrate --safe-only --adapter src/util/seqfuse-adapters.ts
  seqfuse migrate --suggestions --interactive
  seqfuse migrate src --rule loop-to-seq

loop-to-seq is off by default. It rewrites loops that collect, sum, search or group as Seq chains.`,
    )
    .action((paths: string[], flags: MigrateFlags) =>
      runMigrate(paths, flags).catch((error) => showFailure(error, flags)),
    );
}

async function runMigrate(paths: string[], flags: MigrateFlags): Promise<void> {
  const { dry = false, force, safeOnly, suggestions, adapter, interactive, verify } = flags;
  if (interactive && dry) throw new UsageError('--interactive and --dry exclude each other');
  // Otherwise the user's command would live on, and changes that it has not passed would stay.
  if (verify) surviveRepeatedSignals();

  const result = await withProgress(async (run) => {
    const { migrate } = await import('../../api/migrate.ts');
    const prompt = interactive ? (await import('../prompt.ts')).openPrompt(run.signal) : undefined;
    const options = { dry, force, safeOnly, suggestions, adapter, verify, confirm: prompt?.confirm };
    return migrate({ ...selectionOptions(paths, flags), ...options, ...run }).finally(prompt?.close);
  });

  if (dry && result.changes.length > 0) {
    const { printDiff } = await import('../output/diff.ts');
    result.changes.forEach(printDiff);
    print('\n');
  }
  const limit = flags.verbose ? Infinity : FEW;
  result.warnings.forEach(printWarning);
  print(migrationSummary(result, dry, limit));
  printProblems(result, limit);
  const { errors, verification } = result;
  if (verification?.passed === false) {
    printFailure('the --verify command fails with the files as they are left', verification.output);
  }
  process.exitCode = errors.length > 0 || verification?.passed === false ? EXIT.failed : EXIT.done;
}

function showFailure(error: unknown, { verify }: MigrateFlags): void {
  if (error instanceof Interrupted && verify) {
    printNote(
      'the --verify command was ended, and the changes that it had not passed were restored. ' +
        'To restore the others too, run `git restore` on the files that `git status` lists',
    );
  }
  if (!(error instanceof FailsAlready)) throw error;
  printFailure(error.message, error.output);
  process.exitCode = EXIT.failed;
}

function printFailure(message: string, output: string): void {
  printError(`${message}. Its last lines:`);
  process.stderr.write(`${quotedOutput(output, '  ').join('\n')}\n`);
}
