import type { MigrateResult } from '../../api/migrate.ts';
import type { Finding, FixKind } from '../../codemods/engine/finding.ts';
import type { Change } from '../../codemods/migration/migration.ts';
import type { Restored } from '../../codemods/migration/verification.ts';
import { groupBy } from '../../src/workspace/groups.ts';
import { count, fileLabel, paint, placeLabel, printable, quotedOutput } from '../terminal.ts';

/**
 * What `migrate` did: the loops rewritten, each change of behaviour with its place, and what is left, by reason.
 * `limit` is how many places it names for one reason.
 */
export function migrationSummary(
  { changes, left, dropped, fileCount, errors, verification, tidyCommand }: MigrateResult,
  dry: boolean,
  limit: number,
): string {
  const did = (past: string, plain: string): string => (dry ? `Would ${plain}` : past);
  const ofKind = (findings: readonly Finding[], kind: FixKind): Finding[] =>
    findings.filter(({ fix }) => fix?.kind === kind);
  const applied = changes.flatMap((change) => change.applied);
  const [loops, bugs, suggestions] = [
    ofKind(applied, 'safe'),
    ofKind(applied, 'bugfix'),
    ofKind(applied, 'suggestion'),
  ];
  const files = new Set(loops.map(({ file }) => file)).size;
  const adapters = changes.filter((change) => change.applied.length === 0);
  const restored = verification?.restored ?? [];

  const opening = [
    changes.length === 0 &&
      (errors.length + restored.length > 0
        ? 'Nothing was changed.'
        : `Nothing to change in ${count(fileCount, 'file')}.`),
    loops.length > 0 &&
      `${did('Rewrote', 'rewrite')} ${count(loops.length, 'loop')} in ${count(files, 'file')}.`,
    ...fewOf(adapters, limit, '', ({ file, before }) => [
      `${before === null ? did('Wrote', 'write') : did('Added to', 'add to')} ${fileLabel(file)}, which the new code imports.`,
    ]),
    adviceOnCopies(changes),
    verification?.passed && `The --verify command passes (it ran ${count(verification.runs, 'time')}).`,
  ];
  return [
    opening.filter(Boolean).join('\n'),
    section(
      `${did('Fixed', 'fix')} ${count(bugs.length, 'bug')}, which changes behaviour:`,
      withMessages(bugs, limit),
    ),
    section(
      `${did('Applied', 'apply')} ${count(suggestions.length, 'suggestion')} for you to judge:`,
      withMessages(suggestions, limit),
    ),
    section(
      `Restored ${count(restored.length, 'file')}, whose change made the --verify command fail:`,
      restored.flatMap((file, index) => withOutput(file, index < limit)),
    ),
    section(
      `Dropped ${count(dropped.length, 'fix', 'fixes')} that failed the check of the result:`,
      byReason(dropped, limit),
    ),
    section(`Left ${left.length} as written:`, byReason(left, limit)),
    fileCount > 0 && '`seqfuse check` also lists the bugs that need a person.',
    !dry && tidyCommand && `To tidy the changed files, run:\n  ${printable(tidyCommand)}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

const FEW_COPIES = 3;

function adviceOnCopies(changes: readonly Change[]): string | undefined {
  const marks = (text: string | null): number =>
    text?.match(/^\s*\/\/ seqfuse adapters?\b.*, format /gm)?.length ?? 0;
  const copies = changes.filter(({ before, after }) => marks(after) > marks(before)).length;
  if (copies <= FEW_COPIES) return undefined;
  return (
    `That makes ${copies} copies of the adapters. To share one, add seqfuse to your dependencies and pass ` +
    '`--adapter package`, or name one file, as in `--adapter shared/seqfuse-adapters.js`. ' +
    'Scripts cannot import: of those that are loaded together, only one needs its copy.'
  );
}

function section(title: string, lines: readonly string[]): string {
  return lines.length === 0 ? '' : [paint('bold', title), ...lines].join('\n');
}

function fewOf<Item>(
  items: readonly Item[],
  limit: number,
  indent: string,
  lines: (item: Item) => string[],
): string[] {
  const rest = items.length > limit ? [`${indent}and ${items.length - limit} more; --verbose lists all`] : [];
  return [...items.slice(0, limit).flatMap(lines), ...rest];
}

/** The largest group first. */
function grouped(findings: readonly Finding[], keyOf: (finding: Finding) => string): [string, Finding[]][] {
  return [...groupBy(findings, keyOf)].sort(([, a], [, b]) => b.length - a.length);
}

function withMessages(findings: readonly Finding[], limit: number): string[] {
  return grouped(findings, ({ rule }) => rule).flatMap(([, group]) =>
    fewOf(group, limit, '  ', (finding) => [
      `  ${placeLabel(finding)}  ${paint('dim', finding.rule)}`,
      `    ${printable(finding.message)}`,
    ]),
  );
}

function withOutput({ file, findings, output }: Restored, showsOutput: boolean): string[] {
  return [
    `  ${fileLabel(file)}  ${paint('dim', count(findings.length, 'fix', 'fixes'))}`,
    ...(showsOutput ? quotedOutput(output, '    ') : []),
  ];
}

function byReason(findings: readonly Finding[], limit: number): string[] {
  return grouped(findings, (finding) => `${finding.rule}: ${reasonOf(finding)}`).flatMap(
    ([reason, group]) => [
      `  ${group.length} × ${printable(reason)}`,
      ...fewOf(group, limit, '      ', (finding) => [`      ${placeLabel(finding)}`]),
    ],
  );
}

const NOT_APPLIED: Record<FixKind, string> = {
  safe: 'you declined the change',
  bugfix: 'a bug whose fix changes behaviour, and was not asked for',
  suggestion: 'a person should decide; --suggestions applies the fix',
};

function reasonOf({ fix, refusal, drawback }: Finding): string {
  if (drawback && fix?.kind === 'suggestion') return `${drawback}; --suggestions applies the fix`;
  if (fix) return NOT_APPLIED[fix.kind];
  return refusal ?? 'there is no automatic fix; `seqfuse check` says what is wrong';
}
