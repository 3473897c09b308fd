import { conditionsOf } from '../../src/semantics/conditions.ts';
import { nodesIn } from '../../src/semantics/file-facts.ts';
import { isView } from '../../src/semantics/libraries/table.ts';
import { contains, findSuspension, ownerOf, unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { suggest } from '../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../engine/rule.ts';
import { analysisOf } from '../one-shot/analysis.ts';
import { bindingOf, isPlace, mentions } from '../../src/semantics/expressions.ts';
import { insertBefore } from '../one-shot/fixes/remedy.ts';
import { isAccess, methodCall, valuesIn } from '../../src/syntax/nodes.ts';
import type { Resolver } from '../one-shot/resolve/resolver.ts';
import { shownNames } from '../one-shot/resolve/shown-types.ts';
import { Trace } from '../one-shot/trace/trace.ts';
import { lineOf, quote } from '../one-shot/wording.ts';
import { joined, removeStatement } from '../loops/edit/text.ts';
import { codeOf } from '../loops/faults/edits.ts';

export function lateTraversal(context: RuleContext): void {
  for (const node of nodesIn(context.file)) if (ts.isVariableDeclaration(node)) judge(context, node);
}

function judge(context: RuleContext, declaration: ts.VariableDeclaration): void {
  const { resolver, summaries } = analysisOf(context);
  const binding = bindingOf(declaration.name);
  const opening = binding?.value && openingIn(resolver, binding.value);
  if (!binding || !opening || binding.isExported) return;
  const trace = new Trace(resolver, summaries);
  trace.variable(binding, { afterEarlyExit: 'closing', type: shownNames(resolver, binding.value!)?.[0] });
  const [read] = trace.reads.toSorted((a, b) => a.at.pos - b.at.pos);
  if (!read || ownerOf(ts, read.at) !== binding.owner) return;
  const loop = ts.findAncestor(read.at, ts.isStatement)!;
  // Other code may pause it, or listen to it.
  const isUsedEarlier = (use: ts.Node): boolean =>
    (use.pos < loop.pos && !makesView(resolver, use)) ||
    (ownerOf(ts, use) !== binding.owner && !contains(loop, use));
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
    message: `${quote(declaration.name, 'The source')} starts to read when it is made, so what arrives during this wait never gets to the traversal on ${lineOf(loop, pause)}. If the input ends first, the traversal never finishes. Make it just before it is read.`,
    related: [{ at: opening, message: 'Reading starts here.' }],
    fix:
      binding.reads[0]!.pos < loop.pos
        ? 'a view of it is made before the wait'
        : openLater(context, declaration, loop),
  });
}

/** The call that starts to read, if `value` is that call or a lazy view of it. */
function openingIn(resolver: Resolver, value: ts.Expression): ts.CallExpression | undefined {
  const call = unwrap(ts, value);
  if (!ts.isCallExpression(call)) return undefined;
  const { library } = resolver;
  if (shownNames(resolver, call)?.some((type) => library.type(type).flows)) return call;
  const method = methodCall(call);
  if (isView(resolver.factsOf(call).argument))
    return call.arguments[0] && openingIn(resolver, call.arguments[0]);
  return method && isView(library.member('AsyncSeq', method.name)?.receiver)
    ? openingIn(resolver, method.receiver)
    : undefined;
}

function makesView(resolver: Resolver, { parent }: ts.Node): boolean {
  return ts.isCallExpression(parent) && resolver.factsOf(parent).gives === 'AsyncSeq';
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

function openLater(
  context: RuleContext,
  { parent: list }: ts.VariableDeclaration,
  loop: ts.Node,
): FixOrRefusal {
  const statement = list.parent;
  if (!ts.isVariableStatement(statement) || statement.declarationList.declarations.length > 1)
    return 'its statement declares other variables too';
  if (statement.parent !== loop.parent) return 'the loop is in another block';
  const edits = [removeStatement(statement, false), insertBefore(context, loop, [codeOf(statement)])];
  return suggest(...joined(context.file.text, edits));
}
