// The traversal of a chain: its links, as a piece of the plan.
import { js } from '../ir/code.ts';
import type { Stream } from '../ir/plan.ts';
import { type Chain, isBranch, type Link, type Step } from '../recognise/chain.ts';
import { partsOfRecipe } from '../recognise/parts.ts';
import { variablesOf } from '../recognise/functions.ts';
import { build } from './build.ts';
import { guarded } from './guards.ts';
import { type Frame, Lowering } from './lowering.ts';

/** Builds a chain and traverses it at once, in a `flatMap` callback. */
export function lowerInnerChain(outer: Frame, { recipe, links }: Chain): Stream {
  // The variables of an inlined function get a new value for each element, like the callback's own.
  const aliases = new Map(outer.aliases);
  for (const { copy } of partsOfRecipe(recipe).inlinings) {
    for (const variable of variablesOf(outer.context, copy))
      aliases.set(variable, { name: variable.name, isConstant: false });
  }
  const frame = { ...outer, aliases };
  build(frame, recipe);
  return lowerLinks(frame, links);
}

/** The steps must have been built. */
export function lowerLinks(frame: Frame, links: readonly Link[], upstream?: Stream): Stream {
  let stream = upstream;
  for (const link of links) {
    stream = isBranch(link)
      ? {
          kind: 'fork',
          test: js`${frame.ledger.flagOf(link.flag)}`,
          whenTrue: lowerLinks(frame, link.whenTrue, stream),
          whenFalse: lowerLinks(frame, link.whenFalse, stream),
        }
      : lowerStep(frame, link, stream);
  }
  return stream!;
}

export function lowerStep<Input, Output>(frame: Frame, step: Step<Input, Output>, input: Input): Output {
  const { definition, operator, guard } = step;
  const lowering = new Lowering(frame, operator);
  const values = frame.ledger.operands.get(step.call ?? step)!(lowering, step);
  return definition.lower(lowering, input, guard ? [guarded(lowering, step, values[0], guard)] : values);
}
