import { nodesIn } from '../../src/semantics/file-facts.ts';
import { isWritten } from '../../src/syntax/identifiers.ts';
import { perObject } from '../../src/syntax/once.ts';
import { contains, findNode, findSuspension, hasModifier, ownerOf, wrapped } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { Rule, RuleContext } from '../engine/rule.ts';
import { isTested } from '../loops/faults/tests.ts';
import { isSame, type MemberUse, shown, useAround } from '../loops/match/cursor.ts';
import { givesPromise } from '../loops/match/members.ts';
import { type FixOrRefusal, reportOf } from '../loops/reports.ts';
import { REFUSALS } from '../loops/refusals.ts';
import { UNAWAITED_HAS_NEXT } from './catalogue.ts';

const { SyntaxKind } = ts;

export const unawaitedHasNext: Rule = {
  ...UNAWAITED_HAS_NEXT,
  run(context) {
    for (const node of nodesIn(context.file)) {
      if (
        !ts.isPropertyAccessExpression(node) ||
        !context.protocols.some(({ hasNext }) => hasNext === node.name.text)
      )
        continue;
      const check = useAround(node);
      // `if (!this.hasNext) this.hasNext = load()` asks whether there is a promise yet.
      if (!check.isCall && isFilledInBranch(context, check)) continue;
      if (check.awaited || !isOnlyTested(context, check.node) || !givesPromise(context, check)) continue;
      const message = `${shown(check)} gives a promise, which counts as true even when nothing is left. Await it.`;
      context.report(reportOf(check.node, message, addAwait(context, check)));
    }
  },
};

function isFilledInBranch({ scopes }: RuleContext, { node, access }: MemberUse): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  const fills = (each: ts.Node): boolean =>
    ts.isPropertyAccessExpression(each) && isWritten(ts, each) && isSame(scopes, each, access);
  return !!statement && !ts.isIterationStatement(statement, false) && !!findNode(statement, fills);
}

/** Tested in place, or stored in a variable that is used for nothing else. */
function isOnlyTested({ scopes }: RuleContext, expression: ts.Expression): boolean {
  const { parent } = wrapped(ts, expression);
  if (!ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name) || parent.type)
    return isTested(expression);
  const { references } = scopes.resolve(parent.name)!;
  return references.length > 0 && references.every(({ node }) => isTested(node));
}

function addAwait({ file }: RuleContext, { node }: MemberUse): FixOrRefusal {
  if (!mayAwait(file, node)) return REFUSALS.notAsync;
  const needsParentheses = ts.isPrefixUnaryExpression(node.parent) || ts.isNonNullExpression(node.parent);
  const edits = [
    { start: node.getStart(), end: node.getStart(), text: needsParentheses ? '(await ' : 'await ' },
  ];
  if (needsParentheses) edits.push({ start: node.end, end: node.end, text: ')' });
  return { kind: 'bugfix', edits };
}

function mayAwait(file: ts.SourceFile, node: ts.Node): boolean {
  const owner = ownerOf(ts, node);
  if (owner === file) return awaitsAtTopLevel(file) && !ts.findAncestor(node, ts.isModuleBlock);
  const { body } = owner as ts.FunctionLikeDeclaration;
  return hasModifier(ts, owner, SyntaxKind.AsyncKeyword) && !!body && contains(body, node);
}

/** Only a file that already does so is sure to be built and loaded in a way that allows it. */
const awaitsAtTopLevel = perObject((file: ts.SourceFile) => findSuspension(ts, file) !== undefined);
