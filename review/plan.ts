import type { Finding } from '../codemods/engine/finding.ts';
import { groupBy } from '../src/workspace/groups.ts';
import type { FileDiff } from './file-diff.ts';
import { digest, identityOf } from './fingerprints.ts';
import { codeBlock } from './markdown.ts';
import { marked, unmentioned } from './markers.ts';
import { type LinePatch, linePatch, trimmed } from './patches.ts';
import type { Anchor, Comment, Remark, Review, Service } from './services/service.ts';
import { bugsFirst } from './severity.ts';
import { importEditsOf, localPatch, suggestionsFor } from './suggestions.ts';
import { linesOfPlace, overlap, type Texts } from './text.ts';
import * as wording from './wording.ts';

export interface Situation {
  /** By a finding's `file`. */
  readonly diffs: ReadonlyMap<string, FileDiff>;
  /** By a finding's `file`: the adapter file that its fixes import, if the project lacks it. */
  readonly missingAdapters: ReadonlyMap<string, wording.NewFile>;
  readonly texts: Texts;
  readonly remarks: readonly Remark[];
  readonly maxComments: number;
  readonly suggestionFence: Service['suggestionFence'];
  fromRoot(file: string): string;
}

export interface ReviewPlan extends Review {
  /** The findings that no earlier run has posted, bugs first. */
  readonly fresh: readonly Finding[];
}

interface PlacedEntry extends wording.Entry {
  readonly file: string;
  readonly anchor: Anchor;
  /** Set when the fix is offered as a suggestion. */
  readonly patch: LinePatch | undefined;
}

/** Decides what to say about each finding: a suggestion, a plain comment, a line of the summary, or nothing. */
export function planReview(findings: readonly Finding[], situation: Situation): ReviewPlan {
  const all = bugsFirst(findings).map((finding) => entryOf(finding, situation));
  const entries = unmentioned(all, situation.remarks);
  const placed = place(entries, situation);

  const byFile = groupBy(placed, ({ file }) => file);
  const subjects = new Map([...byFile.values()].flatMap((own) => commentsOn(own, situation)));
  const rank = (comment: Comment): number => {
    const subject = subjects.get(comment);
    return subject ? placed.findIndex(({ finding }) => finding === subject) : placed.length;
  };
  const comments = [...subjects.keys()].sort((a, b) => rank(a) - rank(b));

  return {
    fresh: entries.map(({ finding }) => finding),
    comments,
    needsSummary: placed.length < entries.length,
    summary(rejected) {
      const said = new Set(
        comments.filter((each) => !rejected.includes(each)).map((each) => subjects.get(each)),
      );
      const unsaid = entries.filter(({ finding }) => !said.has(finding));
      return wording.summary(entries, unsaid);
    },
  };
}

/** The key holds the suggested lines: once the author changes them, the old suggestion no longer applies. */
function entryOf(finding: Finding, { texts, diffs, fromRoot }: Situation): wording.Entry {
  const suggested = localPatch(finding, texts(finding.file))?.lines.join('') ?? '';
  return {
    finding,
    key: digest(identityOf(finding, texts, fromRoot), suggested.replace(/\s+/g, '')),
    path: fromRoot(finding.file),
    line: diffs.get(finding.file)?.headLine(finding.line) ?? finding.line,
  };
}

/** Gives findings their place in the diff, in order, until the comments run out. */
function place(entries: readonly wording.Entry[], situation: Situation): PlacedEntry[] {
  const placed: PlacedEntry[] = [];
  let room = situation.maxComments;
  for (const entry of entries) {
    if (room <= 0) break;
    const { finding } = entry;
    const { file } = finding;
    const diff = situation.diffs.get(file);
    const neighbours = placed.filter((other) => other.file === file && other.patch);
    const patch = localPatch(finding, situation.texts(file));
    const isFree = patch && !neighbours.some((other) => overlap(other.patch!, patch));
    const suggestion = isFree ? suggest(file, patch, situation) : undefined;
    const anchor =
      suggestion?.anchor ?? diff?.anchorWithin(linesOfPlace(finding)) ?? (patch && diff?.anchorWithin(patch));
    if (!anchor) continue;

    placed.push({ ...entry, file, anchor, patch: suggestion && patch });
    const bringsImport =
      suggestion && needsImport(finding) && !neighbours.some((other) => needsImport(other.finding));
    room -= bringsImport ? 2 : 1;
  }
  return placed;
}

function needsImport(finding: Finding): boolean {
  return importEditsOf(finding).length > 0;
}

/** A suggestion block and its place, if the service can apply the patch. */
function suggest(file: string, patch: LinePatch, { diffs, suggestionFence }: Situation): Comment | undefined {
  const anchor = diffs.get(file)?.anchor(patch);
  const fence = suggestionFence(patch.last - patch.first + 1, patch.lines);
  if (!anchor || !fence) return undefined;
  const body = codeBlock(fence, patch.lines);
  return body.length < wording.MAX_BODY / 2 ? { anchor, body } : undefined;
}

/** The comments on one file, each with its finding; the import's has none. */
function commentsOn(placed: readonly PlacedEntry[], situation: Situation): [Comment, Finding | undefined][] {
  const { file, path } = placed[0]!;
  const text = situation.texts(file);
  const diff = situation.diffs.get(file)!;
  const suggested = placed.filter(({ patch }) => patch).map(({ finding }) => finding);
  const { patches, sharedImport } = suggestionsFor(suggested, text);
  const carrier = sharedImport?.carrier;
  const importing =
    sharedImport && suggest(file, carrier ? patches.get(carrier)! : sharedImport.patch, situation);

  const missing = situation.missingAdapters.get(file);
  const needs = missing ? [wording.newFileNote({ ...missing, path: situation.fromRoot(missing.path) })] : [];

  const forPeople = (patch: LinePatch): LinePatch => {
    const { first, last, lines } = trimmed(text, patch);
    const shift = diff.headLine(first) - first;
    return { first: first + shift, last: last + shift, lines };
  };

  const comments = placed.map(({ finding, key, anchor, patch }): [Comment, Finding] => {
    const carried = finding === carrier ? importing : undefined;
    const suggestion = carried ?? (patch && suggest(file, patch, situation));
    const parts = [wording.headline(finding), wording.relatedList(finding, situation.fromRoot)];
    if (suggestion) parts.push(wording.fixTitle(finding), suggestion.body);
    else if (finding.fix) parts.push(wording.fixByHand(finding, forPeople(localPatch(finding, text)!)));
    if (needsImport(finding) && !carried) {
      const needed = forPeople(linePatch(text, importEditsOf(finding)));
      parts.push(wording.importNote(needed, Boolean(suggestion && importing)));
    }
    if (needsImport(finding)) parts.push(...needs);
    const body = marked(parts.filter(Boolean).join('\n\n'), [key]);
    return [{ anchor: suggestion?.anchor ?? anchor, body }, finding];
  });
  if (!importing || carrier) return comments;

  const subject = { key: digest(path, ...sharedImport.patch.lines), line: importing.anchor.first };
  if (unmentioned([subject], situation.remarks).length === 0) return comments;
  const body = marked([wording.IMPORT_HEADLINE, importing.body, ...needs].join('\n\n'), [subject.key]);
  return [...comments, [{ anchor: importing.anchor, body }, undefined]];
}
