import type { Finding } from '../codemods/engine/finding.ts';
import { FIX_TITLES } from '../codemods/hosts/fix-titles.ts';
import { code, codeBlock, prose } from './markdown.ts';
import { marked, type Subject } from './markers.ts';
import { type LinePatch, placement } from './patches.ts';
import { isBug } from './severity.ts';

/** GitHub takes 65,536 characters in a body. */
export const MAX_BODY = 60_000;
const MAX_LIST = 15_000;
const MAX_KEYS = 2_500;

/** A finding on a pull request; `line` counts as in its head. */
export interface Entry extends Subject {
  readonly finding: Finding;
  /** From the root of the repository. */
  readonly path: string;
}

/** A file that the fixes need, and that the project does not have yet. */
export interface NewFile {
  readonly path: string;
  readonly text: string;
}

export function headline(finding: Finding): string {
  return `**${isBug(finding) ? 'Bug' : 'Style'}** (${code(`seqfuse/${finding.rule}`)}): ${prose(finding.message)}`;
}

export function relatedList({ related = [] }: Finding, fromRoot: (file: string) => string): string {
  return related
    .map(({ file, line, message }) => `- ${code(`${fromRoot(file)}:${line}`)}: ${prose(message)}`)
    .join('\n');
}

export function fixTitle({ fix }: Finding): string {
  return fix ? FIX_TITLES[fix.kind] : '';
}

/** For a fix that cannot be a suggestion. */
export function fixByHand({ fix }: Finding, patch: LinePatch): string {
  const command = code(`seqfuse migrate${fix?.kind === 'suggestion' ? ' --suggestions' : ''}`);
  const lead = `This fix cannot be applied from here. Run ${command} on the file`;
  if (patch.lines.join('\n').length > MAX_BODY / 4) return `${lead}.`;
  return patch.lines.length === 0
    ? `${lead}, or remove lines ${patch.first} to ${patch.last}.`
    : `${lead}, or ${placement(patch)}:\n\n${shown(patch.lines)}`;
}

export function importNote(patch: LinePatch, isSuggested: boolean): string {
  const lead = isSuggested ? 'Also apply the suggestion that adds it to this file, or' : 'By hand,';
  return `**The new code needs an adapter.** ${lead} ${placement(patch)}, unless it is there already:\n\n${shown(patch.lines)}`;
}

export const IMPORT_HEADLINE = '**seqfuse**: the other suggestions in this file need this adapter.';

export function newFileNote({ path, text }: NewFile): string {
  return [
    `**The project does not have the adapter yet.** Add ${code(path)} with this text, or let ${code('seqfuse migrate')} write it.`,
    '<details><summary>The adapter file</summary>',
    codeBlock(path.endsWith('ts') ? 'ts' : 'js', text.trimEnd().split(/\r?\n/)),
    '</details>',
  ].join('\n\n');
}

export function summary(all: readonly Entry[], listed: readonly Entry[]): string {
  const bugs = all.filter(({ finding }) => isBug(finding)).length;
  const counts = [counted(bugs, 'bug'), counted(all.length - bugs, 'style finding')].filter(Boolean);
  const lead = `**seqfuse** found ${counts.join(' and ')} in this change.`;
  if (listed.length === 0) return lead;

  let room = MAX_LIST;
  const lines = listed
    .map(({ path, line, finding }) => `- ${code(`${path}:${line}`)} ${headline(finding)}`)
    .filter((line) => (room -= line.length) > 0);
  if (lines.length < listed.length) lines.push(`- and ${listed.length - lines.length} more`);
  const advice = `${code('seqfuse check')} shows them in full, and ${code('seqfuse migrate')} applies the fixes.`;
  const body = [`${lead} These have no comment of their own:`, lines.join('\n'), advice].join('\n\n');
  const keys = listed.slice(0, MAX_KEYS).map(({ key }) => key);
  return marked(body, keys);
}

export function counted(count: number, noun: string): string {
  return count === 0 ? '' : `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Indented, so that no line of it can be a GitLab quick action; Markdown takes the indent off again. */
function shown(lines: readonly string[]): string {
  return codeBlock('js', lines).replace(/^/gm, ' ');
}
