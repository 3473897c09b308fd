// The traversal of a chain: its links, as a piece of the plan.
import { block, type Code, join, js, lines, plain } from '../ir/code.ts';
import type { Count, Stream } from '../ir/plan.ts';
import { type AnyStep, isBranch, type Link, type Precondition, type Step } from '../recognise/chain.ts';
import type { Frame } from './frame.ts';
import { Lowering } from './lowering.ts';
import type { Callback } from '../operators/toolkit.ts';

/** The steps must have been built. */
export function lowerLinks(frame: Frame, links: readonly Link[], upstream?: Stream): Stream {
  let stream = upstream;
  for (const link of links) {
    stream = isBranch(link)
      ? {
          kind: 'fork',
          test: js`${frame.lowered.flagOf(link.flag)}`,
          whenTrue: lowerLinks(frame, link.whenTrue, stream),
          whenFalse: lowerLinks(frame, link.whenFalse, stream),
        }
      : lowerStep(frame, link, stream);
  }
  return stream!;
}

export function lowerStep<Input, Output>(frame: Frame, step: Step<Input, Output>, input: Input): Output {
  const { definition, operator, precondition } = step;
  const lowering = new Lowering(frame, operator);
  const values = frame.lowered.operands.get(step.call ?? step)!(frame, step);
  const args = precondition ? [guarded(lowering, step, values[0], precondition)] : values;
  return definition.lower(lowering, input, args);
}

/** The argument of a step that was added under a condition. If it was not added, the step does nothing. */
function guarded(
  lowering: Lowering,
  step: AnyStep,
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
