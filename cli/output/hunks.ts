// The package's index loads nineteen modules; this is two.
import { diffArrays } from 'diff/lib/diff/array.js';

const CONTEXT = 3;

/** Myers' algorithm is quadratic in the number of changes, so it is given this many lines at a time. */
const WINDOW = 120;

interface DiffLine {
  readonly mark: ' ' | '-' | '+';
  /** With its line end, if it has one. */
  readonly line: string;
}

/** The lines of a unified diff, below its header. */
export function hunkLines(before: string, after: string): string[] {
  const rows = rowsOf(linesOf(before), linesOf(after));
  const isShown = (index: number): boolean =>
    rows.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some(({ mark }) => mark !== ' ');

  const hunks: string[][] = [];
  let [oldLine, newLine] = [1, 1];
  for (let start = 0, end = 0; start < rows.length; start = end) {
    const shown = isShown(start);
    while (end < rows.length && isShown(end) === shown) end++;
    const run = rows.slice(start, end);
    const [oldCount, newCount] = [countWithout('+', run), countWithout('-', run)];
    if (shown)
      hunks.push([`@@ -${range(oldLine, oldCount)} +${range(newLine, newCount)} @@`], run.flatMap(printed));
    oldLine += oldCount;
    newLine += newCount;
  }
  return hunks.flat();
}

function rowsOf(old: readonly string[], fresh: readonly string[]): DiffLine[] {
  const rows: DiffLine[] = [];
  let [i, j] = [0, 0];
  while (i < old.length || j < fresh.length) {
    if (old[i] === fresh[j]) {
      rows.push({ mark: ' ', line: old[i++]! });
      j++;
      continue;
    }
    const halfway = i + j + WINDOW;
    for (const { added, removed, value } of diffArrays(
      old.slice(i, i + WINDOW),
      fresh.slice(j, j + WINDOW),
    )) {
      for (const line of value) rows.push({ mark: added ? '+' : removed ? '-' : ' ', line });
      if (!added) i += value.length;
      if (!removed) j += value.length;
      // Near its end a window mistakes lines that it cut off for changes, so the next one starts earlier.
      if (!added && !removed && i + j >= halfway) break;
    }
  }
  return rows;
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function countWithout(mark: DiffLine['mark'], rows: readonly DiffLine[]): number {
  return rows.filter((row) => row.mark !== mark).length;
}

/** An empty range is named by the line before it. */
function range(start: number, length: number): string {
  return `${length === 0 ? start - 1 : start},${length}`;
}

function printed({ mark, line }: DiffLine): string[] {
  return line.endsWith('\n') ? [mark + line.slice(0, -1)] : [mark + line, '\\ No newline at end of file'];
}
