import { isClosure, isFunctionLiteral, ownerOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Report, RuleContext } from '../../engine/rule.ts';
import { keyOf, methodCall } from '../../../src/syntax/nodes.ts';
import { isTestedLoop, type Loop } from '../match/statements.ts';

/** The nearest loop with a test, in the same function. */
export function loopAround(node: ts.Node): Loop | undefined {
  return ts.findAncestor(node, (outer) => (isClosure(ts, outer) ? 'quit' : isTestedLoop(outer))) as
    Loop | undefined;
}

/** Whether the code is that of a hand-written iterator's `next()`. */
export function isInNextMethod(node: ts.Node): boolean {
  const owner = ownerOf(ts, node);
  const holder = isFunctionLiteral(ts, owner) ? owner.parent : owner;
  return keyOf(ts.isBinaryExpression(holder) ? holder.left : holder) === 'next';
}

/** A call of a method of the global `console`, or of Apps Script's `Logger`. */
export function isLogging({ scopes }: RuleContext, node: ts.Node): boolean {
  const receiver = methodCall(node)?.receiver;
  return !!receiver && ['console', 'Logger'].includes(scopes.globalOf(receiver) ?? '');
}

/** Apps Script has no types to ask. */
export function isDriveSearch({ file }: RuleContext, origin: ts.Expression): boolean {
  const callee = ts.isCallExpression(origin) ? origin.expression : undefined;
  const isSearch =
    !!callee &&
    ts.isPropertyAccessExpression(callee) &&
    /^(?:get|search)(?:Files|Folders)(?:By\w+)?$/.test(callee.name.text);
  return isSearch && (file.fileName.endsWith('.gs') || file.text.includes('DriveApp'));
}

/** A bug, and the loop that it breaks, if any. */
export interface Fault {
  readonly report: Report;
  readonly loop: ts.Node | undefined;
}
