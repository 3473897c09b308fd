import { isTested } from '../../src/semantics/conditions.ts';
import { bindingOf, isAlike } from '../../src/semantics/expressions.ts';
import { isWritten } from '../../src/syntax/identifiers.ts';
import { isAsync, isLoop } from '../../src/syntax/nodes.ts';
import { perObject } from '../../src/syntax/once.ts';
import { contains, findNode, findSuspension, ownerOf, wrapped } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { insertAt, surround } from '../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../engine/rule.ts';
import { checksIn, type MemberUse, shown, useAround } from '../loops/match/cursor.ts';
import { givesPromise } from '../loops/match/members.ts';
import { REFUSALS } from '../loops/refusals.ts';

export function unawaitedHasNext(context: RuleContext): void {
  for (const node of checksIn(context)) {
    const check = useAround(node);
    // `if (!this.hasNext) this.hasNext = load()` asks whether there is a promise yet.
    if (!check.isCall && isFilledInBranch(check)) continue;
    if (check.awaited || !isOnlyTested(check.node) || !givesPromise(context, check)) continue;
    const message = `${shown(check)} gives a promise, which counts as true even when nothing is left. Await it.`;
    context.report({ at: check.node, message, fix: addAwait(context, check) });
  }
}

function isFilledInBranch({ node, access }: MemberUse): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  const fills = (each: ts.Node): boolean =>
    ts.isPropertyAccessExpression(each) && isWritten(ts, each) && isAlike(each, access);
  return !!statement && !isLoop(statement) && !!findNode(statement, fills);
}

/** Tested in place, or stored in a variable that is used for nothing else. */
function isOnlyTested(expression: ts.Expression): boolean {
  const { parent } = wrapped(ts, expression);
  if (!ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name) || parent.type)
    return isTested(expression);
  const { references } = bindingOf(parent.name)!;
  return references.length > 0 && references.every(({ node }) => isTested(node));
}

function addAwait({ file }: RuleContext, { node }: MemberUse): FixOrRefusal {
  if (!mayAwait(file, node)) return REFUSALS.notAsync;
  const needsParentheses = ts.isPrefixUnaryExpression(node.parent) || ts.isNonNullExpression(node.parent);
  const edits = needsParentheses ? surround(node, '(await ', ')') : [insertAt(node.getStart(), 'await ')];
  return { kind: 'bugfix', edits };
}

function mayAwait(file: ts.SourceFile, node: ts.Node): boolean {
  const owner = ownerOf(ts, node);
  if (owner === file) return awaitsAtTopLevel(file) && !ts.findAncestor(node, ts.isModuleBlock);
  const { body } = owner as ts.FunctionLikeDeclaration;
  return isAsync(owner) && !!body && contains(body, node);
}

/** Only a file that already does so is sure to be built and loaded in a way that allows it. */
const awaitsAtTopLevel = perObject((file: ts.SourceFile) => findSuspension(ts, file) !== undefined);
