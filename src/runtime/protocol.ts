// What fused code may ask of a sequence that it did not make:
//   Seq       openRuns(limit?)    starts a traversal
//             asList()            the array or typed array that it reads, if it does nothing else
//             withRuns(openRuns)  a new Seq, whose traversals that function starts
//   AsyncSeq  openTraversal()     starts a traversal
//             withStep(openStep)  the same sequence with one more step
// Fused libraries depend on these. To change one, or what an operator does, give the keys a new version.

/**
 * Under its key a sequence holds itself. A copy, a proxy or an heir of one does not, and so fails the test
 * `value[key] === value`, after which fused code uses the members that the key stands for.
 */
export const SEQ_KEY: unique symbol = /* @__PURE__ */ Symbol.for('Seq.protocol.1');
export const ASYNC_SEQ_KEY: unique symbol = /* @__PURE__ */ Symbol.for('AsyncSeq.protocol.1');

/**
 * One traversal of a `Seq`, as lists that the consumer reads by index and one step that it calls for each item.
 * So the loop is the consumer's, and its call of `step` is one that the engine can inline.
 */
export interface Runs {
  /** The first list. Read its length anew before each item. */
  readonly items: ArrayLike<unknown>;
  /** Turns an item into an element, or gives these `Runs` to skip it. Without a step, the items are the elements. */
  step: ((item: unknown) => unknown) | undefined;
  /** The next list, or `undefined` at the end. It may be the same list, filled anew. */
  next(): ArrayLike<unknown> | undefined;
  /** Closes what is still open. Call it after an early exit or an error; more calls do no harm. */
  close(): void;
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
 * It says whether the element goes on, at once or in a promise.
 */
export type OpenStep = (current: { value: unknown }) => () => unknown;
