// A field that two methods traverse, where any code at all may call one after the other.
import { conditionsOf } from '../../../src/semantics/conditions.ts';
import { findNode } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { isExported } from '../../../src/semantics/expressions.ts';
import {
  ASYNC_ITERATOR,
  isNonPublic,
  isThis,
  ITERATOR,
  keyOf,
  memberAround,
} from '../../../src/syntax/nodes.ts';
import type { Conflict, Traversals, Read } from '../trace/reads.ts';

/** `effects` are those of the functions that use the value, which `origin` puts in a field once and for all. */
export function acrossPublicMethods(
  origin: ts.Node,
  effects: ReadonlyMap<ts.Node, Traversals>,
): Conflict | undefined {
  const member = memberAround(origin);
  const isMadeOnce = member && (ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member));
  if (!isMadeOnce || !isExported(member.parent) || isSequenceItself(member.parent)) return undefined;
  const methods = member.parent.members.filter(isPublicMethod).flatMap((method) => effects.get(method) ?? []);
  for (const one of methods) {
    const first = one.lasting.find(
      (read) => read.extent === 'all' && !read.returnsEarly && isUnguarded(read),
    );
    const second = methods.flatMap((other) => (other === one ? [] : other.opening)).find(isUnguarded);
    if (first && second && !second.drains) return { first, second };
  }
  return undefined;
}

/** A class that wraps an iterator offers its methods as alternatives. */
function isSequenceItself({ members }: ts.ClassLikeDeclaration): boolean {
  return members.some((member) => [ITERATOR, ASYNC_ITERATOR, 'next'].includes(keyOf(member) ?? ''));
}

function isPublicMethod(member: ts.ClassElement): boolean {
  const isCalled = ts.isMethodDeclaration(member) || ts.isGetAccessor(member);
  return isCalled && !isNonPublic(member) && !ts.isPrivateIdentifier(member.name);
}

/** A test of the object's own state may be what keeps the second traversal from happening. */
function isUnguarded({ at, site }: Read): boolean {
  return ![...conditionsOf(at), ...conditionsOf(site)].some(({ test }) => findNode(test, isThis));
}
