import { isReference } from '../../../src/syntax/identifiers.ts';
import type { Scopes } from '../../../src/semantics/scopes.ts';
import { findNode, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';

/** `cursor.name()`, `cursor.name`, or either of them awaited. */
export interface MemberUse {
  /** The whole use, with its `await`. */
  readonly node: ts.Expression;
  readonly access: ts.PropertyAccessExpression;
  readonly cursor: ts.Expression;
  readonly name: string;
  readonly isCall: boolean;
  readonly awaited: boolean;
  /** No arguments and no `?.`: an adapter can make the same call. */
  readonly isPlain: boolean;
}

export function withoutParentheses(expression: ts.Expression): ts.Expression {
  let inner = expression;
  while (ts.isParenthesizedExpression(inner)) inner = inner.expression;
  return inner;
}

export function withParentheses(expression: ts.Expression): ts.Expression {
  let outer = expression;
  while (ts.isParenthesizedExpression(outer.parent)) outer = outer.parent;
  return outer;
}

export function memberUse(expression: ts.Expression): MemberUse | undefined {
  const node = unwrap(ts, expression);
  const awaited = ts.isAwaitExpression(node);
  const use = awaited ? withoutParentheses(node.expression) : node;
  const call = ts.isCallExpression(use) ? use : undefined;
  const access = call?.expression ?? use;
  if (!ts.isPropertyAccessExpression(access)) return undefined;
  const isPlain = !ts.isOptionalChain(use) && !call?.arguments.length && !call?.typeArguments;
  return {
    node,
    access,
    cursor: access.expression,
    name: access.name.text,
    isCall: !!call,
    awaited,
    isPlain,
  };
}

/** The use that `access` is part of, found from the inside. */
export function useAround(access: ts.PropertyAccessExpression): MemberUse {
  const { parent } = access;
  const use = ts.isCallExpression(parent) && parent.expression === access ? parent : access;
  const outer = withParentheses(use).parent;
  return memberUse(ts.isAwaitExpression(outer) ? outer : use)!;
}

/** The same use, without its `await`. */
export function withoutAwait(use: MemberUse): MemberUse {
  return ts.isAwaitExpression(use.node) ? memberUse(use.node.expression)! : use;
}

/** A `hasNext` of any protocol. */
export function checkOf({ protocols }: RuleContext, expression: ts.Expression): MemberUse | undefined {
  const use = memberUse(expression);
  return protocols.some(({ hasNext }) => hasNext === use?.name) ? use : undefined;
}

/** A `next()` of any protocol. */
export function takeOf({ protocols }: RuleContext, expression: ts.Expression): MemberUse | undefined {
  const use = memberUse(expression);
  return use?.isCall && protocols.some(({ next }) => next === use.name) ? use : undefined;
}

/** A `next()` or a `read()`, as iterators and streams have them. */
export function readOf(_: RuleContext, expression: ts.Expression): MemberUse | undefined {
  const use = memberUse(expression);
  return use?.isCall && (use.name === 'next' || use.name === 'read') ? use : undefined;
}

/** Whether the two are the check and the `next()` of one protocol, on one cursor. */
export function arePair({ protocols, scopes }: RuleContext, check: MemberUse, take: MemberUse): boolean {
  return (
    protocols.some(({ hasNext, next }) => hasNext === check.name && next === take.name) &&
    isSame(scopes, check.cursor, take.cursor)
  );
}

/** The first call under `root`, in source order, that takes an element from the cursor of `check`. */
export function findTake(context: RuleContext, root: ts.Node, check: MemberUse): MemberUse | undefined {
  for (const { hasNext, next } of context.protocols) {
    if (hasNext !== check.name) continue;
    const access = findNode(
      root,
      (node) =>
        ts.isPropertyAccessExpression(node) &&
        node.name.text === next &&
        useAround(node).isCall &&
        isSame(context.scopes, node.expression, check.cursor),
    );
    if (access) return useAround(access as ts.PropertyAccessExpression);
  }
  return undefined;
}

/** Whether two expressions are written alike and mean the same variables. */
export function isSame(scopes: Scopes, first: ts.Expression, second: ts.Expression): boolean {
  const [a, b] = [unwrap(ts, first), unwrap(ts, second)];
  if (a.kind !== b.kind) return false;
  if (ts.isIdentifier(a) && ts.isIdentifier(b))
    return a.text === b.text && scopes.resolve(a) === scopes.resolve(b);
  if (ts.isPropertyAccessExpression(a) && ts.isPropertyAccessExpression(b)) {
    return a.name.text === b.name.text && isSame(scopes, a.expression, b.expression);
  }
  return a.getText() === b.getText();
}

/** A variable, `this`, or a chain of fields from one. */
export function isPath(expression: ts.Expression): boolean {
  const node = unwrap(ts, expression);
  if (ts.isPropertyAccessExpression(node)) return !ts.isOptionalChain(node) && isPath(node.expression);
  return ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}

/** Whether code under `root`, outside the `except` nodes, uses `value`. */
export function mentions(
  scopes: Scopes,
  root: ts.Node,
  value: ts.Expression,
  except: readonly ts.Node[] = [],
): boolean {
  const { kind } = unwrap(ts, value);
  const isUse = (node: ts.Node): boolean =>
    node.kind === kind &&
    !except.includes(node) &&
    (!ts.isIdentifier(node) || isReference(ts, node)) &&
    isSame(scopes, node as ts.Expression, value);
  return findNode(root, isUse, (node) => !except.includes(node)) !== undefined;
}

/** The operand of `!`. */
export function negated(expression: ts.Expression): ts.Expression | undefined {
  const node = unwrap(ts, expression);
  const isNot = ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
  return isNot ? node.operand : undefined;
}

/** A use as a message quotes it. */
export function shown({ cursor, name, isCall }: MemberUse): string {
  return `\`${cursorName(cursor)}.${name}${isCall ? '()' : ''}\``;
}

export function cursorName(cursor: ts.Expression): string {
  const text = unwrap(ts, cursor)
    .getText()
    .replace(/\s*\n\s*/g, '');
  return text.length <= 40 && !text.includes('`') ? text : '…';
}
