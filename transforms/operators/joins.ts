// A join indexes its other side in a prelude, and then runs an inner loop over each element's matches.
import { bind, js, lines, plain } from '../ir/code.ts';
import { counting, mutable, type Nest } from '../ir/plan.ts';
import { lazy, type LazyDefinition } from './definition.ts';
import { addToGroup, stage } from './stage.ts';

function joining(name: 'innerJoin' | 'leftJoin'): LazyDefinition {
  return lazy(name, (lowering, upstream, other, keyOf, otherKeyOf) => {
    const groups = lowering.fresh('groups');
    const unmatched = lowering.fresh('unmatched');
    const otherKey = lowering.fresh('key');
    const indexed = lowering.inspect(other, otherKeyOf);
    const side = stage(other, {
      input: indexed.input,
      state: indexed.state,
      steps: lines(
        indexed.steps,
        bind(otherKey, indexed.value),
        addToGroup(lowering, groups, otherKey, indexed.input),
      ),
    });

    const [left, right] = [lowering.fresh('left'), lowering.fresh('right')];
    const matches = lowering.fresh('matches');
    const match = lowering.fresh('match');
    const index = lowering.fresh('index');
    const eachMatch = counting(index, js`${matches}.length`, js`${matches}[${index}]`);
    const { input, state, steps, value } = lowering.inspect(upstream, keyOf);
    const pairs: Nest = {
      kind: 'nest',
      upstream,
      input,
      keepsInput: false,
      state,
      setup: [
        { code: steps },
        { name: matches, value: js`${groups}.get(${value}) || ${unmatched}` },
        { name: left, value: [input] },
      ],
      inner: stage(eachMatch, {
        input: match,
        state: [mutable(right, js`0`)],
        steps: js`${right} = ${match};`,
        output: plain(`[${left}, ${right}]`),
        members: [left, right],
      }),
    };
    const setup = [
      { name: groups, value: js`new ${lowering.global('Map')}()` },
      { name: unmatched, value: js`[${name === 'leftJoin' && lowering.global('undefined')}]` },
    ];
    return { kind: 'prelude', upstream: pairs, setup, side };
  });
}

export const innerJoin = joining('innerJoin');
export const leftJoin = joining('leftJoin');
