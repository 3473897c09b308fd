import { block, type Code, join, js, lines, plain } from '../ir/code.ts';
import type { Callback } from '../operators/toolkit.ts';
import type { Count } from '../ir/plan.ts';
import type { Precondition, Step } from '../recognise/chain.ts';
import type { Lowering } from './lowering.ts';

/** The argument of a step that was added under a condition. If it was not added, the step does nothing. */
export function guarded(
  lowering: Lowering,
  step: Step<never, unknown>,
  argument: unknown,
  { conditions, otherwise }: Precondition,
): Count | Callback {
  const isAdded = join(
    conditions.map(({ flag, holds }) => `${holds ? '' : '!'}${lowering.frame.lowered.flagOf(flag)}`),
    ' && ',
  );
  if (step.args[0]!.kind !== 'count')
    return guardedCallback(lowering, argument as Callback, isAdded, otherwise);
  const { value, mayBeZero } = argument as Count;
  const limit = lowering.hold('limit', js`${isAdded} ? ${value} : ${otherwise}`);
  return { value: limit, mayBeZero: mayBeZero || otherwise === '0' };
}

function guardedCallback(
  lowering: Lowering,
  callback: Callback,
  isAdded: Code,
  otherwise: Precondition['otherwise'],
): Callback {
  return {
    arity: callback.arity,
    isVoid: callback.isVoid,
    parameter: (position) => callback.parameter(position),
    run: (args) => js`if (${isAdded}) ${block(callback.run(args))}`,
    apply(args) {
      const { steps, value } = callback.apply(args);
      const neutral = otherwise === 'element' ? args[0]!.name : otherwise;
      if (steps.length === 0) return plain(js`(${isAdded} ? ${value} : ${neutral})`);
      const result = lowering.fresh('result');
      const call = js`if (${isAdded}) ${block(steps, js`${result} = ${value};`)}`;
      return { steps: lines(`let ${result} = ${neutral};`, call), value: [result] };
    },
  };
}
