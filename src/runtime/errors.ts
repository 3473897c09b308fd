export const ALREADY_CONSUMED =
  'The source is already consumed (read it again with cache(), toArray() or Seq.defer)';

/** Thrown when a source that can be read only once is traversed again. */
export class AlreadyConsumedError extends Error {
  constructor() {
    super(ALREADY_CONSUMED);
    this.name = 'AlreadyConsumedError';
  }

  // A program may load both the ESM and the CommonJS copy, each with a class of its own.
  static override [Symbol.hasInstance](value: unknown): boolean {
    return (value as Error | undefined)?.name === 'AlreadyConsumedError';
  }
}
