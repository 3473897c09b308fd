// Where a loop reads the `done` of a `{ done, value }` result.
import { unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { type MemberUse, readOf } from './cursor.ts';
import { assignmentOf } from './statements.ts';

/** The part of a destructured result that receives `key`. */
export function partOf(result: ts.BindingName, key: string): ts.BindingElement | undefined {
  if (!ts.isObjectBindingPattern(result)) return undefined;
  return result.elements.find((part) => (part.propertyName ?? part.name).getText() === key);
}

/** Whether `node` reads the `done` of what the variable or pattern `result` receives. */
export function isDone({ scopes }: RuleContext, result: ts.BindingName, node: ts.Node): boolean {
  const means = (use: ts.Node, name: ts.Node | undefined): boolean =>
    ts.isIdentifier(use) && !!name && ts.isIdentifier(name) && scopes.resolve(use) === scopes.resolve(name);
  if (!ts.isPropertyAccessExpression(node)) return means(node, partOf(result, 'done')?.name);
  const owner = assignmentOf(node.expression)?.left ?? unwrap(ts, node.expression);
  return node.name.text === 'done' && !node.questionDotToken && means(owner, result);
}

/** An iterator's `next()`, or a reader's awaited `read()`. */
export function resultTakeOf(context: RuleContext, expression: ts.Expression): MemberUse | undefined {
  const take = readOf(context, expression);
  return take?.name === 'next' || take?.awaited ? take : undefined;
}
