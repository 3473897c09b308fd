// The calls that take the current element out of the collection that is being walked.
import { constantOf, isAlike } from '../../src/semantics/expressions.ts';
import { collect, isAccess, isThis, keyOf, methodCall, type MethodCall } from '../../src/syntax/nodes.ts';
import { contains, findSuspension, ownerOf } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { ownFunctionAt } from '../one-shot/resolve/own-functions.ts';
import type { Resolver } from '../one-shot/resolve/resolver.ts';
import { typeNamesOf } from '../one-shot/resolve/type-names.ts';
import { isCollection, isElement, isOfElement, names, valueAt, type Walk } from './walks.ts';

/** `by-index` names the element by the walk's own index. The others find it anew, and a helper may not find it at all. */
export type Removal = 'by-index' | 'by-value' | 'from-document' | 'by-helper';

/** Unlike a `Map`, these are lists of pairs, and are walked by position. */
const PAIR_LISTS = ['URLSearchParams', 'FormData', 'Headers'];

export function removalBy(resolver: Resolver, walk: Walk, call: ts.CallExpression): Removal | undefined {
  if (removesInHelper(walk, call)) return 'by-helper';
  const method = methodCall(call);
  if (!method) return undefined;
  const [first, second, third] = call.arguments;
  if (isCollection(walk, method.receiver)) {
    if (method.name === 'shift' && !first) return takesFirst(walk);
    if (method.name === 'splice' && first && second && !third && constantOf(second)?.value !== 0) {
      if (names(walk.index, first)) return 'by-index';
      if (constantOf(first)?.value === 0) return takesFirst(walk);
      return isSearchForElement(walk, valueAt(first)) ? 'by-value' : undefined;
    }
    if (method.name === 'delete' && first && isOfElement(walk, first))
      return isPairList(resolver, walk.collection) ? 'by-value' : undefined;
  }
  if (leavesLiveList(resolver, walk, call)) return 'from-document';
  return removesAtIndex(walk, method) ? 'by-value' : undefined;
}

/** A loop that counts to the first length and shifts takes each element in turn. */
function takesFirst({ test }: Walk): Removal | undefined {
  return test && ts.isIdentifier(test.right) ? undefined : 'by-value';
}

/** `localStorage.removeItem(localStorage.key(i))`, or `table.deleteRow(i)` in a loop over `table.rows`. */
function removesAtIndex(walk: Walk, { receiver, name, args: [only, more] }: MethodCall): boolean {
  if (walk.kind !== 'counting' || !only || more || !/^(?:remove|delete)/.test(name)) return false;
  if (isCollection(walk, receiver)) return names(walk.index, only) || isElement(walk, only);
  const list = valueAt(walk.collection);
  return isAccess(list) && !isThis(receiver) && isAlike(receiver, list.expression) && names(walk.index, only);
}

/** Whether the element goes to a function of this file that at once splices the same array. */
function removesInHelper(walk: Walk, call: ts.CallExpression): boolean {
  const helper = call.arguments.some((each) => isOfElement(walk, each)) && ownFunctionAt(call.expression);
  if (!helper || contains(helper, call) || ts.isCallExpression(walk.collection)) return false;
  const placeOf = (node: ts.Expression): ts.Expression => (isAccess(valueAt(node)) ? valueAt(node) : node);
  const isList = (node: ts.Expression): boolean => isAlike(placeOf(node), placeOf(walk.collection));
  const edits = collect(helper.body, ts.isCallExpression)
    .flatMap((each) => methodCall(each) ?? [])
    .filter(({ receiver, name }) => ['splice', 'push', 'unshift'].includes(name) && isList(receiver));
  const [edit, another] = edits;
  if (edit?.name !== 'splice' || another || edit.args.length !== 2) return false;
  const pause = findSuspension(ts, helper.body);
  return ownerOf(ts, edit.call) === helper && !(pause && pause.pos < edit.call.pos);
}

function isSearchForElement(walk: Walk, position: ts.Expression): boolean {
  const search = methodCall(position);
  const [wanted] = search?.args ?? [];
  if (!wanted || !isCollection(walk, search!.receiver)) return false;
  if (search!.name === 'indexOf') return isElement(walk, wanted);
  return (
    search!.name === 'findIndex' && collect(wanted, ts.isIdentifier).some((each) => isElement(walk, each))
  );
}

function isPairList(resolver: Resolver, collection: ts.Expression): boolean {
  const types = typeNamesOf(resolver, collection);
  return types
    ? types.every((type) => PAIR_LISTS.includes(type))
    : keyOf(valueAt(collection)) === 'searchParams';
}

function leavesLiveList({ library }: Resolver, walk: Walk, call: ts.CallExpression): boolean {
  const list = valueAt(walk.collection);
  const access = ts.isCallExpression(list) ? list.expression : list;
  const kind = isAccess(access) ? keyOf(access) : undefined;
  const { role } = library.method(kind);
  if (!isAccess(access) || (role !== 'live-children' && role !== 'live-list')) return false;

  const { receiver, name } = methodCall(call)!;
  const [first] = call.arguments;
  const isOwner = isAlike(receiver, access.expression);
  if (kind === 'attributes')
    return isOwner && /^removeAttribute/.test(name) && isOfElement(walk, call.arguments.at(-1) ?? call);
  if (kind === 'classList')
    return name === 'remove' && isAlike(valueAt(receiver), list) && !!first && isElement(walk, first);
  // The DOM's `children` has no `forEach`, and other trees may replace their array when a child goes.
  const isDom = kind !== 'children' || walk.kind !== 'callback';
  if (!first) return name === 'remove' && isDom && isElement(walk, receiver);
  if (kind === 'getElementsByClassName' && name === 'remove' && keyOf(receiver) === 'classList') {
    const [wanted] = (list as ts.CallExpression).arguments ?? [];
    const { expression: element } = receiver as ts.PropertyAccessExpression;
    return !!wanted && isAlike(first, wanted) && isElement(walk, element);
  }
  if (!isElement(walk, first)) return false;
  if (name === 'removeChild') return isDom || isOwner;
  if (name === 'remove') return role === 'live-children' && isOwner;
  // A node has one parent, so to add it to another takes it from this one.
  return role === 'live-children' && isDom && !isOwner && ['appendChild', 'insertBefore'].includes(name);
}
