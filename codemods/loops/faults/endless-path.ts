// A loop that can go round for ever without taking an element.
import { isAlike } from '../../../src/semantics/expressions.ts';
import { contains, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { insertAt, suggest } from '../../engine/edits.ts';
import type { FixOrRefusal, Report, RuleContext } from '../../engine/rule.ts';
import { ancestorBelow, collect, isRepeater, negated, testOf } from '../../../src/syntax/nodes.ts';
import { elementName } from '../edit/element-name.ts';
import { removeStatement, replaceWithName } from '../edit/text.ts';
import { arePair, isPath, memberUse, type MemberUse, shown, useAround } from '../match/cursor.ts';
import { bodyOf, type Loop } from '../match/statements.ts';
import { headOf } from '../reports.ts';
import { REFUSALS } from '../refusals.ts';
import { insertBefore } from './edits.ts';
import { type ResultVariables, resultVariablesOf, storesResult } from './result-variables.ts';
import { type Decision, idleTurnOf, isPrivate } from './idle-turn.ts';
import { judgeUncalledTake } from './uncalled-check.ts';

/** `check` is the whole of the loop's test. */
export function judgeEndlessPath(context: RuleContext, loop: Loop, check: MemberUse): Report | undefined {
  if (!isPath(check.cursor) || bodyOf(loop).length === 0) return undefined;
  const uses = usesOfCursor(loop, check);
  const takes = uses.filter((use) => use.isCall && arePair(context, check, use));
  const uncalled = uses.find((use) => !use.isCall && arePair(context, check, use));
  if (uncalled && takes.length === 0) return judgeUncalledTake(context, uncalled);
  // With some cursors the check itself advances, and a member holds the element.
  if (takes.length === 0 && (uses.length > 1 || !isPrivate(context, check))) return undefined;
  if (takes.length === 0 && !check.isCall) return undefined;

  const decision = idleTurnOf(context, loop, check);
  return decision && endlessReport(loop, check, decision, takeFirst(context, loop, check, uses, takes));
}

/** The same for `while (!result.done)`. */
export function judgeStalledResult(context: RuleContext, loop: Loop): Report | undefined {
  const test = testOf(loop);
  const asked = test && negated(test);
  const check = asked && memberUse(asked);
  const result = check?.name === 'done' && !check.isCall ? unwrap(ts, check.cursor) : undefined;
  const stored = result && resultVariablesOf(context.scopes, result);
  if (!check || !stored?.fills.length || !stored.fills.every(storesResult) || bodyOf(loop).length === 0)
    return undefined;
  const decision = idleTurnOf(context, loop, check);
  return decision && endlessReport(loop, check, decision, stepInHead(loop, stored));
}

function endlessReport(loop: Loop, check: MemberUse, decision: Decision, outcome: FixOrRefusal): Report {
  const cause =
    decision === 'none' ? 'Nothing in this loop advances' : 'One path through this loop does not advance';
  const message = `${cause} the cursor, so ${shown(check)} stays as it is and the loop never ends. Take an element on every turn.`;
  return {
    at: headOf(loop),
    message,
    fix: outcome,
    related: decision === 'none' ? [] : [{ at: decision, message: 'This chooses the path.' }],
  };
}

/** A `for` runs its update after a `continue` too. */
function stepInHead(loop: Loop, { fills }: ResultVariables): FixOrRefusal {
  const [step, another] = fills.filter((fill) => contains(loop, fill));
  const last = bodyOf(loop).at(-1)!;
  if (!step) return REFUSALS.seedElsewhere;
  if (another || !ts.isWhileStatement(loop) || step.parent !== last) return REFUSALS.nextConditional;
  return suggest(
    { start: loop.getStart(), end: loop.expression.pos, text: 'for (; ' },
    insertAt(loop.expression.end, `; ${step.getText()}`),
    removeStatement(last),
  );
}

function usesOfCursor(loop: Loop, { cursor }: MemberUse): MemberUse[] {
  return collect(loop, ts.isPropertyAccessExpression)
    .filter(({ expression }) => isAlike(expression, cursor))
    .map(useAround);
}

function takeFirst(
  context: RuleContext,
  loop: Loop,
  check: MemberUse,
  uses: MemberUse[],
  takes: MemberUse[],
): FixOrRefusal {
  const [first] = bodyOf(loop);
  const [take, another] = takes;
  const { semicolon } = context.style;
  if (!take) {
    const { references } = context.scopes.resolve(unwrap(ts, check.cursor) as ts.Identifier)!;
    if (references.length > 1) return REFUSALS.seedElsewhere;
    const { next } = context.protocols.find(({ hasNext }) => hasNext === check.name)!;
    const code = `${check.awaited ? 'await ' : ''}${check.cursor.getText()}.${next}()`;
    return suggest(...insertBefore(first!, code, semicolon));
  }
  const isRepeated = ancestorBelow(loop, take.node, isRepeater);
  const isDropped = ts.isExpressionStatement(wrapped(ts, take.node).parent);
  if (isRepeated || isDropped || !take.isPlain || !contains(loop.statement, take.node))
    return REFUSALS.nextConditional;
  // Another use of the cursor, such as `peek()`, would then see the element after.
  if (another || uses.length > 2) return REFUSALS.nextConditional;
  const name = elementName(context, loop, check.cursor);
  const declaration = insertBefore(first!, `const ${name} = ${take.node.getText()}`, semicolon);
  return suggest(...declaration, replaceWithName(take.node, name));
}
