// Each part of a `concat` gets a loop of its own, in place of one loop that asks at each element which part it is in.
import { join, js, plain } from '../ir/code.ts';
import { type Concat, type IterableSource, nestingOf, type Stream, testedAtStart } from '../ir/plan.ts';
import { mapUpstreams, type Rewrite, type Surroundings, withStream } from './rewrite.ts';

/** What follows the `concat` is written for each loop, and no code may appear more often than this. */
const MOST_COPIES = 4;

export const loopPerPart: Rewrite = (plan, surroundings) => {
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
  const upstream: Stream = {
    kind: 'producer',
    isCounting: true,
    state: [
      {
        name: all,
        value: js`[${join(
          arrays.map(({ source }) => source),
          ', ',
        )}]`,
      },
      { name: index, value: js`0`, isMutable: true },
    ],
    test: plain(`${index} < ${all}.length`),
    element: plain(`${all}[${index}]`),
    update: plain(`${index}++`),
  };
  const inner: Stream = { kind: 'iterable', source: [part], isArrayLiteral: true };
  return { kind: 'nest', upstream, input: part, keepsInput: true, state: [], setup: [], inner };
}
