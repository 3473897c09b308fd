import type { AdapterName } from '../../../src/syntax/adapter-module.ts';
import type { ts } from '../../../src/syntax/compiler.ts';
import { testOf } from '../../../src/syntax/nodes.ts';
import { perObject } from '../../../src/syntax/once.ts';
import type { RuleContext } from '../../engine/rule.ts';
import { checkOf, findTake, type MemberUse } from '../match/cursor.ts';
import { declaredCall, hidesMember } from '../match/members.ts';
import { loopsIn } from '../match/statements.ts';

/** A call of an adapter, as new code writes it. */
export interface AdapterCall {
  /** Absent where the loop reads the cursor's own iterator. */
  readonly adapter?: AdapterName;
  readonly callee: string;
  readonly cursor: ts.Expression;
  /** Whether it is read with `for await`. */
  readonly awaited: boolean;
  /** A `for…of` variable takes no annotation, so the element's type becomes a cast of the adapter, if it can. */
  readonly keepsType: boolean;
  /** The text before and after the cursor. */
  around(elementType?: string): [string, string];
}

/** The adapter that makes the same calls. Under a check that is not awaited, an awaited `next()` is the body's job. */
export function cursorCall(
  context: RuleContext,
  place: ts.Node,
  check: MemberUse,
  take: MemberUse,
): Required<AdapterCall> {
  const adapter = check.awaited ? 'fromAsyncCursor' : 'fromCursor';
  const protocol = protocolArgument(context, check, take, hasSeveralMeanings(context, take));
  return adapterCall(context, place, adapter, check.cursor, check.awaited, protocol);
}

/** From this many loops on, a file gets a function that spells their protocol out once. */
const LOOPS_FOR_A_WRAPPER = 3;

/** The call of such a function, if the file has it or has use for it. */
export function wrapperCall(
  context: RuleContext,
  loop: ts.Node,
  check: MemberUse,
  take: MemberUse,
): AdapterCall | undefined {
  if (take.name === 'next' || !check.isCall) return undefined;
  const isOrdinary =
    !hasSeveralMeanings(context, take) && ![check, take].some(({ name }) => hidesMember(context, take, name));
  const adapter = check.awaited ? 'fromAsyncCursor' : 'fromCursor';
  const isWorthWriting = (loopsByProtocol(context).get(keyOf(check, take)) ?? 0) >= LOOPS_FOR_A_WRAPPER;
  const protocol = { hasNext: check.name, next: take.name };
  const callee = isOrdinary && context.wrapperName(adapter, protocol, loop, isWorthWriting);
  if (!callee) return undefined;
  const bare = bareCall(context, loop, check.cursor, check.awaited);
  return { ...bare, adapter, callee, around: (type) => [`${callee}(`, `)${bare.around(type)[1]}`] };
}

const keyOf = (check: MemberUse, take: MemberUse): string => [check.name, check.awaited, take.name].join();

const loopsByProtocol = perObject((context: RuleContext) => {
  const counts = new Map<string, number>();
  for (const loop of loopsIn(context.file)) {
    const test = testOf(loop);
    const check = test && checkOf(context, test);
    const take = check && findTake(context, loop.statement, check);
    if (take) counts.set(keyOf(check, take), (counts.get(keyOf(check, take)) ?? 0) + 1);
  }
  return counts;
});

/** From a `next()` with overloads, or on a union, an adapter would infer another type than a call does. */
function hasSeveralMeanings(context: RuleContext, take: MemberUse): boolean {
  const call = declaredCall(context, take);
  return !!call && (call.signatures.length > 1 || call.checker.getTypeAtLocation(call.cursor).isUnion());
}

export function adapterCall(
  context: RuleContext,
  place: ts.Node,
  adapter: AdapterName,
  cursor: ts.Expression,
  awaited = false,
  protocol = '',
): Required<AdapterCall> {
  const callee = context.adapterName(adapter, place, protocol !== '');
  const bare = bareCall(context, place, cursor, awaited);
  const around = (type?: string): [string, string] => [`${callee}(`, `${protocol})${bare.around(type)[1]}`];
  return { ...bare, adapter, callee, around };
}

/** The cursor itself, with no adapter. */
export function bareCall(
  context: RuleContext,
  place: ts.Node,
  cursor: ts.Expression,
  awaited: boolean,
): AdapterCall {
  const iterable = awaited ? 'AsyncIterable' : 'Iterable';
  const keepsType = !context.scopes.lookup(iterable, place) && !declaresIterable(context.file);
  const around = (type?: string): [string, string] => [
    '',
    type && keepsType ? ` as ${iterable}<${type}>` : '',
  ];
  return { callee: '', cursor, awaited, keepsType, around };
}

/** The second argument, with its comma; nothing for plain `hasNext()` and `next()`. */
export function protocolArgument(
  context: RuleContext,
  check: Pick<MemberUse, 'name' | 'isCall'>,
  take: MemberUse,
  spellsNext = false,
): string {
  const members: string[] = [];
  // No type can ask for a private member, but a callback written in the class may call it.
  const isHidden = [check, take].some(({ name }) => hidesMember(context, take, name));
  if (check.name !== 'hasNext' || !check.isCall || isHidden)
    members.push(`hasNext: (c) => c.${check.name}${check.isCall ? '()' : ''}`);
  if (take.name !== 'next' || isHidden || spellsNext) members.push(`next: (c) => c.${take.name}()`);
  return members.length > 0 ? `, { ${members.join(', ')} }` : '';
}

const declaresIterable = perObject(({ text }: ts.SourceFile) =>
  /\b(?:interface|type)\s+(?:Async)?Iterable\b/.test(text),
);
