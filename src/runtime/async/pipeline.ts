import type { AsyncTraversal } from '../protocol.ts';
import { checkObject, END, isThenable, noop } from '../shared.ts';
import type { Callback } from '../types.ts';

// What a step does with its callback's result.
/** Passes it on. */
export const MAP = 0;
/** Skips the element if it is false. */
export const FILTER = 1;
/** Stops if it is false. */
export const WHILE = 2;
/** Reads it, a pipeline, through the steps that follow. */
export const FLATTEN = 3;
/** Ignores it: the element goes no further. */
export const SINK = 4;
type StepKind = typeof MAP | typeof FILTER | typeof WHILE | typeof FLATTEN | typeof SINK;

// What a traversal waits for, in the order in which an element needs them.
const NOTHING = 0;
/** An async iterator's answer. */
const ANSWER = 1;
/** The element of a sync source. */
const ELEMENT = 2;
/** A callback's result. */
const RESULT = 3;
type Pause = typeof NOTHING | typeof ANSWER | typeof ELEMENT | typeof RESULT;

/** Starts a traversal. Call it through `start`, unless it is part of another one. */
export type AsyncOpen<T> = () => AsyncPipeline<T>;

export const done = (): IteratorReturnResult<undefined> => ({ value: undefined, done: true });

/** An async or a sync iterator, or a sync pipeline that needs no closing, which is read without result objects. */
interface Source {
  next?(): unknown;
  pull?(): unknown;
  return?(): unknown;
}

export interface Failure {
  error: unknown;
}

/** A source that is open. */
interface Frame {
  source: Source;
  /** Read once, as `for await` reads it. A sync pipeline has none. */
  next: Source['next'];
  /** Its elements are awaited, where an async iterator's answers are. */
  sync: boolean | undefined;
  /** The first step that its elements go through. */
  at: number;
  /** What is read when this one has ended. */
  rest: Frame | undefined;
}

/**
 * One traversal: a stack of open sources, and any number of steps, in one loop. An element costs one
 * suspension, and one more for each promise. A pipeline that ends or fails has closed all its sources.
 */
export class AsyncPipeline<T> implements AsyncIterator<T>, AsyncTraversal {
  declare isWaiting: boolean;
  declare isDone: boolean;
  /** The element on its way through the steps. */
  declare value: unknown;
  /** Where `advance` goes on: what it waits for, the element's source, and the step that is next. */
  declare private awaited: Pause;
  declare private reading: Frame;
  declare private at: number;
  /** The source that a step opened last. */
  declare private inner: Frame | undefined;
  declare private readonly steps: { kind: StepKind; fn: Callback<unknown, unknown>; index: number }[];
  declare private frame: Frame | undefined;
  /** The last `take` among the steps that has all it wants. No source before it is pulled again. */
  declare private full: number;
  /** How many calls to `next` and `return` have not been answered. */
  declare private running: number;
  declare private latest: Promise<IteratorResult<T>>;

  constructor(source: Source, sync?: boolean) {
    this.steps = [];
    this.full = -1;
    this.running = this.at = 0;
    this.awaited = NOTHING;
    this.isWaiting = this.isDone = false;
    this.value = this.inner = undefined;
    this.reading = this.read(source, sync).frame!;
  }

  /** Reads `source` before the other sources, and only through the steps that are added from now on. */
  read(source: Source, sync?: boolean): this {
    this.frame = { source, next: checkObject(source).next, sync, at: this.steps.length, rest: this.frame };
    return this;
  }

  add<U = T>(kind: StepKind, fn: Callback<T, unknown>): AsyncPipeline<U> {
    this.steps.push({ kind, fn: fn as Callback<unknown, unknown>, index: 0 });
    return this as AsyncPipeline<unknown> as AsyncPipeline<U>;
  }

  take(count: number): AsyncPipeline<T> {
    const at = this.steps.length;
    if (!count) this.full = at;
    return this.add(FILTER, () => {
      if (!--count) this.full = at;
      return true;
    });
  }

  next(): Promise<IteratorResult<T>> {
    return (this.latest = this.run(true));
  }

