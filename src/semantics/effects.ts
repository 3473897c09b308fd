// What evaluating a piece of code can do. Which effects matter is for each caller to say.
import type { Compiler, ts } from '../syntax/compiler.ts';
import { isChanged, isReference, isWritten } from '../syntax/identifiers.ts';
import { isClosure, isJsx, pauses, unwrap, walk } from '../syntax/tree.ts';
import { isShortCircuit } from './order.ts';

/** What one node does by itself, apart from evaluating its children. */
export type Effect =
  /** Reads a variable or `this`, which may have no value yet. */
  | { readonly kind: 'read'; readonly node: ts.Identifier | ts.ThisExpression }
  /** Reads or lists properties, which may run a getter or a trap, or throw. */
  | { readonly kind: 'get'; readonly node: ts.Node }
  /** Assigns or deletes this variable or property. `+=` and `++` also read it, and are a `convert` besides. */
  | { readonly kind: 'write'; readonly node: ts.Expression }
  /** Turns its operands into primitives, which may run their `valueOf` or `toString`. */
  | { readonly kind: 'convert'; readonly node: ts.Node; readonly operands: readonly ts.Expression[] }
  | { readonly kind: 'call'; readonly node: ts.CallExpression | ts.NewExpression }
  /** Runs an iterator: a spread, a `for…of` or an array pattern. `source` is absent where the syntax does not show it. */
  | { readonly kind: 'iterate'; readonly node: ts.Node; readonly source?: ts.Expression }
  /** May run the `Symbol.hasInstance` of its right side. */
  | { readonly kind: 'instanceof'; readonly node: ts.BinaryExpression }
  /** Lets other code run, at an `await` or a `yield`. */
  | { readonly kind: 'pause'; readonly node: ts.Node }
  | { readonly kind: 'throw'; readonly node: ts.ThrowStatement }
  /** A `while`, `do` or `for`, which may never end. */
  | { readonly kind: 'loop'; readonly node: ts.Node }
  /** Runs code that it does not name: a tagged template, JSX, a class, an enum or `using`. */
  | { readonly kind: 'unknown'; readonly node: ts.Node };

/** The effects of evaluating `root`, outer nodes first. Making a function has none, so its body is left out. */
export function effectsIn(ts: Compiler, root: ts.Node): Effect[] {
  const effects: Effect[] = [];
  const value = unwrap(ts, root as ts.Expression);
  walk(root, (node) => {
    if (ts.isTypeNode(node) && !ts.isExpression(node)) return false;
    if (isClosure(ts, node)) {
      const { name } = node as ts.NamedDeclaration;
      if (name && ts.isComputedPropertyName(name)) effects.push(...effectsIn(ts, name));
      return false;
    }
    // The left side of `+=`, taken by itself, is only read.
    const effect = node === value ? (readAt(ts, node) ?? effectOf(ts, node)) : effectOf(ts, node);
    if (effect) effects.push(effect);
    return true;
  });
  return effects;
}

export function effectOf(ts: Compiler, node: ts.Node): Effect | undefined {
  const read = readAt(ts, node);
  if (read) {
    const target = node as ts.Expression;
    return isChanged(ts, target) ? { kind: 'write', node: target } : read;
  }
  if (ts.isCallOrNewExpression(node)) return { kind: 'call', node };
  if (ts.isBinaryExpression(node)) return effectOfOperator(ts, node);
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
    const isNot = node.operator === ts.SyntaxKind.ExclamationToken;
    return isNot ? undefined : { kind: 'convert', node, operands: [node.operand] };
  }
  if (ts.isTemplateSpan(node) || ts.isComputedPropertyName(node))
    return { kind: 'convert', node, operands: [node.expression] };
  if (pauses(ts, node)) return { kind: 'pause', node };
  if (ts.isThrowStatement(node)) return { kind: 'throw', node };

  if (ts.isSpreadElement(node) || ts.isForOfStatement(node))
    return { kind: 'iterate', node, source: node.expression };
  if (ts.isArrayBindingPattern(node)) {
    const source = ts.isVariableDeclaration(node.parent) ? node.parent.initializer : undefined;
    return { kind: 'iterate', node, source };
  }
  if (ts.isArrayLiteralExpression(node) && isWritten(ts, node)) return { kind: 'iterate', node };
  const readsProperties =
    ts.isObjectBindingPattern(node) ||
    ts.isSpreadAssignment(node) ||
    ts.isForInStatement(node) ||
    (ts.isObjectLiteralExpression(node) && isWritten(ts, node));
  if (readsProperties) return { kind: 'get', node };
  if (ts.isIterationStatement(node, false)) return { kind: 'loop', node };
  const runsUnnamedCode =
    ts.isTaggedTemplateExpression(node) ||
    isJsx(ts, node) ||
    ts.isClassLike(node) ||
    ts.isEnumDeclaration(node) ||
    (ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.Using) !== 0);
  return runsUnnamedCode ? { kind: 'unknown', node } : undefined;
}

function readAt(ts: Compiler, node: ts.Node): Effect | undefined {
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) return { kind: 'get', node };
  const isVariable = ts.isIdentifier(node) ? isReference(ts, node) : node.kind === ts.SyntaxKind.ThisKeyword;
  return isVariable ? { kind: 'read', node: node as ts.Identifier | ts.ThisExpression } : undefined;
}

function effectOfOperator(ts: Compiler, node: ts.BinaryExpression): Effect | undefined {
  const operator = ts.tokenToString(node.operatorToken.kind)!;
  if (operator === 'instanceof') return { kind: 'instanceof', node };
  if (operator === 'in') return { kind: 'get', node };
  if (['=', ',', '===', '!=='].includes(operator) || isShortCircuit(ts, node)) return undefined;
  return { kind: 'convert', node, operands: [node.left, node.right] };
}

/** Whether the expression's operator, or its being a literal, makes its value a primitive. */
export function givesPrimitive(ts: Compiler, expression: ts.Expression): boolean {
  const node = unwrap(ts, expression);
  if (ts.isBinaryExpression(node))
    return !isShortCircuit(ts, node) && !['=', ','].includes(ts.tokenToString(node.operatorToken.kind)!);
  const { TrueKeyword, FalseKeyword, NullKeyword } = ts.SyntaxKind;
  return (
    ts.isStringLiteralLike(node) ||
    ts.isNumericLiteral(node) ||
    ts.isTemplateExpression(node) ||
    ts.isPrefixUnaryExpression(node) ||
    ts.isPostfixUnaryExpression(node) ||
    ts.isTypeOfExpression(node) ||
    [TrueKeyword, FalseKeyword, NullKeyword].includes(node.kind)
  );
}
