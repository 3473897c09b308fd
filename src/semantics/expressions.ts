// What expressions are, whatever their spelling.
import { scopesOf } from './file-facts.ts';
import { isReference } from '../syntax/identifiers.ts';
import type { Binding } from './binding.ts';
import { findNode, isFunctionLiteral, ownerOf, unwrap, wrapped } from '../syntax/tree.ts';
import { ts } from '../syntax/typescript.js';
import { childrenOf, fieldUses, isAccess, isAssignment, isBinary, keyOf } from '../syntax/nodes.ts';

const { SyntaxKind } = ts;
const KEYWORD_VALUES = new Map<ts.SyntaxKind, boolean | null>([
  [SyntaxKind.TrueKeyword, true],
  [SyntaxKind.FalseKeyword, false],
  [SyntaxKind.NullKeyword, null],
]);

export interface Constant {
  readonly value: string | number | boolean | null | undefined;
}

export function bindingOf(node: ts.Node): Binding | undefined {
  return ts.isIdentifier(node) ? scopesOf(node.getSourceFile()).resolve(node) : undefined;
}

export function constantOf(expression: ts.Expression): Constant | undefined {
  const node = unwrap(ts, expression);
  if (ts.isStringLiteralLike(node)) return { value: node.text };
  if (ts.isNumericLiteral(node)) return { value: Number(node.text) };
  if (KEYWORD_VALUES.has(node.kind)) return { value: KEYWORD_VALUES.get(node.kind) };
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken) {
    const operand = constantOf(node.operand)?.value;
    return typeof operand === 'number' ? { value: -operand } : undefined;
  }
  if (ts.isVoidExpression(node)) return { value: undefined };
  if (isAccess(node)) return keyOf(node) === 'POSITIVE_INFINITY' ? { value: Infinity } : undefined;
  if (!ts.isIdentifier(node) || bindingOf(node)) return undefined;
  if (node.text === 'Infinity') return { value: Infinity };
  return node.text === 'undefined' ? { value: undefined } : undefined;
}

export function isNullish(expression: ts.Expression): boolean {
  const constant = constantOf(expression);
  return constant !== undefined && (constant.value ?? null) === null;
}

/** Everything that a variable is given; `undefined` unless it is a plain one, with only plain assignments. */
export function valuesOf(binding: Binding): ts.Expression[] | undefined {
  const { declaration, declarations, initializer, writes } = binding;
  const assignments = writes.map(({ node }) => node.parent);
  const isPlain = ts.isVariableDeclaration(declaration) && ts.isVariableStatement(declaration.parent.parent);
  if (declarations.length > 1 || !isPlain || !assignments.every(isAssignment)) return undefined;
  return [...(initializer ? [declaration.initializer!] : []), ...assignments.map(({ right }) => right)];
}

export function isInfinite(expression: ts.Expression): boolean {
  const value = constantOf(expression)?.value;
  return value === Infinity || value === -Infinity;
}

/** Whether two trees do the same to the same variables. Parentheses, assertions and `?.` make no difference. */
export function isAlike(first: ts.Node, second: ts.Node): boolean {
  const bare = (node: ts.Node): ts.Node => (ts.isExpression(node) ? unwrap(ts, node) : node);
  const [a, b] = [bare(first), bare(second)];
  if (isAccess(a) && isAccess(b) && keyOf(a) !== undefined)
    return keyOf(a) === keyOf(b) && isAlike(a.expression, b.expression);
  if (ts.isStringLiteralLike(a) && ts.isStringLiteralLike(b)) return a.text === b.text;
  const detail = (node: ts.Node): unknown =>
    (node as ts.Identifier).text ?? (node as ts.PrefixUnaryExpression).operator;
  if (a.kind !== b.kind || detail(a) !== detail(b) || bindingOf(a) !== bindingOf(b)) return false;
  const [these, those] = [childrenOf(a), childrenOf(b)];
  return these.length === those.length && these.every((child, index) => isAlike(child, those[index]!));
}

/** A variable or a member, as opposed to the name after a dot. */
export function isPlace(node: ts.Node): node is ts.Expression {
  return isAccess(node) || (ts.isIdentifier(node) && isReference(ts, node));
}

export function mentions(root: ts.Node, place: ts.Node): boolean {
  return findNode(root, (node) => isPlace(node) && isAlike(node, place)) !== undefined;
}

/** `true` for `==` and `===`, `false` for their opposites. */
export function equalityOf(node: ts.Node): boolean | undefined {
  if (isBinary(node, '===', '==')) return true;
  return isBinary(node, '!==', '!=') ? false : undefined;
}

type Fallback = ts.BinaryExpression & {
  readonly operatorToken: { kind: ts.SyntaxKind.QuestionQuestionToken | ts.SyntaxKind.BarBarToken };
};

/** `a ?? b` or `a || b`, whose value is one of its operands. */
export function isFallback(node: ts.Node): node is Fallback {
  return isBinary(node, '??', '||');
}

/** The variable of a counting loop, or the index that a callback is given. */
export function isCounter(node: ts.Node): boolean {
  const declaration = bindingOf(node)?.declaration;
  if (!declaration) return false;
  if (ts.isParameter(declaration)) return declaration.parent.parameters[1] === declaration;
  if (ts.isBindingElement(declaration))
    return ts.isArrayBindingPattern(declaration.parent) && declaration.parent.elements[0] === declaration;
  const start = ts.isVariableDeclaration(declaration) && declaration.initializer;
  return Boolean(start && (ts.isForStatement(declaration.parent.parent) || constantOf(start)?.value === 0));
}

/** Whether a declaration says `export`, or its name stands in an export list or in `module.exports = …`. */
export function isExported(declaration: ts.Node): boolean {
  const exports = (use: ts.Node): boolean => {
    const statement = ts.findAncestor(use, ts.isStatement)!;
    const isCommonJs =
      /^(?:module\.)?exports\b/.test(statement.getText()) && ownerOf(ts, use) === ownerOf(ts, statement);
    return isCommonJs || ts.isExportSpecifier(use.parent) || ts.isExportAssignment(use.parent);
  };
  const { name = declaration } = declaration as ts.NamedDeclaration;
  const flags = ts.getCombinedModifierFlags(declaration as ts.Declaration);
  return (flags & ts.ModifierFlags.Export) !== 0 || (bindingOf(name)?.reads ?? []).some(exports);
}

/** The expressions that stand for a function. */
export function mentionsOf(fn: ts.SignatureDeclaration): readonly ts.Expression[] {
  if (ts.isMethodDeclaration(fn)) return fieldUses(fn.parent, keyOf(fn) ?? '');
  const isValue = isFunctionLiteral(ts, fn);
  const holder = isValue ? wrapped(ts, fn).parent : fn;
  const name = (ts.isVariableDeclaration(holder) || ts.isFunctionDeclaration(holder)) && holder.name;
  const binding = name ? bindingOf(name) : undefined;
  if (binding) return binding.isReassigned ? [] : binding.reads;
  return isValue ? [fn] : [];
}
