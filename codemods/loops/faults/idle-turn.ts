// A turn of a cursor's loop that neither advances it nor changes what chose that path.
import { effectOf } from '../../../src/semantics/effects.ts';
import { isAlike } from '../../../src/semantics/expressions.ts';
import { alongPaths } from '../../../src/semantics/paths.ts';
import type { Binding } from '../../../src/semantics/binding.ts';
import { contains, findNode, ownerOf, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { callOf, isLoop, methodCall } from '../../../src/syntax/nodes.ts';
import { arePair, isPath, type MemberUse, useAround } from '../match/cursor.ts';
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
      const isPlain = !isLoop(branching);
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
  const effect = effectOf(ts, node);
  const binding = context.scopes.bindingOf(node);
  switch (effect?.kind) {
    case undefined:
      return ts.isTryStatement(node);
    case 'convert':
    case 'instanceof':
      return false;
    case 'call':
      return !isLogging(context, node) && !isPeek(check, node) && !isAside(context, loop, check, node);
    case 'write':
      return !binding || isReadInLoop(context, loop, binding);
    // While the check is awaited, other code runs.
    case 'read':
      return check.awaited && [...(binding?.writers ?? [])].some((writer) => writer !== ownerOf(ts, loop));
    case 'get':
      if (ts.isForInStatement(node)) return true;
      return (check.awaited && !callOf(node as ts.Expression)) || isAlike(node, check.access);
    default:
      return true;
  }
}

function isPeek(check: MemberUse, call: ts.Node): boolean {
  const method = methodCall(call);
  return method?.name === 'peek' && isAlike(method.receiver, check.cursor);
}

/** In a body with no branch, a method of an object that the cursor was not made from. */
function isAside(context: RuleContext, loop: Loop, check: MemberUse, call: ts.Node): boolean {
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
