import { ParseError } from '../syntax/parse.ts';

/** A bad option or setting. Nothing has been done when it is thrown. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** One file cannot be done; the others still are. The message does not name the file. */
export class FileProblem extends Error {
  override readonly name = 'FileProblem';
}

/** A file that could not be done. */
export interface FileError {
  readonly file: string;
  readonly message: string;
}

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EEXIST: 'a file is in the way',
  EFBIG: 'the file would pass the size limit of this process or disk',
  EISDIR: 'is a folder',
  ELOOP: 'is a symbolic link that leads back to itself',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of the path is not a folder',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
};

/** The cause of any failure, as one line for a user. */
export function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof FileProblem || error instanceof UsageError || error instanceof ParseError) {
    return error.message;
  }
  if (error instanceof RangeError && /call stack/.test(error.message)) return 'nested too deeply to analyse';
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (code && syscall) return SYSTEM_ERRORS[code] ?? error.message;
  return `internal error in seqfuse: ${error.message}`;
}

/** What `read` gives, or `fallback` if it fails for any reason. */
export function orElse<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}
