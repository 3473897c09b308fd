import { isAlike } from '../../../src/semantics/expressions.ts';
import { namesIn } from '../../../src/syntax/names.ts';
import { walk } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { cursorName, shown, usesValue } from '../match/cursor.ts';
import { bodyOf, hasContinue } from '../match/statements.ts';
import { type SteppedLoop, valueReads } from '../match/stepped-loop.ts';
import { REFUSALS } from '../refusals.ts';
import { isUsedThroughHelper } from './captures.ts';
import { type CursorRewrite, type ProofFailure, type Proof, PROVEN, type SteppedRewrite } from './proof.ts';
import { Harmless } from './order.ts';
import { givesPlainResults, resultHasGetter } from './origins.ts';
import { isOpenToOthers } from './stability.ts';

/** A `for…of` takes its element, and reads its `value`, exactly once and before the body starts. */
export const sameCalls: Proof = (context, rewrite) => {
  if (rewrite.kind === 'cursor') return takesFirst(context, rewrite);
  const answers = [
    stepsInTurn(context, rewrite),
    rewrite.kind === 'results' ? readsValueAlike(context, rewrite.stepped) : PROVEN,
  ];
  const failures = answers.filter((answer): answer is ProofFailure => answer !== PROVEN);
  if (failures.length === 0) return PROVEN;
  return (
    failures.find(({ refusal }) => refusal) ?? {
      assumption: failures.map(({ assumption }) => assumption).join(', and '),
    }
  );
};

function takesFirst(context: RuleContext, { loop, check, take, isAsync }: CursorRewrite): ReturnType<Proof> {
  const harmless = new Harmless(context, loop, isAsync);
  const refusal = harmless.obstacleBefore(take.node);
  if (!refusal) return unlessAssumed(harmless, shown(take));
  const last = bodyOf(loop).at(-1)!;
  const advancesLast =
    ts.isExpressionStatement(last) &&
    last.expression === take.node &&
    usesValue(loop.statement, check.cursor, [take.node]);
  return { refusal: advancesLast ? REFUSALS.advancesLast : refusal };
}

/** Each turn has one step, the first of which may wait until the loop starts, and nobody misses the variable. */
function stepsInTurn(
  context: RuleContext,
  { loop, take, isAsync, stepped }: SteppedRewrite,
): ReturnType<Proof> {
  if (stepped.stepsInBody && hasContinue(loop)) return { refusal: REFUSALS.continueSkipsNext };
  const harmless = new Harmless(context, loop, isAsync);
  const names = [...namesIn(ts, take.node)].filter((name) => name !== take.name);
  const mayComeFirst = (node: ts.Node): boolean =>
    harmless.statement(node) && !names.some((name) => namesIn(ts, node).has(name));
  if (!stepped.between.every(mayComeFirst)) return { refusal: REFUSALS.effectAfterFirst };
  if (!stepped.afterStep.every(mayComeFirst)) return { refusal: REFUSALS.effectAfterNext };
  const shared = stepped.variables.find(({ identifier }) => isOpenToOthers(context, identifier, loop));
  return shared
    ? { assumption: `no other code uses \`${shared.name}\`` }
    : unlessAssumed(harmless, shown(take));
}

function unlessAssumed({ unproven: [read] }: Harmless, call: string): ReturnType<Proof> {
  return read ? { assumption: `\`${cursorName(read)}\` is the same before and after ${call}` } : PROVEN;
}

/** Shown if the manual loop reads `value` just as the new one will, or if nobody can tell when it is read. */
function readsValueAlike(context: RuleContext, stepped: SteppedLoop): ReturnType<Proof> {
  const { loop, take, declaration, machinery } = stepped;
  if (givesPlainResults(context, take.cursor)) return PROVEN;
  const failure = { assumption: `each result of ${shown(take)} is a new object with no getter` };
  if (ts.isObjectBindingPattern(declaration.name)) {
    // A pattern reads `value` as soon as there is a result, but also from the last one, which a for…of does not.
    const takesValue = declaration.name.elements.length > 1;
    return takesValue && !resultHasGetter(context, take) ? PROVEN : failure;
  }
  const [read, another] = valueReads(stepped) ?? [];
  const harmless = new Harmless(context, loop, false, machinery);
  // A second test reads `done` again, after the work.
  if (read && !another && !stepped.testsAgain && !harmless.obstacleBefore(read, stepped.branch))
    return PROVEN;
  // What another member does, such as the `prune()` of a tree's iterator, only its author knows.
  const otherMembers: ts.Node[] = [];
  walk(loop.statement, (node) => {
    const isOther = ts.isPropertyAccessExpression(node) && node.name.text !== take.name;
    if (isOther && isAlike(node.expression, take.cursor)) otherMembers.push(node);
  });
  const advancesToo =
    usesValue(loop.statement, take.cursor, [...machinery, ...otherMembers]) ||
    isUsedThroughHelper(context, loop, take.cursor);
  return advancesToo ? { refusal: REFUSALS.advancedInBody } : failure;
}
