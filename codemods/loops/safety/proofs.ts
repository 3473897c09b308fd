// A rewrite is safe only when each of these shows its part. The table is in docs/rules/manual-cursor-loop.md.
import type { RuleContext } from '../../engine/rule.ts';
import { type Proof, type LoopRewrite, PROVEN } from './proof.ts';
import { sameCalls } from './same-calls.ts';
import { sameCursor } from './same-cursor.ts';
import { sameNeeds } from './same-needs.ts';
import { sameScopes } from './same-scopes.ts';
import { sameTypes } from './same-types.ts';
import { REFUSALS } from '../refusals.ts';

/** What must be assumed for the rewrite to keep behaviour: nothing, if it is safe. A string refuses it. */
export function assumptionsOf(context: RuleContext, rewrite: LoopRewrite): string[] | string {
  const assumptions: string[] = [];
  for (const prove of PROOFS) {
    const answer = prove(context, rewrite);
    if (answer === PROVEN) continue;
    if (answer.refusal !== undefined) return answer.refusal;
    assumptions.push(answer.assumption);
  }
  return assumptions;
}

/**
 * A `for await` pauses after every call that it makes, the last check included, and a plain `for…of` after none. So the
 * calls that move into the head must all be awaited, or none. An `await` that stays in the body is not part of them.
 */
const samePauses: Proof = (_, rewrite) => {
  const { take, isAsync } = rewrite;
  const calls = rewrite.kind === 'cursor' ? [rewrite.check, take] : [take];
  return calls.every(({ awaited }) => awaited === isAsync) ? PROVEN : { refusal: REFUSALS.nextNotAwaited };
};

/** Types come last, as they are dear. */
const PROOFS: readonly Proof[] = [samePauses, sameScopes, sameCalls, sameCursor, sameNeeds, sameTypes];
