import { conditionsOf } from '../../../src/semantics/conditions.ts';
import { exitsOf } from '../../../src/syntax/jumps.ts';
import { contains, findNode, isClosure, ownerOf, statementsOf, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { isRetried, scheduleOf } from './callbacks.ts';
import { bindingOf, constantOf, isAlike } from '../../../src/semantics/expressions.ts';
import { excludeEachOther, runsInOneTurn, runsOnlyOnce, setsFlagOf } from './exclusion.ts';
import { type Call, calleeName, collect, isAccess, isLoop, keyOf } from '../../../src/syntax/nodes.ts';
import type { AfterEarlyExit } from '../sources/one-shot.ts';
import type { Read } from '../trace/reads.ts';
import type { Resolver } from '../resolve/resolver.ts';

const SENDS = /^(?:send|put|post|upload|request)/i;

/** Whether a traversal that can follow another is a mistake, and not a way to share or resume an iterator. */
export function isFault(
  resolver: Resolver,
  afterEarlyExit: AfterEarlyExit,
  first: Read,
  second: Read,
  around: ts.Node | undefined,
): boolean {
  if (afterEarlyExit !== 'guarded') {
    if (!spends(afterEarlyExit, first) || second.drains) return false;
    if (first.concurrent && second.concurrent && first.site === second.site) return false;
    if (afterEarlyExit !== 'unknown' && takesTheRest(first, second)) return false;
  }
  if (second.steps && !expectsMore(resolver, first, second)) return false;
  if (first.presumed && !isRepeatOf(first, second, around)) return false;
  if ((first.listens || (second.listens && first.concurrent)) && !endsBefore(resolver, first, second, around))
    return false;
  if (isAssertedEmpty(resolver, second.at)) return false;
  if (first.site === second.site && first.at !== second.at && runsOnlyOnce(first.site)) return false;
  // A wrapper reads the body of a failure, say, and its caller that of a success.
  if (second.byCaller && [first.at, second.site].every((each) => conditionsOf(each).length > 0)) return false;
  if (first.site !== second.site && isFlagged(first, second)) return false;
  if (!around) return !excludeEachOther(first.at, second.at);
  return first.at === second.at
    ? !runsInOneTurn(second.at, around)
    : !excludeEachOther(first.at, second.at) && !runsInOneTurn(second.at, around);
}

/** The flag that one traversal sets may be tested in the helper that makes the other, or set there. */
function isFlagged(first: Read, second: Read): boolean {
  const pairs = [
    [first.at, second.site],
    [first.site, second.at],
    [first.site, second.site],
  ] as const;
  const isInHelper = [first, second].some(({ at, site }) => ownerOf(ts, at) !== ownerOf(ts, site));
  return pairs.some(
    ([one, other]) => (isInHelper || ownerOf(ts, one) !== ownerOf(ts, other)) && setsFlagOf(one, other),
  );
}

function spends(afterEarlyExit: AfterEarlyExit, { extent, closes }: Read): boolean {
  return extent !== 'part' || afterEarlyExit === 'unknown' || (afterEarlyExit === 'closing' && closes);
}

/** A loop's body may go on with the loop's own iterator: to take a section, or all after a marker. */
function takesTheRest(first: Read, second: Read): boolean {
  const loop = wrapped(ts, first.at as ts.Expression).parent;
  if (!ts.isForOfStatement(loop) || !contains(loop.statement, second.at)) return false;
  return second.extent !== 'all' || conditionsOf(second.at, loop).length > 0 || exitsOf(ts, loop).length > 0;
}

/** A lone `next()` after a whole traversal is how code makes sure that nothing is left. */
function expectsMore(resolver: Resolver, first: Read, second: Read): boolean {
  const isAsserted = (node: ts.Node): boolean =>
    ts.isCallExpression(node) && resolver.roleOf(node) === 'compares';
  const isInLoop = ts.findAncestor(second.site, (node) => (isClosure(ts, node) ? 'quit' : isLoop(node)));
  return (
    (first.extent !== 'all' || isInLoop !== undefined) &&
    !contains(ts.findAncestor(first.at, ts.isStatement) ?? first.at, second.site) &&
    !ts.findAncestor(second.at, isAsserted)
  );
}

/** A function that is out of sight may only wait for a stream, or take one chunk of it. Nobody retries those. */
function isRepeatOf(first: Read, second: Read, around: ts.Node | undefined): boolean {
  if (!second.presumed || !isAlike((first.site as Call).expression, (second.site as Call).expression))
    return false;
  if (!around) {
    const isSentAgain = first.site === second.site && SENDS.test(calleeName(first.site as Call));
    return isSentAgain || ts.findAncestor(second.at, ts.isCatchClause) !== undefined;
  }
  return !isLoop(around) || isRetried(second.at);
}

/** Readers of a Node stream that start together all get its data. The second is too late once the first is waited for. */
function endsBefore(resolver: Resolver, first: Read, second: Read, around: ts.Node | undefined): boolean {
  if (around && !isLoop(around)) {
    const schedule = scheduleOf(resolver, around as Call);
    // A server that a function sets up, as a test does, may well be for one request.
    return schedule === 'retries' || (schedule === 'subscribes' && ts.isSourceFile(ownerOf(ts, around)));
  }
  const isEnd = (node: ts.Node): boolean =>
    ts.isCallExpression(node)
      ? resolver.roleOf(node) === 'ends'
      : ts.isStringLiteralLike(node) && resolver.library.member('event', node.text)?.role === 'ends';
  // `stream.on('end', () => …)` and `read(stream).then(() => …)`.
  const runsAfter = (node: ts.Node): boolean =>
    ts.isCallExpression(node) &&
    node.arguments.some((each) => contains(each, second.at)) &&
    (isEnd(node.arguments[0]!) || (keyOf(node.expression) === 'then' && contains(node.expression, first.at)));
  if (!around && ts.findAncestor(second.at, runsAfter) && !ts.findAncestor(first.at, runsAfter)) return true;
  const isBetween = (wait: ts.Node): boolean =>
    around !== undefined || (first.at.end <= wait.end && wait.end <= second.at.pos);
  return collect(around ?? ownerOf(ts, second.at), ts.isAwaitExpression).some(
    (wait) =>
      isBetween(wait) &&
      (contains(wait, first.at) || findNode(wait, isEnd) || (around !== undefined && isRetried(wait))),
  );
}

/** A test may read a spent value on purpose. */
export function isAssertedEmpty(resolver: Resolver, read: ts.Node): boolean {
  const isEmpty = (value: ts.Expression): boolean => {
    const constant = constantOf(value);
    return constant ? !constant.value : ts.isArrayLiteralExpression(value) && value.elements.length === 0;
  };
  const saysSo = (node: ts.Node): boolean => {
    if (isAccess(node)) return resolver.library.method(keyOf(node)).role === 'expects-nothing';
    if (!ts.isCallExpression(node)) return false;
    const role = resolver.roleOf(node);
    return role === 'expects-nothing' || (role === 'compares' && node.arguments.some(isEmpty));
  };
  const holder = ts.findAncestor(read, (node) => ts.isVariableDeclaration(node) || ts.isStatement(node));
  // `for (const x of spent) fail();`
  if (holder && ts.isForOfStatement(holder)) {
    const [step] = statementsOf(ts, holder.statement);
    const call = step && ts.isExpressionStatement(step) && step.expression;
    if (call && ts.isCallExpression(call) && resolver.roleOf(call) === 'exits') return true;
  }
  const result = holder && ts.isVariableDeclaration(holder) ? bindingOf(holder.name) : undefined;
  return [read, ...(result ? result.reads : [])].some((node) => ts.findAncestor(node, saysSo));
}
