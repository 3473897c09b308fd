// Fixes at the place where a one-shot value is made: collect it once, or make it anew for each traversal.
import { freeName } from '../../../src/semantics/file-facts.ts';
import { mayRepeat } from '../../../src/semantics/order.ts';
import { findNode, findSuspension, ownerOf, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { insertAt, suggest, surround } from '../../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../../engine/rule.ts';
import { analysisOf } from '../analysis.ts';
import { bindingOf, mentions } from '../../../src/semantics/expressions.ts';
import { isTraversal, isView } from '../../../src/semantics/libraries/table.ts';
import {
  ASYNC_ITERATOR,
  callOf,
  isAccess,
  isAssignment,
  ITERATOR,
  keyOf,
} from '../../../src/syntax/nodes.ts';
import { isResource, type OneShot } from '../sources/one-shot.ts';
import { wrapperOf } from '../sources/self-iterating.ts';
import { annotationOf } from '../resolve/type-names.ts';
import { misfitOf } from './fit.ts';
import { cached, DECLARED_ITERATOR, ENDLESS, hasArray, prefixed, replace, replaceUse } from './remedy.ts';

const NOT_REMAKEABLE = 'the value can be neither collected nor made anew here';

/**
 * For the expression that makes a value which is later traversed twice. A `factory` is called at each use of the
 * variable, which does not help where one use traverses twice.
 */
export function mendValue(
  context: RuleContext,
  value: ts.Expression,
  source: OneShot,
  anew: 'factory' | 'supplier' = 'factory',
): FixOrRefusal {
  const { resolver } = analysisOf(context);
  const canCollect = !source.endless && !source.async && hasArray(context, value);
  if (source.kind === 'seq' && !source.endless) return suggest(...cached(value));
  const misfit = misfitOf(resolver, value, canCollect && source.type ? 'Array' : 'Iterable');
  if (canCollect && !misfit) return suggest(...surround(value, 'Array.from(', ')'));
  const retyped = canCollect && misfit === DECLARED_ITERATOR && collectAndRetype(context, value);
  if (retyped) return retyped;
  if (isRemakeable(value, source)) {
    const factory = anew === 'factory' ? asFactory(context, value, source) : undefined;
    if (factory) return factory;
    if (!misfit && !isResource(source)) return asSupplier(value, source);
  }
  if (source.endless) return ENDLESS;
  return source.type && !source.async ? (misfit ?? NOT_REMAKEABLE) : NOT_REMAKEABLE;
}

/** `rows: Generator<Row> = load()` becomes `rows: Iterable<Row> = Array.from(load())`. */
function collectAndRetype(context: RuleContext, value: ts.Expression): FixOrRefusal | undefined {
  const { resolver } = analysisOf(context);
  const { parent } = value;
  const holder = isAssignment(parent) ? resolver.declarationOf(parent.left) : parent;
  if (!holder || !(ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder))) return undefined;
  const { type } = holder;
  const element = type && ts.isTypeReferenceNode(type) ? type.typeArguments?.[0] : undefined;
  if (!element || holder.getSourceFile() !== context.file || misfitOf(resolver, value, 'Iterable', holder))
    return undefined;
  return suggest(replace(type!, `Iterable<${element.getText()}>`), ...surround(value, 'Array.from(', ')'));
}

/** For an argument that the callee traverses twice. */
export function mendArgument(context: RuleContext, argument: ts.Expression, made: OneShot): FixOrRefusal {
  const { resolver, sources } = analysisOf(context);
  if (!sources.of(argument) && resolver.shapeOf(argument)) return NOT_REMAKEABLE;
  return mendValue(context, argument, sources.of(argument) ?? { ...made, remakeable: false }, 'supplier');
}

