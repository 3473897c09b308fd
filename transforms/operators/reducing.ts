import { block, type Code, js, lines } from '../ir/code.ts';
import { mutable } from '../ir/plan.ts';
import { terminal, type TerminalDefinition } from './definition.ts';
import type { Toolkit } from './toolkit.ts';

/** `reduce`, where `whenEmpty` gives the statement that throws if there is neither a seed nor an element. */
export function reducing(whenEmpty: (lowering: Toolkit) => Code): TerminalDefinition {
  return terminal('reduce', (lowering, upstream, combine, seed) => {
    const result = lowering.fresh('result');
    // Starting with a number keeps `undefined` out of the variable, so that the engine can keep it unboxed.
    const accumulator = mutable(result, seed ?? js`0`);
    const { input, state, steps, args } = lowering.receive(upstream, combine, result);
    const combined = lowering.call(combine, args);
    const fold = lines(combined.steps, js`${result} = ${combined.value};`);
    const folding = { state: [...state, accumulator], result: [result] };
    if (seed) return { ...lowering.consumer(input, () => lines(steps, fold)), ...folding };

    const hasBegun = lowering.fresh('hasBegun');
    const begin = block(js`${result} = ${input};`, `${hasBegun} = true;`);
    return {
      ...lowering.consumer(input, () => lines(steps, js`if (${hasBegun}) ${block(fold)} else ${begin}`)),
      state: [...state, accumulator, mutable(hasBegun, js`false`)],
      after: js`if (!${hasBegun}) ${whenEmpty(lowering)}`,
      result: [result],
    };
  });
}
