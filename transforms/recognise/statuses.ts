import type { ts } from '../../src/syntax/compiler.ts';
import { wrapped } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { LAZY, SOURCES } from '../operators/index.ts';
import { type Refusal, refusals } from '../ir/refusals.ts';
import { isOptedOut } from './opt-out.ts';
import { rootOf } from './roots.ts';
import { memberCallOf } from './spine.ts';

export interface ChainStatus {
  /** Absent if the chain is fused wherever its code has gone. */
  readonly refusal?: Refusal;
  /** Whether it goes on from a function of the file, in which its root is listed too. */
  readonly isContinuation: boolean;
}

/** The status of each chain of the file, from those of its copies. `refusalAt` knows one copy's. */
export function statusesOf(
  context: FileContext,
  starts: readonly ts.CallExpression[],
  refusalAt: (start: ts.CallExpression) => Refusal | undefined,
): Map<ts.CallExpression, ChainStatus> {
  const statuses = new Map<ts.CallExpression, ChainStatus>();
  for (const start of starts) {
    const original = context.copies.originalOf(start);
    const refusal = statuses.get(original)?.refusal ?? refusalAt(start);
    statuses.set(original, { refusal, isContinuation: !rootOf(context, original) });
  }
  return statuses;
}

/** For a chain at which no consumer was found. */
export function whyUnconsumed(context: FileContext, start: ts.CallExpression): Refusal {
  const { ts } = context;
  if (isOptedOut(context, start)) return refusals.optedOut();
  const root = rootOf(context, start);
  if (root && !root.className) return refusals.escapes();
  if (root && !SOURCES.has(root.name)) return refusals.unfusableMember(root.name);
  for (let call = start; ;) {
    const receiver = wrapped(ts, call);
    const { parent } = receiver;
    if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return refusals.returned();
    const member = memberCallOf(context, parent.parent);
    if (member?.receiver !== receiver) return refusals.escapes();
    if (!LAZY.has(member.name)) return refusals.unfusableMember(member.name);
    call = member.call;
  }
}
