// What the rewrites have in common.
import type { FreshNames } from '../../src/syntax/names.ts';
import type { FileContext } from '../ir/file-context.ts';
import { upstreamsOf, withUpstreams } from '../ir/plan-walks.ts';
import { type Plan, type Stream } from '../ir/plan.ts';

/** What a rewrite knows of the place where the loop will stand. */
export interface Surroundings {
  readonly context: FileContext;
  readonly names: FreshNames;
  readonly isAsync: boolean;
  /** Whether the user's code holds no fused loop, and nothing else that limits how often it is written. */
  readonly mayCopy: boolean;
  /** Whether the loop must do without helpers. Only chains that have no `sorted` and no `chunks` may ask that. */
  readonly lacksHelpers?: boolean;
}

/** Gives a plan that behaves the same and runs faster, or the very plan that it was given. */
export type Optimisation = (plan: Plan, surroundings: Surroundings) => Plan;

export function withStream(plan: Plan, stream: Stream): Plan {
  return stream === plan.stream ? plan : { ...plan, stream };
}

/** The stream with each of its upstreams changed; the very stream if none is. A shortcut is final. */
export function mapUpstreams(stream: Stream, change: (upstream: Stream, at: number) => Stream): Stream {
  if (stream.kind === 'shortcut') return stream;
  const before = upstreamsOf(stream);
  const after = before.map(change);
  return after.every((upstream, at) => upstream === before[at]) ? stream : withUpstreams(stream, after);
}

/** Replaces each stream for which `replace` gives another, from the consumer towards the sources. */
export function replaceStreams(plan: Plan, replace: (stream: Stream) => Stream | undefined): Plan {
  const visit = (stream: Stream): Stream => mapUpstreams(replace(stream) ?? stream, visit);
  return withStream(plan, visit(plan.stream));
}
