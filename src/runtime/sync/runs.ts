// Between the runtime's pipelines and the `Runs` of fused code. All of those are made here, so that they have one shape.
import type { OpenRuns, Runs } from '../protocol.ts';
import { always, END, identity, noop } from '../shared.ts';
import { Pipeline } from './pipeline.ts';
import type { Open } from './reader.ts';
import { readIndexed } from './sources.ts';

interface OwnRuns extends Runs {
  /** The pipeline whose elements the items are, if there is one. */
  readonly pipeline: Pipeline<unknown> | undefined;
}

export function makeRuns(
  items: ArrayLike<unknown>,
  next = noop as Runs['next'],
  close = noop,
  pipeline?: Pipeline<unknown>,
): Runs {
  const iterator = pipeline?.bareIterator();
  const runs: OwnRuns = {
    items,
    next,
    iterator,
    keep: always,
    map: identity,
    isMapped: false,
    close,
    pipeline,
  };
  return runs;
}

/** Each element as a list of one, unless the pipeline reads a list and does nothing else. */
export function runsOfPipeline(pipeline: Pipeline<unknown>): Runs {
  const list = pipeline.list();
  if (list && pipeline.skip(0) === 0) return makeRuns(list);
  const run: unknown[] = [undefined];
  const next = (): unknown[] | undefined => ((run[0] = pipeline.pull()) === END ? undefined : run);
  return makeRuns([], next, () => pipeline.close(), pipeline);
}

/** Reads a fused piece for code that is not fused. */
export const openPiece =
  <T>(openRuns: OpenRuns): Open<T> =>
  () =>
    pipelineOfRuns(openRuns() as OwnRuns) as Pipeline<T>;

function pipelineOfRuns(runs: OwnRuns): Pipeline<unknown> {
  const items = runs.pipeline ?? (runs.next === noop ? readIndexed(runs.items) : readLists(runs));
  const kept = runs.keep === always ? items : items.filter(runs.keep);
  return runs.isMapped ? kept.map(runs.map) : kept;
}

function readLists({ items: first, next, close }: Runs): Pipeline<unknown> {
  let items: ArrayLike<unknown> | undefined = first;
  let index = 0;
  const pull = (): unknown => {
    for (; items !== undefined; items = next(), index = 0) if (index < items.length) return items[index++];
    return END;
  };
  return new Pipeline({ pull, close });
}
