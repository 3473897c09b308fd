import { changedLines, EVERY_LINE, parseHunks } from './changes.ts';
import type { Anchor, ChangedFile } from './services/service.ts';
import type { FileText, LineRange } from './text.ts';
import type parseDiff from 'parse-diff';

/**
 * One file's part of a pull request, laid over the checkout. CI often checks out a merge with the target
 * branch, where the same lines stand elsewhere; arguments count lines as the checkout does.
 */
export class FileDiff {
  private constructor(
    readonly file: ChangedFile,
    private readonly hunks: readonly Hunk[],
  ) {}

  /** `undefined` if the checkout does not hold what the pull request shows. */
  static over(file: ChangedFile, text: FileText): FileDiff | undefined {
    const hunks: Hunk[] = [];
    for (const chunk of parseHunks(file.patch ?? '')) {
      const pieces = locate(chunk, text, hunks.at(-1)?.shift ?? 0);
      if (!pieces) return undefined;
      hunks.push(...pieces);
    }
    return new FileDiff(file, hunks);
  }

  /** Without a patch, any line may have changed. */
  get changes(): readonly LineRange[] {
    if (this.file.patch === undefined) return EVERY_LINE;
    return this.hunks.flatMap(({ chunk, shift }) =>
      changedLines([chunk]).map(({ first, last }) => ({ first: first + shift, last: last + shift })),
    );
  }

  /** Where a comment on these lines goes, if one hunk holds them all. */
  anchor({ first, last }: LineRange): Anchor | undefined {
    const hunk = this.hunks.find((each) => each.first <= first && last <= each.last);
    if (!hunk) return undefined;
    const change = newSide(hunk.chunk)[first - hunk.first];
    return {
      path: this.file.path,
      oldPath: this.file.oldPath,
      first: first - hunk.shift,
      last: last - hunk.shift,
      oldFirst: change?.type === 'normal' ? change.ln1 : undefined,
    };
  }

  /** The first of these lines that can take a comment. */
  anchorWithin({ first, last }: LineRange): Anchor | undefined {
    const hunk = this.hunks.find((each) => each.first <= last && first <= each.last);
    const line = hunk && Math.max(first, hunk.first);
    return line === undefined ? undefined : this.anchor({ first: line, last: line });
  }

  /** A line's number in the head of the pull request; outside the hunks, the best guess. */
  headLine(line: number): number {
    return line - (this.hunks.findLast((hunk) => hunk.first <= line)?.shift ?? 0);
  }
}

// Where the hunks of a pull request stand in a checkout that may be merged with the target branch.

interface Hunk extends LineRange {
  readonly chunk: parseDiff.Chunk;
  /** How many lines further down it stands in the checkout than in the head of the pull request. */
  readonly shift: number;
}

function newSide(chunk: Pick<parseDiff.Chunk, 'changes'>): parseDiff.Change[] {
  return chunk.changes.filter(({ type }) => type !== 'del');
}

/** The hunk, or its pieces if the target branch has changed its context; `undefined` if a change is not there. */
function locate(chunk: parseDiff.Chunk, text: FileText, expected: number): Hunk[] | undefined {
  const whole = shiftOf(chunk, text, expected);
  if (whole !== undefined) return [shifted(chunk, whole)];

  const pieces: Hunk[] = [];
  const cores = coresOf(chunk);
  for (let core = cores.shift(), floor = 0; core; core = cores.shift()) {
    const shift = shiftOf(part(chunk, ...core), text, pieces.at(-1)?.shift ?? expected);
    if (shift === undefined) return undefined;
    let [from, to] = core;
    const holds = (start: number, end: number): boolean => fits(part(chunk, start, end), text, shift);
    while (from > floor && holds(from - 1, from)) from--;
    while (cores[0] && holds(to, cores[0][1])) to = cores.shift()![1];
    while (to < (cores[0]?.[0] ?? chunk.changes.length) && holds(to, to + 1)) to++;
    pieces.push(shifted(part(chunk, from, to), shift));
    floor = to;
  }
  return pieces;
}

/** Each run of changes with the line on either side: git merges cleanly only if the other branch left those alone. */
function coresOf({ changes }: parseDiff.Chunk): [from: number, to: number][] {
  const cores: [number, number][] = [];
  for (const [at, { type }] of changes.entries()) {
    if (type === 'normal') continue;
    const [from, to] = [Math.max(0, at - 1), Math.min(changes.length, at + 2)];
    const last = cores.at(-1);
    if (last && from < last[1]) last[1] = to;
    else cores.push([from, to]);
  }
  return cores;
}

function part(chunk: parseDiff.Chunk, from: number, to: number): parseDiff.Chunk {
  const changes = chunk.changes.slice(from, to);
  const newStart = chunk.newStart + newSide({ changes: chunk.changes.slice(0, from) }).length;
  return { ...chunk, changes, newStart, newLines: newSide({ changes }).length };
}

function shifted(chunk: parseDiff.Chunk, shift: number): Hunk {
  const first = chunk.newStart + shift;
  return { chunk, shift, first, last: first + chunk.newLines - 1 };
}

function fits(chunk: parseDiff.Chunk, text: FileText, shift: number): boolean {
  const first = chunk.newStart + shift;
  const isAt = ({ content }: parseDiff.Change, index: number): boolean =>
    content.slice(1).replace(/^\uFEFF|\r$/g, '') === text.line(first + index).replace(/\r$/, '');
  return first >= Math.min(1, chunk.newLines) && newSide(chunk).every(isAt);
}

/** Finds the lines in the text, as near as can be to where they are expected. */
function shiftOf(chunk: parseDiff.Chunk, text: FileText, expected: number): number | undefined {
  const farthest = text.positionAt(text.text.length).line + chunk.newStart;
  for (let distance = 0; distance <= farthest; distance++) {
    const shift = [expected + distance, expected - distance].find((each) => fits(chunk, text, each));
    if (shift !== undefined) return shift;
  }
  return undefined;
}
