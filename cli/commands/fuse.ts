import { readFileSync } from 'node:fs';
import { type Command, Option } from 'commander';
import type { FuseResult } from '../../api/fuse/index.ts';
import { isFolder } from '../../src/workspace/paths.ts';
import { UsageError } from '../../src/workspace/problems.ts';
import { failsStrict, formatChain, formatTotals } from '../../transforms/ir/explain.ts';
import { EXIT } from '../exit.ts';
import { withProgress } from '../progress.ts';
import { fileLabel, print, printable, printNote, printProblems } from '../terminal.ts';

interface FuseFlags {
  readonly outDir?: string;
  readonly write?: boolean;
  readonly sourceMap?: boolean;
  readonly native?: boolean;
  readonly types: boolean;
  readonly explain?: boolean;
  readonly strict?: boolean;
  readonly format: 'pretty' | 'json';
}

export function addFuseCommand(program: Command): void {
  program
    .command('fuse')
    .description('turn adapter loops and Seq chains into plain loops')
    .argument('<paths...>', 'files and folders: sources, or built output')
    .option('--out-dir <dir>', 'write every file to this folder')
    .option('--write', 'replace the files that change')
    .option('--source-map', 'make a source map for a fused file that has none')
    .option('--native', 'also fuse chains of Array methods and Iterator Helpers')
    .option('--no-types', 'find chains without the type checker')
    .option('--explain', 'say of each chain whether it was fused, and why not')
    .option('--strict', 'exit with status 1 if a chain was not fused')
    .addOption(
      new Option('--format <format>', 'how to explain').choices(['pretty', 'json']).default('pretty'),
    )
    .addHelpText(
      'after',
      `
Examples:
  seqfuse fuse src/report.ts          print the fused text
  seqfuse fuse src --explain
  seqfuse fuse dist --write --strict
  seqfuse fuse src --out-dir fused`,
    )
    .action(runFuse);
}

async function runFuse(paths: string[], flags: FuseFlags): Promise<void> {
  const { outDir, write, sourceMap, native, types, explain, strict, format } = flags;
  const printsCode = outDir === undefined && !write && !explain && !strict && format !== 'json';
  if (printsCode && (paths.length > 1 || isFolder(paths[0]!))) {
    throw new UsageError('only a single file can be printed: pass --out-dir <dir>, --write or --explain');
  }

  const result = await withProgress(async (run) => {
    const { fuse } = await import('../../api/fuse/index.ts');
    return fuse({ paths, outDir, write, sourceMap, native, ...(!types && { types }), ...run });
  });
  const { chains, changes, faults, warnings, errors } = result;

  if (format === 'json') print(JSON.stringify({ chains, errors }, null, 2));
  else if (!printsCode) print(explanation(result, flags));
  else if (errors.length === 0) process.stdout.write(changes[0]?.code ?? readFileSync(paths[0]!));

  for (const { file, message } of [...faults, ...warnings]) printNote(`${file}: ${message}`, 'warning');
  printProblems(result);
  const isAllFused = faults.length === 0 && !chains.some(failsStrict);
  process.exitCode = errors.length > 0 ? EXIT.failed : strict && !isAllFused ? EXIT.findings : EXIT.done;
}

function explanation({ chains, changes }: FuseResult, { explain, strict, outDir, write }: FuseFlags): string {
  const unfused = chains.filter(({ fused }) => !fused);
  const listed = explain ? chains : strict ? chains.filter(failsStrict) : [];
  const where = outDir !== undefined ? `, into ${printable(outDir)}` : write ? '' : '; nothing was written';
  return [
    ...listed.map((chain) => printable(formatChain(fileLabel(chain.file), chain))),
    `Fused ${formatTotals(chains, changes.length)}${where}.` +
      (unfused.length > 0 && listed.length === 0 ? ' --explain says why the rest were not.' : ''),
  ].join('\n');
}
