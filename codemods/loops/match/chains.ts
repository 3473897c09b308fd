// Reading `Seq` chains and the callbacks in them.
import { isAlike } from '../../../src/semantics/expressions.ts';
import { methodCalledOn } from '../../../src/semantics/uses.ts';
import { isSeqfusePackage } from '../../../src/syntax/adapter-module.ts';
import { importedBy } from '../../../src/semantics/imports.ts';
import type { MethodCall } from '../../../src/syntax/nodes.ts';
import { findNode, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { protocolArgument } from '../edit/adapter-call.ts';
import { isPath, type MemberUse, memberUse, takeOf } from './cursor.ts';
import { resultOf } from './statements.ts';

/** A call of a method. */
export type ChainedCall = Pick<MethodCall, 'call' | 'name'>;

/** `Seq.name(…)` or `AsyncSeq.name(…)`. */
export interface SeqSource extends ChainedCall {
  readonly owner: ts.Expression;
  readonly isAsync: boolean;
}

export function seqSourceOf(context: RuleContext, call: ts.Node, ...names: string[]): SeqSource | undefined {
  if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return undefined;
  const { expression: owner, name } = call.expression;
  const imported = names.includes(name.text) ? importedBy(ts, context.scopes, owner) : undefined;
  if (
    !imported ||
    !isSeqfusePackage(imported.module) ||
    (imported.name !== 'Seq' && imported.name !== 'AsyncSeq')
  )
    return undefined;
  return { call, name: name.text, owner, isAsync: imported.name === 'AsyncSeq' };
}

/** The methods that are called, one after another, on the result of `start`. */
export function linksAfter(start: ts.Expression): MethodCall[] {
  const method = methodCalledOn(wrapped(ts, start));
  return method ? [method, ...linksAfter(method.call)] : [];
}

/** The one use that a callback makes: `() => c.next()` or `c.next.bind(c)`. */
export function callbackUse(callback: ts.Expression | undefined): MemberUse | undefined {
  const result = resultOf(callback);
  if (result) {
    const use = memberUse(result);
    return use?.isPlain ? use : undefined;
  }
  const call = callback && unwrap(ts, callback);
  if (!call || !ts.isCallExpression(call) || call.arguments.length !== 1) return undefined;
  const bind = memberUse(call);
  const method = bind?.name === 'bind' ? memberUse(bind.cursor) : undefined;
  return method && !method.isCall && isAlike(method.cursor, call.arguments[0]!)
    ? { ...method, isCall: true }
    : undefined;
}

export function callbackTake(
  context: RuleContext,
  callback: ts.Expression | undefined,
): MemberUse | undefined {
  const use = callbackUse(callback);
  return use?.isCall && context.protocols.some(({ next }) => next === use.name) ? use : undefined;
}

/** Whether `use` means the callback's first parameter. */
export function isParameterOf(
  { scopes }: RuleContext,
  callback: ts.Expression | undefined,
  use: ts.Expression | undefined,
): boolean {
  const [node, name] = [callback && unwrap(ts, callback), use && unwrap(ts, use)];
  if (!node || !name || !ts.isFunctionLike(node) || !ts.isIdentifier(name)) return false;
  return scopes.resolve(name)?.declaration === node.parameters[0] && node.parameters.length > 0;
}

/** A source that calls `next()` without end, and the links that follow it. */
export interface EndlessRead {
  readonly source: SeqSource;
  /** The last call that belongs to the source. */
  readonly end: ts.CallExpression;
  readonly take: MemberUse;
  readonly rest: readonly ChainedCall[];
}

/** `generate(() => c.next())`, `generate(() => c).map((k) => k.next())` or `iterate(c.next(), () => c.next())`. */
export function matchEndlessRead(context: RuleContext, call: ts.CallExpression): EndlessRead | undefined {
  const source = seqSourceOf(context, call, 'generate', 'repeat', 'iterate');
  const [first, second] = call.arguments;
  if (!source || !first || call.arguments.length !== (source.name === 'iterate' ? 2 : 1)) return undefined;
  const links = linksAfter(call);
  if (source.name === 'iterate') {
    const [seed, take] = [takeOf(context, first), callbackTake(context, second)];
    return seed && take && isAlike(seed.cursor, take.cursor)
      ? { source, end: call, take, rest: links }
      : undefined;
  }
  const direct = source.name === 'generate' ? callbackTake(context, first) : undefined;
  if (direct) return { source, end: call, take: direct, rest: links };

  const [map, ...rest] = links;
  const mapper = map?.name === 'map' ? map.call.arguments[0] : undefined;
  const take = callbackTake(context, mapper);
  if (!take) return undefined;
  const element = source.name === 'repeat' ? first : resultOf(first);
  if (isParameterOf(context, mapper, take.cursor))
    return element && { source, end: map!.call, take: { ...take, cursor: element }, rest };
  // The source only counts the turns. It must do nothing else, for the fix drops it.
  const isInert = !!element && (isPath(element) || isLiteral(element));
  const usesElement = (name: ts.Node): boolean =>
    ts.isIdentifier(name) && isParameterOf(context, mapper, name);
  return isInert && !findNode(take.cursor, usesElement) ? { source, end: map!.call, take, rest } : undefined;
}

function isLiteral(expression: ts.Expression): boolean {
  const node = unwrap(ts, expression);
  const { TrueKeyword, FalseKeyword, NullKeyword } = ts.SyntaxKind;
  return ts.isLiteralExpression(node) || [TrueKeyword, FalseKeyword, NullKeyword].includes(node.kind);
}

/** `Seq.fromCursor(c)`, through the same name for `Seq` as `source` uses. */
export function seqFromCursor(
  context: RuleContext,
  source: SeqSource,
  check: Pick<MemberUse, 'name' | 'isCall'>,
  take: MemberUse,
): string {
  return `${source.owner.getText()}.fromCursor(${take.cursor.getText()}${protocolArgument(context, check, take)})`;
}
