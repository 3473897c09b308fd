// What runs before what, inside one function.
import type { Compiler, ts } from '../syntax/compiler.ts';
import { isWritten } from '../syntax/identifiers.ts';
import { isClosure, isWrapper, unwrap } from '../syntax/tree.ts';

/** `later` is in a function or a class, and so at any time and any number of times. */
export type Frequency = 'once' | 'maybe' | 'repeatedly' | 'later';

/** How often `node` is evaluated each time that its parent is, if nothing throws or jumps. */
export function frequencyOf(ts: Compiler, node: ts.Node): Frequency {
  const { parent } = node;
  if (isClosure(ts, parent) || ts.isClassLike(parent)) return 'later';
  if (ts.isForStatement(parent)) return node === parent.initializer ? 'once' : 'repeatedly';
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent))
    return node === parent.expression ? 'once' : 'repeatedly';
  if (ts.isIterationStatement(parent, false)) return 'repeatedly';
  const isConditional =
    ((ts.isIfStatement(parent) || ts.isSwitchStatement(parent)) && node !== parent.expression) ||
    isOptionalOperand(ts, node) ||
    (ts.isConditionalExpression(parent) && node !== parent.condition) ||
    (ts.isBinaryExpression(parent) && node === parent.right && isShortCircuit(ts, parent)) ||
    ts.isBindingElement(parent);
  return isConditional ? 'maybe' : 'once';
}

/** An argument or a key after `?.`, or a default value. */
export function isOptionalOperand(ts: Compiler, node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isOptionalChain(parent)) return node !== parent.expression;
  if (ts.isBindingElement(parent) || ts.isParameter(parent)) return node === parent.initializer;
  if (ts.isShorthandPropertyAssignment(parent)) return node === parent.objectAssignmentInitializer;
  return ts.isBinaryExpression(parent) && node === parent.right && isWritten(ts, parent);
}

/** `&&`, `||`, `??`, and their assignments. */
export function isShortCircuit(ts: Compiler, { operatorToken }: ts.BinaryExpression): boolean {
  return /^(&&|\|\||\?\?)/.test(ts.tokenToString(operatorToken.kind)!);
}

/** `&&` or `&&=`, whose right side runs only if the left is true. */
export function isConjunction(ts: Compiler, { operatorToken }: ts.BinaryExpression): boolean {
  return ts.tokenToString(operatorToken.kind)!.startsWith('&&');
}

/** Whether `node` may be evaluated more than once for each time that `scope` is entered. */
export function mayRepeat(ts: Compiler, node: ts.Node, scope: ts.Node): boolean {
  for (let inner = node; inner.parent !== scope; inner = inner.parent) {
    if (!inner.parent || ['repeatedly', 'later'].includes(frequencyOf(ts, inner))) return true;
  }
  return false;
}

export interface Evaluated {
  readonly node: ts.Node;
  /** A `callee` is looked up with its receiver, a `string` is also converted, and a `statement` may be a declaration. */
  readonly as: 'value' | 'callee' | 'string' | 'statement';
}

/**
 * All that the parent evaluates before `node`, in order. `undefined` if the parent does more than that first, or
 * does not evaluate `node` exactly once. Climb with it to learn what code would overtake if it ran earlier.
 */
export function evaluatedBefore(ts: Compiler, node: ts.Node): Evaluated[] | undefined {
  const { parent } = node;
  const all = (as: Evaluated['as'], nodes: readonly ts.Node[]): Evaluated[] =>
    nodes.map((each) => ({ node: each, as }));
  const earlier = <T extends ts.Node>(list: readonly T[]): T[] => list.slice(0, list.indexOf(node as T));

  if (frequencyOf(ts, node) !== 'once') return undefined;
  if (startsWithOperand(ts, parent)) return [];
  if (ts.isBlock(parent)) return all('statement', earlier(parent.statements));
  if (ts.isVariableDeclarationList(parent)) return all('statement', earlier(parent.declarations));
  if (ts.isCallOrNewExpression(parent)) {
    if (node === parent.expression) return [];
    return [...all('callee', [parent.expression]), ...all('value', earlier(parent.arguments ?? []))];
  }
  if (ts.isElementAccessExpression(parent))
    return all('value', node === parent.expression ? [] : [parent.expression]);
  if (ts.isBinaryExpression(parent)) return all('value', node === parent.left ? [] : leftParts(ts, parent));
  if (ts.isTaggedTemplateExpression(parent)) return node === parent.tag ? [] : undefined;
  if (ts.isTemplateExpression(parent)) {
    const values = earlier(parent.templateSpans).map(({ expression }) => expression);
    return all('string', values);
  }
  if (ts.isPropertyAssignment(parent)) return ts.isComputedPropertyName(parent.name) ? undefined : [];

  // As the pattern of an assignment, a literal is evaluated after the right side.
  const isLiteral = ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralExpression(parent);
  if (!isLiteral || isWritten(ts, parent)) return undefined;
  if (ts.isArrayLiteralExpression(parent)) return all('value', earlier(parent.elements));
  const values = earlier(parent.properties).map((property) =>
    ts.isPropertyAssignment(property) && !ts.isComputedPropertyName(property.name)
      ? property.initializer
      : property,
  );
  return all('value', values);
}

/** What an operator evaluates before its right side. A plain assignment does not read its target. */
function leftParts(ts: Compiler, { left, operatorToken }: ts.BinaryExpression): ts.Expression[] {
  if (operatorToken.kind !== ts.SyntaxKind.EqualsToken) return [left];
  const target = unwrap(ts, left);
  if (ts.isPropertyAccessExpression(target)) return [target.expression];
  return ts.isElementAccessExpression(target) ? [target.expression, target.argumentExpression] : [];
}

/** Whether the node does nothing before the one operand that it evaluates exactly once. */
function startsWithOperand(ts: Compiler, node: ts.Node): boolean {
  const { SyntaxKind } = ts;
  switch (node.kind) {
    case SyntaxKind.AwaitExpression:
    case SyntaxKind.YieldExpression:
    case SyntaxKind.TypeOfExpression:
    case SyntaxKind.VoidExpression:
    case SyntaxKind.PrefixUnaryExpression:
    case SyntaxKind.PostfixUnaryExpression:
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.ConditionalExpression:
    case SyntaxKind.SpreadElement:
    case SyntaxKind.SpreadAssignment:
    case SyntaxKind.TemplateSpan:
    case SyntaxKind.ExpressionStatement:
    case SyntaxKind.ReturnStatement:
    case SyntaxKind.ThrowStatement:
    case SyntaxKind.ExportAssignment:
    case SyntaxKind.VariableStatement:
    case SyntaxKind.VariableDeclaration:
    case SyntaxKind.LabeledStatement:
    case SyntaxKind.IfStatement:
    case SyntaxKind.SwitchStatement:
    case SyntaxKind.ForStatement:
    case SyntaxKind.ForOfStatement:
    case SyntaxKind.ForInStatement:
      return true;
    default:
      return isWrapper(ts, node);
  }
}
