// Inlining gives the loop that a chain spells out. This pass makes it the loop that a person would write.
import type { Plan } from '../ir/plan.ts';
import { answerByIndex } from './answer-by-index.ts';
import { chunksInBulk } from './chunks-in-bulk.ts';
import { firstOfSort } from './first-of-sort.ts';
import { joinAsItGoes } from './join-as-it-goes.ts';
import { loopPerPart } from './loop-per-part.ts';
import type { Optimisation, Surroundings } from './rewrite.ts';
import { sizeInAdvance } from './size-in-advance.ts';
import { skipByIndex } from './skip-by-index.ts';
import { sortInPlace } from './sort-in-place.ts';
import { tupleInVariables } from './tuple-in-variables.ts';
import { windowInVariables } from './window-in-variables.ts';
import { zipByIndex } from './zip-by-index.ts';

/** In the order in which they run. No rewrite looks inside a shortcut, so those that make one come late. */
const REWRITES = {
  windowInVariables,
  tupleInVariables,
  joinAsItGoes,
  sortInPlace,
  answerByIndex,
  firstOfSort,
  sizeInAdvance,
  chunksInBulk,
  zipByIndex,
  skipByIndex,
  loopPerPart,
} satisfies Record<string, Optimisation>;

export const OPTIMISATIONS: readonly string[] = Object.keys(REWRITES);

/** Adds the names of the rewrites that change the plan to `applied`. */
export function optimise(lowered: Plan, surroundings: Surroundings, applied: Set<string>): Plan {
  let plan = lowered;
  for (const [name, rewrite] of Object.entries(REWRITES)) {
    const rewritten = rewrite(plan, surroundings);
    if (rewritten !== plan) applied.add(name);
    plan = rewritten;
  }
  return plan;
}
