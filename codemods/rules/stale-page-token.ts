// The other fault of `unsent-page-token`: the last page's lack of a token is never stored.
import { conditionsFrom } from '../../src/semantics/conditions.ts';
import { bindingOf, isAlike, isPlace } from '../../src/semantics/expressions.ts';
import { nodesIn } from '../../src/semantics/file-facts.ts';
import { isChanged } from '../../src/syntax/identifiers.ts';
import { exitsOf } from '../../src/syntax/jumps.ts';
import { isAssignment, isLoop, isRepeater, keyOf, testOf } from '../../src/syntax/nodes.ts';
import { contains, findNode, spanOf, statementsOf } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { suggest } from '../engine/edits.ts';
import type { RuleContext } from '../engine/rule.ts';
import { commentsIn } from '../loops/edit/text.ts';
import { TOKEN_NAME } from './catalogue.ts';

/** `if (page.next) token = page.next`, in a loop that only an empty `token` ends. */
export function reportStaleToken(context: RuleContext, guard: ts.IfStatement): void {
  const [only, more] = statementsOf(ts, guard.thenStatement);
  if (!only || more || guard.elseStatement || !ts.isExpressionStatement(only)) return;
  const store = only.expression;
  if (!isAssignment(store) || !isPlace(store.right) || !isAlike(guard.expression, store.right)) return;
  const token = store.left;
  const loop = ts.findAncestor(guard, isRepeater);
  if (!TOKEN_NAME.test(keyOf(token) ?? token.getText()) || !loop || !isLoop(loop)) return;
  if (!endsOnlyWithout(token, loop) || isChangedElsewhere(token, loop)) return;

  const hasComments = commentsIn(context.file.text, spanOf(guard)).length > 0;
  context.report({
    at: guard.expression,
    message: `\`${token.getText()}\` keeps its old value when a page has no token, so after the last page the loop asks for that page again, for ever. Assign it also when it is empty.`,
    fix: hasComments ? 'the test has comments' : suggest({ ...spanOf(guard), text: only.getText() }),
  });
}

function endsOnlyWithout(token: ts.Expression, loop: ts.IterationStatement): boolean {
  const isPresent = (test: ts.Expression, holds: boolean): boolean => {
    const [condition, another] = conditionsFrom(test, holds, loop);
    return !another && condition!.holds && !condition!.equals && isAlike(condition!.test, token);
  };
  const isGuarded = (exit: ts.Statement): boolean => {
    const guard = ts.findAncestor(exit, ts.isIfStatement);
    return !!guard && contains(guard.thenStatement, exit) && isPresent(guard.expression, false);
  };
  const [test, exits] = [testOf(loop), exitsOf(ts, loop)];
  if (ts.isForOfStatement(loop) || ts.isForInStatement(loop) || !exits.every(isGuarded)) return false;
  return !test || test.kind === ts.SyntaxKind.TrueKeyword ? exits.length > 0 : isPresent(test, true);
}

/** In the loop or in a function, be it the token itself or the object that holds it. */
function isChangedElsewhere(token: ts.Expression, loop: ts.Node): boolean {
  const holder = findNode(token, ts.isIdentifier)!;
  const binding = bindingOf(holder);
  if (!binding || contains(loop, binding.declaration)) return true;
  const isWrite = (place: ts.Expression): boolean =>
    place !== token &&
    isChanged(ts, place) &&
    (isAlike(place, holder) || (!!keyOf(token) && keyOf(place) === keyOf(token)));
  const mayRunMeanwhile = (place: ts.Node): boolean =>
    contains(loop, place) || ts.findAncestor(place, isRepeater) !== ts.findAncestor(loop.parent, isRepeater);
  return nodesIn(loop.getSourceFile()).filter(isPlace).filter(isWrite).some(mayRunMeanwhile);
}
