// Where a value goes within its file. The search runs forward, and takes no account of the order of statements.
import {
  elementKey,
  isAccess,
  isAssignment,
  isBinary,
  keyOf,
  methodCall,
  type MethodCall,
} from '../syntax/nodes.ts';
import { unwrap, wrapped } from '../syntax/tree.ts';
import { ts } from '../syntax/typescript.js';
import { bindingOf, isFallback } from './expressions.ts';

/** An expression, or the name or pattern that receives one. */
export type Value = ts.Expression | ts.BindingName;

/**
 * The places that do something with a value, other than await it, choose it or store it in a variable. Each is the
 * expression that its parent uses, or a pattern that takes the value apart.
 */
export function usesOf(value: Value): Value[] {
  const uses: Value[] = [];
  const holders = new Set([value]);
  for (const holder of holders) {
    const node = ts.isExpression(holder) ? wrapped(ts, holder) : holder;
    const next = nextHolders(node);
    if (next) for (const each of next) holders.add(each);
    else uses.push(node);
  }
  return uses;
}

/** The uses of a member of a value, whether it is read with a dot or by a pattern. */
export function usesOfMember(value: Value, isWanted: (key: string) => boolean): Value[] {
  return usesOf(value).flatMap((use) => membersReadBy(use, isWanted).flatMap(usesOf));
}

/** What receives the wanted members at one use. */
export function membersReadBy(use: Value, isWanted: (key: string) => boolean): Value[] {
  if (ts.isObjectBindingPattern(use))
    return use.elements.filter((element) => isWanted(elementKey(element) ?? '')).map(({ name }) => name);
  if (ts.isObjectLiteralExpression(use)) {
    const wanted = use.properties.filter((property) => isWanted(keyOf(property) ?? ''));
    return wanted.flatMap(
      (each) => readsOf(ts.isPropertyAssignment(each) ? each.initializer : each.name!) ?? [],
    );
  }
  const { parent } = use;
  return isAccess(parent) && parent.expression === use && isWanted(keyOf(parent) ?? '') ? [parent] : [];
}

/** The only value of a variable, if it is written above this use. Such steps always end, also on `var a = a.b`. */
export function earlierValueOf(use: ts.Node): ts.Expression | undefined {
  const value = bindingOf(use)?.value;
  return value && value.end <= use.pos ? value : undefined;
}

/** The call of a method on a use, with the method's name. */
export function methodCalledOn(use: ts.Node): MethodCall | undefined {
  const { parent: access } = use;
  if (!ts.isPropertyAccessExpression(access) || access.expression !== use) return undefined;
  const method = methodCall(access.parent);
  return method?.call.expression === access ? method : undefined;
}

function nextHolders(node: Value): Value[] | undefined {
  const { parent } = node;
  if (bindingOf(node)?.declarations.includes(node as ts.Identifier)) return readsOf(node) ?? [];
  if (!ts.isExpression(node) || ts.isObjectLiteralExpression(node)) return undefined;
  if (ts.isAwaitExpression(parent) || isFallback(parent)) return [parent];
  if (ts.isConditionalExpression(parent) && parent.condition !== node) return [parent];
  if (ts.isVariableDeclaration(parent))
    return ts.isIdentifier(parent.name) ? readsOf(parent.name) : [parent.name];
  if (isAssignment(parent) && parent.right === node) {
    const receivers = ts.isObjectLiteralExpression(parent.left) ? [parent.left] : readsOf(parent.left);
    const isStatement = ts.isExpressionStatement(wrapped(ts, parent).parent);
    return receivers && (isStatement ? receivers : [...receivers, parent]);
  }
  const method = methodCalledOn(node);
  const callback = method?.name === 'then' ? method.args[0] : undefined;
  const parameter = callback && ts.isFunctionLike(callback) ? callback.parameters[0] : undefined;
  return parameter && [parameter.name];
}

/** `undefined` for what is no variable, and for one that may hold more than the value because it is added to. */
function readsOf(name: ts.Node): ts.Identifier[] | undefined {
  const binding = bindingOf(name);
  const isAddedTo = binding?.writes.some(({ node: { parent } }) =>
    isAssignment(parent) ? isConcatenation(unwrap(ts, parent.right)) : isConcatenation(parent),
  );
  return isAddedTo ? undefined : binding?.reads;
}

/** `a + b`, `a += b`, a template with a hole, or a call of `concat`. */
export function isConcatenation(node: ts.Node): boolean {
  return isBinary(node, '+', '+=') || ts.isTemplateExpression(node) || methodCall(node)?.name === 'concat';
}