  /**
   * Closes at once, also while a pull is pending, which then gives no element. It does not wait in that case:
   * a silent source may never answer.
   */
  return(): Promise<IteratorResult<T>> {
    if (!this.running) return this.returnInTurn();
    if (!this.isDone && this.awaited === ANSWER) this.frame = this.reading;
    this.close().catch(noop);
    return Promise.resolve(done());
  }

  /** Closes when every earlier call has been answered. */
  returnInTurn(): Promise<IteratorResult<T>> {
    return (this.latest = this.run(false));
  }

  advance(settled?: unknown): unknown {
    let { awaited, reading: frame, at } = this;
    elements: for (this.isWaiting = false; ; awaited = NOTHING) {
      if (awaited === NOTHING) {
        if (!this.frame || this.frame.at <= this.full) break;
        this.reading = frame = this.frame;
        at = frame.at;
        // An iterator that throws or ends is not closed.
        this.frame = frame.rest;
        settled = frame.next ? frame.next.call(frame.source) : frame.source.pull!();
        if (!frame.sync) return this.waitFor(ANSWER, at, settled);
      }
      if (awaited <= ANSWER) {
        if (frame.next ? checkObject(settled as IteratorResult<unknown>).done : settled === END) continue;
        if (frame.next) settled = (settled as IteratorResult<unknown>).value;
        this.frame = frame;
        // An inner source needs no pause: there was one for the element that it came from.
        if (frame.sync && (frame !== this.inner || isThenable(settled)))
          return this.waitFor(ELEMENT, at, settled);
      }
      if (awaited <= ELEMENT) this.value = settled;
      for (; at < this.steps.length; at++, awaited = NOTHING) {
        const step = this.steps[at]!;
        const { fn, kind } = step;
        if (awaited !== RESULT && isThenable((settled = fn(this.value, step.index++))))
          return this.waitFor(RESULT, at, settled);
        if (kind === MAP) this.value = settled;
        else if (kind === FLATTEN) {
          // A pipeline that adds nothing to its source is left out.
          const pipeline = settled as AsyncPipeline<unknown>;
          const inner = (pipeline.steps.length ? new AsyncPipeline(pipeline) : pipeline).frame!;
          inner.at = at + 1;
          inner.rest = frame;
          this.frame = this.inner = inner;
          continue elements;
        } else if (kind === SINK || !settled) {
          if (kind === WHILE) break elements;
          continue elements;
        }
      }
      this.awaited = NOTHING;
      return this.value;
    }
    this.isDone = true;
    return undefined;
  }

  private waitFor(awaited: Pause, at: number, pending: unknown): unknown {
    this.awaited = awaited;
    this.at = at;
    this.isWaiting = true;
    return pending;
  }

  /** Gives the next element. With none left, on an error, or when not `reading`, it closes what is open. */
  private async run(reading: boolean): Promise<IteratorResult<T>> {
    let failure: Failure | undefined;
    try {
      // Calls that overlap are queued, as an async generator queues them.
      if (this.running++) await this.latest.catch(noop);
      if (reading && !this.isDone) {
        // So each call pauses before it runs a callback, which may call `next` or `return` itself.
        this.inner = undefined;
        let value = this.advance();
        while (this.isWaiting) {
          value = await value;
          if (this.isDone) break;
          value = this.advance(value);
        }
        if (!this.isDone) {
          this.running--;
          return { value: value as T, done: false };
        }
      }
    } catch (error) {
      failure = { error };
    }
    this.isDone = true;
    try {
      return this.frame || failure ? await this.close(failure) : done();
    } finally {
      this.running--;
    }
  }

  private async close(failure?: Failure): Promise<IteratorResult<T>> {
    let { frame } = this;
    this.frame = undefined;
    for (this.isDone = true; frame; frame = frame.rest) {
      try {
        const close = frame.source.return;
        if (close != null)
          checkObject(frame.sync ? close.call(frame.source) : await close.call(frame.source));
      } catch (error) {
        // The first error wins.
        failure ??= { error };
      }
    }
    if (failure) throw failure.error;
    return done();
  }
}
