// Fused code gets copies of these checks: see transforms/helpers/library.ts.

/** Faster than `Object(value) === value`, which is a call. */
export function isObject(value: unknown): value is object {
  return typeof value === 'object' ? value !== null : typeof value === 'function';
}

function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (!isObject(value)) return String(value);
  if ('hasNext' in value) return 'a cursor (read it with Seq.fromCursor or AsyncSeq.fromCursor)';
  if (Symbol.asyncIterator in value) return 'an async iterable (read it with AsyncSeq.from)';
  return 'then' in value ? 'a promise' : 'an object';
}

/** `operator` is the name as the user wrote it, such as `Seq.map`. */
export function rejectArgument(
  Fault: ErrorConstructor,
  operator: string,
  expected: string,
  value: unknown,
): never {
  throw new Fault(`${operator}: expected ${expected}, got ${describeValue(value)}`);
}

export function checkFunction(value: unknown, operator: string): void {
  if (typeof value !== 'function') rejectArgument(TypeError, operator, 'a function', value);
}

export function checkIterable(value: unknown, operator: string): void {
  if (typeof (value as Partial<Iterable<unknown>> | undefined)?.[Symbol.iterator] !== 'function') {
    rejectArgument(TypeError, operator, 'an iterable', value);
  }
}

export function checkAsyncIterable(value: unknown, operator: string): void {
  if (typeof (value as Partial<AsyncIterable<unknown>> | undefined)?.[Symbol.asyncIterator] !== 'function') {
    checkIterable(value, operator);
  }
}

/** As in Iterator Helpers, a string returned from `flatMap` is a mistake rather than a list of letters. */
export function checkNotString(value: unknown, operator: string): void {
  if (typeof value === 'string')
    rejectArgument(TypeError, operator, 'an iterable other than a string', value);
}

export function checkCursor(value: unknown, operator: string): void {
  if (!isObject(value)) rejectArgument(TypeError, operator, 'a cursor', value);
}

/** Converts the way the native `take` and `drop` do. */
export function toCount(value: unknown, operator: string): number {
  const count = Math.trunc(+(value as number));
  return count >= 0 ? count : rejectArgument(RangeError, operator, 'a count of 0 or more', value);
}

export function checkSize(value: unknown, operator: string): void {
  if (!Number.isInteger(value) || (value as number) < 1) {
    rejectArgument(RangeError, operator, 'a whole number of 1 or more', value);
  }
}

/** The second argument of `includes`. As in the standard, it is not converted. */
export function toSkipped(value: unknown, operator: string): number {
  if (value === undefined) return 0;
  const count = value as number;
  const isWhole = typeof value === 'number' && Math.trunc(count) === count;
  if (isWhole && count >= 0 && (Number.isSafeInteger(count) || count === Infinity)) return count;
  return rejectArgument(isWhole ? RangeError : TypeError, operator, 'a whole number of 0 or more', value);
}

/** The second argument of `windows`. */
export function allowsPartial(value: unknown, operator: string): boolean {
  if (value === undefined || value === 'only-full') return false;
  return (
    value === 'allow-partial' || rejectArgument(TypeError, operator, '"only-full" or "allow-partial"', value)
  );
}

/** A timer with a longer delay would fire at once. */
export function checkDelay(value: unknown, operator: string): void {
  if (!(typeof value === 'number' && value >= 0 && value < 2 ** 31)) {
    rejectNumber(operator, 'a time of 0 to 2147483647 ms', value);
  }
}

export function checkPair(value: unknown, operator: string): void {
  if (!isObject(value)) rejectArgument(TypeError, operator, 'a [key, value] pair', value);
}

/** Says whether the gatherer has a `finish`. */
export function checkGatherer(
  gatherer: { start: unknown; step: unknown; finish?: unknown },
  operator: string,
): boolean {
  if (!isObject(gatherer)) rejectArgument(TypeError, operator, 'an object with start and step', gatherer);
  const { start, step, finish } = gatherer;
  if (typeof start !== 'function') rejectArgument(TypeError, operator, 'a function for start', start);
  if (typeof step !== 'function') rejectArgument(TypeError, operator, 'a function for step', step);
  if (finish !== undefined && typeof finish !== 'function') {
    rejectArgument(TypeError, operator, 'a function for finish', finish);
  }
  return finish !== undefined;
}

export function checkRange(start: number, end: number, step: number, operator: string): void {
  if (!Number.isFinite(start)) rejectNumber(operator, 'a finite start', start);
  if (typeof end !== 'number' || Number.isNaN(end)) rejectNumber(operator, 'a number for the end', end);
  if (!Number.isFinite(step) || step === 0) rejectNumber(operator, 'a finite step other than 0', step);
}

function rejectNumber(operator: string, expected: string, value: unknown): never {
  return rejectArgument(typeof value === 'number' ? RangeError : TypeError, operator, expected, value);
}

export function rejectEmptyReduce(operator: string): never {
  throw new TypeError(`${operator}: the sequence is empty and there is no seed`);
}
