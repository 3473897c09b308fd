// What each link of a native chain takes and does.
import { findUncopiable } from '../../src/semantics/moving.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { findSuspension } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { refusals } from '../ir/refusals.ts';
import { nativeRefusals } from './refusals.ts';
import type { NativeCall } from './spine.ts';

type Counts = readonly [least: number, most: number];
type ArgumentCounts = ReadonlyMap<string, Counts>;

const taking = (...rows: [...Counts, ...names: string[]][]): ArgumentCounts =>
  new Map(rows.flatMap(([least, most, ...names]) => names.map((name) => [name, [least, most]] as const)));

/** These take a callback first, whose second argument is the index. */
const VISITORS = ['filter', 'map', 'flatMap', 'some', 'every', 'find'];

export const ARRAY_LINKS = taking(
  [0, 0, 'length', 'new Set', 'new Map'],
  [0, 1, 'join'],
  [0, 2, 'slice'],
  [1, 1, 'includes'],
  [1, 2, ...VISITORS, 'reduce', 'Array.from'],
);

export const HELPER_LINKS = taking(
  [0, 0, 'toArray', 'for…of', 'new Set', 'new Map'],
  [1, 1, ...VISITORS, 'forEach', 'take', 'drop'],
  [1, 2, 'reduce'],
);

const isOneOf =
  (...names: string[]) =>
  ({ name }: NativeCall): boolean =>
    names.includes(name);

export const callsBack = isOneOf(...VISITORS, 'reduce', 'forEach', 'Array.from');

/** A hole before it is still a hole after it, and the elements keep their distances. */
export const keepsPlaces = isOneOf('map', 'slice', 'Array.from');

/** It may need only some of the elements. */
export const endsEarly = isOneOf('slice', 'some', 'every', 'find', 'includes');

/** It takes a hole for `undefined`. The others skip it, or keep it. */
export const readsHoles = isOneOf('find', 'includes', 'join', 'length', 'new Set', 'new Map');

/** Throws a `Refusal` unless the call can be taken apart, and written twice. */
export function checkShape(
  context: FileContext,
  link: NativeCall,
  counts: ArgumentCounts,
  isFirst: boolean,
): void {
  const { ts } = context;
  const { name, node, receiver, args } = link;
  const [least, most] = counts.get(name)!;
  if (args.some(ts.isSpreadElement)) throw refusals.spreadArguments(name);
  if (args.length < least || args.length > most) throw nativeRefusals.otherArguments(name);
  if (receiver.kind === ts.SyntaxKind.SuperKeyword) throw nativeRefusals.superCall();

  // In `a?.b.filter(…)`, `a?.b` cannot be evaluated by itself. In `a?.b?.filter(…)` it can.
  const { parent: access } = receiver;
  const isCut =
    isFirst &&
    ts.isOptionalChain(receiver) &&
    ts.isPropertyAccessExpression(access) &&
    !access.questionDotToken;
  if (isCut || (ts.isCallExpression(node) && node.questionDotToken)) throw nativeRefusals.optionalPart();

  const obstacle =
    args.map((argument) => findSuspension(ts, argument) ?? findUncopiable(ts, argument)).find(Boolean) ??
    (ts.isForOfStatement(node) ? findUncopiable(ts, node.statement) : undefined);
  if (obstacle) throw nativeRefusals.cannotCopy(obstacle);
}

/** In `a?.filter(…).map(…).sort()`, the `?.` skips the `sort` as well. */
export function checkOptionalEnd({ ts }: FileContext, { node }: NativeCall): void {
  let outer: ts.Node = node;
  while (ts.isNonNullExpression(outer.parent)) outer = outer.parent;
  const { parent } = outer;
  const goesOn =
    ts.isOptionalChain(parent) &&
    parent.expression === outer &&
    !('questionDotToken' in parent && parent.questionDotToken);
  if (ts.isOptionalChain(node) && goesOn) throw nativeRefusals.optionalPart();
}
