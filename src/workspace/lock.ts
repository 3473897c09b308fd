import { mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, FileProblem } from './problems.ts';

/** The work under a lock takes milliseconds, so a lock this old was left by a process that was killed. */
const STALE_MILLISECONDS = 10_000;
const RETRY_MILLISECONDS = 5;

/** Runs `work` while no other seqfuse process does so for the same file. */
export function whileLocked(path: string, work: () => void): void {
  const lock = join(dirname(path), `.${basename(path)}.lock.seqfuse-tmp`);
  while (!tryToTake(lock)) {
    const takenAt = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - takenAt) > STALE_MILLISECONDS) rmSync(lock, { force: true });
    else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
  }
  try {
    work();
  } finally {
    rmSync(lock, { force: true });
  }
}

function tryToTake(lock: string): boolean {
  try {
    mkdirSync(dirname(lock), { recursive: true });
    writeFileSync(lock, '', { flag: 'wx' });
    return true;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST' && syscall === 'open') return false;
    throw new FileProblem(`not written: ${describe(error)}`, { cause: error });
  }
}
