// Turns `items.forEach(async (item) => …)` into a loop that waits.
import { bindingOf } from '../../../src/semantics/expressions.ts';
import type { TextEdit } from '../../../src/syntax/edits.ts';
import { freeName } from '../../../src/semantics/file-facts.ts';
import { namesIn, singular } from '../../../src/syntax/names.ts';
import {
  boundNames,
  findNode,
  findSuspension,
  keywordOf,
  ownerOf,
  parametersOf,
  unwrap,
} from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { insertAt, suggest } from '../../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../../engine/rule.ts';
import {
  ancestorBelow,
  type FunctionWithBody,
  isAsync,
  isLoop,
  isThis,
  keyOf,
  walkOwn,
} from '../../../src/syntax/nodes.ts';
import { replace } from './remedy.ts';

/** What `forEach` passes second: an index, a key, or nothing that a loop could give. */
export type Receiver = 'array' | 'map' | 'iterable' | 'object' | 'unknown';

/** `collection.forEach(argument)`, or a library's `forEach(collection, argument)`. */
export interface ForEachCall {
  readonly call: ts.CallExpression;
  readonly collection: ts.Expression;
  readonly argument: ts.Expression;
  /** Whether the call is a library's function, which may go in an order of its own. */
  readonly library?: { readonly inOrder: boolean };
}

/** How a loop gets the values, and the keys with them, from the text of the collection. */
const VIEWS = {
  array: (source: string, keyed: boolean, dot: string) => (keyed ? `${source}${dot}entries()` : source),
  map: (source: string, keyed: boolean, dot: string) => (keyed ? source : `${source}${dot}values()`),
  iterable: (source: string) => source,
  object: (source: string, keyed: boolean) => `Object.${keyed ? 'entries' : 'values'}(${source})`,
};

export function loopInstead(
  context: RuleContext,
  visit: ForEachCall,
  callback: FunctionWithBody,
  receiver: Receiver,
): FixOrRefusal {
  const { call, collection, argument, library } = visit;
  const statement = call.parent;
  const obstacle = context.environment.forOfObstacle(false);
  if (!canAwait(context, call)) return 'the code around the call is not async';
  if (receiver === 'unknown') return 'the receiver is not known to be iterable';
  if (library && !library.inOrder) return 'the function does not visit the elements as a loop would';
  if (obstacle) return obstacle;
  const whole = ts.isAwaitExpression(statement) ? statement.parent : statement;
  if (!ts.isExpressionStatement(whole)) return 'the call is part of an expression';
  const parameters = parametersOf(callback);
  const isPlain = parameters.every((each) => !each.dotDotDotToken && !each.initializer);
  const takesMore =
    call.arguments.length > (library ? 2 : 1) || parameters.length > (receiver === 'iterable' ? 1 : 2);
  if (takesMore || !isPlain) return 'the callback takes more than a loop can give';
  const isInline = unwrap(ts, argument) === callback;
  const plural = keyOf(collection) ?? collection.getText().replace(/\W.*/s, '');
  const element = freeName(context.file, singular(plural) ?? 'item');
  const fresh = [element, freeName(context.file, receiver === 'array' ? 'index' : 'key')];
  const names = isInline
    ? parameters.map(({ name }) => name.getText())
    : fresh.slice(0, Math.max(parameters.length, 1));
  const [value = element, key] = names;
  const bound = isInline ? parameters.flatMap(({ name }) => boundNames(ts, name)) : [];
  // A for…of variable is in scope in the head, where it would hide a name.
  if (bound.some(({ text }) => namesIn(ts, collection).has(text))) {
    return 'the name of the element is also used to reach the collection';
  }
  const isWritten = bound.some((name) => bindingOf(name)?.writes.length);
  // A for…of variable takes no annotation, so it gets the element's own type.
  const isWider = ({ type }: ts.ParameterDeclaration): boolean =>
    type !== undefined && (isWritten || ts.isUnionTypeNode(type) || type.kind === ts.SyntaxKind.AnyKeyword);
  if (isInline && parameters.some(isWider)) return 'the body may rely on a wider type than the element has';
  const isOptional = ts.isOptionalChain(library ? collection : call.expression);
  const source =
    library && !ts.isLeftHandSideExpression(collection) ? `(${collection.getText()})` : collection.getText();
  const iterable = VIEWS[receiver](source, !!key, isOptional ? '?.' : '.') + (isOptional ? ' ?? []' : '');
  const head = `for (${isWritten ? 'let' : 'const'} ${key ? `[${key}, ${value}]` : value} of ${iterable}) `;
  const { semicolon } = context.style;
  if (!isInline) {
    const passed = names.slice(0, parameters.length).join(', ');
    return suggest(replace(whole, `${head}await ${argument.getText()}(${passed})${semicolon}`));
  }

  const { body } = callback;
  const before = { start: whole.getStart(), end: body.getStart() };
  const after = { start: body.end, end: whole.end };
  const dropped =
    context.file.text.slice(Math.min(collection.end, argument.pos), before.end) +
    context.file.text.slice(after.start, after.end);
  if (/\/[/*]/.test(dropped)) return 'a comment would be lost';
  if (!ts.isArrowFunction(callback) && needsOwnFunction(callback)) {
    return 'the callback uses its own this, arguments or name';
  }
  if (!ts.isBlock(body)) {
    const [open, close] = awaiting(body);
    return suggest({ ...before, text: head + open }, { ...after, text: close + semicolon });
  }
  const edits = bodyEdits(context, body);
  return edits
    ? suggest({ ...before, text: head }, ...edits, { ...after, text: '' })
    : 'the callback declares a var, or returns from an inner loop';
}

function canAwait({ file, environment }: RuleContext, node: ts.Node): boolean {
  const owner = ownerOf(ts, node);
  if (owner !== file) return isAsync(owner);
  // TypeScript allows a top-level `await` only under some settings.
  return (
    !ts.findAncestor(node, ts.isModuleBlock) &&
    environment.moduleSystem(file) === 'esm' &&
    (findSuspension(ts, file) !== undefined || /\.(m?js|mts)$/.test(file.fileName))
  );
}

function needsOwnFunction({ name, body }: FunctionWithBody): boolean {
  const isOwn = (node: ts.Node): boolean =>
    isThis(node) || (ts.isIdentifier(node) && node.text === 'arguments');
  return !!(name && bindingOf(name)?.references.length) || !!findNode(body, isOwn);
}

function awaiting(value: ts.Expression): [open: string, close: string] {
  if (ts.isAwaitExpression(value)) return ['', ''];
  return ts.isLeftHandSideExpression(value) ? ['await ', ''] : ['await (', ')'];
}

/** `return` becomes `continue`, once its value has been waited for. */
function bodyEdits({ style }: RuleContext, body: ts.Block): TextEdit[] | undefined {
  const edits: TextEdit[] = [];
  let possible = true;
  walkOwn(body, (node) => {
    if (ts.isVariableDeclarationList(node) && keywordOf(ts, node) === 'var') possible = false;
    if (!ts.isReturnStatement(node)) return;
    if (ancestorBelow(body, node, isLoop)) possible = false;
    const { expression } = node;
    if (!expression) return void edits.push(replace(node.getFirstToken()!, 'continue'));
    const [open, close] = awaiting(expression);
    const isLast = node === body.statements.at(-1);
    edits.push({ start: node.getStart(), end: expression.getStart(), text: isLast ? open : `{ ${open}` });
    if (!isLast)
      edits.push({ start: expression.end, end: node.end, text: `${close}; continue${style.semicolon} }` });
    else if (close) edits.push(insertAt(expression.end, close));
  });
  return possible ? edits : undefined;
}
