// A rewrite is safe only when each of these shows its part. The table is in docs/rules/manual-cursor-loop.md.
import type { RuleContext } from '../../engine/rule.ts';
import { type Proof, type Rewrite, PROVEN } from './proof.ts';
import { sameCalls } from './same-calls.ts';
import { sameCursor } from './same-cursor.ts';
import { sameNeeds } from './same-needs.ts';
import { samePauses } from './same-pauses.ts';
import { sameScopes } from './same-scopes.ts';
import { sameTypes } from './same-types.ts';

/** Types come last, as they are dear. */
const PROOFS: readonly Proof[] = [samePauses, sameScopes, sameCalls, sameCursor, sameNeeds, sameTypes];

/** What must be assumed for the rewrite to keep behaviour: nothing, if it is safe. A string refuses it. */
export function assumptionsOf(context: RuleContext, rewrite: Rewrite): string[] | string {
  const assumptions: string[] = [];
  for (const prove of PROOFS) {
    const answer = prove(context, rewrite);
    if (answer === PROVEN) continue;
    if (answer.refusal !== undefined) return answer.refusal;
    assumptions.push(answer.assumption);
  }
  return assumptions;
}
