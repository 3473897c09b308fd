import type { Compiler, ts } from './compiler.ts';
import { contains, isClosure, walk } from './tree.ts';

/** The statement that a `break` or `continue` names. */
export function targetOf(ts: Compiler, jump: ts.BreakOrContinueStatement): ts.Node | undefined {
  const target = ts.findAncestor(jump, (outer) =>
    jump.label
      ? ts.isLabeledStatement(outer) && outer.label.text === jump.label.text
      : ts.isIterationStatement(outer, false) || (ts.isBreakStatement(jump) && ts.isSwitchStatement(outer)),
  );
  let statement = target;
  while (statement && ts.isLabeledStatement(statement)) statement = statement.statement;
  return statement;
}

/** The statement together with its labels. */
export function labelled(ts: Compiler, statement: ts.Statement): ts.Statement {
  return ts.isLabeledStatement(statement.parent) ? labelled(ts, statement.parent) : statement;
}

/** The `return` statements under `root`, but not those of the functions in it. */
export function returnsIn(ts: Compiler, root: ts.Node): ts.ReturnStatement[] {
  return statementsIn(ts, root).filter(ts.isReturnStatement);
}

/** The `break` and `continue` statements that name a loop. */
export function jumpsOf(ts: Compiler, loop: ts.IterationStatement): ts.BreakOrContinueStatement[] {
  const jumps = statementsIn(ts, loop.statement).filter(ts.isBreakOrContinueStatement);
  return jumps.filter((jump) => targetOf(ts, jump) === loop);
}

/** The statements that leave a loop before its end, but for `throw`. */
export function exitsOf(ts: Compiler, loop: ts.IterationStatement): ts.Statement[] {
  return statementsIn(ts, loop.statement).filter((node) => {
    if (!ts.isBreakOrContinueStatement(node)) return ts.isReturnStatement(node);
    const target = targetOf(ts, node);
    return target === loop ? ts.isBreakStatement(node) : target && contains(target, loop);
  });
}

/** No jump leaves an expression or a function, so those are not entered. */
function statementsIn(ts: Compiler, root: ts.Node): ts.Statement[] {
  const statements: ts.Statement[] = [];
  walk(root, (node) => {
    if (ts.isStatement(node)) statements.push(node);
    return !ts.isExpression(node) && !isClosure(ts, node);
  });
  return statements;
}
