import type { AdapterName } from '../../src/syntax/adapter-module.ts';
import type { TextEdit } from '../../src/syntax/edits.ts';
import type { FileError } from '../../src/workspace/problems.ts';

export type { FileError };

/** `safe` keeps behaviour; `bugfix` changes it to what the author meant; a `suggestion` is for a person to judge. */
export type FixKind = 'safe' | 'bugfix' | 'suggestion';

export interface Fix {
  readonly kind: FixKind;
  /** Complete in themselves: they include any import that the new code needs. */
  readonly edits: readonly TextEdit[];
  /**
   * Present when the new code calls an adapter. The property is not enumerable, so JSON shows only
   * `{ kind, edits }`; a spread or a structured clone drops it too.
   */
  readonly adapters?: AdapterUse;
}

export interface AdapterUse {
  readonly names: readonly AdapterName[];
  /** Those of the fix's edits (the same objects) that import or declare the adapters; none if the file has them. */
  readonly edits: readonly TextEdit[];
}

export function makeFix(kind: FixKind, edits: readonly TextEdit[], adapters?: AdapterUse): Fix {
  return adapters ? Object.defineProperty({ kind, edits }, 'adapters', { value: adapters }) : { kind, edits };
}

/** Both, in order of position. An import goes before an edit at its offset; an inline adapter goes after one. */
export function withAdapterEdits(
  text: string,
  local: readonly TextEdit[],
  added: readonly TextEdit[],
): TextEdit[] {
  const isLast = ({ start }: TextEdit): boolean => start === text.length;
  const all = [...added.filter((edit) => !isLast(edit)), ...local, ...added.filter(isLast)];
  return all.sort((a, b) => a.start - b.start || a.end - b.end);
}

/** The edits at the finding itself, without the import. */
export function localEdits(fix: Fix): TextEdit[] {
  return fix.edits.filter((edit) => !fix.adapters?.edits.includes(edit));
}

/** Lines and columns count from 1; the end column is exclusive. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface RelatedPlace extends Place {
  readonly message: string;
}

export interface Finding extends Place {
  readonly rule: string;
  readonly message: string;
  readonly fix: Fix | null;
  /** A suggestion that loops over the source's own iterator, with no adapter. A migration may prefer it to `fix`. */
  readonly alternative?: Fix;
  /** Why there is no fix. */
  readonly refusal?: string;
  /** Why the fix reads no better than the code, and so is only a suggestion. */
  readonly drawback?: string;
  readonly related?: readonly RelatedPlace[];
}

export interface CheckReport {
  readonly findings: readonly Finding[];
  readonly errors: readonly FileError[];
}

/** A manual loop that cannot be rewritten is listed, but nothing is wrong with it. */
export function isFault({ rule, fix }: Finding): boolean {
  return fix !== null || (rule !== 'manual-cursor-loop' && rule !== 'manual-iterator-loop');
}
