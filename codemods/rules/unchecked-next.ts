import { bindingOf, isNullish } from '../../src/semantics/expressions.ts';
import { callsIn } from '../../src/semantics/file-facts.ts';
import { importedBy } from '../../src/semantics/imports.ts';
import { calleeName, isBinary, isFunctionWithBody, returnedBy } from '../../src/syntax/nodes.ts';
import { perObject } from '../../src/syntax/once.ts';
import { isTypeScriptPath } from '../../src/syntax/parse.ts';
import { findNode, ownerOf, unwrap, walk } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { Report, RuleContext } from '../engine/rule.ts';
import { isTestFile } from '../engine/test-files.ts';
import { replace } from '../loops/edit/text.ts';
import { fillOf, WHOLE } from '../loops/faults/result-variables.ts';
import { isDriveSearch } from '../loops/faults/surroundings.ts';
import { expectsNothing } from '../loops/faults/tests.ts';
import { type EndlessRead, matchEndlessRead, seqFromCursor } from '../loops/match/chains.ts';
import { cursorName, isPath, type MemberUse, shown, takeOf, useAround } from '../loops/match/cursor.ts';
import { callIn, requiredCheck } from '../loops/match/members.ts';
import { REFUSALS } from '../loops/refusals.ts';

const SEARCHES = /^(?:search|find|query|select|look[uU]p|match)|^get\w+By/;
const TEST_NAME = /(?:^|[/\\._-])(?:tests?|spec)[._-][^/\\]*$/;

export function uncheckedNext(context: RuleContext): void {
  const endless = new Set<ts.Node>();
  for (const call of callsIn(context.file)) {
    const read = matchEndlessRead(context, call);
    if (read) walk(read.end, (node) => void endless.add(node));
    const report = read
      ? judgeEndlessRead(context, read)
      : !endless.has(call) && judgeFirstRead(context, call);
    if (report) context.report(report);
  }
}

function judgeEndlessRead(
  context: RuleContext,
  { source, end, take, rest }: EndlessRead,
): Report | undefined {
  // The author has another way to find the end; if it is the wrong one, misordered-iterate says so.
  if (rest.some(({ name }) => name === 'takeWhile') || !isPath(take.cursor)) return undefined;
  const check = requiredCheck(context, take, true);
  if (!check) return undefined;
  const remedy = `${source.isAsync ? 'AsyncSeq' : 'Seq'}.fromCursor(${cursorName(take.cursor)})`;
  const message = `Nothing calls \`${check.name}\`, so ${shown(take)} reads past the end. Use \`${remedy}\`.`;
  return {
    at: end,
    message,
    fix: { kind: 'bugfix', edits: [replace(end, seqFromCursor(context, source, check, take))] },
  };
}

/**
 * Only a cursor that was made here is surely unchecked: whoever hands one over may have checked it. And the author
 * often knows that a collection has an element, so something must show that this one can be empty.
 */
function judgeFirstRead(context: RuleContext, call: ts.CallExpression): Report | undefined {
  const take = takeOf(context, call);
  const origin = take?.isPlain ? originOf(context, take) : undefined;
  if (!take || !origin || isInTest(context, call) || isCaughtAtOnce(context, call) || isGuarded(origin, call))
    return undefined;
  const fill = fillOf(take.node);
  const variable = fill?.key === WHOLE ? fill.target : undefined;
  const expectsEmpty = [take.node, ...((variable && bindingOf(variable)?.reads) ?? [])].some(expectsNothing);
  if (!expectsEmpty && !isSearch(origin)) return undefined;
  const isDrive = isDriveSearch(context, origin);
  const check = isDrive ? 'hasNext' : requiredCheck(context, take, needsProject(context, origin))?.name;
  if (!check) return undefined;
  const atEnd = isDrive ? 'throws' : behaviourAtEnd(context, take);
  if (atEnd === 'gives-nothing' || (expectsEmpty && atEnd !== 'throws')) return undefined;
  const harm = atEnd === 'throws' ? 'throws' : 'reads past the end';
  const cause = expectsEmpty
    ? 'the cursor is empty, before the test of its result'
    : 'the search finds nothing';
  const message = `Nothing calls \`${check}\` before \`${take.name}()\`, so it ${harm} if ${cause}. Check first, and handle the empty case.`;
  return { at: call, message, fix: REFUSALS.emptyCase };
}

/** A look-up by a key or a query, which may have no match. */
function isSearch(origin: ts.Expression): boolean {
  if (!ts.isCallExpression(origin) || origin.arguments.length === 0) return false;
  return SEARCHES.test(calleeName(origin));
}

