import { testOf } from '../../src/syntax/nodes.ts';
import { findNode, unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { Report, RuleContext } from '../engine/rule.ts';
import { DRAWBACKS, inStepDrawback } from './drawbacks.ts';
import { type AdapterCall, bareCall, cursorCall, wrapperCall } from './edit/adapter-call.ts';
import { bindElement, onlyDrains } from './edit/element.ts';
import { forOfEdits, setupOf } from './edit/head.ts';
import { updateHazard } from './edit/update.ts';
import { checkOf, findTake, type MemberUse, withoutAwait } from './match/cursor.ts';
import { givesPromise } from './match/members.ts';
import { hasOwnIterator } from './match/own-iterator.ts';
import { bodyOf, type Loop } from './match/statements.ts';
import { manualLoopReport, type Proposal } from './reports.ts';
import { REFUSALS } from './refusals.ts';
import { assumptionsOf } from './safety/proofs.ts';
import { isMongoShellScript } from './safety/same-needs.ts';

/** The report on a loop whose test is a cursor's check; `undefined` for any other loop. */
export function judgeCursorLoop(context: RuleContext, loop: Loop): Report | undefined {
  const test = testOf(loop);
  const check = test && checkIn(context, test);
  if (!check) return undefined;
  const take = findTake(context, loop.statement, check);
  const update = ts.isForStatement(loop) ? loop.incrementor : undefined;
  // Many objects have a `hasNext` flag and are no cursor.
  if (!check.isCall && !take && !(update && findTake(context, update, check))) return undefined;

  const proposal = shapeHazard(context, loop, check, take) ?? propose(context, loop, check, take!);
  return manualLoopReport(loop, check.cursor, proposal);
}

function checkIn(context: RuleContext, test: ts.Expression): MemberUse | undefined {
  const node = unwrap(ts, test);
  return ts.isBinaryExpression(node)
    ? (checkIn(context, node.left) ?? checkIn(context, node.right))
    : checkOf(context, node);
}

function shapeHazard(
  context: RuleContext,
  loop: Loop,
  check: MemberUse,
  take: MemberUse | undefined,
): string | undefined {
  if (ts.isDoStatement(loop)) return REFUSALS.doWhile;
  if (unwrap(ts, testOf(loop)!) !== check.node) return REFUSALS.longerTest;
  if (ts.isForStatement(loop) && loop.incrementor) {
    const step = findTake(context, loop.incrementor, check);
    if (step?.node === loop.incrementor) return REFUSALS.advancesLast;
    const hazard = updateHazard(context, loop, loop.incrementor, check.cursor);
    if (hazard) return hazard;
  }
  if (!take) return REFUSALS.noNext;
  if (!check.isPlain || !take.isPlain) return REFUSALS.unusualCall;
  const isCast = findNode(take.cursor, ts.isAssertionExpression);
  if (isCast && take.cursor.getText() !== check.cursor.getText()) return REFUSALS.castDiffers;
  // The adapter would make the same mistake, where no rule could see it any more.
  return !check.awaited && givesPromise(context, check) ? REFUSALS.checkNotAwaited : undefined;
}

function propose(context: RuleContext, loop: Loop, check: MemberUse, written: MemberUse): Proposal | string {
  const take = check.awaited ? written : withoutAwait(written);
  const update = ts.isForStatement(loop) ? loop.incrementor : undefined;
  const body = bodyOf(loop);
  if (!update && onlyDrains(body, take.node)) return REFUSALS.onlyDrains;
  const assumptions = assumptionsOf(context, { kind: 'cursor', loop, check, take, isAsync: check.awaited });
  if (typeof assumptions === 'string') return assumptions;
  const setup = setupOf(context, loop, check.cursor, [check.node, take.node]);
  if (typeof setup === 'string') return setup;

  const rewriteTo = (call: AdapterCall): Proposal => {
    const isAlone = body.length === 1 && !update;
    const element = bindElement(context, {
      loop,
      call,
      source: setup.source,
      first: body[0],
      isAlone,
      reads: [take.node],
    });
    const needsProtocol = !check.isCall || check.name !== 'hasNext' || take.name !== 'next';
    const drawback =
      element.drawback ??
      (take !== written && needsProtocol ? DRAWBACKS.pendingElement : inStepDrawback(context, loop, take));
    return { call, assumptions, drawback, edits: forOfEdits(context, loop, setup, call, element, update) };
  };
  const bare = bareCall(context, loop, check.cursor, check.awaited);
  if (isMongoShellScript(context)) return rewriteTo(bare);
  const call = wrapperCall(context, loop, check, take) ?? cursorCall(context, loop, check, take);
  const isIterable = take === written && hasOwnIterator(context, loop, take, [check.node, take.node]);
  return { ...rewriteTo(call), alternative: isIterable ? rewriteTo(bare).edits : undefined };
}
