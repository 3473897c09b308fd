// What a proof is asked, and what it answers.
import type { RuleContext } from '../../engine/rule.ts';
import type { MemberUse } from '../match/cursor.ts';
import type { Loop } from '../match/statements.ts';
import type { SteppedLoop } from '../match/stepped-loop.ts';

interface AnyRewrite {
  readonly loop: Loop;
  readonly take: MemberUse;
  /** Whether the new loop is a `for await`. */
  readonly isAsync: boolean;
}

/** The loop checks first, and takes its element somewhere in the body. */
export interface CursorRewrite extends AnyRewrite {
  readonly kind: 'cursor';
  readonly check: MemberUse;
}

/** The loop stores what `next()` gives and then tests it: a `{ done, value }` result, or the element itself. */
export interface SteppedRewrite extends AnyRewrite {
  readonly kind: 'results' | 'elements';
  readonly stepped: SteppedLoop;
}

/** A manual loop that is about to become a `for…of`. */
export type LoopRewrite = CursorRewrite | SteppedRewrite;

/** Why something is not shown to stay the same: it is known to differ, or it rests on what only a person can know. */
export type ProofFailure =
  | { readonly refusal: string; readonly assumption?: undefined }
  | { readonly assumption: string; readonly refusal?: undefined };

export const PROVEN = 'proven';

/** Shows that a rewrite keeps one thing the same. */
export type Proof = (context: RuleContext, rewrite: LoopRewrite) => typeof PROVEN | ProofFailure;
