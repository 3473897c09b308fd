import type { Compiler, ts } from './compiler.ts';
import { wrapped } from './tree.ts';

/** Whether the identifier uses a variable, rather than naming a declaration, a property or a label. */
export function isReference(ts: Compiler, node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent)) {
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === node;
  }
  if (ts.isQualifiedName(parent)) return parent.left === node;
  if (ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent)) return !/^[a-z]/.test(node.text);
  if (ts.isJsxNamespacedName(parent)) return false;
  const { name, propertyName, label, qualifier } = parent as Partial<
    Record<'name' | 'propertyName' | 'label' | 'qualifier', ts.Node>
  >;
  return node !== name && node !== propertyName && node !== label && node !== qualifier;
}

/** Whether the identifier stands in a type, and so is gone when the program runs. */
export function isInType(ts: Compiler, node: ts.Identifier): boolean {
  let outer: ts.Node = node;
  while (ts.isQualifiedName(outer.parent) || ts.isPropertyAccessExpression(outer.parent))
    outer = outer.parent;
  const { parent } = outer;
  if (ts.isExportSpecifier(parent)) return parent.isTypeOnly || parent.parent.parent.isTypeOnly;
  if (!ts.isExpressionWithTypeArguments(parent)) return ts.isTypeNode(parent);
  const clause = parent.parent;
  return (
    ts.isHeritageClause(clause) &&
    (clause.token === ts.SyntaxKind.ImplementsKeyword || ts.isInterfaceDeclaration(clause.parent))
  );
}

export function isAssignmentOperator(ts: Compiler, kind: ts.SyntaxKind): boolean {
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** Whether a variable or property is assigned here: by `=`, `+=`, `++`, destructuring or a loop's head. */
export function isWritten(ts: Compiler, target: ts.Expression): boolean {
  const node = wrapped(ts, target);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    return parent.left === node && isAssignmentOperator(ts, parent.operatorToken.kind);
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return (
      parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken
    );
  }
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return isWritten(ts, parent);
  const fillsProperty =
    ts.isSpreadAssignment(parent) ||
    (ts.isShorthandPropertyAssignment(parent) && parent.name === node) ||
    (ts.isPropertyAssignment(parent) && parent.initializer === node);
  return fillsProperty && isWritten(ts, parent.parent as ts.ObjectLiteralExpression);
}

/** Whether a variable or property is assigned or deleted here. */
export function isChanged(ts: Compiler, target: ts.Expression): boolean {
  return isWritten(ts, target) || ts.isDeleteExpression(wrapped(ts, target).parent);
}
