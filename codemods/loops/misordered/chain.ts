import { isAlike } from '../../../src/semantics/expressions.ts';
import { isBinary, negated } from '../../../src/syntax/nodes.ts';
import { spanOf, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Report, RuleContext } from '../../engine/rule.ts';
import { replace } from '../edit/text.ts';
import {
  callbackTake,
  callbackUse,
  matchEndlessRead,
  seqFromCursor,
  type SeqSource,
  seqSourceOf,
} from '../match/chains.ts';
import { arePair, cursorName, isPath, type MemberUse, takeOf } from '../match/cursor.ts';
import { resultOf } from '../match/statements.ts';
import { REFUSALS } from '../refusals.ts';
import { lostElementMessage } from './loop.ts';

export interface PrimedRead {
  readonly check: MemberUse;
  readonly take: MemberUse;
  /** Why replacing the call would not be enough. */
  readonly hazard: string | undefined;
}

/** The arguments `c.next(), () => c.hasNext(), () => c.next()`. */
export function matchPrimedRead(
  context: RuleContext,
  seed: ts.Expression | undefined,
  condition: ts.Expression | undefined,
  step: ts.Expression | undefined,
): PrimedRead | undefined {
  const [check, take] = [callbackUse(condition), callbackTake(context, step)];
  if (!seed || !check || !take || !arePair(context, check, take) || !isPath(take.cursor)) return undefined;
  const stored = context.scopes.constantValue(seed);
  const first = takeOf(context, stored ?? seed);
  if (first?.name !== take.name || !isAlike(first.cursor, take.cursor)) return undefined;
  return { check, take, hazard: stored && REFUSALS.seedElsewhere };
}

/** A `Seq` that takes each element before it asks the cursor, or whose callbacks have changed places. */
export function judgeMisorderedChain(context: RuleContext, call: ts.CallExpression): Report | undefined {
  const iterate = call.arguments.length === 3 ? seqSourceOf(context, call, 'iterate') : undefined;
  if (iterate) {
    const [seed, second, third] = call.arguments;
    const read =
      matchPrimedRead(context, seed, second, third) ?? matchPrimedRead(context, seed, third, second);
    return read ? useFromCursor(context, iterate, call, read) : judgeSwappedCallbacks(call);
  }
  const endless = matchEndlessRead(context, call);
  const stop = endless?.rest[0];
  const check = stop?.name === 'takeWhile' ? callbackUse(stop.call.arguments[0]) : undefined;
  if (!endless || !check || !arePair(context, check, endless.take) || !isPath(check.cursor)) return undefined;
  return useFromCursor(context, endless.source, stop!.call, { check, take: endless.take, hazard: undefined });
}

function useFromCursor(
  context: RuleContext,
  source: SeqSource,
  replaced: ts.CallExpression,
  { check, take, hazard }: PrimedRead,
): Report {
  const message = lostElementMessage(
    check,
    take,
    `Use \`${source.isAsync ? 'AsyncSeq' : 'Seq'}.fromCursor(${cursorName(take.cursor)})\`.`,
  );
  const awaitsInSeq = !source.isAsync && (check.awaited || take.awaited) ? REFUSALS.notAsync : undefined;
  const edits = [replace(replaced, seqFromCursor(context, source, check, take))];
  return { at: replaced, message, fix: hazard ?? awaitsInSeq ?? { kind: 'bugfix', edits } };
}

/** `iterate(0, (i) => i + 1, (i) => i < 9)`. A step that yields a comparison is right only if the values are booleans. */
function judgeSwappedCallbacks(call: ts.CallExpression): Report | undefined {
  const [seed, second, third] = call.arguments as unknown as [ts.Expression, ts.Expression, ts.Expression];
  const compares = (result: ts.Expression): boolean =>
    isBinary(unwrap(ts, result), '<', '<=', '>', '>=', '!=', '!==');
  const computes = (result: ts.Expression): boolean => {
    const node = unwrap(ts, result);
    return (
      ts.isPropertyAccessExpression(node) ||
      (ts.isBinaryExpression(node) && /^[-+*/%]|<<|>>/.test(node.operatorToken.getText()))
    );
  };
  const [condition, step] = [resultOf(second), resultOf(third)];
  const isBoolean = /^(?:true|false)$/.test(seed.getText()) || negated(seed) !== undefined;
  if (!condition || !step || isBoolean || !computes(condition) || !compares(step)) return undefined;
  const edits = [
    { ...spanOf(second), text: third.getText() },
    { ...spanOf(third), text: second.getText() },
  ];
  const message =
    '`iterate` takes the condition before the step, so here every element after the first is a boolean. Swap the two callbacks.';
  return { at: call, message, fix: { kind: 'bugfix', edits } };
}