/** What the body of `next` does when nothing is left, if that is in sight. */
function behaviourAtEnd(context: RuleContext, take: MemberUse): 'throws' | 'gives-nothing' | undefined {
  const next = callIn(context, take).signatures[0]?.declaration;
  if (!next || !isFunctionWithBody(next)) return undefined;
  const mayBeNothing = (result: ts.Expression): boolean =>
    ts.isConditionalExpression(result)
      ? [result.whenTrue, result.whenFalse].some(mayBeNothing)
      : isNullish(result);
  if (returnedBy(next).some(mayBeNothing)) return 'gives-nothing';
  return findNode(next.body, ts.isThrowStatement) ? 'throws' : undefined;
}

/** A test has made its own data, and may want the exception. If it does not, the exception fails it, as it should. */
function isInTest(context: RuleContext, call: ts.Node): boolean {
  const expectsThrow = (node: ts.Node): boolean =>
    ts.isCallExpression(node) && /throw|reject|raises/i.test(calleeName(node));
  return (
    TEST_NAME.test(context.file.fileName) ||
    isTestFile(context) ||
    !!ts.findAncestor(call.parent, expectsThrow)
  );
}

/** The call that makes the cursor, if `take` is its first use and the others are no checks either. */
function originOf(context: RuleContext, take: MemberUse): ts.Expression | undefined {
  const cursor = unwrap(ts, take.cursor);
  const made = ts.isIdentifier(cursor) ? context.scopes.constantValue(cursor) : cursor;
  const origin = made && ts.isAwaitExpression(made) ? unwrap(ts, made.expression) : made;
  if (!origin || !ts.isCallOrNewExpression(origin)) return undefined;
  if (!ts.isIdentifier(cursor)) return origin;
  const { references, isExported } = context.scopes.resolve(cursor)!;
  const isTake = ({ node: { parent } }: { node: ts.Node }): boolean =>
    ts.isPropertyAccessExpression(parent) && useAround(parent).name === take.name;
  return references[0]?.node === cursor && references.every(isTake) && !isExported ? origin : undefined;
}

/** `try { return c.next(); } catch { … }` handles the empty case. A longer `try`, or one that reports, does not. */
function isCaughtAtOnce({ scopes }: RuleContext, call: ts.CallExpression): boolean {
  const block = ts.findAncestor(call, ts.isStatement)?.parent;
  if (!block || !ts.isBlock(block) || !ts.isTryStatement(block.parent) || block.statements.length > 2)
    return false;
  const { tryBlock, catchClause } = block.parent;
  const usesError =
    catchClause && scopes.declaredIn(catchClause).some(({ references }) => references.length > 0);
  return tryBlock === block && !!catchClause && !usesError;
}

/** For each name, where a function first tests or fills it. */
const firstGuards = perObject((owner: ts.Node) => {
  const positions = new Map<string, number>();
  const note = (test: ts.Node): void =>
    walk(test, (node) => {
      if (ts.isMemberName(node) && !positions.has(node.text)) positions.set(node.text, test.end);
    });
  walk(owner, (node) => {
    if (ts.isIfStatement(node) || ts.isWhileStatement(node) || ts.isSwitchStatement(node))
      note(node.expression);
    else if (ts.isConditionalExpression(node)) note(node.condition);
    else if (isBinary(node, '&&', '||')) note(node.left);
    else if (
      ts.isCallExpression(node) &&
      /^(?:assert|expect|invariant)|\.(?:add|push|put|insert)\w*$/i.test(node.expression.getText())
    )
      note(node);
  });
  return positions;
});

/** `if (!list.isEmpty()) list.iterator().next()`, or a cursor over elements that are written out. */
function isGuarded(origin: ts.Expression, call: ts.Node): boolean {
  const guards = firstGuards(ownerOf(ts, call));
  const isKnown = (node: ts.Node): boolean =>
    (ts.isArrayLiteralExpression(node) && node.elements.length > 0) ||
    (ts.isMemberName(node) && (guards.get(node.text) ?? Infinity) <= call.getStart());
  return findNode(origin, isKnown) !== undefined;
}

/** In JavaScript, other files add to what this one shows only if the cursor comes from an import. */
function needsProject(context: RuleContext, origin: ts.Expression): boolean {
  if (isTypeScriptPath(context.file.fileName)) return true;
  let root = origin;
  while (ts.isCallOrNewExpression(root) || ts.isPropertyAccessExpression(root))
    root = unwrap(ts, root.expression);
  const made = context.scopes.constantValue(root);
  const maker = made && ts.isCallOrNewExpression(made) ? made.expression : root;
  return [root, maker].some((each) => importedBy(ts, context.scopes, each));
}
