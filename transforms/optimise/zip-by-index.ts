// A zip of two arrays needs one index, and reads their lengths once for as long as these hold.
// A callback may change them. That an array has grown shows at the end, and that it has shrunk shows as `undefined`.
import { type Code, js, lines, plain } from '../ir/code.ts';
import { mutable, type Nest, type Stage, type Zip } from '../ir/plan.ts';
import { replaceStreams, type Optimisation, type Surroundings } from './rewrite.ts';
import { least, lengthOf, plus, type Slice, spanOf } from './span.ts';

export const zipByIndex: Optimisation = (plan, surroundings) =>
  replaceStreams(plan, (stream) => {
    if (stream.kind !== 'zip') return undefined;
    const [left, right] = [spanOf(stream.left, surroundings), spanOf(stream.right, surroundings)];
    if (!left || !right) return undefined;
    return {
      kind: 'shortcut',
      sources: [left.iterable, right.iterable],
      general: stream,
      byIndex: inStep(surroundings, stream, left, right),
      // What follows reads the two sides, which a paused nest does not keep.
      isPushOnly: true,
    };
  });

function inStep(surroundings: Surroundings, { sides }: Zip, left: Slice, right: Slice): Nest {
  const { context, names } = surroundings;
  const [index, length] = [names.fresh('index'), names.fresh('length')];
  const lengthNow = least(surroundings, lengthOf(surroundings, left), lengthOf(surroundings, right));
  const read = ({ iterable, start }: Slice): Code => js`${iterable.source}[${plus(start, [index])}]`;
  const areDefined = sides.map((side) => `${side} !== ${context.global('undefined')}`).join(' && ');
  const counting = { kind: 'producer', isCounting: true, element: plain('null') } as const;

  const pairs: Stage = {
    kind: 'stage',
    upstream: { ...counting, state: [], test: plain(`${index} < ${length}`), update: plain(`${index}++`) },
    input: undefined,
    state: [],
    steps: lines(js`const ${sides[0]} = ${read(left)};`, js`const ${sides[1]} = ${read(right)};`),
    goesOnIf: js`(${areDefined}) || ${index} < ${lengthNow}`,
    output: plain(`[${sides.join(', ')}]`),
  };
  const state = [mutable(index, js`0`), mutable(length, js`0`)];
  return {
    kind: 'nest',
    upstream: { ...counting, state, test: plain(js`${index} < (${length} = ${lengthNow})`) },
    input: undefined,
    keepsInput: false,
    state: [],
    setup: [],
    inner: pairs,
  };
}
