import { unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { cursorName, isPath } from '../match/cursor.ts';
import { REFUSALS } from '../refusals.ts';
import { type Proof, PROVEN } from './proof.ts';
import { hasGetter, isAssignedField, isSealedField } from './fields.ts';
import { fileMayAssign, isOpenToOthers } from './stability.ts';

/** An adapter holds one cursor, where the manual loop looks it up for each call. A callback looks it up anew too. */
export const sameCursor: Proof = (context, { kind, loop, take }) =>
  kind === 'elements' ? PROVEN : keepsItsValue(context, take.cursor, loop);

/** Shown for `this`, for a variable that nothing can assign during the loop, and for a sealed field of `this`. */
export function keepsItsValue(
  context: RuleContext,
  path: ts.Expression,
  loop: ts.IterationStatement,
): ReturnType<Proof> {
  if (!isPath(path)) return { refusal: REFUSALS.madeAnew };
  let isShown = true;
  let node = unwrap(ts, path);
  for (; ts.isPropertyAccessExpression(node); node = unwrap(ts, node.expression)) {
    if (hasGetter(context, node.name.text)) return { refusal: REFUSALS.madeAnew };
    if (isAssignedField(context, node.name.text, loop)) return { refusal: REFUSALS.reassigned };
    isShown &&= isSealedField(context, node, loop);
  }
  if (ts.isIdentifier(node)) {
    if (fileMayAssign(context, node, loop)) return { refusal: REFUSALS.reassigned };
    isShown &&= !isOpenToOthers(context, node, loop);
  }
  return isShown
    ? PROVEN
    : { assumption: `\`${cursorName(path)}\` stays the same object while the loop runs` };
}
