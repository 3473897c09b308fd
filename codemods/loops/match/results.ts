// Where a loop reads the `done` of a `{ done, value }` result.
import { testOf } from '../../../src/syntax/nodes.ts';
import { findNode, isClosure, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { isSame, type MemberUse, negated, readOf } from './cursor.ts';
import { assignmentOf, type Loop } from './statements.ts';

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

/** The call of a loop that runs until a result is done, in whatever shape: through a flag, or as a `do…while`. */
export function looseTake(context: RuleContext, loop: Loop): MemberUse | undefined {
  const test = testOf(loop);
  const hasNoOtherEnd =
    !test || test.kind === ts.SyntaxKind.TrueKeyword || ts.isIdentifier(negated(test) ?? test);
  const takeIn = (node: ts.Node): MemberUse | undefined => {
    const assignment = ts.isBinaryExpression(node) ? assignmentOf(node) : undefined;
    const [target, value] = ts.isVariableDeclaration(node)
      ? [node.name, node.initializer]
      : [assignment?.left, assignment?.right];
    const take = value && resultTakeOf(context, value);
    if (!take || !target || !(ts.isIdentifier(target) || ts.isObjectBindingPattern(target))) return undefined;
    const ends = findNode(hasNoOtherEnd ? loop : test, (each) => isDone(context, target, each));
    return ends && !startsElsewhere(context, target, take) ? take : undefined;
  };
  const isOwnCode = (node: ts.Node): boolean => !isClosure(ts, node) && !ts.isIterationStatement(node, false);
  const step = findNode(loop.statement, (node) => !!takeIn(node), isOwnCode);
  return step && takeIn(step);
}

/** Whether the variable's first result comes from another iterator. */
function startsElsewhere(context: RuleContext, result: ts.BindingName, take: MemberUse): boolean {
  const declaration = ts.isIdentifier(result) ? context.scopes.resolve(result)?.declaration : undefined;
  const value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  const first = value && readOf(context, value);
  return !!first && !isSame(context.scopes, first.cursor, take.cursor);
}
