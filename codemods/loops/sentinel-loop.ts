import { namesIn } from '../../src/syntax/names.ts';
import { findNode, findSuspension, spanOf, wrapped } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { Report, RuleContext } from '../engine/rule.ts';
import { type AdapterCall, adapterCall } from './edit/adapter-call.ts';
import { hidesHead } from './edit/element.ts';
import { moveExit } from './edit/exit.ts';
import { forOfEdits, setupOf } from './edit/head.ts';
import { commentsIn, joined } from './edit/text.ts';
import { isPath, readOf, withoutAwait } from './match/cursor.ts';
import { goesOnIf, testsForEnd } from './match/sentinel.ts';
import type { Loop } from './match/statements.ts';
import { matchSteppedLoop, remainingUses, removeMachinery, type SteppedLoop } from './match/stepped-loop.ts';
import { manualLoopReport, type Proposal } from './reports.ts';
import { REFUSALS } from './refusals.ts';
import { assumptionsOf } from './safety/proofs.ts';
import { headBinding, steppedHazard } from './stepped-shape.ts';

/** The report on a loop that calls `next()` or `read()` until it gives nothing; `undefined` for any other loop. */
export function judgeSentinelLoop(context: RuleContext, loop: Loop): Report | undefined {
  const stepped = matchSteppedLoop(context, loop, readOf);
  if (!stepped || !readsElements(stepped) || !testsForEnd(context, stepped)) return undefined;
  const condition = goesOnIf(context, stepped);
  const proposal = condition
    ? (shapeHazard(context, stepped) ?? propose(context, stepped, condition))
    : REFUSALS.longerTest;
  return manualLoopReport(loop, stepped.take.cursor, proposal);
}

/** Not so for the links of a list (`node = node.next()`), for a flag that says "moved on", or for a result. */
function readsElements(stepped: SteppedLoop): boolean {
  const { name } = stepped.declaration;
  if (!ts.isIdentifier(name) || namesIn(ts, stepped.take.node).has(name.text)) return false;
  const uses = remainingUses(stepped, stepped.variables[0]!).map(({ node }) => wrapped(ts, node).parent);
  return (
    uses.length > 0 && !uses.some((use) => ts.isPropertyAccessExpression(use) && use.name.text === 'done')
  );
}

function shapeHazard(context: RuleContext, stepped: SteppedLoop): string | undefined {
  const { loop, take, machinery } = stepped;
  if (ts.isDoStatement(loop)) return REFUSALS.doWhile;
  if (!isPath(take.cursor)) return REFUSALS.madeAnew;
  // One call can move into the callback with its arguments. Two may differ in what theirs mean.
  const isAnotherCall = (node: ts.Node): boolean =>
    ts.isCallExpression(node) &&
    node !== withoutAwait(take).node &&
    node.expression.getText() === take.access.getText();
  const call = withoutAwait(take).node;
  const isTiedToBody = (node: ts.Node): boolean =>
    ts.isIdentifier(node) && context.scopes.resolve(node)?.scope === loop.statement;
  const mayMove = !machinery.some((part) => findNode(part, isAnotherCall)) && !findSuspension(ts, call);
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
  const edits = joined(context.file.text, removeMachinery(stepped));
  return {
    call,
    assumptions,
    edits: [...forOfEdits(context, loop, setup, call, { binding, edits }), ...moveExit(context, stepped)!],
  };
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
