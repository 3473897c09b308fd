// What fused code may ask of a sequence that it did not make:
//   Seq       openRuns(limit?)         starts a traversal
//             asList()                 the array or typed array that it reads, if it does nothing else
//             withRuns(openRuns)       a new Seq, whose traversals that function starts
//             pulledRuns(next, close)  Runs for a piece that finds each list by itself
//   AsyncSeq  openTraversal()          starts a traversal
//             withStep(openStep)       the same sequence with one more step
// Fused libraries depend on these. To change one, or what an operator does, give the keys a new version.

/**
 * Under its key a sequence holds itself. A copy, a proxy or an heir of one does not, and so fails the test
 * `value[key] === value`, after which fused code uses the members that the key stands for.
 */
export const SEQ_KEY: unique symbol = /* @__PURE__ */ Symbol.for('Seq.protocol.1');
export const ASYNC_SEQ_KEY: unique symbol = /* @__PURE__ */ Symbol.for('AsyncSeq.protocol.1');

/**
 * One traversal of a `Seq`: lists that the consumer reads by index, and two functions that it calls for each item.
 * So the loop is the consumer's, and the engine can inline the calls. A piece replaces the functions with its own.
 */
export interface Runs {
  /** The first list. Read its length anew before each item. */
  readonly items: ArrayLike<unknown>;
  /** The next list, or `undefined` at the end. It may be the same list, filled anew. */
  readonly next: () => ArrayLike<unknown> | undefined;
  /** Where the items are those of a `Map` or a `Set`: its iterator, which may be read in place of the lists. */
  readonly iterator: Iterable<unknown> | undefined;
  /** Whether the item gives an element. */
  keep: (item: unknown) => boolean;
  /** The element of the item that was just kept. */
  map: (item: unknown) => unknown;
  /** False while `map` only gives the item back. */
  isMapped: boolean;
  /** Closes what is still open. Call it after an early exit or an error; more calls do no harm. */
  readonly close: () => void;
}

/** Starts a traversal. With a `limit`, the consumer promises to read no more elements than that. */
export type OpenRuns = (limit?: number) => Runs;

/** One traversal of an `AsyncSeq`, in which the consumer does the waiting, so that a boundary costs no promise. */
export interface AsyncTraversal {
  /** Gives the next element. Or it sets `isWaiting` and gives a value to await: then call it with the outcome. */
  advance(settled?: unknown): unknown;
  readonly isWaiting: boolean;
  /** Whether `advance` has found no more elements. */
  readonly isDone: boolean;
  /** Closes what is still open. Call it however the traversal ends. */
  return(): Promise<unknown>;
}

/**
 * Makes the step of one traversal. The step finds the element in `current.value`, and may replace it there.
 * It says whether the element goes on, at once or in a promise. After a wait it stops if `current.isDone`.
 */
export type OpenStep = (current: { value: unknown; readonly isDone: boolean }) => () => unknown;
