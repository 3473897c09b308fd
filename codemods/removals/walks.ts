// The loops and callbacks that go forward through a collection by position.
import { bindingOf, isAlike } from '../../src/semantics/expressions.ts';
import { earlierValueOf } from '../../src/semantics/uses.ts';
import { isAccess, isFunctionWithBody, keyOf, loopVariableOf, methodCall } from '../../src/syntax/nodes.ts';
import { boundNames, parametersOf, unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { Resolver } from '../one-shot/resolve/resolver.ts';

export interface Walk {
  readonly kind: 'for-of' | 'counting' | 'callback';
  readonly body: ts.Node;
  readonly collection: ts.Expression;
  /** What gives the elements: the collection, or its `keys()`, `values()` or `entries()`. */
  readonly source: ts.Expression;
  readonly element?: ts.BindingName;
  /** An array's index, or the key of `URLSearchParams`. */
  readonly index?: ts.BindingName;
  /** A callback's name for the collection. */
  readonly alias?: ts.BindingName;
  /** The test of a counting loop. */
  readonly test?: ts.BinaryExpression;
}

export function walkAt(resolver: Resolver, node: ts.Node): Walk | undefined {
  if (ts.isForStatement(node)) return countingWalk(node);
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return forOfWalk(node);
  if (!ts.isCallExpression(node)) return undefined;
  const method = methodCall(node);
  const visited =
    method && ['forEach', 'map', 'filter'].includes(method.name) ? [method.receiver, ...method.args] : [];
  const [source, callback] = resolver.factsOf(node).inOrder ? node.arguments : visited;
  if (!source || !callback || !isFunctionWithBody(callback)) return undefined;
  const [element, index, alias] = parametersOf(callback).map(({ name }) => name);
  return { kind: 'callback', body: callback.body, collection: source, source, element, index, alias };
}

function forOfWalk(loop: ts.ForInOrOfStatement): Walk | undefined {
  const name = loopVariableOf(loop);
  if (!name) return undefined;
  const source = unwrap(ts, loop.expression);
  const method = methodCall(source);
  const view = method && ['keys', 'values', 'entries'].includes(method.name) ? method : undefined;
  const collection = view?.receiver ?? source;
  const walk = { kind: 'for-of', body: loop.statement, collection, source } as const;
  if (ts.isForInStatement(loop) || view?.name === 'keys') return { ...walk, index: name };
  if (view?.name !== 'entries' || !ts.isArrayBindingPattern(name)) return { ...walk, element: name };
  const [index, element] = name.elements.map((each) => (ts.isBindingElement(each) ? each.name : undefined));
  return { ...walk, index, element };
}

/** `for (…; i < list.length; i++)`, also with the length in a variable. */
function countingWalk({ condition, incrementor, statement: body }: ts.ForStatement): Walk | undefined {
  if (!condition || !ts.isBinaryExpression(condition) || !incrementor) return undefined;
  const index = bindingOf(condition.left);
  const length = bindingOf(condition.right)?.value ?? condition.right;
  const rises = /^(?:\+\+[\w$]+|[\w$]+\s*(?:\+\+|\+=\s*1))$/.test(incrementor.getText());
  if (!index || !rises || !isAccess(length) || keyOf(length) !== 'length') return undefined;
  const source = unwrap(ts, length.expression);
  return { kind: 'counting', body, collection: source, source, index: index.identifier, test: condition };
}

/** The expression that a variable stands for, or else the expression itself. */
export function valueAt(expression: ts.Expression): ts.Expression {
  const node = unwrap(ts, expression);
  return earlierValueOf(node) ?? node;
}

export function names(name: ts.BindingName | undefined, expression: ts.Expression): boolean {
  const binding = bindingOf(unwrap(ts, expression));
  return !!name && !!binding && boundNames(ts, name).some((each) => bindingOf(each) === binding);
}

export function isCollection({ collection, alias }: Walk, expression: ts.Expression): boolean {
  // A call gives a new array each time, unless it gives a view of the document.
  const isCopy =
    ts.isCallExpression(collection) && !/^getElementsBy/.test(methodCall(collection)?.name ?? '');
  return names(alias, expression) || (!isCopy && isAlike(expression, collection));
}

/** Whether the expression is the element of this turn: its variable, `list[i]` or `list.item(i)`. */
export function isElement(walk: Walk, expression: ts.Expression): boolean {
  const node = valueAt(expression);
  if (walk.element && ts.isIdentifier(walk.element) && names(walk.element, node)) return true;
  if (ts.isElementAccessExpression(node))
    return isCollection(walk, node.expression) && names(walk.index, node.argumentExpression);
  const method = methodCall(node);
  const [position] = method && ['item', 'key', 'at'].includes(method.name) ? method.args : [];
  return !!position && isCollection(walk, method!.receiver) && names(walk.index, position);
}

/** The element, its key, or a member of either. */
export function isOfElement(walk: Walk, expression: ts.Expression): boolean {
  const node = valueAt(expression);
  if (isElement(walk, node) || names(walk.element, node) || names(walk.index, node)) return true;
  return isAccess(node) && isOfElement(walk, node.expression);
}
