import type { Finding, Place } from '../../codemods/engine/finding.ts';
import { ADAPTER_FILE } from '../../src/syntax/adapter-module.ts';
import { groupBy } from '../../src/workspace/groups.ts';
import { json } from '../escape.ts';
import { type LinePatch, linePatch, placement, trimmed } from '../patches.ts';
import { isBug } from '../severity.ts';
import { importEditsOf, suggestionsFor } from '../suggestions.ts';
import type { FileText, LineRange, Texts } from '../text.ts';
import type { FaultReport } from './report.ts';

/** reviewdog's diagnostic format. reviewdog itself resolves paths from the working directory. */
export function rdjson({ findings, texts }: FaultReport): string {
  const byFile = groupBy(findings, ({ file }) => file);
  const diagnostics = [...byFile].flatMap(([file, own]) => diagnosticsOf(file, own, texts));
  return json({ source: { name: 'seqfuse' }, diagnostics });
}

function diagnosticsOf(file: string, findings: readonly Finding[], texts: Texts): object[] {
  const { patches, sharedImport } = suggestionsFor(findings, texts(file));
  const diagnostics: object[] = findings.map((finding) => ({
    message: finding.message + (finding === sharedImport?.carrier ? '' : importNote(finding, texts(file))),
    location: location(finding, texts),
    severity: isBug(finding) ? 'ERROR' : 'WARNING',
    code: { value: finding.rule },
    suggestions: patches.has(finding) ? [suggestion(patches.get(finding)!)] : undefined,
    related_locations: finding.related?.map((place) => ({
      message: place.message,
      location: location(place, texts),
    })),
  }));
  if (!sharedImport || sharedImport.carrier) return diagnostics;

  const user = findings.find((finding) => importEditsOf(finding).length > 0)!;
  return diagnostics.concat({
    message: 'The other suggestions in this file need this adapter.',
    location: { path: file, range: wholeLines(sharedImport.patch) },
    severity: 'INFO',
    code: { value: user.rule },
    suggestions: [suggestion(sharedImport.patch)],
  });
}

/** reviewdog drops the import's own diagnostic when its line is outside the diff. */
function importNote(finding: Finding, text: FileText): string {
  const edits = importEditsOf(finding);
  if (edits.length === 0) return '';
  const patch = trimmed(text, linePatch(text, edits));
  const code = patch.lines.join('\n').trim();
  if (code.includes('\n')) return ' The fix needs an adapter, which `seqfuse migrate` adds to this file.';
  const origin = code.includes(ADAPTER_FILE) ? ' `seqfuse migrate` writes that file if it is missing.' : '';
  return ` The fix needs an import, so ${placement(patch)}: \`${code}\`.${origin}`;
}

function location({ file, line, column, endLine, endColumn }: Place, texts: Texts): object {
  const text = texts(file);
  return {
    path: file,
    range: { start: text.inBytes({ line, column }), end: text.inBytes({ line: endLine, column: endColumn }) },
  };
}

function suggestion(patch: LinePatch): object {
  return { range: wholeLines(patch), text: patch.lines.join('\n') };
}

/** With no columns, a range includes its last line. */
function wholeLines({ first, last }: LineRange): object {
  return { start: { line: first }, end: { line: last } };
}
