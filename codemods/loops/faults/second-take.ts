// Two `next()` calls for one check, as if `next()` gave the same element each time.
import { isAlike } from '../../../src/semantics/expressions.ts';
import { frequencyOf } from '../../../src/semantics/order.ts';
import { alongPaths } from '../../../src/semantics/paths.ts';
import { isBinary, isLoop } from '../../../src/syntax/nodes.ts';
import { contains, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { suggest } from '../../engine/edits.ts';
import type { FixOrRefusal, Report, RuleContext } from '../../engine/rule.ts';
import { elementName } from '../edit/element-name.ts';
import { replaceWithName } from '../edit/text.ts';
import { arePair, type MemberUse, shown, useAround } from '../match/cursor.ts';
import { REFUSALS } from '../refusals.ts';
import { insertBefore } from './edits.ts';
import { fillOf, WHOLE } from './result-variables.ts';
import { isLogging } from './surroundings.ts';
import { presenceOf } from './tests.ts';

/** Members that turn an element into text or a number. Two of them say nothing of what the elements are. */
const CONVERSIONS =
  /^(?:to[A-Z]\w*|valueOf|trim\w*|split|slice|substr\w*|replace\w*|startsWith|endsWith|match|char\w+|then)$/;

/** `guarded` is the code that runs once `check` has passed. */
export function judgeSecondTake(
  context: RuleContext,
  check: MemberUse,
  guarded: ts.Statement,
): Report | undefined {
  const [first, ...later] = takesOfOneElement(context, check, guarded);
  const second = later.find((take) => meansSameElement(context, first!, take));
  if (!first || !second) return undefined;
  const message = `${shown(second)} runs again after one check, so it gives another element than the first call did, and may read past the end. Keep the element in a variable.`;
  return {
    at: second.node,
    message,
    fix: keepElement(context, guarded, first, later),
    related: [{ at: first.node, message: 'This call takes the element that was checked.' }],
  };
}

/** A take, and those that follow it on every path to them with no other use of the cursor between. */
function takesOfOneElement(context: RuleContext, check: MemberUse, guarded: ts.Statement): MemberUse[] {
  type State = 'checked' | 'unknown' | MemberUse;
  const { kind } = unwrap(ts, check.cursor);
  const takes = new Map<ts.Node, MemberUse>();
  const statesAt = new Map<MemberUse, Set<State>>();
  const after = (state: State, node: ts.Node): State => {
    if (node.kind !== kind || !isAlike(node, check.cursor)) return state;
    const { parent } = wrapped(ts, node as ts.Expression);
    if (!ts.isPropertyAccessExpression(parent)) return 'unknown';
    const use = takes.get(parent) ?? useAround(parent);
    if (!use.isCall || !use.isPlain || !arePair(context, check, use)) return 'unknown';
    takes.set(parent, use);
    statesAt.set(use, (statesAt.get(use) ?? new Set<State>()).add(state));
    return state === 'checked' ? use : state;
  };
  alongPaths<State>(ts, { after }).run([guarded], ['checked']);

  const reachedOnly = (state: State): MemberUse[] =>
    [...statesAt].filter(([, states]) => states.size === 1 && states.has(state)).map(([take]) => take);
  return (
    reachedOnly('checked')
      .map((first) => [first, ...reachedOnly(first)])
      .find((group) => group.length > 1) ?? []
  );
}

/** Code that reads pairs treats the two alike, or keeps both. Code that means one element looks at two sides of it. */
function meansSameElement(context: RuleContext, first: MemberUse, second: MemberUse): boolean {
  const both = [first, second];
  if (both.some(({ node }) => ts.isExpressionStatement(wrapped(ts, node).parent))) return false;
  const [one, other] = both.map(memberRead);
  if (isLogged(context, first.node) && !isLogged(context, second.node)) return true;
  if (isAskedAbout(first.node, one) && !fillOf(first.node) && !isAskedAbout(second.node, other)) return true;
  const keepsBoth = fillOf(first.node)?.key === WHOLE && fillOf(second.node);
  return one !== other && !keepsBoth;
}

function memberRead({ node }: MemberUse): string | undefined {
  const { parent } = wrapped(ts, node);
  return ts.isPropertyAccessExpression(parent) && !CONVERSIONS.test(parent.name.text)
    ? parent.name.text
    : undefined;
}

/** `if (c.next().ok)` or `if (c.next() != null)`, but not `if (c.next() === '--out')`, which announces a value. */
function isAskedAbout(element: ts.Expression, member: string | undefined): boolean {
  const statement = ts.findAncestor(element, ts.isStatement);
  if (!statement || !ts.isIfStatement(statement) || !contains(statement.expression, element)) return false;
  const { parent } = wrapped(ts, element);
  if (ts.isPropertyAccessExpression(parent)) return member !== undefined;
  return !isBinary(parent, '==', '!=', '===', '!==') || presenceOf(parent).isNullTest;
}

function isLogged(context: RuleContext, element: ts.Node): boolean {
  const statement = ts.findAncestor(element, ts.isStatement);
  return !!statement && ts.isExpressionStatement(statement) && isLogging(context, statement.expression);
}

function keepElement(
  context: RuleContext,
  guarded: ts.Statement,
  first: MemberUse,
  later: MemberUse[],
): FixOrRefusal {
  const statement = ts.findAncestor(first.node, ts.isStatement)!;
  const scope = 'statements' in statement.parent ? statement.parent : statement;
  const isConditional = ts.findAncestor(first.node, (outer) =>
    outer === statement ? 'quit' : frequencyOf(ts, outer) === 'maybe',
  );
  const fits = (take: MemberUse): boolean => take.awaited === first.awaited && contains(scope, take.node);
  if (isConditional || isLoop(statement) || !later.every(fits)) return REFUSALS.nextConditional;

  const fill = fillOf(first.node);
  const isConstant =
    fill?.key === WHOLE &&
    ts.isVariableDeclaration(fill.fill) &&
    ts.isIdentifier(fill.target) &&
    isMeantAt(context, fill.target, later);
  const name = isConstant ? fill.target.getText() : elementName(context, guarded, first.cursor);
  const edits = (isConstant ? later : [first, ...later]).map(({ node }) => replaceWithName(node, name));
  if (!isConstant)
    edits.unshift(
      ...insertBefore(statement, `const ${name} = ${first.node.getText()}`, context.style.semicolon),
    );
  return suggest(...edits);
}

/** Whether the variable keeps its first value, and is in sight of each take. */
function isMeantAt({ scopes }: RuleContext, name: ts.Identifier, takes: MemberUse[]): boolean {
  const binding = scopes.resolve(name)!;
  return binding.writes.length === 0 && takes.every(({ node }) => scopes.lookup(name.text, node) === binding);
}
