import type { ts } from '../../src/syntax/compiler.ts';
import { isAssignmentOperator, isWritten } from '../../src/syntax/identifiers.ts';
import { labelled } from '../../src/syntax/jumps.ts';
import { contains, isWrapper, unwrap } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { commutesWith } from './stability.ts';

/**
 * The statement, or arrow body, just before which `expression` may run instead: it is evaluated exactly
 * once there, and nothing that it would overtake can tell. `isHoisted` knows what has moved there already.
 */
export function hoistingPoint(
  context: FileContext,
  expression: ts.Expression,
  isHoisted: (node: ts.Node) => boolean,
): ts.Node | undefined {
  const { ts } = context;
  const mayOvertake = (earlier: ts.Expression): boolean =>
    isHoisted(unwrap(ts, earlier)) || commutesWith(context, earlier, expression);

  for (let node: ts.Node = expression; ; node = node.parent) {
    const { parent } = node;
    if (context.dismantled.has(parent)) return undefined;
    if (ts.isArrowFunction(parent)) return parent.body === node ? node : undefined;
    const statement = statementStartingWith(context, node);
    if (statement && (context.dismantled.has(statement) || context.isAtSharedTop(statement)))
      return undefined;
    if (statement) return labelled(ts, statement);
    if (!evaluatedBefore(context, node)?.every(mayOvertake)) return undefined;
  }
}

/** The statement whose first act is to evaluate `node`. */
function statementStartingWith({ ts, scopes }: FileContext, node: ts.Node): ts.Statement | undefined {
  const { parent } = node;
  if (ts.isVariableDeclaration(parent) && parent.initializer === node) {
    const statement = parent.parent.parent;
    return ts.isVariableStatement(statement) && statement.declarationList.declarations[0] === parent
      ? statement
      : undefined;
  }
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) {
    const readsLoopVariable = scopes
      .declaredIn(parent)
      .some(({ references }) => references.some((reference) => contains(node, reference.node)));
    return parent.expression === node && !readsLoopVariable ? parent : undefined;
  }
  const startsWithExpression =
    ts.isExpressionStatement(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isThrowStatement(parent) ||
    ts.isIfStatement(parent) ||
    ts.isSwitchStatement(parent) ||
    ts.isExportAssignment(parent);
  return startsWithExpression ? parent : undefined;
}

/** What the parent evaluates before `node`; `undefined` if it does more than that, or may not evaluate it. */
function evaluatedBefore(context: FileContext, node: ts.Node): readonly ts.Expression[] | undefined {
  const { ts } = context;
  const { parent } = node;
  const before = <Item extends ts.Node>(items: readonly Item[]): Item[] =>
    items.slice(0, items.indexOf(node as Item));

  if (
    isWrapper(ts, parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isPostfixUnaryExpression(parent) ||
    ts.isAwaitExpression(parent) ||
    ts.isYieldExpression(parent) ||
    ts.isVoidExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isPropertyAccessExpression(parent) ||
    ts.isTemplateSpan(parent)
  ) {
    return [];
  }
  if (ts.isBinaryExpression(parent)) return parent.left === node ? [] : beforeRightSide(context, parent);
  if (ts.isConditionalExpression(parent)) return parent.condition === node ? [] : undefined;
  if (ts.isTaggedTemplateExpression(parent)) return parent.tag === node ? [] : undefined;
  if (ts.isTemplateExpression(parent)) return parent.templateSpans[0] === node ? [] : undefined;
  if (ts.isElementAccessExpression(parent) || ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    if (parent.expression === node) return [];
    if (ts.isOptionalChain(parent)) return undefined;
    return [parent.expression, ...(ts.isElementAccessExpression(parent) ? [] : before(parent.arguments!))];
  }
  if (ts.isArrayLiteralExpression(parent)) return isWritten(ts, parent) ? undefined : before(parent.elements);
  if (ts.isPropertyAssignment(parent))
    return parent.initializer === node && !ts.isComputedPropertyName(parent.name) ? [] : undefined;
  if (!ts.isObjectLiteralExpression(parent) || isWritten(ts, parent)) return undefined;
  const values = before(parent.properties).map((property) => {
    if (ts.isShorthandPropertyAssignment(property)) return property.name;
    return ts.isPropertyAssignment(property) && !ts.isComputedPropertyName(property.name)
      ? property.initializer
      : undefined;
  });
  return values.every((value) => value !== undefined) ? values : undefined;
}

function beforeRightSide(
  { ts }: FileContext,
  { left, operatorToken: { kind } }: ts.BinaryExpression,
): ts.Expression[] | undefined {
  if (/^(&&|\|\||\?\?)/.test(ts.tokenToString(kind)!)) return undefined;
  if (kind !== ts.SyntaxKind.EqualsToken) {
    return isAssignmentOperator(ts, kind) && !ts.isIdentifier(unwrap(ts, left)) ? undefined : [left];
  }
  const target = unwrap(ts, left);
  if (ts.isPropertyAccessExpression(target)) return [target.expression];
  return ts.isElementAccessExpression(target) ? [target.expression, target.argumentExpression] : [];
}
