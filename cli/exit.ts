import { constants } from 'node:os';
import { describe } from '../src/workspace/problems.ts';
import { printError } from './terminal.ts';

export const EXIT = { done: 0, findings: 1, failed: 2 } as const;

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export class Interrupted extends Error {
  /** As a shell reports a process that the signal ended. */
  readonly exitCode: number;

  constructor(signal: NodeJS.Signals) {
    super('interrupted. No file is half written; run the command again to finish');
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** Turns Ctrl-C into an abort, so that a run stops between two files. */
export function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  for (const signal of STOP_SIGNALS) {
    process.once(signal, () => controller.abort(new Interrupted(signal)));
  }
  return controller.signal;
}

/** A second Ctrl-C ends the process at once, unless this was called: for work that must clean up, and is quick to. */
export function surviveRepeatedSignals(): void {
  for (const signal of STOP_SIGNALS) process.on(signal, () => {});
}

/** A reader that has seen enough (`| head`) is no failure. A report that is lost, as on a full disk, is one. */
export function surviveClosedOutput(): void {
  process.stderr.on('error', () => {});
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE' || error.code === 'ERR_STREAM_DESTROYED') return;
    printError(`cannot write the output: ${describe(error)}`);
    process.once('exit', () => (process.exitCode = EXIT.failed));
  });
}
