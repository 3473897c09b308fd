// A function that fetches one page, and uses it only if another follows.
import { conditionsOf } from '../../../src/semantics/conditions.ts';
import { bindingOf, isAlike, mentions } from '../../../src/semantics/expressions.ts';
import { indentAt } from '../../../src/syntax/edits.ts';
import { boundNames, contains, findNode, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { suggest } from '../../engine/edits.ts';
import type { FixOrRefusal, Report, RuleContext } from '../../engine/rule.ts';
import { analysisOf } from '../../one-shot/analysis.ts';
import { isPlainTraversal } from '../../one-shot/trace/candidates.ts';
import { calleeName, callOf, collect, keyOf, methodCall } from '../../../src/syntax/nodes.ts';
import type { Resolver } from '../../one-shot/resolve/resolver.ts';
import { quote } from '../../one-shot/wording.ts';
import { joined, removeStatement } from '../edit/text.ts';
import { codeOf, insertBefore } from '../faults/edits.ts';
import { conjunctsOf } from '../faults/tests.ts';
import { lostPages, type PageTest, pageTestOf } from './pages.ts';

export function judgeSinglePage(context: RuleContext, branch: ts.IfStatement): Report | undefined {
  const conjuncts = conjunctsOf(branch.expression);
  const test = pageTestOf(context, conjuncts.at(-1)!);
  if (!test || test.sign === 'last' || isCursorCheck(context, test)) return undefined;
  if (test.sign === 'token' && !asksForNext(branch, test)) return undefined;
  // `reply.data && reply.data.next` only makes sure that there is a page.
  if (!conjuncts.slice(0, -1).every((each) => mentions(test.subject, each))) return undefined;
  const { resolver } = analysisOf(context);
  const uses = usesOfFetched(test.root).filter((use) => !contains(branch.expression, use));
  const needsMore = (use: ts.Node): boolean =>
    conditionsOf(use, context.file).some(
      (guard) => guard.test === test.subject && guard.holds && guard.equals === undefined,
    );
  const contents = uses.filter((use) => !pageTestOf(context, wholePath(use)));
  const signs = uses.filter((use) => !contents.includes(use));
  const traversed = contents.find((use) => isTraversed(resolver, wholePath(use)));
  if (!traversed || !contents.every(needsMore)) return undefined;
  if (lostPages(context).some(({ loop }) => loop && contains(loop, branch))) return undefined;
  return {
    at: branch.expression,
    message: `This page is used only if ${quote(test.subject, 'its flag')} says that another follows, so the last page is never processed. Use each page before the test.`,
    related: [{ at: wholePath(traversed), message: 'This is not reached for the last page.' }],
    fix: useBefore(context, branch, contents, signs),
  };
}

/** A token may be a linked list's `next`. It is a page's if the function calls itself with it. */
function asksForNext(branch: ts.IfStatement, { subject, onLast }: PageTest): boolean {
  const goesOn = onLast ? branch.parent : branch.thenStatement;
  const isRecursion = (call: ts.CallExpression): boolean => {
    const name = calleeName(call);
    const isNamed = (outer: ts.Node): boolean =>
      ts.isFunctionLike(outer) && (keyOf(outer) ?? keyOf(outer.parent)) === name;
    return ts.findAncestor(call, isNamed) !== undefined;
  };
  const isSent = (node: ts.Node): boolean => node.pos >= branch.expression.end && isAlike(node, subject);
  return !!findNode(goesOn, isSent) && collect(goesOn, ts.isCallExpression).some(isRecursion);
}

/** Where the branch starts with all that it does with the page, that part moves above the test. */
function useBefore(
  { file, style }: RuleContext,
  branch: ts.IfStatement,
  contents: readonly ts.Node[],
  signs: readonly ts.Node[],
): FixOrRefusal {
  const { statements = [] } = branch.thenStatement as { statements?: readonly ts.Statement[] };
  const [only, next] = statements;
  const isPlain =
    only &&
    next &&
    (ts.isExpressionStatement(only) || ts.isForOfStatement(only)) &&
    contents.every((use) => contains(only, use)) &&
    !signs.some((use) => contains(only, use)) &&
    !ts.isIfStatement(branch.parent);
  if (!isPlain) return 'only the author knows which statements are meant for the next page';
  const present = conjunctsOf(branch.expression)
    .slice(0, -1)
    .map((each) => each.getText());
  if (present.length === 0 && ts.isOptionalChain(conjunctsOf(branch.expression)[0]!))
    return 'the page may be missing';
  const indent = (node: ts.Node): string => `\n${indentAt(file.text, node.getStart())}`;
  const code = codeOf(only).replaceAll(indent(only), indent(branch));
  const moved = present.length > 0 ? `if (${present.join(' && ')}) ${code}` : code;
  const edits = [...insertBefore(branch, moved, style.semicolon), removeStatement(only)];
  return suggest(...joined(file.text, edits));
}

/** A cursor's `hasNext` speaks of its own elements. */
function isCursorCheck({ protocols }: RuleContext, { subject }: PageTest): boolean {
  const asked = ts.isAwaitExpression(subject) ? unwrap(ts, subject.expression) : subject;
  return protocols.some(({ hasNext }) => hasNext === methodCall(asked)?.name);
}

/** Every use of the response that `name` is, or is a part of. None if it is not plainly a response. */
function usesOfFetched(name: ts.Identifier): ts.Identifier[] {
  const declared = bindingOf(name)?.identifier;
  const holder = ts.findAncestor(declared, (node) => ts.isVariableDeclaration(node) || ts.isParameter(node));
  if (!holder || !contains(holder.name, declared!)) return [];
  const isFetched = ts.isParameter(holder)
    ? isGivenResponse(holder)
    : holder.initializer !== undefined && ts.isAwaitExpression(unwrap(ts, holder.initializer));
  const bindings = boundNames(ts, holder.name).flatMap((each) => bindingOf(each) ?? []);
  return isFetched && !bindings.some(({ isReassigned }) => isReassigned)
    ? bindings.flatMap((each) => each.reads)
    : [];
}

/** The parameter of a `then`, or the second one of a callback in Node's style. */
function isGivenResponse(parameter: ts.ParameterDeclaration): boolean {
  const { parent: call, parameters } = parameter.parent;
  if (methodCall(call)?.name === 'then') return true;
  return (
    ts.isCallExpression(call) &&
    parameters[1] === parameter &&
    /^_?e(?:rr(?:or)?)?$/.test(parameters[0]!.name.getText())
  );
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
    const isAppended = methodCall(parent)?.name === 'concat';
    return (
      isAppended || isPlainTraversal(resolver, use) || resolver.library.method(method).callback === 'repeats'
    );
  };
  const binding = ts.isVariableDeclaration(list.parent) ? bindingOf(list.parent.name) : undefined;
  return (binding ? binding.reads : [list]).some(isVisited);
}
