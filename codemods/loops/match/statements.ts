import { countWhile } from '../../../src/syntax/bisect.ts';
import { nodesIn } from '../../../src/semantics/file-facts.ts';
import { jumpsOf } from '../../../src/syntax/jumps.ts';
import { isAssignment, testOf } from '../../../src/syntax/nodes.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { isFunctionLiteral, statementsOf, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';

export type Loop = ts.WhileStatement | ts.ForStatement | ts.DoStatement;

export function isTestedLoop(node: ts.Node): node is Loop {
  return ts.isWhileStatement(node) || ts.isForStatement(node) || ts.isDoStatement(node);
}

/** The loops that have a test, outer ones first. */
export const loopsIn = perObject((file: ts.SourceFile): readonly Loop[] =>
  nodesIn(file).filter(isTestedLoop),
);

/** Whether the loop has no test, or one that always holds. */
export function isEndless(loop: Loop): boolean {
  return /^(?:true|1)$/.test(testOf(loop)?.getText() ?? 'true');
}

export function bodyOf({ statement }: ts.IterationStatement): readonly ts.Statement[] {
  return statementsOf(ts, statement);
}

/** The statement `offset` places after this one, in the same list. */
export function sibling(statement: ts.Statement, offset: number): ts.Statement | undefined {
  const { statements } = statement.parent as Partial<ts.Block>;
  if (!statements) return undefined;
  // By bisection, for a block may hold thousands of loops.
  return statements[countWhile(statements, ({ pos }) => pos < statement.pos) + offset];
}

export function assignmentOf(expression: ts.Expression | undefined): ts.BinaryExpression | undefined {
  const node = expression && unwrap(ts, expression);
  return node && isAssignment(node) ? node : undefined;
}

export function expressionOf(statement: ts.Statement | undefined): ts.Expression | undefined {
  return statement && ts.isExpressionStatement(statement) ? statement.expression : undefined;
}

/** What a function returns, if that is all it does. */
export function resultOf(expression: ts.Expression | undefined): ts.Expression | undefined {
  const node = expression && unwrap(ts, expression);
  if (!node || !isFunctionLiteral(ts, node) || node.asteriskToken) return undefined;
  if (!ts.isBlock(node.body)) return node.body;
  const [only, more] = node.body.statements;
  return only && !more && ts.isReturnStatement(only) ? only.expression : undefined;
}

export function hasContinue(loop: Loop): boolean {
  return jumpsOf(ts, loop).some(ts.isContinueStatement);
}