/** For `{ [Symbol.iterator]: () => it }`. */
export function mendWrapper(
  context: RuleContext,
  literal: ts.ObjectLiteralExpression,
  source: OneShot,
): FixOrRefusal {
  const { resolver, sources } = analysisOf(context);
  const { iterator } = wrapperOf(resolver, literal)!;
  const binding = bindingOf(iterator)!;
  const made = (binding.declaration as Partial<ts.VariableDeclaration>).initializer;
  const inner = binding.initializer && binding.references.length === 1 && sources.of(made!);
  const remade = inner && isRemakeable(made!, inner) && asFactory(context, made!, inner);
  if (remade) return remade;
  if (source.endless) return ENDLESS;
  return source.async || literal.properties.length > 1 || !hasArray(context, literal)
    ? NOT_REMAKEABLE
    : suggest(...surround(literal, 'Array.from(', ')'));
}

/** Whether the expression means the same inside a new arrow function that is called later. */
function isRemakeable(value: ts.Expression, source: OneShot): boolean {
  const changes = (node: ts.Node): boolean => !!bindingOf(node)?.isReassigned;
  return (
    source.remakeable &&
    !findSuspension(ts, value) &&
    !findNode(value, changes) &&
    !findNode(value, isTestedBefore)
  );
}

/** Inside a new function, TypeScript forgets what a test has shown of a property. */
function isTestedBefore(node: ts.Node): boolean {
  if (!isAccess(node) || callOf(node)) return false;
  const tests = (each: ts.Node): boolean => {
    const test = ts.isIfStatement(each)
      ? each.expression
      : ts.isConditionalExpression(each) && each.condition;
    return test && test.end <= node.pos && mentions(test, node);
  };
  return findNode(ownerOf(ts, node), tests) !== undefined;
}

/** `const rows = load()` becomes `const makeRows = () => load()`, and each use calls it. */
function asFactory(context: RuleContext, value: ts.Expression, source: OneShot): FixOrRefusal | undefined {
  const whole = wrapped(ts, value);
  const declaration = whole.parent;
  if (!ts.isVariableDeclaration(declaration) || !ts.isIdentifier(declaration.name)) return undefined;
  const binding = context.scopes.resolve(declaration.name)!;
  const needsSameValue = binding.references.some(
    ({ node, inType }) => inType || ts.isExportSpecifier(node.parent) || !isOnlyRead(context, node, source),
  );
  if (binding.isExported || needsSameValue || binding.isReassigned || binding.kind === 'using')
    return undefined;
  // One use that runs once only passes the value on, to where it is traversed twice.
  if (
    binding.references.length < 2 &&
    !binding.references.some(({ node }) => mayRepeat(ts, node, binding.scope))
  )
    return undefined;
  if (annotationOf(declaration) && !declaration.type) return undefined;
  const name = freeName(context.file, prefixed('make', binding.name));
  const type = declaration.type ? `: ${declaration.type.getText()}` : '';
  return suggest(
    { start: declaration.getStart(), end: (declaration.type ?? declaration.name).end, text: name },
    insertAt(whole.getStart(), `()${type} => `),
    ...binding.references.map(({ node }) => replaceUse(node, `${name}()`)),
  );
}

/** A member that steps, closes or sets up the value must see the same one as the traversal does. */
function isOnlyRead(context: RuleContext, use: ts.Identifier, { type = 'Seq' }: OneShot): boolean {
  const { parent } = wrapped(ts, use);
  if (!isAccess(parent) || ts.isElementAccessExpression(parent)) return true;
  const done = analysisOf(context).resolver.library.member(type, keyOf(parent) ?? '')?.receiver;
  return isTraversal(done) || (isView(done) && !ts.isExpressionStatement(callOf(parent)?.parent ?? parent));
}

/** An iterable that makes the value anew whenever it is traversed. */
function asSupplier(value: ts.Expression, { async, kind }: OneShot): FixOrRefusal {
  const key = async ? ASYNC_ITERATOR : ITERATOR;
  return suggest(...surround(value, `{ ${key}: () => `, kind === 'iterator' ? ' }' : `${key}() }`));
}
