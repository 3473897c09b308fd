import { REFUSALS } from '../refusals.ts';
import { type Proof, PROVEN } from './proof.ts';

/**
 * A `for await` pauses after every call that it makes, the last check included, and a plain `for…of` after none. So the
 * calls that move into the head must all be awaited, or none. An `await` that stays in the body is not part of them.
 */
export const samePauses: Proof = (_, rewrite) => {
  const { take, isAsync } = rewrite;
  const calls = rewrite.kind === 'cursor' ? [rewrite.check, take] : [take];
  return calls.every(({ awaited }) => awaited === isAsync) ? PROVEN : { refusal: REFUSALS.nextNotAwaited };
};
