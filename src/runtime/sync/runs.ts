// Between the runtime's readers and the `Runs` that fused code reads and makes.
import type { Runs } from '../protocol.ts';
import { END, type End } from '../shared.ts';
import type { Reader } from './reader.ts';

/** A list, and nothing after it. */
export class ListRuns implements Runs {
  declare readonly items: ArrayLike<unknown>;
  declare step: Runs['step'];

  constructor(items: ArrayLike<unknown>) {
    this.items = items;
    this.step = undefined;
  }

  next(): undefined {}

  close(): void {}
}

/** Each element of a reader as a list of one. */
export function runsOfOne(reader: Reader<unknown>): Runs {
  const run: unknown[] = [undefined];
  return {
    items: [],
    step: undefined,
    next: () => ((run[0] = reader.pull()) === END ? undefined : run),
    close: () => reader.close(),
  };
}

/** Reads a fused piece for code that is not fused. */
export function readRuns<T>(runs: Runs): Reader<T> {
  const { step } = runs;
  let items: ArrayLike<unknown> | undefined = runs.items;
  let index = 0;
  return {
    pull(): T | End {
      for (; items !== undefined; items = runs.next(), index = 0) {
        while (index < items.length) {
          const value = step === undefined ? items[index++] : step(items[index++]);
          if (value !== runs) return value as T;
        }
      }
      return END;
    },
    close: () => runs.close(),
    toRuns: () => runs,
  };
}
