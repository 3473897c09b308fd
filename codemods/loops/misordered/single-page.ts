// A function that fetches one page, and uses it only if another follows.
import { conditionsOf } from '../../../src/semantics/conditions.ts';
import { bindingOf } from '../../../src/semantics/expressions.ts';
import { boundNames, contains, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Report, RuleContext } from '../../engine/rule.ts';
import { analysisOf } from '../../one-shot/analysis.ts';
import { isPlainTraversal } from '../../one-shot/trace/candidates.ts';
import { callOf, keyOf, methodCall } from '../../../src/syntax/nodes.ts';
import type { Resolver } from '../../one-shot/resolve/resolver.ts';
import { quote } from '../../one-shot/wording.ts';
import { lostPages, type PageTest, pageTestOf } from './pages.ts';

export function judgeSinglePage(context: RuleContext, branch: ts.IfStatement): Report | undefined {
  const test = pageTestOf(context, branch.expression);
  if (test?.sign !== 'more' || isCursorCheck(context, test)) return undefined;
  const { resolver } = analysisOf(context);
  const uses = usesOfFetched(resolver, test.root).filter((use) => !contains(branch.expression, use));
  const needsMore = (use: ts.Node): boolean =>
    conditionsOf(use, context.file).some(
      (guard) => guard.test === test.subject && guard.holds && guard.equals === undefined,
    );
  const contents = uses.filter((use) => !pageTestOf(context, wholePath(use)));
  const traversed = contents.find((use) => isTraversed(resolver, wholePath(use)));
  if (!traversed || !contents.every(needsMore)) return undefined;
  if (lostPages(context).some(({ loop }) => loop && contains(loop, branch))) return undefined;
  return {
    at: branch.expression,
    message: `This page is used only if ${quote(test.subject, 'its flag')} says that another follows, so the last page is never processed. Use each page before the test.`,
    related: [{ at: wholePath(traversed), message: 'This is not reached for the last page.' }],
    refusal: 'only the author knows which statements are meant for the next page',
  };
}

/** A cursor's `hasNext` speaks of its own elements. */
function isCursorCheck({ protocols }: RuleContext, { subject }: PageTest): boolean {
  const asked = ts.isAwaitExpression(subject) ? unwrap(ts, subject.expression) : subject;
  return protocols.some(({ hasNext }) => hasNext === methodCall(asked)?.name);
}

/** Every use of the response that `name` is, or is a part of. None if it is not plainly a response. */
function usesOfFetched(resolver: Resolver, name: ts.Identifier): ts.Identifier[] {
  const declared = bindingOf(name)?.identifier;
  const holder = ts.findAncestor(declared, (node) => ts.isVariableDeclaration(node) || ts.isParameter(node));
  if (!holder || !contains(holder.name, declared!)) return [];
  const isFetched = ts.isParameter(holder)
    ? methodCall(holder.parent.parent)?.name === 'then'
    : holder.initializer !== undefined && ts.isAwaitExpression(unwrap(ts, holder.initializer));
  const bindings = boundNames(ts, holder.name).flatMap((each) => bindingOf(each) ?? []);
  return isFetched && !bindings.some(({ isReassigned }) => isReassigned)
    ? bindings.flatMap((each) => each.reads)
    : [];
}

/** `page.data.items` for `page`, less a method that is called. */
function wholePath(expression: ts.Expression): ts.Expression {
  const node = wrapped(ts, expression);
  const { parent } = node;
  return ts.isPropertyAccessExpression(parent) && !callOf(parent) ? wholePath(parent) : node;
}

/** In place, or through a variable. */
function isTraversed(resolver: Resolver, list: ts.Expression): boolean {
  const isVisited = (use: ts.Expression): boolean => {
    const { parent } = wrapped(ts, use);
    const method = ts.isPropertyAccessExpression(parent) ? keyOf(parent) : undefined;
    return isPlainTraversal(resolver, use) || resolver.library.method(method).callback === 'repeats';
  };
  const binding = ts.isVariableDeclaration(list.parent) ? bindingOf(list.parent.name) : undefined;
  return (binding ? binding.reads : [list]).some(isVisited);
}
