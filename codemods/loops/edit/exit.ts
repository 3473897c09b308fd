// What a loop does when its source ends, as in `if (done) { flush(); break; }`. It moves after the new loop.
import { bindingOf } from '../../../src/semantics/expressions.ts';
import { continuesStatement, indentAt, type TextEdit } from '../../../src/syntax/edits.ts';
import { jumpsOf, labelled, targetOf } from '../../../src/syntax/jumps.ts';
import { contains, findNode, statementsOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { sibling } from '../match/statements.ts';
import type { SteppedLoop } from '../match/stepped-loop.ts';
import { commentsIn, lineBreakAt } from './text.ts';

/** The edits that write the exit after the loop; `undefined` if it would not do the same there. */
export function moveExit(context: RuleContext, stepped: SteppedLoop): TextEdit[] | undefined {
  const { loop, exit } = stepped;
  if (!exit) return [];
  const statements = statementsOf(ts, exit);
  const last = statements.at(-1);
  if (!last || !mayFollow(stepped, exit, last)) return undefined;

  const { text } = context.file;
  const guard = ts.findAncestor(exit.parent, ts.isIfStatement)!;
  const branch = contains(guard.thenStatement, exit) ? guard.thenStatement : guard.elseStatement!;
  const [start, end] = ts.isBlock(branch)
    ? [branch.getStart() + 1, branch.end - 1]
    : [branch.getStart(), branch.end];
  if (!stepped.branch && commentsIn(text, { start: guard.getStart(), end: start }).length > 0)
    return undefined;
  const isNeedless =
    ts.isBreakStatement(last) || (ts.isReturnStatement(last) && !last.expression && endsFunction(loop));
  const kept = isNeedless
    ? text.slice(start, last.getStart()) + text.slice(last.end, end).replace(/^[ \t]+/, '')
    : text.slice(start, end);
  if (kept.trim() === '') return [];

  // Without semicolons, the next statement could read as part of this one.
  const follower = sibling(labelled(ts, loop), 1);
  const isClosed = statements
    .at(isNeedless ? -2 : -1)
    ?.getText()
    .endsWith(';');
  if (follower && !isClosed && continuesStatement(follower.getText())) return undefined;

  const lineBreak = lineBreakAt(text, loop.getStart());
  const dedented = kept
    .trim()
    .replaceAll(`\n${indentAt(text, last.getStart())}`, `\n${indentAt(text, loop.getStart())}`);
  const sharesLine = /[^\s]/.test(/.*/.exec(text.slice(loop.end))![0]);
  return [{ start: loop.end, end: loop.end, text: lineBreak + dedented + (sharesLine ? lineBreak : '') }];
}

/** Whether the code after the loop runs only when the source ends, and sees what the exit saw. */
function mayFollow({ loop, variables }: SteppedLoop, exit: ts.Statement, last: ts.Statement): boolean {
  const leaves =
    ts.isReturnStatement(last) ||
    ts.isThrowStatement(last) ||
    (ts.isBreakStatement(last) && targetOf(ts, last) === loop);
  const isOtherWayOut = (jump: ts.Node): boolean =>
    jump !== last && (ts.isBreakStatement(jump) || contains(exit, jump));
  const isTiedToLoop = (node: ts.Node): boolean => {
    // Its lines cannot be indented anew.
    if (ts.isTemplateLiteralToken(node) || ts.isStringLiteral(node)) return node.getText().includes('\n');
    const binding = bindingOf(node);
    if (!binding) return false;
    const isInner = contains(exit, binding.scope) && binding.scope !== exit;
    return variables.includes(binding) || (contains(loop, binding.scope) && !isInner);
  };
  return (
    leaves &&
    'statements' in labelled(ts, loop).parent &&
    !(ts.isForStatement(loop) && loop.initializer) &&
    !jumpsOf(ts, loop).some(isOtherWayOut) &&
    !findNode(exit, isTiedToLoop)
  );
}

/** Whether nothing but a `finally` runs between the end of the statement and that of its function. */
function endsFunction(statement: ts.Statement): boolean {
  const { parent } = statement;
  if (ts.isFunctionLike(parent)) return true;
  // A `return` in a `finally` also drops the error that was on its way.
  const passesOn = ts.isBlock(parent)
    ? !sibling(statement, 1)
    : ts.isIfStatement(parent) || (ts.isTryStatement(parent) && parent.tryBlock === statement);
  return passesOn && endsFunction(parent as ts.Statement);
}
