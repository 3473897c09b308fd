import { findNode, findSuspension, spanOf } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { Report, RuleContext } from '../engine/rule.ts';
import { type AdapterCall, adapterCall } from './edit/adapter-call.ts';
import { hidesHead } from './edit/element.ts';
import { setupOf } from './edit/head.ts';
import { commentsIn } from './edit/text.ts';
import { isPath, withoutAwait } from './match/cursor.ts';
import { matchGuardedLoop } from './match/guarded-loop.ts';
import { looseSentinelLoop } from './match/loose-loop.ts';
import { elementReadOf, type EndTest, goesOnIf, readsElements, testsForEnd } from './match/sentinel.ts';
import type { Loop } from './match/statements.ts';
import { matchSteppedLoop, remainingUses, type SteppedLoop } from './match/stepped-loop.ts';
import { REFUSALS } from './refusals.ts';
import { manualLoopReport, type Proposal } from './reports.ts';
import { assumptionsOf } from './safety/proofs.ts';
import { headBinding, steppedHazard, steppedRewriting } from './stepped-shape.ts';

/** The report on a loop that calls `next()` or `read()` until it gives nothing; `undefined` for any other loop. */
export function judgeSentinelLoop(context: RuleContext, loop: Loop): Report | undefined {
  const stepped = [matchSteppedLoop, matchGuardedLoop]
    .map((match) => match(context, loop, elementReadOf))
    .find((each) => each && storesElements(each) && testsForEnd(endTestOf(each)));
  if (!stepped) {
    const loose = looseSentinelLoop(context, loop);
    return loose && manualLoopReport(loop, loose.take.cursor, loose.refusal);
  }
  const condition = goesOnIf(endTestOf(stepped));
  const proposal = condition
    ? (shapeHazard(context, stepped) ?? propose(context, stepped, condition))
    : REFUSALS.longerTest;
  return manualLoopReport(loop, stepped.take.cursor, proposal);
}

function storesElements(stepped: SteppedLoop): boolean {
  const { declaration, take, variables } = stepped;
  if (!ts.isIdentifier(declaration.name)) return false;
  return readsElements(
    declaration.name,
    take,
    remainingUses(stepped, variables[0]!).map(({ node }) => node),
  );
}

function endTestOf({ test, testEnds, declaration }: SteppedLoop): EndTest {
  return { test, testEnds, name: declaration.name.getText() };
}

function shapeHazard(context: RuleContext, stepped: SteppedLoop): string | undefined {
  const { loop, take, variables } = stepped;
  if (stepped.testsAgain && remainingUses(stepped, variables[0]!).some(({ writes }) => writes))
    return REFUSALS.elementAssigned;
  if (!isPath(take.cursor)) return REFUSALS.madeAnew;
  // One call can move into the callback with its arguments. Two may differ in what theirs mean.
  const isAnotherCall = (node: ts.Node): boolean =>
    ts.isCallExpression(node) &&
    node !== withoutAwait(take).node &&
    node.expression.getText() === take.access.getText();
  const call = withoutAwait(take).node;
  const isTiedToBody = (node: ts.Node): boolean =>
    ts.isIdentifier(node) && context.scopes.resolve(node)?.scope === loop.statement;
  const mayMove = !stepped.steps.some((part) => findNode(part, isAnotherCall)) && !findSuspension(ts, call);
  if ((!take.isPlain && !mayMove) || findNode(call, isTiedToBody)) return REFUSALS.unusualCall;
  // It would be written twice: with the call, and with the comments of the code that goes.
  if (commentsIn(context.file.text, spanOf(call)).length > 0) return REFUSALS.unusualCall;
  return steppedHazard(context, stepped);
}

function propose(context: RuleContext, stepped: SteppedLoop, condition: string): Proposal | string {
  const { loop, take, declaration } = stepped;
  const assumptions = assumptionsOf(context, {
    kind: 'elements',
    loop,
    take,
    stepped,
    isAsync: take.awaited,
  });
  if (typeof assumptions === 'string') return assumptions;
  const setup = setupOf(context, loop, withoutAwait(take).node, stepped.machinery);
  if (typeof setup === 'string') return setup;
  const binding = headBinding(context, stepped, declaration.name as ts.Identifier);
  if (!binding) return REFUSALS.resultCaptured;
  const call = readsCall(context, stepped, condition);
  if (hidesHead(declaration.name, call, setup.source)) return REFUSALS.resultUsed;
  return { ...steppedRewriting(context, stepped, setup, call, { binding, edits: [] }), assumptions };
}

/** `fromReads(() => call, (x) => condition)`. The variable's annotation becomes that of the callback's result. */
function readsCall(
  context: RuleContext,
  { loop, take, declaration }: SteppedLoop,
  condition: string,
): AdapterCall {
  const call = adapterCall(
    context,
    loop,
    take.awaited ? 'fromAsyncReads' : 'fromReads',
    take.cursor,
    take.awaited,
  );
  const name = declaration.name.getText();
  const type = declaration.type?.getText();
  const result = type ? `: ${take.awaited ? `PromiseLike<${type}>` : type}` : '';
  const test = condition === name ? '' : `, (${name}) => ${condition}`;
  return { ...call, around: () => [`${call.callee}(()${result} => `, `${test})`] };
}
