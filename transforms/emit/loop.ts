import { block, type Code, js, jump, lines, type Replacement } from '../ir/code.ts';
import { levelsOf } from '../ir/plan-walks.ts';
import { type Consumer, type Plan } from '../ir/plan.ts';
import type { Variants } from '../optimise/variants.ts';
import { declare, type Emission, newTarget } from './emission.ts';
import { pushChain } from './push.ts';

/**
 * The loops that run a plan to its end. `consumer` is the plan's as it was lowered, and `nesting` counts the levels of
 * fused loops in the user's code that the plan holds.
 */
export function emitLoop(
  emission: Emission,
  variants: Variants,
  consumer: Consumer,
  nesting: number,
): Replacement {
  // Each variant declares the consumer's state for itself.
  const chosen = 'test' in variants && consumer.result && emission.names.fresh('result');
  const write = (part: Variants): Code =>
    'test' in part
      ? js`if (${part.test}) ${block(write(part.whenTrue))} else ${block(write(part.whenFalse))}`
      : lines(emitPlan(emission, part.plan, nesting), chosen && js`${chosen} = ${consumer.result};`);
  const loops = write(variants);
  return chosen
    ? { statements: lines(`let ${chosen};`, loops), value: [chosen] }
    : { statements: loops, value: consumer.result };
}

function emitPlan(emission: Emission, { stream, consumer }: Plan, nesting: number): Code {
  const exit = newTarget(emission.names, 'chain');
  const loop = pushChain(emission, stream, {
    input: consumer.input,
    consume: (element) => consumer.consume(element, jump('break', exit)),
    exit,
    labels: consumer.labels,
    nesting,
  });
  return lines(declare(consumer.state), loop, consumer.after);
}

/** How many levels of loops and choices the variants have, each of which may double the code inside it. */
export function depthOf(variants: Variants): number {
  const deepest = (part: Variants): number =>
    'test' in part ? Math.max(deepest(part.whenTrue), deepest(part.whenFalse)) : levelsOf(part.plan.stream);
  return deepest(variants) + Number('test' in variants);
}
