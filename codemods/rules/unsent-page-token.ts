import { type Condition, conditionsFrom } from '../../src/semantics/conditions.ts';
import { bindingOf, constantOf, equalityOf, isPlace } from '../../src/semantics/expressions.ts';
import { nodesIn } from '../../src/semantics/file-facts.ts';
import { alwaysLeaves } from '../../src/semantics/paths.ts';
import { earlierValueOf, membersReadBy, usesOf, type Value } from '../../src/semantics/uses.ts';
import { isWritten } from '../../src/syntax/identifiers.ts';
import {
  collect,
  elementKey,
  isAccess,
  isBinary,
  isLoop,
  isRepeater,
  isThis,
  keyOf,
  testOf,
} from '../../src/syntax/nodes.ts';
import { contains, findNode, ownerOf, unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { insertAt, suggest } from '../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../engine/rule.ts';
import { analysisOf } from '../one-shot/analysis.ts';
import { reportStaleToken } from './stale-page-token.ts';

export function unsentPageToken(context: RuleContext): void {
  for (const node of nodesIn(context.file)) {
    if (ts.isCallExpression(node)) judge(context, node);
    else if (ts.isIfStatement(node)) reportStaleToken(context, node);
  }
}

function judge(context: RuleContext, request: ts.CallExpression): void {
  const loop = ts.findAncestor(request, isRepeater);
  if (!loop || !isLoop(loop) || ts.isForOfStatement(loop) || !contains(loop.statement, request)) return;
  const { library } = analysisOf(context).resolver;
  const isToken = (key: string): boolean =>
    library.method(key).page === 'token' || library.method(key).role === 'resumes';

  // A client may wrap the page, as in `response.data.nextPageToken`.
  const outer = usesOf(request);
  const pages = [...outer, ...outer.flatMap((use) => membersReadBy(use, isWrapperKey).flatMap(usesOf))];
  const reads = pages.flatMap((use) => membersReadBy(use, isToken));
  // Options that were built before the loop hold the value that the token had then.
  const isEarlier = (use: Value): boolean => use.end <= loop.pos && ownerOf(ts, use) === ownerOf(ts, loop);
  const uses = reads.flatMap(usesOf).filter((use) => !isLogged(use) && !isEarlier(use));
  const isHandedOn = pages.some(
    (use) => ts.isExpression(use) && !isAccess(use.parent) && !isTest(use) && !isLogged(use),
  );
  if (isHandedOn || !uses.every(isTest) || !uses.flatMap(withFlags).some((use) => keepsGoing(loop, use)))
    return;
  if (!isSameEachTurn(request, loop) || mayChangeTheList(loop)) return;

  const read = reads[0]!;
  const key = (ts.isBindingElement(read.parent) ? elementKey(read.parent) : keyOf(read)) ?? read.getText();
  const message = `The loop goes on while there is a \`${key}\`, but this request never sends it. With more than one page, it asks for the first one for ever. Pass the token to the request.`;
  context.report({ at: request, message, fix: send(request, loop, uses, library.method(key).sentAs) });
}

function isWrapperKey(key: string): boolean {
  return ['data', 'body', 'result', 'pageInfo', 'meta', 'response_metadata'].includes(key);
}

function isLogged({ parent }: ts.Node): boolean {
  const user = ts.isTemplateSpan(parent) ? parent.parent.parent : parent;
  return ts.isCallExpression(user) && /^console\./.test(user.expression.getText());
}

/** Whether only the presence of the value matters here. */
function isTest({ parent }: ts.Node): boolean {
  if (isBinary(parent, '&&')) return isTest(parent);
  if (equalityOf(parent) !== undefined) return true;
  return ts.isPrefixUnaryExpression(parent) || ts.isIfStatement(parent) || isLoop(parent);
}

/** A use, and those of a flag such as `hasMore = !!token` or `hasMore = token !== null`. */
function withFlags(use: Value): Value[] {
  const test = ts.isPrefixUnaryExpression(use.parent) ? use.parent.parent : use.parent;
  return ts.isPrefixUnaryExpression(test) || isBinary(test, '!==', '!=') ? [use, ...usesOf(test)] : [use];
}

/** Whether the loop needs this token to go on, by its own test or by an `if` that leaves it. */
function keepsGoing(loop: ts.IterationStatement, use: Value): boolean {
  const exit = ts.findAncestor(use, ts.isStatement);
  const leaves =
    exit && ts.isIfStatement(exit) && contains(loop, exit) && alwaysLeaves(ts, exit.thenStatement);
  const test = leaves ? exit.expression : testOf(loop);
  const needsToken = ({ test: subject, equals, holds }: Condition): boolean =>
    contains(use, subject) && (equals ? !holds && !constantOf(equals)?.value : holds);
  return !!test && conditionsFrom(test, !leaves, loop).some(needsToken);
}

/** A call with no arguments keeps its own place, and one whose arguments change may send something else. */
function isSameEachTurn(request: ts.CallExpression, loop: ts.Node): boolean {
  const changes = (node: ts.Node): boolean => {
    const binding = bindingOf(node);
    if (!binding || binding.kind === 'import') return isThis(node) && !contains(request.expression, node);
    if (contains(loop, binding.declaration))
      return !earlierValueOf(node) || binding.reads.length > 1 || !!findNode(binding.value!, changes);
    // An object may be changed in place, or by any function that it is given to.
    const isTouched = (use: ts.Node): boolean =>
      contains(loop, use) && !contains(request, use) && !isLogged(use);
    return binding.isReassigned || (!contains(request.expression, node) && binding.reads.some(isTouched));
  };
  const writesMember = collect(loop, isPlace).some((place) => isAccess(place) && isWritten(ts, place));
  const hasArguments = collect(request, ts.isCallExpression).some((call) => call.arguments.length > 0);
  return hasArguments && !writesMember && !findNode(request, changes);
}

/** A loop that deletes what it lists gets on by asking for the first page again. */
function mayChangeTheList(loop: ts.Node): boolean {
  return collect(loop, ts.isCallOrNewExpression).some(({ expression }) =>
    /delete|remove|purge|destroy/i.test(expression.getText()),
  );
}

function send(
  request: ts.CallExpression,
  loop: ts.Node,
  uses: readonly Value[],
  parameter?: string,
): FixOrRefusal {
  const [options, another] = collect(request, ts.isObjectLiteralExpression).filter(({ parent }) =>
    ts.isCallOrNewExpression(parent),
  );
  if (!parameter || !options || another) return 'only the API says where the token goes';
  const token = uses
    .map((use) => bindingOf(unwrap(ts, use as ts.Expression)))
    .find((each) => each && !contains(loop, each.declaration));
  if (!token) return 'no variable keeps the token from one turn to the next';
  if (options.properties.some((property) => keyOf(property) === parameter))
    return 'the request sends another value as the token';
  const property = parameter === token.name ? parameter : `${parameter}: ${token.name}`;
  const last = options.properties.at(-1);
  const edit = last ? insertAt(last.end, `, ${property}`) : insertAt(options.getStart() + 1, ` ${property} `);
  return suggest(edit);
}
