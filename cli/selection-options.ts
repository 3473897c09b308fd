import type { Command } from 'commander';
import type { SelectionOptions } from '../codemods/migration/selection.ts';

export interface SelectionFlags {
  readonly rule?: string[];
  readonly allBugRules?: boolean;
  readonly ignorePattern?: string[];
  readonly project?: string;
  readonly shard?: string;
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** The flags by which `check` and `migrate` choose files and rules. */
export function addSelectionFlags(command: Command): Command {
  return command
    .argument('[paths...]', 'files and folders (default: .)')
    .option('--rule <name>', 'run only this rule; may be repeated', collect)
    .option('--all-bug-rules', 'also run the bug rules that are off, such as those for streams of text')
    .option('--ignore-pattern <glob>', 'leave out the files that match; may be repeated', collect)
    .option('--project <tsconfig>', 'use this tsconfig, not the one nearest to each file')
    .option('--shard <i/n>', 'do the i-th of n shares of the files');
}

export function selectionOptions(paths: string[], flags: SelectionFlags): SelectionOptions {
  const { rule, allBugRules, ignorePattern, project, shard } = flags;
  return { paths, rules: rule, allBugRules, ignorePatterns: ignorePattern, project, shard };
}
