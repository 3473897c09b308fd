import { isClosure, ownerOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { keyOf, methodCall } from '../../../src/syntax/nodes.ts';
import { isLoop, type Loop } from '../match/statements.ts';

/** The nearest loop with a test, in the same function. */
export function loopAround(node: ts.Node): Loop | undefined {
  return ts.findAncestor(node, (outer) => (isClosure(ts, outer) ? 'quit' : isLoop(outer))) as
    Loop | undefined;
}

/** Whether the code is that of a hand-written iterator's `next()`. */
export function isInNextMethod(node: ts.Node): boolean {
  const owner = ownerOf(ts, node);
  const holder = ts.isArrowFunction(owner) || ts.isFunctionExpression(owner) ? owner.parent : owner;
  return keyOf(ts.isBinaryExpression(holder) ? holder.left : holder) === 'next';
}

/** A call of a method of the global `console`, or of Apps Script's `Logger`. */
export function isLogging({ scopes }: RuleContext, node: ts.Node): boolean {
  const receiver = methodCall(node)?.receiver;
  return (
    !!receiver &&
    ts.isIdentifier(receiver) &&
    ['console', 'Logger'].includes(receiver.text) &&
    !scopes.resolve(receiver)
  );
}
