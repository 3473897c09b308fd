import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { decode, encode, type Encoding } from './encoding.ts';
import { describe, FileProblem, orElse } from './problems.ts';

const MAX_MEBIBYTES = 5;

export interface TextFile {
  readonly path: string;
  /** Without a BOM. */
  readonly text: string;
  readonly encoding: Encoding;
}

export function readText(path: string): TextFile {
  return { path, ...decode(fs.readFileSync(path)) };
}

/** As `readText`, within the size limit. */
export function readSource(path: string): TextFile {
  if (fs.statSync(path).size > MAX_MEBIBYTES * 2 ** 20) {
    throw new FileProblem(`skipped: larger than the limit of ${MAX_MEBIBYTES} MiB`);
  }
  return readText(path);
}

/** Throws unless the file can be written and still holds what was read from it. */
export function assertReplaceable({ path, text, encoding }: TextFile): void {
  // A rename would replace a read-only file, and so would any write by root.
  if ((fs.statSync(path).mode & 0o222) === 0) throw new FileProblem('not changed: the file is read-only');
  fs.accessSync(path, fs.constants.W_OK);
  if (!fs.readFileSync(path).equals(encode(text, encoding))) {
    throw new FileProblem('not changed: something else changed the file during the run. Run again');
  }
}

/** Gives a file new text, in the encoding that it had. */
export function replaceText(file: TextFile, text: string): void {
  assertReplaceable(file);
  writeAtomically(fs.realpathSync(file.path), encode(text, file.encoding));
}

interface WriteOptions {
  readonly mode?: number;
  /** Other files count on this one, and another process may be writing it too. */
  readonly shared?: boolean;
}

/**
 * Leaves `path` wholly old or wholly new, with its mode and owner, whenever the process ends.
 * (write-file-atomic does not notice a short write, so on a full disk it installs half a file.)
 */
export function writeAtomically(path: string, bytes: Buffer, { mode, shared }: WriteOptions = {}): void {
  // A fixed name where it can be, so that a rerun clears away what a killed run left.
  const temporary = join(dirname(path), `.${basename(path)}${shared ? `.${process.pid}` : ''}.seqfuse-tmp`);
  let descriptor: number | undefined;
  try {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (!old) fs.mkdirSync(dirname(path), { recursive: true });
    fs.rmSync(temporary, { force: true });
    descriptor = fs.openSync(temporary, 'wx');
    if (old) keepOwner(descriptor, old);
    const wantedMode = mode ?? old?.mode;
    if (wantedMode !== undefined) fs.fchmodSync(descriptor, wantedMode & 0o7777);
    fs.writeFileSync(descriptor, bytes);
    if (old || shared) fs.fsyncSync(descriptor);
    fs.renameSync(temporary, path);
  } catch (error) {
    if (descriptor !== undefined) fs.rmSync(temporary, { force: true });
    throw new FileProblem(`not written: ${describe(error)}`, { cause: error });
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function keepOwner(descriptor: number, { uid, gid }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away; an editor's save changes the owner in the same way.
  }
}

/** The names in a folder; none if it cannot be read. */
export function namesIn(folder: string): string[] {
  return orElse(() => fs.readdirSync(folder), []);
}

export function readOrUndefined(path: string): string | undefined {
  return orElse(() => readText(path).text, undefined);
}
