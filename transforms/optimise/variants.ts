// A chain that was built up under conditions has a plain plan for each way in which it may have been built.
import { type Code, textOf } from '../ir/code.ts';
import { streamsIn, upstreamsOf, withUpstreams } from '../ir/plan-walks.ts';
import { type Fork, type Plan, type Stream } from '../ir/plan.ts';

export type Variants =
  | { readonly plan: Plan }
  | { readonly test: Code; readonly whenTrue: Variants; readonly whenFalse: Variants };

/** Resolves the forks, and passes each plan that is left through `finish`. */
export function variantsOf({ stream, consumer }: Plan, finish: (plan: Plan) => Plan): Variants {
  const fork = streamsIn(stream).find((part) => part.kind === 'fork');
  if (!fork) return { plan: finish({ stream, consumer }) };
  const side = (holds: boolean): Variants =>
    variantsOf({ stream: assuming(stream, fork, holds), consumer }, finish);
  return { test: fork.test, whenTrue: side(true), whenFalse: side(false) };
}

function assuming(stream: Stream, fork: Fork, holds: boolean): Stream {
  if (stream.kind === 'fork' && textOf(stream.test) === textOf(fork.test))
    return assuming(holds ? stream.whenTrue : stream.whenFalse, fork, holds);
  return withUpstreams(
    stream,
    upstreamsOf(stream).map((upstream) => assuming(upstream, fork, holds)),
  );
}
