// A hand-written iterator whose `done` asks the cursor after its `value` was taken.
import type { TextEdit } from '../../../src/syntax/edits.ts';
import { negated } from '../../../src/syntax/nodes.ts';
import { contains, ownerOf, spanOf, statementsOf, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { FixOrRefusal, Report, RuleContext } from '../../engine/rule.ts';
import { joined, keptComments, removeStatement, spansAround } from '../edit/text.ts';
import { isInNextMethod } from '../faults/surroundings.ts';
import { checkOf, findTake, type MemberUse } from '../match/cursor.ts';
import { sibling } from '../match/statements.ts';
import { REFUSALS } from '../refusals.ts';
import { lostElementMessage } from './loop.ts';

/** A property of the result, and the expression that computes it: in place, or in a variable's declaration. */
interface ResultPart {
  readonly written: ts.Expression;
  readonly computed: ts.Expression;
}

export function judgeMisorderedAdapter(
  context: RuleContext,
  result: ts.ObjectLiteralExpression,
): Report | undefined {
  if (result.properties.length !== 2) return undefined;
  const [value, done] = [partOf(context, result, 'value'), partOf(context, result, 'done')];
  // Elsewhere, `done` may well mean "this is the last one".
  if (!value || !done || !isInNextMethod(result)) return undefined;
  const asked = negated(done.computed);
  const check = asked && checkOf(context, asked);
  const take = check && findTake(context, value.computed, check);
  const owner = ownerOf(ts, result);
  if (!take || take.node.pos > check.node.pos) return undefined;
  if ([take, check].some(({ node }) => ownerOf(ts, node) !== owner)) return undefined;
  const message = lostElementMessage(
    check,
    take,
    'It comes with `done: true`, which loops ignore. Check first.',
  );
  return { at: result, message, fix: rewrite(context, result, check, value, done) };
}

function partOf(
  context: RuleContext,
  { properties }: ts.ObjectLiteralExpression,
  key: string,
): ResultPart | undefined {
  const property = properties.find(
    ({ name }) => name && (ts.isIdentifier(name) || ts.isStringLiteral(name)) && name.text === key,
  );
  if (!property || !(ts.isPropertyAssignment(property) || ts.isShorthandPropertyAssignment(property)))
    return undefined;
  const written = ts.isPropertyAssignment(property) ? property.initializer : property.name;
  return { written, computed: context.scopes.constantValue(written) ?? written };
}

function isCheck(test: ts.Expression | undefined, check: MemberUse): boolean {
  return !!test && unwrap(ts, test).getText() === check.node.getText();
}

/** `if (!c.hasNext()) return …;` */
function returnsWhenEmpty(guard: ts.Statement | undefined, check: MemberUse): boolean {
  if (!guard || !ts.isIfStatement(guard) || guard.elseStatement || !isCheck(negated(guard.expression), check))
    return false;
  const last = statementsOf(ts, guard.thenStatement).at(-1);
  return !!last && ts.isReturnStatement(last);
}

function rewrite(
  context: RuleContext,
  result: ts.ObjectLiteralExpression,
  check: MemberUse,
  value: ResultPart,
  done: ResultPart,
): FixOrRefusal {
  const removals: TextEdit[] = [];
  // The variables go, so they must serve the result alone and be declared just above it.
  let follower = ts.findAncestor(result, ts.isStatement);
  for (const { written, computed } of [value, done].sort((a, b) => b.computed.pos - a.computed.pos)) {
    if (contains(result, computed)) continue;
    const statement = follower && sibling(follower, -1);
    const isAlone =
      statement && ts.isVariableStatement(statement) && statement.declarationList.declarations.length === 1;
    const uses = ts.isIdentifier(written) ? context.scopes.resolve(written)?.references.length : 0;
    if (!isAlone || !contains(statement, computed) || uses !== 1) return REFUSALS.seedElsewhere;
    removals.push(removeStatement(statement));
    follower = statement;
  }
  const { computed } = value;
  const asksFirst = ts.isConditionalExpression(computed) && isCheck(computed.condition, check);
  const element = (asksFirst ? computed.whenTrue : wrapped(ts, computed)).getText();
  const step = `{ value: ${element}, done: false }`;
  const isChecked =
    returnsWhenEmpty(follower && sibling(follower, -1), check) && ts.isReturnStatement(result.parent);
  const choice = isChecked ? step : `${check.node.getText()} ? ${step} : { value: undefined, done: true }`;
  const { parent } = result;
  const standsAlone =
    ts.isParenthesizedExpression(parent) || ts.isReturnStatement(parent) || ts.isCallExpression(parent);
  const span = spanOf(result);
  const dropped = spansAround(result, contains(result, value.computed) ? value.written : undefined);
  const text = (standsAlone ? choice : `(${choice})`) + keptComments(context.file.text, ...dropped);
  return { kind: 'bugfix', edits: joined(context.file.text, [...removals, { ...span, text }]) };
}
