// The calls that take the current element out of the collection that is being walked.
import { constantOf, isAlike } from '../../src/semantics/expressions.ts';
import { isAccess, keyOf, methodCall } from '../../src/syntax/nodes.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { Resolver } from '../one-shot/resolve/resolver.ts';
import { typeNamesOf } from '../one-shot/resolve/type-names.ts';
import { isCollection, isElement, isOfElement, names, valueAt, type Walk } from './walks.ts';

/** `by-index` names the element by the walk's own index. The others find it anew. */
export type Removal = 'by-index' | 'by-value' | 'from-document';

/** Unlike a `Map`, these are lists of pairs, and are walked by position. */
const PAIR_LISTS = ['URLSearchParams', 'FormData', 'Headers'];

export function removalBy(resolver: Resolver, walk: Walk, call: ts.CallExpression): Removal | undefined {
  const method = methodCall(call);
  if (!method) return undefined;
  const [first, second, third] = call.arguments;
  if (isCollection(walk, method.receiver)) {
    // A loop that counts to the first length and shifts takes each element in turn.
    if (method.name === 'shift' && !first)
      return walk.test && ts.isIdentifier(walk.test.right) ? undefined : 'by-value';
    if (method.name === 'splice' && first && second && !third && constantOf(second)?.value !== 0) {
      // `for…in` is more often over a plain object.
      if (ts.isForInStatement(walk.body.parent) && typeNamesOf(resolver, walk.collection)?.join() !== 'Array')
        return undefined;
      if (names(walk.index, first)) return 'by-index';
      return isSearchForElement(walk, valueAt(first)) ? 'by-value' : undefined;
    }
    if (method.name === 'delete' && first && isOfElement(walk, first))
      return isPairList(resolver, walk.collection) ? 'by-value' : undefined;
  }
  return leavesLiveList(resolver, walk, call) ? 'from-document' : undefined;
}

function isSearchForElement(walk: Walk, position: ts.Expression): boolean {
  const search = methodCall(position);
  const [wanted] = search?.name === 'indexOf' ? search.args : [];
  return !!wanted && isCollection(walk, search!.receiver) && isElement(walk, wanted);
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
  // A node has one parent, so to add it to another takes it from this one.
  return role === 'live-children' && isDom && !isOwner && ['appendChild', 'insertBefore'].includes(name);
}
