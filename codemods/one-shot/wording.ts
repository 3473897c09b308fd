// What the four rules say about a pair of traversals.
import { linesOf } from '../../src/semantics/file-facts.ts';
import { wrapped } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { Report } from '../engine/rule.ts';
import { isAccess, isAssignment, keyOf } from '../../src/syntax/nodes.ts';
import type { OneShot } from './sources/one-shot.ts';
import type { Conflict } from './trace/reads.ts';
import type { Tracked } from './tracked.ts';

/** Short code in backticks, or else `fallback`. */
export function quote(node: ts.Node, fallback: string): string {
  const text = node.getText();
  return /^[\p{L}\p{N}_$#.()]{1,40}$/u.test(text) ? `\`${text}\`` : fallback;
}

export function nameOf({ origin, field }: Tracked): string {
  if (field && /^[\p{L}\p{N}_$#]+$/u.test(field)) return `The field \`${field}\``;
  const holder = ts.isExpression(origin) ? wrapped(ts, origin).parent : origin;
  const declared = !isAccess(holder) && keyOf(holder) && (holder as ts.NamedDeclaration).name;
  const name = isAssignment(holder) ? holder.left : declared;
  return quote(name || origin, 'This value');
}

/** "line 3", or "line 3 of rows.ts" when `node` is in another file than `from`. */
export function lineOf(node: ts.Node, from: ts.Node = node): string {
  const [file, home] = [node.getSourceFile(), from.getSourceFile()];
  const { line } = linesOf(file).positionAt(node.getStart());
  return file.text === home.text ? `line ${line}` : `line ${line} of ${file.fileName.split(/[/\\]/).at(-1)}`;
}

/** "on line 3 and again on line 5" */
export function twice(first: ts.Node, second: ts.Node, from: ts.Node): string {
  const [one, other] = [lineOf(first, from), lineOf(second, from)];
  if (first === second) return `on ${one}, which runs more than once`;
  return one === other ? `twice on ${one}` : `on ${one} and again on ${other}`;
}

export function consequence(source: OneShot | undefined, { first, second }: Conflict): string {
  const later = first.at === second.at ? 'every traversal after the first' : 'the second traversal';
  if (source?.afterEarlyExit === 'guarded') return `${later} throws AlreadyConsumedError`;
  if (source?.kind === 'body')
    return `${later} ${keyOf(second.site) === 'body' ? 'fails or gets nothing' : 'throws a TypeError'}`;
  if (source?.afterEarlyExit === 'closing' && first.extent === 'part' && first.closes) {
    const outcomes: Partial<Record<OneShot['kind'], string>> = {
      stream: 'fails or gets nothing',
      cursor: 'gets at most the rest of one batch',
    };
    const outcome = outcomes[source.kind] ?? 'finds it empty';
    return `the first stops early and closes it, and ${later} ${outcome}`;
  }
  if (source?.kind === 'stream' && (first.listens || !first.concurrent))
    return `${later} gets no data, fails or waits for ever`;
  if (first.concurrent) return 'each traversal gets only some of the elements';
  const staysOpen = first.extent !== 'all' && (!first.closes || source?.afterEarlyExit === 'resumable');
  return staysOpen ? `${later} misses what was taken before it` : `${later} finds it empty`;
}

/** Both traversals and the calls that lead to them, but for the place of the finding itself. */
export function relatedTo({ first, second }: Conflict, at: ts.Node): NonNullable<Report['related']> {
  if (first.at === second.at && first.site === second.site) {
    return [{ at: first.site, message: 'The first traversal, which runs again.' }];
  }
  const places = [
    {
      at: first.at,
      message: first.at === first.site ? 'The first traversal.' : 'The call that makes the first traversal.',
    },
    { at: first.site, message: 'The first traversal.' },
    {
      at: second.site,
      message:
        second.site === second.at && second.byCaller ? 'It is returned here.' : 'The second traversal.',
    },
  ];
  return places.filter(
    (place, index) => place.at !== at && places.findIndex((each) => each.at === place.at) === index,
  );
}
