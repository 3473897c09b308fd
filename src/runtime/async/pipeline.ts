import { checkObject, END, isThenable, noop } from '../shared.ts';
import type { Pipeline } from '../sync/pipeline.ts';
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

/** Starts a traversal. Call it through `start`, unless it is part of another one. */
export type AsyncOpen<T> = () => AsyncPipeline<T>;

export const done = (): IteratorReturnResult<undefined> => ({ value: undefined, done: true });

/** An async or a sync iterator, or a sync pipeline that needs no closing, which is read without result objects. */
interface Source {
  next?(): unknown;
  pull?(): unknown;
  return?(): unknown;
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
export class AsyncPipeline<T> implements AsyncIterator<T> {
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
    this.running = 0;
    this.read(source, sync);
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

  return(): Promise<IteratorResult<T>> {
    return (this.latest = this.run(false));
  }

  /** Gives the next element. With none left, on an error, or when not `reading`, it closes what is open. */
  private async run(reading: boolean): Promise<IteratorResult<T>> {
    let failure: { error: unknown } | undefined;
    let frame: Frame | undefined;
    let inner: Frame | undefined;
    try {
      // Calls that overlap are queued, as an async generator queues them.
      if (this.running++) await this.latest.catch(noop);
      elements: while (reading && (frame = this.frame) && frame.at > this.full) {
        // An iterator that throws or ends is not closed.
        this.frame = frame.rest;
        let value;
        if (frame.next) {
          const answer = (
            frame.sync ? frame.next.call(frame.source) : await frame.next.call(frame.source)
          ) as IteratorResult<unknown>;
          if (checkObject(answer).done) continue;
          value = answer.value;
        } else if ((value = (frame.source as Pipeline<unknown>).pull()) === END) continue;
        this.frame = frame;
        // A source that this call opened needs no pause: there was one for the element that it came from.
        if (frame.sync && (frame !== inner || isThenable(value))) value = await value;
        for (let at = frame.at; at < this.steps.length;) {
          const step = this.steps[at++]!;
          const { fn } = step;
          let result = fn(value, step.index++);
          if (isThenable(result)) result = await result;
          if (step.kind === MAP) value = result;
          else if (step.kind === FLATTEN) {
            // A pipeline that adds nothing to its source is left out.
            const pipeline = result as AsyncPipeline<unknown>;
            this.frame = inner = (pipeline.steps.length ? new AsyncPipeline(pipeline) : pipeline).frame!;
            inner.at = at;
            inner.rest = frame;
            continue elements;
          } else if (step.kind === SINK || !result) {
            if (step.kind === WHILE) break elements;
            continue elements;
          }
        }
        this.running--;
        return { value: value as T, done: false };
      }
    } catch (error) {
      failure = { error };
    }
    for (; (frame = this.frame); this.frame = frame.rest) {
      try {
        const close = frame.source.return;
        if (close != null)
          checkObject(frame.sync ? close.call(frame.source) : await close.call(frame.source));
      } catch (error) {
        // The first error wins.
        failure ??= { error };
      }
    }
    this.running--;
    if (failure) throw failure.error;
    return done();
  }
}
