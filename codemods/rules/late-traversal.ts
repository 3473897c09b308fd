import { conditionsOf } from '../../src/semantics/conditions.ts';
import { nodesIn } from '../../src/semantics/file-facts.ts';
import { contains, findSuspension, ownerOf, unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { Rule, RuleContext } from '../engine/rule.ts';
import { analysisOf } from '../one-shot/analysis.ts';
import { bindingOf, isPlace, mentions } from '../../src/semantics/expressions.ts';
import { insertBefore, type Remedy, suggest } from '../one-shot/fixes/remedy.ts';
import { isAccess, valuesIn } from '../../src/syntax/nodes.ts';
import { shownNames } from '../one-shot/resolve/shown-types.ts';
import { lineOf, quote } from '../one-shot/wording.ts';
import { joined, removeStatement } from '../loops/edit/text.ts';
import { codeOf } from '../loops/faults/edits.ts';
import { LATE_TRAVERSAL } from './catalogue.ts';

export const lateTraversal: Rule = {
  ...LATE_TRAVERSAL,
  run(context) {
    for (const node of nodesIn(context.file))
      if (ts.isForOfStatement(node) && node.awaitModifier) judge(context, node);
  },
};

function judge(context: RuleContext, loop: ts.ForOfStatement): void {
  const { resolver } = analysisOf(context);
  const source = unwrap(ts, loop.expression);
  const binding = bindingOf(source);
  const declaration = binding?.declaration;
  if (!declaration || !ts.isVariableDeclaration(declaration) || binding.isReassigned) return;
  const opening = declaration.initializer && unwrap(ts, declaration.initializer);
  if (!opening || !ts.isCallExpression(opening) || ownerOf(ts, opening) !== ownerOf(ts, loop)) return;
  if (!shownNames(resolver, opening)?.some((type) => resolver.library.type(type).flows)) return;
  // Other code may pause it, or listen to it.
  const isUsedEarlier = (use: ts.Node): boolean =>
    use.pos < loop.pos || (ownerOf(ts, use) !== ownerOf(ts, loop) && !contains(loop, use));
  if (binding.reads.some(isUsedEarlier)) return;

  const between = statementsBetween(declaration, loop);
  // What is awaited may be the input's opening, or what makes it send anything.
  if (inputsOf(opening).some((input) => between.some((each) => mentions(each, input)))) return;
  const isUnconditional = (node: ts.Node): boolean =>
    conditionsOf(node).every(({ region }) => contains(region, loop)) &&
    !ts.findAncestor(node, ts.isCatchClause);
  const pause = between.flatMap((each) => findSuspension(ts, each) ?? []).find(isUnconditional);
  if (!pause) return;
  context.report({
    at: pause,
    message: `${quote(source, 'The source')} starts to read when it is made, so what arrives during this wait never gets to the loop on ${lineOf(loop, pause)}. If the input ends first, the loop never finishes. Make it just before the loop.`,
    related: [{ at: opening, message: 'Reading starts here.' }],
    ...openLater(context, declaration, loop),
  });
}

/** Those after the declaration, in the blocks that hold the loop. */
function statementsBetween(declaration: ts.Node, loop: ts.Node): ts.Statement[] {
  const found: ts.Statement[] = [];
  for (let inner = loop; !contains(inner, declaration); inner = inner.parent) {
    const { statements = [] } = inner.parent as { statements?: readonly ts.Statement[] };
    found.unshift(...statements.filter(({ pos, end }) => pos >= declaration.end && end <= inner.pos));
  }
  return found;
}

/** The variables behind the arguments and options: `child` for `{ input: child.stdout }`. */
function inputsOf(opening: ts.CallExpression): ts.Expression[] {
  const rootOf = (node: ts.Expression): ts.Expression =>
    isAccess(node) ? rootOf(unwrap(ts, node.expression)) : node;
  return opening.arguments
    .flatMap((each) => (ts.isObjectLiteralExpression(each) ? valuesIn(each) : [each]))
    .map((each) => rootOf(unwrap(ts, each)))
    .filter(isPlace);
}

function openLater(context: RuleContext, { parent: list }: ts.VariableDeclaration, loop: ts.Node): Remedy {
  const statement = list.parent;
  if (!ts.isVariableStatement(statement) || statement.declarationList.declarations.length > 1)
    return { refusal: 'its statement declares other variables too' };
  if (statement.parent !== loop.parent) return { refusal: 'the loop is in another block' };
  const edits = [removeStatement(statement, false), insertBefore(context, loop, [codeOf(statement)])];
  return suggest(...joined(context.file.text, edits));
}
