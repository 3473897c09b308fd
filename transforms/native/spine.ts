// The calls that make up a native chain, by their names alone. A guard finds out what they are called on.
import type { ts } from '../../src/syntax/compiler.ts';
import { isWritten } from '../../src/syntax/identifiers.ts';
import { unwrap, wrapped } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { memberCallOf } from '../recognise/spine.ts';
import { globalNameOf } from './values.ts';

/** A method call; or the `.length`, `new Set`, `new Map`, spread or `for…of` that ends a chain. */
export interface NativeCall {
  readonly name: string;
  /** The chain up to here. */
  readonly node: ts.Expression | ts.ForOfStatement;
  readonly receiver: ts.Expression;
  readonly args: readonly ts.Expression[];
}

/** Where the elements come from. The guard evaluates and tests `operand`. */
export type NativeSource =
  | { readonly kind: 'array' | 'spread' | 'iterator' | 'Iterator.from'; readonly operand: ts.Expression }
  /** `[...operand.keys()]` and its kin. */
  | { readonly kind: 'spread view'; readonly operand: ts.Expression; readonly method: string }
  /** `operand.values()` is `call`. */
  | { readonly kind: 'values'; readonly operand: ts.Expression; readonly call: ts.Expression }
  /** `Array.from({ length: operand })` has `literal` for its argument. */
  | { readonly kind: 'length'; readonly operand: ts.Expression; readonly literal: ts.Expression };

export const STAGES = new Set(['filter', 'map', 'flatMap', 'slice', 'take', 'drop']);
const TERMINALS = new Set(['reduce', 'some', 'every', 'find', 'includes', 'join', 'forEach', 'toArray']);
const VIEWS = new Set(['values', 'keys', 'entries']);

/** The links of the chain that ends at this node, first to last. The first one's receiver is what it starts from. */
export function linksEndingAt(context: FileContext, node: ts.Node): NativeCall[] {
  const copy = copyAt(context, node);
  if (copy?.args.length) return [copy];
  const last =
    endingAt(context, node) ?? methodAt(context, node, TERMINALS) ?? methodAt(context, node, STAGES);
  const links: NativeCall[] = [];
  for (let link = last; link; link = methodAt(context, unwrap(context.ts, link.receiver), STAGES))
    links.unshift(link);
  return links;
}

function methodAt(context: FileContext, node: ts.Node, names: ReadonlySet<string>): NativeCall | undefined {
  const member = memberCallOf(context, node);
  if (!member || !names.has(member.name)) return undefined;
  return { name: member.name, node: member.call, receiver: member.receiver, args: member.call.arguments };
}

function endingAt(context: FileContext, node: ts.Node): NativeCall | undefined {
  const { ts } = context;
  if (ts.isForOfStatement(node))
    return node.awaitModifier ? undefined : { name: 'for…of', node, receiver: node.expression, args: [] };
  if (ts.isPropertyAccessExpression(node)) {
    if (node.name.text !== 'length' || isWritten(ts, node)) return undefined;
    const use = wrapped(ts, node);
    const needsReference =
      ts.isDeleteExpression(use.parent) ||
      ts.isTaggedTemplateExpression(use.parent) ||
      (ts.isCallExpression(use.parent) && use.parent.expression === use);
    return needsReference ? undefined : { name: 'length', node, receiver: node.expression, args: [] };
  }
  if (ts.isNewExpression(node)) {
    const name = globalNameOf(context, node.expression);
    const receiver = soleArgument(context, node);
    return receiver && (name === 'Set' || name === 'Map')
      ? { name: `new ${name}`, node, receiver, args: [] }
      : undefined;
  }
  // Only a lazy chain ends in a spread. After Array methods, a spread starts the next chain.
  const copy = copyAt(context, node);
  const [first] = copy?.args.length === 0 ? linksEndingAt(context, unwrap(ts, copy.receiver)) : [];
  return first && STAGES.has(first.name) && iteratorRootOf(context, first.receiver)
    ? { ...copy!, name: 'toArray' }
    : undefined;
}

function soleArgument(
  { ts }: FileContext,
  { arguments: args }: ts.NewExpression | ts.CallExpression,
): ts.Expression | undefined {
  return args?.length === 1 && !ts.isSpreadElement(args[0]!) ? args[0] : undefined;
}

/** `[...receiver]` or `Array.from(receiver, …args)`. */
export function copyAt(context: FileContext, node: ts.Node): NativeCall | undefined {
  const { ts } = context;
  if (ts.isArrayLiteralExpression(node)) {
    const [only, ...others] = node.elements;
    return only && ts.isSpreadElement(only) && others.length === 0 && !isWritten(ts, node)
      ? { name: 'Array.from', node, receiver: only.expression, args: [] }
      : undefined;
  }
  if (!ts.isCallExpression(node) || globalNameOf(context, node.expression) !== 'Array.from') return undefined;
  const [receiver, ...args] = node.arguments;
  return receiver && !ts.isOptionalChain(node) && !ts.isSpreadElement(receiver)
    ? { name: 'Array.from', node, receiver, args }
    : undefined;
}

/** The root of a chain of Array methods that starts with a copy of this expression. */
export function copiedRootOf(context: FileContext, { node: copy, receiver }: NativeCall): NativeSource {
  const { ts } = context;
  const node = unwrap(ts, receiver);
  const [only, ...others] =
    ts.isObjectLiteralExpression(node) && ts.isCallExpression(copy) ? node.properties : [];
  if (only?.name && ts.isIdentifier(only.name) && only.name.text === 'length' && others.length === 0) {
    if (ts.isPropertyAssignment(only)) return { kind: 'length', operand: only.initializer, literal: node };
    if (ts.isShorthandPropertyAssignment(only)) return { kind: 'length', operand: only.name, literal: node };
  }
  const view = viewAt(context, node);
  return view
    ? { kind: 'spread view', operand: view.receiver, method: view.name }
    : { kind: 'spread', operand: receiver };
}

/** The root of a chain of Iterator Helpers, if the expression looks like a built-in's iterator. */
export function iteratorRootOf(context: FileContext, expression: ts.Expression): NativeSource | undefined {
  const { ts } = context;
  const call = unwrap(ts, expression);
  if (!ts.isCallExpression(call)) return undefined;
  const callee = unwrap(ts, call.expression);
  if (globalNameOf(context, callee) === 'Iterator.from') {
    const operand = soleArgument(context, call);
    return operand && !ts.isOptionalChain(call) ? { kind: 'Iterator.from', operand } : undefined;
  }
  const view = viewAt(context, call);
  if (view?.name === 'values') return { kind: 'values', operand: view.receiver, call };
  const isIterator = ts.isElementAccessExpression(callee)
    ? globalNameOf(context, callee.argumentExpression) === 'Symbol.iterator'
    : ts.isPropertyAccessExpression(callee) &&
      (callee.name.text === 'matchAll' || (VIEWS.has(callee.name.text) && call.arguments.length === 0));
  return isIterator ? { kind: 'iterator', operand: expression } : undefined;
}

/** `receiver.values()` and its kin, where the receiver can be evaluated by itself. */
function viewAt(context: FileContext, node: ts.Node): NativeCall | undefined {
  const { ts } = context;
  const view = methodAt(context, node, VIEWS);
  const isPlain =
    view?.args.length === 0 && !ts.isOptionalChain(node) && view.receiver.kind !== ts.SyntaxKind.SuperKeyword;
  return isPlain ? view : undefined;
}
