import { countWhile } from '../../src/syntax/bisect.ts';
import { applyEdits, type Span, type TextEdit } from '../../src/syntax/edits.ts';
import { once, perObject } from '../../src/syntax/once.ts';
import { Lines } from '../../src/syntax/parse.ts';
import { type AnalyseOptions, examine, type Found, placeOf, supplyFor } from './analyse.ts';
import type { Source } from './environment.ts';
import { type Finding, localEdits, makeFix, type Place, withAdapterEdits } from './finding.ts';

export interface RewriteOptions extends AnalyseOptions {
  /** Asked once about each finding that has a fix. Its rule, line and column are those that `analyse` gives. */
  accept(finding: Finding): boolean;
  /** A finding that has an `alternative` is asked about, and fixed, with that as its `fix`. */
  readonly prefersAlternatives?: boolean;
}

/**
 * Places are in the original text. A fix that only another fix made possible has no edits that fit that
 * text, so it lists none.
 */
export interface Rewritten {
  readonly text: string;
  readonly applied: Finding[];
  /** What remains: findings with no fix, and those not accepted. */
  readonly left: Finding[];
}

/** Applies the accepted fixes, in rounds: those that overlap wait for the next, as do those that a fix uncovers. */
export function rewrite(source: Source, options: RewriteOptions): Rewritten {
  const originalLines = once(() => new Lines(source.text));
  const history: (readonly TextEdit[])[] = [];
  const known = new Map<string, Finding>();
  const verdicts = new Map<Finding, boolean>();
  const applied = new Set<Finding>();
  let { text } = source;

  function inOriginal({ finding, span }: Found, lines: () => Lines): Finding {
    const moved = history.reduceRight(spanBefore, span);
    const key = [finding.rule, moved.start, finding.fix?.kind, finding.refusal].join();
    if (history.length === 0) known.set(key, finding);
    if (known.has(key)) return known.get(key)!;
    const movePlace = <P extends Place>(place: P): P => {
      if (place.file !== source.path) return place;
      const start = lines().startOf(place.line)! + place.column - 1;
      const end = lines().startOf(place.endLine)! + place.endColumn - 1;
      return {
        ...place,
        ...placeOf(place.file, originalLines(), history.reduceRight(spanBefore, { start, end })),
      };
    };
    const { fix, alternative, related } = finding;
    const bare = fix && makeFix(fix.kind, [], fix.adapters && { names: fix.adapters.names, edits: [] });
    const uncovered = {
      ...movePlace(finding),
      fix: bare,
      ...(alternative && { alternative: alternative === fix ? bare! : makeFix(alternative.kind, []) }),
      ...(related && { related: related.map(movePlace) }),
    };
    known.set(key, uncovered);
    return uncovered;
  }

  function isAccepted(finding: Finding): boolean {
    if (!verdicts.has(finding)) verdicts.set(finding, finding.fix !== null && options.accept(finding));
    return verdicts.get(finding)!;
  }

  // Each round settles a finding, unless a fix fails to remove its own.
  while (history.length <= 2 * applied.size) {
    const examined = examine({ ...source, text }, options).found;
    const found = options.prefersAlternatives ? examined.map(withAlternative) : examined;
    const lines = once(() => new Lines(text));
    const originals = new Map(found.map((each) => [each, inOriginal(each, lines)]));
    const chosen = withOneImport(withoutOverlaps(found.filter((each) => isAccepted(originals.get(each)!))));
    if (chosen.length === 0) return { text, applied: inOrder(applied), left: inOrder(originals.values()) };

    for (const each of chosen) applied.add(originals.get(each)!);
    const local = chosen.flatMap(({ finding }) => localEdits(finding.fix!));
    const added = supplyFor(chosen);
    const edits = withAdapterEdits(text, local, added);
    history.push(edits);
    text = applyEdits(text, edits);
  }
  throw new Error('the fixes did not settle');
}

function withAlternative(found: Found): Found {
  const { finding } = found;
  return finding.alternative
    ? { ...found, finding: { ...finding, fix: finding.alternative }, missing: [] }
    : found;
}

/** As in ESLint, a fix claims everything from its first edit to its last, and the earlier claim wins. */
function withoutOverlaps(candidates: readonly Found[]): Found[] {
  const claims = candidates.map((found) => {
    const spans: Span[] = localEdits(found.finding.fix!);
    const { dependsOn = spans[0]! } = found;
    return {
      found,
      start: Math.min(spans[0]!.start, dependsOn.start),
      end: Math.max(spans.at(-1)!.end, dependsOn.end),
    };
  });
  const chosen: Found[] = [];
  let claimed = -1;
  for (const { found, start, end } of claims.sort((a, b) => a.start - b.start || a.end - b.end)) {
    if (start <= claimed) continue;
    chosen.push(found);
    claimed = end;
  }
  return chosen;
}

/** Where a fix writes an import of its own, the adapters wait for the next round, in which they can join it. */
function withOneImport(chosen: readonly Found[]): readonly Found[] {
  const starts = supplyFor(chosen).map(({ start }) => start);
  const collides = ({ finding, missing }: Found): boolean =>
    missing.length === 0 && finding.fix!.edits.some(({ start }) => starts.includes(start));
  return chosen.some(collides) ? chosen.filter(({ missing }) => missing.length === 0) : chosen;
}

const newStartsOf = perObject((edits: readonly TextEdit[]) => {
  let shift = 0;
  return edits.map(({ start, end, text }) => {
    const newStart = start + shift;
    shift += text.length - (end - start);
    return newStart;
  });
});

/** Where a span of the edited text was before the edits. New text maps to the text that it replaced. */
function spanBefore(span: Span, edits: readonly TextEdit[]): Span {
  const newStarts = newStartsOf(edits);
  const before = (offset: number, side: keyof Span): number => {
    const index = countWhile(newStarts, (start) => (side === 'start' ? start <= offset : start < offset)) - 1;
    const edit = edits[index];
    if (!edit) return offset;
    const beyond = offset - newStarts[index]! - edit.text.length;
    return beyond >= 0 ? edit.end + beyond : edit[side];
  };
  return { start: before(span.start, 'start'), end: before(span.end, 'end') };
}

function inOrder(findings: Iterable<Finding>): Finding[] {
  return [...findings].sort((a, b) => a.line - b.line || a.column - b.column);
}
