import type { PlainFunction } from '../../src/semantics/scopes.ts';
import { frameUseOf, receiverOf } from '../../src/semantics/frames.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { isReference } from '../../src/syntax/identifiers.ts';
import type { Binding } from '../../src/semantics/binding.ts';
import { returnsIn } from '../../src/syntax/jumps.ts';
import { findNode, isAsyncFunction, isFunctionLiteral, unwrap } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { addedNameIn } from './functions.ts';

/** A function written in place whose body means the same as a block in the loop. */
export interface InlineFunction {
  readonly node: PlainFunction;
  /** The body, without `result`. */
  readonly statements: readonly ts.Statement[];
  /** The expression body, or the value of the only `return` if that is the last statement. */
  readonly result: ts.Expression | undefined;
  /** Every `return`, when there is more to them than that. */
  readonly returns: readonly ts.ReturnStatement[];
  /** What the body declares at its top level. */
  readonly locals: readonly Binding[];
}

/** `undefined` if the callback must be called instead. `destination` is where its body would go. */
export function inlineFunctionOf(
  context: FileContext,
  expression: ts.Node,
  destination: ts.Node,
  isAsyncChain: boolean,
): InlineFunction | undefined {
  const { ts, scopes } = context;
  const node = unwrap(ts, expression as ts.Expression) as PlainFunction;
  const isFunction = isFunctionLiteral(ts, node) || ts.isFunctionDeclaration(node);
  if (!isFunction && !isPlainMethod(context, node)) return undefined;
  if (isAsyncFunction(ts, node) && !isAsyncChain) return undefined;
  if (ts.isFunctionExpression(node) && node.name && scopes.resolve(node.name)!.references.length > 0)
    return undefined;
  if (!hasPlainParameters(context, node) || needsOwnFrame(context, node, destination)) return undefined;
  return { node, ...shapeOfBody(context, node.body) };
}

/** A method of an object literal, such as a gatherer's, that does without its object. */
function isPlainMethod({ ts }: FileContext, node: ts.Node): boolean {
  if (!ts.isMethodDeclaration(node) || !node.body || !ts.isObjectLiteralExpression(node.parent)) return false;
  return !findNode(
    node,
    (inner) => inner.kind === ts.SyntaxKind.ThisKeyword && receiverOf(ts, inner) === node,
  );
}

export function shapeOfBody(context: FileContext, body: ts.ConciseBody): Omit<InlineFunction, 'node'> {
  if (!context.ts.isBlock(body)) return { statements: [], result: body, returns: [], locals: [] };
  const returns = returnsIn(context.ts, body);
  const locals = context.scopes.declaredIn(body);
  const [only] = returns;
  return returns.length === 1 && only === body.statements.at(-1)
    ? { statements: body.statements.slice(0, -1), result: only!.expression, returns: [], locals }
    : { statements: body.statements, result: undefined, returns, locals };
}

function hasPlainParameters({ ts, scopes }: FileContext, node: PlainFunction): boolean {
  const own = [...scopes.declaredIn(node), ...scopes.declaredIn(node.body)];
  if (own.some((binding) => binding.kind === 'parameter' && binding.declarations.length > 1)) return false;
  // Parameters have a scope of their own, which a block cannot copy.
  const readsOwnName = (inner: ts.Node): boolean =>
    ts.isIdentifier(inner) && isReference(ts, inner) && own.some(({ name }) => name === inner.text);
  return node.parameters.every(
    (parameter) =>
      !parameter.dotDotDotToken && !parameter.initializer && !findNode(parameter.name, readsOwnName),
  );
}

function needsOwnFrame(context: FileContext, callback: PlainFunction, destination: ts.Node): boolean {
  const { ts, copies } = context;
  const isLabelTaken = (label: string): boolean =>
    !!copies.findHolder(destination, (outer) => ts.isLabeledStatement(outer) && outer.label.text === label);
  // For older targets TypeScript gives a class variables of its own in the nearest function.
  const isTied = (node: ts.Node): boolean =>
    ts.isClassLike(node) || (ts.isLabeledStatement(node) && isLabelTaken(node.label.text));
  return !!(frameUseOf(ts, callback) ?? addedNameIn(context, callback) ?? findNode(callback, isTied));
}
