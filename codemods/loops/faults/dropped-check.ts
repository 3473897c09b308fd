// `c.hasNext(); c.next()` and `c.hasNext().then(() => c.next())`.
import { bindingOf } from '../../../src/semantics/expressions.ts';
import { freeName } from '../../../src/semantics/file-facts.ts';
import {
  findNode,
  type FunctionLiteral,
  isFunctionLiteral,
  ownerOf,
  unwrap,
  wrapped,
} from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { insertAt, suggest, surround } from '../../engine/edits.ts';
import type { FixOrRefusal, Report, RuleContext } from '../../engine/rule.ts';
import { quoted } from '../../engine/style.ts';
import { isThis } from '../../../src/syntax/nodes.ts';
import { type ChainedCall, linksAfter } from '../match/chains.ts';
import { findTake, isMember, type MemberUse, shown } from '../match/cursor.ts';
import { sibling } from '../match/statements.ts';
import { REFUSALS } from '../refusals.ts';
import { fillOf } from './result-variables.ts';
import { expectsNothing, isDereferenced } from './tests.ts';

export function judgeDroppedCheck(context: RuleContext, check: MemberUse): Report | undefined {
  // A cursor's own methods call the check to fill its buffer.
  if (!check.isCall || !check.isPlain || isThis(unwrap(ts, check.cursor))) return undefined;
  const { parent } = wrapped(ts, check.node);
  const [then, ...rest] = check.awaited ? [] : linksAfter(check.node);
  const callback = then?.name === 'then' ? callbackOf(then) : undefined;
  const follower = ts.isExpressionStatement(parent)
    ? sibling(parent, 1)
    : callback && usesOfParameter(callback).length === 0 && callback.body;
  const take = follower && findTake(context, follower, check);
  if (!take || ownerOf(ts, take.node) !== (callback ?? ownerOf(ts, check.node))) return undefined;
  const asksAgain = (node: ts.Node): boolean => isMember(node, check.cursor, check.name);
  const uses = usesOfElement(take, rest[0]);
  if (findNode(follower, asksAgain) || uses.some(expectsNothing)) return undefined;
  // On a live stream, an awaited check is a way to wait for the next element.
  if (check.awaited && !uses.some(isDereferenced)) return undefined;
  const message = `The answer of ${shown(check)} is dropped, so ${shown(take)} runs even when nothing is left. Test the answer, and handle the empty case.`;
  return {
    at: check.node,
    message,
    fix: callback ? rejectIfEmpty(context, check, callback, rest) : REFUSALS.emptyCase,
  };
}

function callbackOf({ call }: ChainedCall): FunctionLiteral | undefined {
  const node = call.arguments[0] && unwrap(ts, call.arguments[0]);
  return node && isFunctionLiteral(ts, node) ? node : undefined;
}

function usesOf(name: ts.Node | undefined): ts.Expression[] {
  return (name && bindingOf(name)?.references.map(({ node }) => node)) ?? [];
}

function usesOfParameter(callback: FunctionLiteral | undefined): ts.Expression[] {
  return usesOf(callback?.parameters[0]?.name);
}

/** The element itself, the variable that holds it, and the parameter of the next `then`. */
function usesOfElement(take: MemberUse, next: ChainedCall | undefined): ts.Expression[] {
  const receivers = [next, linksAfter(take.node)[0]].filter((link) => link?.name === 'then');
  return [
    take.node,
    ...usesOf(fillOf(take.node)?.target),
    ...receivers.flatMap((link) => usesOfParameter(callbackOf(link!))),
  ];
}

/** A chain that ends in `catch` has a place for the empty case already. */
function rejectIfEmpty(
  context: RuleContext,
  check: MemberUse,
  callback: FunctionLiteral,
  rest: ChainedCall[],
): FixOrRefusal {
  const { body, parameters } = callback;
  if (!rest.some(({ name }) => name === 'catch') || ts.isBlock(body) || parameters.length > 0)
    return REFUSALS.emptyCase;
  const answer = freeName(context.file, 'found');
  const error = `new Error(${quoted(`${check.name}() found nothing`, context.style)})`;
  return suggest(
    insertAt(parameters.pos, answer),
    ...surround(body, `(${answer} ? `, ` : Promise.reject(${error}))`),
  );
}
