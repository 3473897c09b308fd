// A turn of a cursor's loop that neither advances it nor changes what chose that path.
import { alongPaths } from '../../../src/semantics/paths.ts';
import { isReference, isWritten } from '../../../src/syntax/identifiers.ts';
import type { Binding } from '../../../src/semantics/binding.ts';
import { contains, findNode, ownerOf, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { methodCall } from '../../../src/syntax/nodes.ts';
import { arePair, isPath, isSame, type MemberUse, useAround } from '../match/cursor.ts';
import { bodyOf, type Loop } from '../match/statements.ts';
import { isLogging } from './surroundings.ts';

/** A path is followed through one decision: a second may well cover what the first left out. */
export type Decision = 'none' | ts.Node;

/** What leads to such a turn, if the loop has one. */
export function idleTurnOf(context: RuleContext, loop: Loop, check: MemberUse): Decision | undefined {
  return alongPaths<Decision>(ts, {
    after: (state, node) =>
      ts.isSwitchStatement(node.parent) || mayChangeCourse(context, loop, check, node) ? undefined : state,
    assume(state, test) {
      const branching = ts.findAncestor(test, ts.isStatement)!;
      const isPlain = !ts.isIterationStatement(branching, false);
      return isPlain && (state === 'none' || state === branching) ? branching : undefined;
    },
  }).turn(loop, ['none'])?.[0];
}

/** Made in this function, and used for nothing but its protocol, so no other code can advance it. */
export function isPrivate(context: RuleContext, check: MemberUse): boolean {
  const cursor = unwrap(ts, check.cursor);
  const made = context.scopes.constantValue(cursor);
  if (!made || !ts.isIdentifier(cursor) || isPath(made)) return false;
  const owner = ownerOf(ts, cursor);
  return (
    ownerOf(ts, made) === owner &&
    context.scopes.resolve(cursor)!.references.every(({ node }) => {
      const use = ts.isPropertyAccessExpression(node.parent) ? useAround(node.parent) : undefined;
      return use && ownerOf(ts, node) === owner && (use.name === check.name || arePair(context, check, use));
    })
  );
}

/** Whether evaluating `node` could end the loop, or send a later turn another way. */
function mayChangeCourse(context: RuleContext, loop: Loop, check: MemberUse, node: ts.Node): boolean {
  if (ts.isCallExpression(node))
    return !isLogging(context, node) && !isPeek(context, check, node) && !isAside(context, loop, check, node);
  if (ts.isIdentifier(node)) {
    if (!isReference(ts, node)) return false;
    const binding = context.scopes.resolve(node);
    if (isWritten(ts, node)) return !binding || isReadInLoop(context, loop, binding);
    // While the check is awaited, other code runs.
    return (
      check.awaited &&
      !!binding?.references.some((use) => use.writes && ownerOf(ts, use.node) !== ownerOf(ts, loop))
    );
  }
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    const isCallee = ts.isCallExpression(node.parent) && node.parent.expression === node;
    return isWritten(ts, node) || (!isCallee && check.awaited) || isSame(context.scopes, node, check.access);
  }
  return (
    ts.isNewExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    ts.isTaggedTemplateExpression(node) ||
    ts.isDeleteExpression(node) ||
    ts.isSpreadElement(node) ||
    ts.isTryStatement(node) ||
    ts.isIterationStatement(node, false)
  );
}

function isPeek({ scopes }: RuleContext, check: MemberUse, call: ts.CallExpression): boolean {
  const method = methodCall(call);
  return method?.name === 'peek' && isSame(scopes, method.receiver, check.cursor);
}

/** In a body with no branch, a method of an object that the cursor was not made from. */
function isAside(context: RuleContext, loop: Loop, check: MemberUse, call: ts.CallExpression): boolean {
  const receiver = methodCall(call)?.receiver;
  const isStraight = bodyOf(loop).every(
    (each) => ts.isExpressionStatement(each) || ts.isVariableStatement(each),
  );
  if (!receiver || !ts.isIdentifier(receiver) || !isStraight || !isPrivate(context, check)) return false;
  const names = (node: ts.Node): boolean => ts.isIdentifier(node) && node.text === receiver.text;
  return ![check.cursor, context.scopes.constantValue(check.cursor)!].some((node) => findNode(node, names));
}

/** Counting and logging do not read it in a way that matters. */
function isReadInLoop(context: RuleContext, loop: Loop, { references }: Binding): boolean {
  return references.some(({ node, writes }) => {
    if (!contains(loop, node)) return ownerOf(ts, node) !== ownerOf(ts, loop);
    const { parent } = wrapped(ts, node).parent;
    const standsAlone =
      ts.isExpressionStatement(parent) || (ts.isForStatement(parent) && parent.condition !== node.parent);
    return !(writes && standsAlone) && !ts.findAncestor(node, (outer) => isLogging(context, outer));
  });
}
