import { isAlike } from '../../../src/semantics/expressions.ts';
import { nodesIn } from '../../../src/semantics/file-facts.ts';
import { isReference } from '../../../src/syntax/identifiers.ts';
import { isThis } from '../../../src/syntax/nodes.ts';
import { perObject } from '../../../src/syntax/once.ts';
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
  const { expression: cursor, name } = access;
  return { node, access, cursor, name: name.text, isCall: !!call, awaited, isPlain };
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

/** Each `cursor.hasNext` of the file, in any protocol. */
export const checksIn = perObject(({ file, protocols }: RuleContext) =>
  nodesIn(file)
    .filter(ts.isPropertyAccessExpression)
    .filter(({ name }) => protocols.some(({ hasNext }) => hasNext === name.text)),
);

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
export function arePair({ protocols }: RuleContext, check: MemberUse, take: MemberUse): boolean {
  return (
    protocols.some(({ hasNext, next }) => hasNext === check.name && next === take.name) &&
    isAlike(check.cursor, take.cursor)
  );
}

/** The first call under `root`, in source order, that takes an element from the cursor of `check`. */
export function findTake(context: RuleContext, root: ts.Node, check: MemberUse): MemberUse | undefined {
  for (const { hasNext, next } of context.protocols) {
    const access = hasNext === check.name && findNode(root, (node) => callsMember(node, check.cursor, next));
    if (access) return useAround(access as ts.PropertyAccessExpression);
  }
  return undefined;
}

/** Whether the node is `cursor.name`. */
export function isMember(
  node: ts.Node,
  cursor: ts.Expression,
  name: string,
): node is ts.PropertyAccessExpression {
  return ts.isPropertyAccessExpression(node) && node.name.text === name && isAlike(node.expression, cursor);
}

export function callsMember(node: ts.Node, cursor: ts.Expression, name: string): boolean {
  return isMember(node, cursor, name) && useAround(node).isCall;
}

/** A variable, `this`, or a chain of fields from one. */
export function isPath(expression: ts.Expression): boolean {
  const node = unwrap(ts, expression);
  if (ts.isPropertyAccessExpression(node)) return !ts.isOptionalChain(node) && isPath(node.expression);
  return ts.isIdentifier(node) || isThis(node);
}

/** Whether code under `root`, outside the `except` nodes, uses `value`. */
export function usesValue(root: ts.Node, value: ts.Expression, except: readonly ts.Node[] = []): boolean {
  const { kind } = unwrap(ts, value);
  const isUse = (node: ts.Node): boolean =>
    node.kind === kind &&
    !except.includes(node) &&
    (!ts.isIdentifier(node) || isReference(ts, node)) &&
    isAlike(node, value);
  return findNode(root, isUse, (node) => !except.includes(node)) !== undefined;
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
