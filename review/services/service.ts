import type { LineRange } from '../text.ts';

/** A file that a pull request adds or changes. Paths are from the root of the repository. */
export interface ChangedFile {
  readonly path: string;
  readonly oldPath: string;
  /** `undefined` when the service withholds it for its size. */
  readonly patch: string | undefined;
}

/** Something already said on the pull request. */
export interface Remark {
  readonly body: string;
  /** Where it now stands in its file, if the service knows. */
  readonly line?: number | undefined;
}

/** Lines of one hunk, numbered as in the head of the pull request. */
export interface Anchor extends LineRange {
  readonly path: string;
  readonly oldPath: string;
  /** The number that `first` had before the change, unless the change added it. */
  readonly oldFirst: number | undefined;
}

export interface Comment {
  readonly anchor: Anchor;
  readonly body: string;
}

export interface Review {
  readonly comments: readonly Comment[];
  /** Whether some findings have no comment, and so appear only in the summary. */
  readonly needsSummary: boolean;
  /** Also lists the findings of the comments that the service turned down. */
  summary(rejected: readonly Comment[]): string;
}

export interface Service {
  changedFiles(): Promise<ChangedFile[]>;
  remarks(): Promise<Remark[]>;
  /** The info string of a fence that replaces `count` lines with `lines`, if the service can apply that. */
  suggestionFence(count: number, lines: readonly string[]): string | undefined;
  /** Gives the comments that the service turned down. Throws `CannotWrite` if the token only reads. */
  post(review: Review): Promise<readonly Comment[]>;
}

/** What the command line says, in place of the CI's variables. */
export interface RequestOptions {
  readonly repo?: string | undefined;
  readonly pr?: string | undefined;
}

export type Variables = Readonly<Record<string, string | undefined>>;

export class CannotWrite extends Error {
  override readonly name = 'CannotWrite';
}

export function requestNumber(value: string | number | undefined, whenMissing: string): string {
  if (value === undefined || value === '') throw new Error(whenMissing);
  if (!/^[1-9]\d*$/.test(String(value))) throw new Error(`'${value}' is not the number of a pull request`);
  return String(value);
}

/** Counts copies, because two loops that read alike get comments that read alike. */
export function hasGained(body: string, before: readonly Remark[], now: readonly Remark[]): boolean {
  const copies = (remarks: readonly Remark[]): number => remarks.filter((old) => old.body === body).length;
  return copies(now) > copies(before);
}
