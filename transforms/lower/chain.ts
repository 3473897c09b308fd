// The traversal of a chain: its links, as a piece of the plan.
import { js } from '../ir/code.ts';
import type { Stream } from '../ir/plan.ts';
import { isBranch, type Link, type Step } from '../recognise/chain.ts';
import { guarded } from './conditional-steps.ts';
import type { Frame } from './frame.ts';
import { Lowering } from './lowering.ts';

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
  return definition.lower(
    lowering,
    input,
    precondition ? [guarded(lowering, step, values[0], precondition)] : values,
  );
}
