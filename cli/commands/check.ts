import { type Command, Option } from 'commander';
import type { CheckResult } from '../../api/check.ts';
import { isFault } from '../../codemods/engine/finding.ts';
import type { Changes } from '../../review/changes.ts';
import { cached } from '../../src/workspace/cached.ts';
import { readText } from '../../src/workspace/disk.ts';
import { UsageError } from '../../src/workspace/problems.ts';
import type { Run } from '../../src/workspace/run.ts';
import { EXIT } from '../exit.ts';
import { withProgress } from '../progress.ts';
import { addSelectionFlags, type SelectionFlags, selectionOptions } from '../selection-options.ts';
import { FEW, print, printProblems, printWarning } from '../terminal.ts';

const FORMATS = ['pretty', 'json', 'sarif', 'rdjson', 'github', 'gitlab'] as const;

interface CheckFlags extends SelectionFlags {
  readonly format: (typeof FORMATS)[number];
  readonly diff?: string;
  readonly verbose?: boolean;
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('list manual loops and iteration bugs; change nothing')
    .addOption(
      new Option('--format <format>', 'how to print the findings').choices(FORMATS).default('pretty'),
    )
    .option('--diff <ref>', 'report only what touches lines changed since the merge base with <ref>')
    .option('--verbose', 'name every file that could not be done, not a few for each cause');
  addSelectionFlags(command)
    .addHelpText(
      'after',
      `
Examples:
  seqfuse check src
  seqfuse check src --all-bug-rules
  seqfuse check --rule misordered-iterate --format json
  seqfuse check --diff origin/main --format github`,
    )
    .action(runCheck);
}

const textOf = cached((file: string) => readText(file).text);

async function runCheck(paths: string[], flags: CheckFlags): Promise<void> {
  const result = await withProgress((run) => findingsFor(paths, flags, run));
  print(await formatted(result, flags));
  result.warnings.forEach(printWarning);
  printProblems(result, flags.verbose ? Infinity : FEW);
  const { findings, errors } = result;
  process.exitCode = errors.length > 0 ? EXIT.failed : findings.some(isFault) ? EXIT.findings : EXIT.done;
}

async function findingsFor(paths: string[], flags: CheckFlags, run: Run): Promise<CheckResult> {
  const { check } = await import('../../api/check.ts');
  const options = { ...selectionOptions(paths, flags), ...run };
  if (flags.diff === undefined) return check(options);

  const { changesSince, touching } = await import('../../review/changes.ts');
  let changes: Changes;
  try {
    changes = changesSince(flags.diff, process.cwd());
  } catch (error) {
    throw new UsageError(`--diff: ${(error as Error).message}`);
  }
  const result = await check({ ...options, filter: (file) => changes.has(file) });
  return { ...result, findings: touching(changes, result.findings, textOf) };
}

async function formatted(result: CheckResult, { format, allBugRules }: CheckFlags): Promise<string> {
  const { findings, errors, warnings } = result;
  if (format === 'json')
    return JSON.stringify({ findings, errors, ...(warnings.length > 0 && { warnings }) }, null, 2);
  const migrate = allBugRules ? 'seqfuse migrate --all-bug-rules' : 'seqfuse migrate';
  if (format === 'pretty')
    return (await import('../output/findings.ts')).prettyFindings(result, textOf, migrate);

  const { formats } = await import('../../review/formats/index.ts');
  const { folderInRepository } = await import('../../review/git.ts');
  const { textWithBom } = await import('../../review/checking.ts');
  return formats[format](result, textWithBom, folderInRepository(process.cwd()));
}
