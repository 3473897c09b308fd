import { isAlike } from '../../../src/semantics/expressions.ts';
import { labelled } from '../../../src/syntax/jumps.ts';
import { negated } from '../../../src/syntax/nodes.ts';
import { contains, findNode } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { FixOrRefusal, Report, RuleContext } from '../../engine/rule.ts';
import { cursorCall } from '../edit/adapter-call.ts';
import { elementName } from '../edit/element-name.ts';
import { type ElementBinding, hidesHead } from '../edit/element.ts';
import { forOfEdits, setupOf } from '../edit/head.ts';
import { withoutMachinery } from '../edit/machinery.ts';
import { lineBreakAt } from '../edit/text.ts';
import { arePair, checkOf, cursorName, type MemberUse, shown, usesValue } from '../match/cursor.ts';
import { givesPromise } from '../match/members.ts';
import { hasContinue, type Loop, sibling } from '../match/statements.ts';
import { isConfined, matchSteppedLoop, remainingUses, type SteppedLoop } from '../match/stepped-loop.ts';
import { assuming, headOf } from '../reports.ts';
import { REFUSALS } from '../refusals.ts';
import { isUsedThroughHelper } from '../safety/captures.ts';
import { PROVEN } from '../safety/proof.ts';
import { keepsItsValue } from '../safety/same-cursor.ts';
import { surroundingsHazard } from '../safety/same-needs.ts';

export interface MisorderedLoop extends SteppedLoop {
  readonly check: MemberUse;
}

/** A loop that takes an element, asks whether another follows, and drops the element if none does. */
export function matchMisorderedLoop(context: RuleContext, loop: Loop): MisorderedLoop | undefined {
  const stepped = matchSteppedLoop(context, loop);
  if (!stepped) return undefined;
  const { take, test, exit, machinery, variables } = stepped;
  const asked = stepped.testEnds ? negated(test) : test;
  const check = asked && checkOf(context, asked);
  if (!check?.isPlain || !take.isPlain || !arePair(context, check, take)) return undefined;

  const uses = variables.flatMap((variable) => variable.references);
  const lastIsUsed = !isConfined(stepped) || (exit && uses.some(({ node }) => contains(exit, node)));
  const leaves = !exit || ts.isReturnStatement(exit);
  const isRead = variables.some((variable) => remainingUses(stepped, variable).some(({ writes }) => !writes));
  // A body that looks at the cursor may be pairing each element with the one that follows.
  const looksAhead =
    [loop.statement, ...stepped.between].some((node) => usesValue(node, take.cursor, machinery)) ||
    isUsedThroughHelper(context, loop, take.cursor);
  const isLost = !lastIsUsed && leaves && isRead && !looksAhead && !rereadsLast(loop, take.cursor);
  return isLost ? { ...stepped, check } : undefined;
}

/** Whether the code after the loop gets the last element back from the cursor itself. */
function rereadsLast(loop: Loop, cursor: ts.Expression): boolean {
  const rereads = (node: ts.Node): boolean =>
    ts.isPropertyAccessExpression(node) &&
    /^(?:get)?(?:cur|last|prev|value)/i.test(node.name.text) &&
    isAlike(node.expression, cursor);
  for (let after = sibling(labelled(ts, loop), 1); after; after = sibling(after, 1)) {
    if (findNode(after, rereads)) return true;
  }
  return false;
}

export function lostElementMessage(check: MemberUse, take: MemberUse, remedy: string): string {
  return `${shown(take)} runs before ${shown(check)}, so the last element is never processed. ${remedy}`;
}

export function judgeMisorderedLoop(context: RuleContext, found: MisorderedLoop): Report {
  const { loop, check, take } = found;
  const adapter = check.awaited ? 'fromAsyncCursor' : 'fromCursor';
  const message = lostElementMessage(check, take, `Loop over \`${adapter}(${cursorName(take.cursor)})\`.`);
  const cursor = keepsItsValue(context, take.cursor, loop);
  const doubt = cursor === PROVEN ? undefined : cursor;
  const outcome = hazardOf(context, found) ?? doubt?.refusal ?? rewrite(context, found);
  if (typeof outcome === 'string' || !doubt?.assumption) return { at: headOf(loop), message, fix: outcome };
  return {
    at: headOf(loop),
    message: message + assuming([doubt.assumption]),
    fix: { ...outcome, kind: 'suggestion' },
  };
}

function hazardOf(
  context: RuleContext,
  { loop, check, take, exit, stepsInBody }: MisorderedLoop,
): string | undefined {
  if (ts.isDoStatement(loop)) return REFUSALS.doWhile;
  if (exit) return REFUSALS.workWhenDone;
  if (stepsInBody && hasContinue(loop)) return REFUSALS.continueSkipsNext;
  if (check.awaited && !take.awaited) return REFUSALS.nextNotAwaited;
  if (!check.awaited && givesPromise(context, check)) return REFUSALS.checkNotAwaited;
  return surroundingsHazard(context, loop, check.awaited);
}

function rewrite(context: RuleContext, found: MisorderedLoop): FixOrRefusal {
  const { loop, check, take, declaration, variables } = found;
  const setup = setupOf(context, loop, take.cursor, found.machinery);
  if (typeof setup === 'string') return setup;
  const call = cursorCall(context, loop, check, take);
  if (hidesHead(declaration.name, call, setup.source)) return REFUSALS.initializer;

  const { initializer } = declaration;
  const cast = initializer && ts.isAssertionExpression(initializer) ? initializer.type : undefined;
  const type = (declaration.type ?? cast)?.getText();
  const isWritten = variables.some((variable) => remainingUses(found, variable).some(({ writes }) => writes));
  const binding = `${isWritten ? 'let' : 'const'} ${declaration.name.getText()}`;
  // A cast of the adapter cannot stand for every type, and a declared union starts narrower than a cast one.
  const needsDeclaration =
    type && (!call.keepsType || (declaration.type && ts.isUnionTypeNode(declaration.type)));
  const awaitsInBody = take.awaited && !check.awaited;
  if (awaitsInBody && !ts.isBlock(loop.statement)) return REFUSALS.noBraces;
  const element =
    (needsDeclaration || awaitsInBody) && ts.isBlock(loop.statement)
      ? declaredInBody(context, found, binding, cast?.getText())
      : { binding, type, edits: [] };
  const edits = withoutMachinery(found, element.edits);
  return {
    kind: 'bugfix',
    edits: forOfEdits(context, loop, setup, call, { ...element, edits }),
    adapters: [call.adapter],
  };
}

/** Opens the body with the user's own variable, its type, and an `await` that the head does not do. */
function declaredInBody(
  context: RuleContext,
  { loop, check, take, declaration, work }: MisorderedLoop,
  binding: string,
  cast: string | undefined,
): ElementBinding {
  const { text } = context.file;
  const awaits = take.awaited && !check.awaited;
  const name = elementName(context, loop, take.cursor, true, awaits ? 'pending' : undefined);
  const value = awaits ? `await ${name}` : name;
  const start = loop.statement.getStart() + '{'.length;
  const workStart = work[0]!.getStart();
  const isTall = text.slice(start, workStart).includes('\n');
  const annotation = declaration.type ? `: ${declaration.type.getText()}` : '';
  const code = `${binding}${annotation} = ${cast ? `${awaits ? `(${value})` : value} as ${cast}` : value}`;
  const end = /[\w$]/.test(text[workStart]!) ? context.style.semicolon : ';';
  const line = isTall ? lineBreakAt(text, workStart) + code + end : ` ${code};`;
  return { binding: `const ${name}`, edits: [{ start, end: start, text: line }] };
}
