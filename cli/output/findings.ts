import { codeFrameColumns } from '@babel/code-frame';
import type { CheckResult } from '../../api/check.ts';
import { type Finding, type FixKind, isFault, type Place } from '../../codemods/engine/finding.ts';
import { cached } from '../../src/workspace/cached.ts';
import { isFile } from '../../src/workspace/paths.ts';
import { count, hasColour, paint, placeLabel, printable } from '../terminal.ts';

const WIDEST_LINE = 200;

const FIXES: Record<FixKind, string> = {
  safe: 'safe fix',
  bugfix: 'bug fix',
  suggestion: 'suggestion',
};

/** The `pretty` format: each finding with its code, then what to do next. */
/** `migrate` is the command that runs the same rules. */
export function prettyFindings(
  result: CheckResult,
  textOf: (file: string) => string,
  migrate: string,
): string {
  const linesOf = cached((file: string) => textOf(file).split('\n'));
  // A related place may lie in the standard library, which is not on the disk.
  const frame = (place: Place): string[] =>
    isFile(place.file) ? [codeFrame(linesOf(place.file), place)] : [];

  const blocks = result.findings.map((finding) => {
    const { rule, message, fix, refusal, related = [] } = finding;
    const label = paint(!isFault(finding) ? 'dim' : fix?.kind === 'safe' ? 'yellow' : 'red', rule);
    return [
      `${paint('bold', placeLabel(finding))}  ${label}${fix ? paint('dim', `  (${FIXES[fix.kind]})`) : ''}`,
      `  ${printable(message)}`,
      ...(refusal === undefined ? [] : [`  No fix: ${printable(refusal)}`]),
      ...frame(finding),
      ...related.flatMap((place) => [`  ${placeLabel(place)}  ${printable(place.message)}`, ...frame(place)]),
    ].join('\n');
  });
  return [...blocks, totals(result, migrate)].filter(Boolean).join('\n\n');
}

/** The first line of a place, between its neighbours. Only those are highlighted, so a long file costs nothing. */
function codeFrame(lines: readonly string[], { line, column, endLine, endColumn }: Place): string {
  const skipped = column > WIDEST_LINE ? column - WIDEST_LINE / 4 : 0;
  const first = Math.max(1, line - 1);
  const shown = lines
    .slice(first - 1, line + 1)
    .map((text) => printable(text.replace(/\r$/, '').slice(skipped, skipped + WIDEST_LINE)));
  const lineEnd = shown[line - first]?.length ?? 0;
  const end = endLine === line ? Math.min(endColumn - skipped, lineEnd + 1) : lineEnd + 1;
  // `startLine` is newer than the package's types.
  const options = {
    startLine: first,
    linesAbove: 1,
    linesBelow: 1,
    highlightCode: false,
    forceColor: hasColour(),
  };
  const location = { start: { line, column: column - skipped }, end: { line, column: end } };
  return codeFrameColumns(shown.join('\n'), location, options).replace(/^/gm, '  ');
}

function totals({ findings, fileCount, errors }: CheckResult, migrate: string): string {
  const faults = findings.filter(isFault);
  const withKind = (...kinds: FixKind[]): Finding[] =>
    faults.filter(({ fix }) => fix && kinds.includes(fix.kind));
  const [automatic, suggested] = [withKind('safe', 'bugfix').length, withKind('suggestion').length];
  const refused = findings.length - faults.length;
  if (findings.length === 0 && errors.length > 0) return '';
  return [
    faults.length === 0
      ? `No findings in ${count(fileCount, 'file')}.`
      : `${count(faults.length, 'finding')} in ${count(new Set(faults.map(({ file }) => file)).size, 'file')}.`,
    automatic > 0 && `\`${migrate}\` fixes ${automatic}.`,
    suggested > 0 && `\`${migrate} --suggestions\` applies ${count(suggested, 'suggestion')}.`,
    refused > 0 && `${count(refused, 'manual loop')} cannot be rewritten, which is no fault.`,
  ]
    .filter(Boolean)
    .join(' ');
}
