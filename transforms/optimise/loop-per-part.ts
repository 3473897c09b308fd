// Each part of a `concat` gets a loop of its own, in place of one loop that asks at each element which part it is in.
import { join, js } from '../ir/code.ts';
import { nestingOf, testedAtStart } from '../ir/plan-walks.ts';
import { type Concat, counting, type IterableSource, type Stream } from '../ir/plan.ts';
import { mapUpstreams, type Optimisation, type Surroundings, withStream } from './rewrite.ts';

/** What follows the `concat` is written for each loop, and no code may appear more often than this. */
const MOST_COPIES = 4;

export const loopPerPart: Optimisation = (plan, surroundings) => {
  if (surroundings.isAsync || !surroundings.mayCopy || nestingOf(plan.stream) > 0) return plan;
  // Only the first upstream of each stream is pushed. Any other is pulled, and cannot have loops.
  const visit = (stream: Stream): Stream =>
    stream.kind === 'concat'
      ? (split(surroundings, stream) ?? stream)
      : mapUpstreams(stream, (upstream, at) => (at === 0 ? visit(upstream) : upstream));
  return withStream(plan, visit(plan.stream));
};

function partsOf(stream: Stream): Stream[] {
  return stream.kind === 'concat' ? stream.parts.flatMap(partsOf) : [stream];
}

function split(surroundings: Surroundings, concat: Concat): Stream | undefined {
  const parts = partsOf(concat);
  const sources = parts.flatMap(testedAtStart);
  if (parts.length < MOST_COPIES) {
    const loops: Concat = { kind: 'concat', parts, hasLoopPerPart: true };
    return {
      kind: 'shortcut',
      sources,
      byIndex: loops,
      general: 2 * parts.length <= MOST_COPIES ? loops : concat,
    };
  }
  return parts.every((part) => part.kind === 'iterable')
    ? { kind: 'shortcut', sources, byIndex: eachArray(surroundings, parts), general: concat }
    : undefined;
}

/** One loop over the arrays, around one over their elements. */
function eachArray({ names }: Surroundings, arrays: readonly IterableSource[]): Stream {
  const [all, index, part] = [names.fresh('parts'), names.fresh('index'), names.fresh('part')];
  const sources = arrays.map(({ source }) => source);
  const parts = counting(index, js`${all}.length`, js`${all}[${index}]`);
  const upstream = { ...parts, state: [{ name: all, value: js`[${join(sources, ', ')}]` }, ...parts.state] };
  const inner: Stream = { kind: 'iterable', source: [part], isArrayLiteral: true };
  return { kind: 'nest', upstream, input: part, keepsInput: true, state: [], setup: [], inner };
}
