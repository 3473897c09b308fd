import { callsIn } from '../../src/semantics/file-facts.ts';
import { importedBy } from '../../src/semantics/imports.ts';
import { perObject } from '../../src/syntax/once.ts';
import { isTypeScriptPath } from '../../src/syntax/parse.ts';
import { findNode, ownerOf, unwrap, walk, wrapped } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { Report, Rule, RuleContext } from '../engine/rule.ts';
import { replace } from '../loops/edit/text.ts';
import { isDriveSearch } from '../loops/faults/apps-script.ts';
import { type EndlessRead, matchEndlessRead, seqFromCursor } from '../loops/match/chains.ts';
import { cursorName, isPath, type MemberUse, shown, takeOf, useAround } from '../loops/match/cursor.ts';
import { requiredCheck } from '../loops/match/members.ts';
import { REFUSALS } from '../loops/refusals.ts';
import { UNCHECKED_NEXT } from './catalogue.ts';

export const uncheckedNext: Rule = {
  ...UNCHECKED_NEXT,
  run(context) {
    const endless = new Set<ts.Node>();
    for (const call of callsIn(context.file)) {
      const read = matchEndlessRead(context, call);
      if (read) walk(read.end, (node) => void endless.add(node));
      const report = read
        ? judgeEndlessRead(context, read)
        : !endless.has(call) && judgeFirstRead(context, call);
      if (report) context.report(report);
    }
  },
};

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

/** Only a cursor that was made here is surely unchecked: whoever hands one over may have checked it. */
function judgeFirstRead(context: RuleContext, call: ts.CallExpression): Report | undefined {
  const take = takeOf(context, call);
  const origin = take?.isPlain ? originOf(context, take) : undefined;
  if (!take || !origin || isResultTested(call) || isCaughtAtOnce(context, call) || isGuarded(origin, call))
    return undefined;
  const check = isDriveSearch(context, origin)
    ? 'hasNext'
    : requiredCheck(context, take, needsProject(context, origin))?.name;
  if (!check) return undefined;
  const message = `Nothing calls \`${check}\` before \`${take.name}()\`, so it reads past the end when the cursor is empty. Check first, and handle the empty case.`;
  return { at: call, message, refusal: REFUSALS.emptyCase };
}

/** The call that makes the cursor, if `take` is its first use and the others are no checks either. */
function originOf(context: RuleContext, take: MemberUse): ts.Expression | undefined {
  const cursor = unwrap(ts, take.cursor);
  const made = ts.isIdentifier(cursor) ? context.scopes.constantValue(cursor) : cursor;
  const origin = made && ts.isAwaitExpression(made) ? unwrap(ts, made.expression) : made;
  if (!origin || !(ts.isCallExpression(origin) || ts.isNewExpression(origin))) return undefined;
  if (!ts.isIdentifier(cursor)) return origin;
  const { references, isExported } = context.scopes.resolve(cursor)!;
  const isTake = ({ node: { parent } }: { node: ts.Node }): boolean =>
    ts.isPropertyAccessExpression(parent) && useAround(parent).name === take.name;
  return references[0]?.node === cursor && references.every(isTake) && !isExported ? origin : undefined;
}

/** `c.next() ?? x` and `c.next()?.x` expect an empty answer. */
function isResultTested(call: ts.CallExpression): boolean {
  const { parent } = wrapped(ts, useAround(call.expression as ts.PropertyAccessExpression).node);
  const isDefaulted = ts.isBinaryExpression(parent) && ['??', '||'].includes(parent.operatorToken.getText());
  return isDefaulted || ts.isOptionalChain(parent);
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
    else if (ts.isBinaryExpression(node) && ['&&', '||'].includes(node.operatorToken.getText()))
      note(node.left);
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
  while (ts.isCallExpression(root) || ts.isNewExpression(root) || ts.isPropertyAccessExpression(root))
    root = unwrap(ts, root.expression);
  const made = context.scopes.constantValue(root);
  const maker = made && (ts.isNewExpression(made) || ts.isCallExpression(made)) ? made.expression : root;
  return [root, maker].some((each) => importedBy(ts, context.scopes, each));
}
