// A rewrite that keeps behaviour but reads no better is only suggested.
import { isAlike } from '../../src/semantics/expressions.ts';
import { linesOf } from '../../src/semantics/file-facts.ts';
import { isRepeater } from '../../src/syntax/nodes.ts';
import { contains, findNode } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { RuleContext } from '../engine/rule.ts';
import { isPath, type MemberUse, takeOf } from './match/cursor.ts';
import type { Loop } from './match/statements.ts';
import type { SteppedLoop } from './match/stepped-loop.ts';

/** Summaries group by these texts, so they quote nothing from the user's code. */
export const DRAWBACKS = {
  pendingElement: 'the new loop needs both a protocol and a variable for the pending element',
  inStep: 'the loop reads two cursors in step, and only one of them would move into the head',
  tallHead: "the element's cast or pattern runs over several lines, too many for the head",
  typedInComment:
    "the element's variable has its type in a comment, and would stay in the body as a mere copy",
  distantExit: 'the work at the end of the stream would move far from the start of the loop',
  mayBeArray: 'if the source is an array, its own methods say this as well',
} as const;

/** For a loop that also takes elements from another cursor, which lives as long as the loop does. */
export function inStepDrawback(context: RuleContext, loop: Loop, take: MemberUse): string | undefined {
  const isOther = (node: ts.Node): boolean => {
    const other = ts.isCallExpression(node) ? takeOf(context, node) : undefined;
    if (!other?.isPlain || other.name !== take.name || !isPath(other.cursor)) return false;
    const root = findNode(other.cursor, ts.isIdentifier);
    const scope = root && context.scopes.bindingOf(root)?.scope;
    return !isAlike(other.cursor, take.cursor) && !(scope && contains(loop.statement, scope));
  };
  const isOwnCode = (node: ts.Node): boolean => !isRepeater(node);
  return findNode(loop.statement, isOther, isOwnCode) && DRAWBACKS.inStep;
}

/** About a screen. */
const FARTHEST_MOVE = 40;

/** `movesExit` says that the rewrite writes code after the loop. */
export function steppedDrawback(
  context: RuleContext,
  stepped: SteppedLoop,
  head: string,
  movesExit: boolean,
): string | undefined {
  const { loop, take, exit } = stepped;
  const lineOf = (offset: number): number => linesOf(context.file).positionAt(offset).line;
  if (head.includes('\n')) return DRAWBACKS.tallHead;
  if (movesExit && lineOf(loop.end) - lineOf(exit!.end) > FARTHEST_MOVE) return DRAWBACKS.distantExit;
  return inStepDrawback(context, loop, take);
}
