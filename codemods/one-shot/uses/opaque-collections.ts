// A Map, a Set or their kin, listed as if its entries were properties.
import { nodesIn } from '../../../src/semantics/file-facts.ts';
import { isWritten } from '../../../src/syntax/identifiers.ts';
import { unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { isExamined } from './array-uses.ts';
import { bindingOf, isAlike } from '../../../src/semantics/expressions.ts';
import { isAccess, isThis, keyOf, methodCall } from '../../../src/syntax/nodes.ts';
import type { Resolver } from '../resolve/resolver.ts';
import { shownNames } from '../resolve/shown-types.ts';
import { isAssertedEmpty } from '../conflicts/verdict.ts';

export interface EmptyListing {
  readonly listing: ts.ForInStatement | ts.CallExpression;
  readonly collection: ts.Expression;
  readonly type: string;
}

/** The `for…in` or the call of `Object.keys` and its kin at `node`, if it surely finds nothing. */
export function emptyListingAt(resolver: Resolver, node: ts.Node): EmptyListing | undefined {
  if (!ts.isForInStatement(node) && !ts.isCallExpression(node)) return undefined;
  const collection = ts.isForInStatement(node)
    ? node.expression
    : methodCall(node) && resolver.factsOf(node).role === 'lists-properties' && node.arguments[0];
  if (!collection) return undefined;
  const [type, another] = shownNames(resolver, collection) ?? [];
  if (!type || another !== undefined || !resolver.library.type(type).isOpaque) return undefined;
  const isSure = livesUpToType(resolver, collection) && !isUsedAsRecord(resolver, collection);
  return isSure && !isAssertedEmpty(resolver, collection) ? { listing: node, collection, type } : undefined;
}

/** Parsed JSON is often declared as a `Map`, so the type of a member or of a variable is not enough. */
function livesUpToType(resolver: Resolver, expression: ts.Expression): boolean {
  const node = unwrap(ts, expression);
  const follows = (value: ts.Expression): boolean =>
    resolver.remember('lives up to type', value, () => livesUpToType(resolver, value)) === true;
  if (ts.isAwaitExpression(node)) return follows(node.expression);
  if (ts.isCallOrNewExpression(node)) return shownNames(resolver, node) !== undefined;
  if (isAccess(node)) {
    const key = keyOf(node) ?? '';
    const shape = isThis(node.expression) && resolver.shapeOf(node.expression);
    if (!shape)
      return !!shownNames(resolver, node.expression)?.some((type) => resolver.library.givenBy(type, key));
    const values = resolver.valuesOfField(shape, key) ?? [];
    return values.length > 0 && values.every(follows);
  }
  const binding = bindingOf(node);
  if (!binding || binding.isReassigned) return false;
  const { declaration, value } = binding;
  if (!ts.isParameter(declaration)) return value !== undefined && follows(value);
  return !!declaration.type && resolver.argumentsFor(declaration).every(follows);
}

/** `map[key] = value` makes a property, which a listing does find. */
function isUsedAsRecord(resolver: Resolver, collection: ts.Expression): boolean {
  const place = unwrap(ts, collection);
  return nodesIn(place.getSourceFile()).some((node) => {
    if (node.kind !== place.kind || !isAlike(node, place)) return false;
    const use = wrapped(ts, node as ts.Expression);
    const { parent } = use;
    if (isAccess(parent) && parent.expression === use)
      return ts.isElementAccessExpression(parent) || isWritten(ts, parent);
    if (!ts.isCallExpression(parent)) return isExamined(use);
    // A function that the table does not list may give it properties.
    return resolver.factsOf(parent).argument === undefined;
  });
}
