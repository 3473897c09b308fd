import { type Code, jump, lines } from '../ir/code.ts';
import { declare, newTarget } from './emission.ts';
import { pushChain } from './push.ts';
import { optimise } from '../optimise/index.ts';
import type { Surroundings } from '../optimise/rewrite.ts';
import { levelsOf, type Plan } from '../ir/plan.ts';

export interface LoopPlace extends Omit<Surroundings, 'mayCopy'> {
  /** How many levels of fused loops lie in the user's code that the plan holds. */
  readonly nesting: number;
  /** Labels that the outermost loop must carry. */
  readonly labels?: readonly string[];
}

export interface Loop {
  /** Statements that declare the consumer's state, and leave its result ready. */
  readonly code: Code;
  /** How many levels of loops they hold, with those of the place. */
  readonly nesting: number;
  readonly optimisations: readonly string[];
}

/** Optimises and emits a plan. */
export function writeLoop(plan: Plan, { nesting, labels, ...place }: LoopPlace): Loop {
  const { stream, consumer, applied } = optimise(plan, { ...place, mayCopy: nesting === 0 });
  const exit = newTarget(place.names, 'chain');
  const loop = pushChain({ ...place, arrays: new Set() }, stream, {
    input: consumer.input,
    consume: (element) => consumer.consume(element, jump('break', exit)),
    exit,
    labels,
    nesting,
  });
  return {
    code: lines(declare(consumer.state), loop, consumer.after),
    nesting: nesting + levelsOf(stream),
    optimisations: applied,
  };
}
