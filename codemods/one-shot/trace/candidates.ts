import { contains, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { bindingOf, isFallback } from '../../../src/semantics/expressions.ts';
import { isTraversal, isView, useOf } from '../../../src/semantics/libraries/table.ts';
import { callOf, isAccess, isAssignment, isRepeater, keyOf, methodCall } from '../../../src/syntax/nodes.ts';
import type { Resolver } from '../resolve/resolver.ts';

/** Syntax alone rules out most values, before anything asks for their types. */
export function mayBeReread(resolver: Resolver, expression: ts.Expression): boolean {
  const node = wrapped(ts, expression);
  const { parent } = node;
  if (ts.isVariableDeclaration(parent) || isAssignment(parent)) {
    const target = isAssignment(parent) ? parent.left : parent.name;
    const binding = bindingOf(target);
    if (!binding) return isAccess(target);
    const uses = binding.reads.filter((use) => mayTraverse(resolver, use));
    return uses.length > 1 || uses.some((use) => !isReadOnce(resolver, use, node));
  }
  if (ts.isConditionalExpression(parent)) return node !== parent.condition && mayBeReread(resolver, parent);
  if (ts.isBinaryExpression(parent)) return isFallback(parent) && mayBeReread(resolver, parent);
  if (ts.isPropertyAssignment(parent)) return mayBeReread(resolver, parent.parent);
  if (ts.isCallOrNewExpression(parent))
    return mayTraverse(resolver, node) && !isReadOnce(resolver, node, node);
  // A view of a new value is a new value, and is looked at in its own right.
  return ts.isPropertyDeclaration(parent);
}

/** Whether a use is a single traversal at most, for each time that the value is made at `origin`. */
function isReadOnce(resolver: Resolver, use: ts.Expression, origin: ts.Node): boolean {
  const { parent } = wrapped(ts, use);
  const isPlain = ts.isCallOrNewExpression(parent)
    ? isTraversal(resolver.factsOf(parent).argument)
    : isPlainTraversal(resolver, use);
  const repeater = ts.findAncestor(parent.parent, isRepeater);
  return (
    isPlain && (!repeater || contains(ts.isForStatement(repeater) ? repeater.statement : repeater, origin))
  );
}

/** Properties are read too often to ask about each: only about one whose value a variable keeps and traverses. */
export function isKeptAndTraversed(resolver: Resolver, { parent }: ts.PropertyAccessExpression): boolean {
  const binding = ts.isVariableDeclaration(parent) ? bindingOf(parent.name) : undefined;
  return binding !== undefined && binding.reads.some((use) => isPlainTraversal(resolver, use));
}

export function isSharedValue(resolver: Resolver, node: ts.PropertyAccessExpression): boolean {
  return (
    ts.isIdentifier(node.expression) && resolver.library.call(resolver.libraryName(node)).holds !== undefined
  );
}

export function isPlainTraversal(resolver: Resolver, use: ts.Expression): boolean {
  const node = wrapped(ts, use);
  const { parent } = node;
  if (ts.isCallOrNewExpression(parent)) {
    const done = useOf(resolver.factsOf(parent), parent.arguments?.indexOf(node) ?? -1);
    return parent.expression !== node && (isTraversal(done) || isView(done));
  }
  return (
    ts.isForOfStatement(parent) ||
    ts.isSpreadElement(parent) ||
    (ts.isYieldExpression(parent) && parent.asteriskToken !== undefined) ||
    (ts.isVariableDeclaration(parent) && ts.isArrayBindingPattern(parent.name))
  );
}

/** `x.json()`, `x.text()` or their kin. */
export function isBodyRead({ library }: Resolver, use: ts.Expression): boolean {
  const { parent } = wrapped(ts, use);
  const call = isAccess(parent) ? callOf(parent) : undefined;
  return (
    call?.arguments.length === 0 && isTraversal(library.member('Response', keyOf(parent) ?? '')?.receiver)
  );
}

/** Whether a use could lead to a traversal, as arithmetic or the reading of most properties cannot. */
export function mayTraverse(resolver: Resolver, use: ts.Expression): boolean {
  const { library } = resolver;
  const node = wrapped(ts, use);
  const { parent } = node;
  if (ts.isCallOrNewExpression(parent)) {
    const done = resolver.factsOf(parent).argument ?? library.method(methodCall(parent)?.name).argument;
    return parent.expression !== node && done !== 'ignores' && done !== 'enumerates' && done !== 'serialises';
  }
  if (isAccess(parent)) {
    return (
      parent.expression === node &&
      (ts.isCallExpression(parent.parent) ||
        isPlainTraversal(resolver, parent) ||
        library.someMember(keyOf(parent) ?? '', ({ receiver }) => isView(receiver)))
    );
  }
  if (ts.isBinaryExpression(parent)) return isAssignment(parent) || isFallback(parent);
  return (
    isPlainTraversal(resolver, use) ||
    ts.isVariableDeclaration(parent) ||
    ts.isArrowFunction(parent) ||
    ts.isConditionalExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isShorthandPropertyAssignment(parent)
  );
}

/** `maths.round(x)`: a call of a method by which no one-shot value is read. */
export function isOtherMethodCall({ library }: Resolver, use: ts.Expression): boolean {
  const { parent } = wrapped(ts, use);
  const name = isAccess(parent) ? methodCall(parent.parent)?.name : undefined;
  return name !== undefined && !library.someMember(name, ({ receiver }) => receiver);
}
