import { readdirSync, rmdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  assertReplaceable,
  readOrUndefined,
  readText,
  replaceText,
  type TextFile,
  writeAtomically,
} from './disk.ts';
import { type Encoding, UTF8 } from './encoding.ts';
import { whileLocked } from './lock.ts';
import { isFile, isFolder } from './paths.ts';

/** A file that a run has written. `null` stands for no file. */
export interface Written {
  readonly path: string;
  readonly encoding: Encoding;
  readonly before: string | null;
  readonly now: string | null;
}

/** Writes files and takes that back, but never over a change that something else has made. */
export class WorkingFiles {
  private readonly files = new Map<string, Written>();
  private readonly newFolders = new Set<string>();

  /** A dry run only keeps the books. */
  constructor(private readonly dry: boolean) {}

  /** In the order of their first writing. */
  get changed(): Written[] {
    return [...this.files.values()].filter(({ before, now }) => now !== before);
  }

  /** `read` is the file as the new text was made from it. Without that, the disk is asked. */
  write(path: string, text: string, read?: TextFile): void {
    const known = this.files.get(path);
    const { text: before = null, encoding = UTF8 } = read ?? (!known && isFile(path) ? readText(path) : {});
    this.put(known ?? { path, encoding, before, now: before }, text);
  }

  /** For a file that other runs may be adding to at the same time. `extended` is given its text as it is now. */
  extend(path: string, extended: (text: string | null) => string): void {
    const known = this.files.get(path);
    if (known && extended(known.now) === known.now) return;
    const update = (): void => {
      const saved = isFile(path) ? readText(path) : undefined;
      const now = this.dry && known ? known.now : (saved?.text ?? null);
      this.put(
        { path, encoding: saved?.encoding ?? UTF8, before: known ? known.before : now, now },
        extended(now),
      );
    };
    if (this.dry) update();
    else whileLocked(path, update);
  }

  restore(path: string): void {
    const file = this.files.get(path);
    if (file) this.put(file, file.before);
  }

  private put(file: Written, text: string | null): void {
    if (text === file.now) return;
    if (!this.dry) this.putOnDisk(file, text);
    this.files.set(file.path, { ...file, now: text });
  }

  private putOnDisk({ path, encoding, now }: Written, text: string | null): void {
    const folder = dirname(path);
    if (now === null) {
      if (!isFolder(folder)) this.newFolders.add(folder);
      // Another shard may have been quicker.
      if (readOrUndefined(path) !== text) writeAtomically(path, Buffer.from(text!), { shared: true });
    } else if (text === null) {
      assertReplaceable({ path, encoding, text: now });
      rmSync(path);
      if (this.newFolders.has(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
    } else {
      replaceText({ path, encoding, text: now }, text);
    }
  }
}
