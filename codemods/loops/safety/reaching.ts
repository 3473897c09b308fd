// Follows values backwards through one file. It may find too much, as it knows a member by its name alone, and takes
// a container for what it holds.
import { addToGroup } from '../../../src/runtime/shared.ts';
import { nodesIn } from '../../../src/semantics/file-facts.ts';
import type { Call } from '../../../src/syntax/nodes.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { isWrapper, ownerOf, parametersOf, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';

/** The functions and classes of the file that may be the value of one of `places`. */
export function functionsReaching(context: RuleContext, places: readonly ts.Node[]): Set<ts.Node> {
  // The set grows while it is read.
  const reached = new Set<ts.Node | string | undefined>(places);
  const functions = new Set<ts.Node>();
  for (const value of reached) {
    if (value === undefined) continue;
    if (typeof value !== 'string' && (ts.isFunctionLike(value) || ts.isClassLike(value)))
      functions.add(value);
    else for (const source of sourcesOf(context, value)) reached.add(source);
  }
  return functions;
}

/** The name of a variable, or the last name of `a.b`. */
export function nameOf(expression: ts.Expression): string | undefined {
  const node = unwrap(ts, expression);
  return ts.isPropertyAccessExpression(node) ? node.name.text : ts.isIdentifier(node) ? node.text : undefined;
}

/** Operators whose value is one of their operands. */
const PASSES_ON = /^(?:(?:\?\?|\|\||&&)=?|[=,])$/;

/** Where a value may have come from. A string stands for every member of that name. */
function sourcesOf(context: RuleContext, node: ts.Node | string): readonly (ts.Node | string | undefined)[] {
  const { members, calls, results } = indexOf(context.file);
  if (typeof node === 'string') return members.get(node) ?? [];
  if (isWrapper(ts, node) || ts.isSpreadElement(node) || ts.isAwaitExpression(node)) return [node.expression];
  if (ts.isElementAccessExpression(node)) return [node.expression];
  if (ts.isPropertyAccessExpression(node)) return [node.name.text];
  if (ts.isObjectLiteralExpression(node)) return node.properties;
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  if (ts.isShorthandPropertyAssignment(node)) return [node.name];
  if (ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node)) return [node.initializer];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isBinaryExpression(node))
    return PASSES_ON.test(node.operatorToken.getText()) ? [node.left, node.right] : [];
  if (ts.isCallExpression(node)) return results.get(nameOf(node.expression) ?? '') ?? [];
  if (ts.isBindingElement(node)) {
    const key = node.propertyName ?? node.name;
    return [node.initializer, ts.isObjectBindingPattern(node.parent) ? key.getText() : node.parent.parent];
  }
  if (ts.isVariableDeclaration(node)) {
    const holder = node.parent.parent;
    return [ts.isForOfStatement(holder) ? holder.expression : node.initializer];
  }
  if (ts.isParameter(node)) return [node.initializer, ...argumentsFor(node, calls)];
  if (!ts.isIdentifier(node)) return [];
  const binding = context.scopes.resolve(node);
  if (!binding) return [];
  // Through the first declaration, so that a variable with many uses is looked into once.
  if (node !== binding.identifier) return [binding.identifier];
  return [
    ...binding.declarations.map(({ parent }) => parent),
    ...binding.references.flatMap(({ node }) => storedIn(node)),
  ];
}

/** What `target = …` or `target.push(…)` puts there. */
function storedIn(target: ts.Expression): readonly ts.Node[] {
  const outer = wrapped(ts, target);
  const { parent } = outer;
  if (ts.isBinaryExpression(parent))
    return parent.left === outer && PASSES_ON.test(parent.operatorToken.getText()) ? [parent.right] : [];
  const isPush = ts.isPropertyAccessExpression(parent) && parent.name.text === 'push';
  return isPush && ts.isCallExpression(parent.parent) ? parent.parent.arguments : [];
}

function argumentsFor(parameter: ts.ParameterDeclaration, calls: ReadonlyMap<string, Call[]>): ts.Node[] {
  const owner = parameter.parent;
  const { parent } = owner;
  // A callback, as that of `list.map`, is given what the receiver holds.
  if (ts.isCallExpression(parent) && ts.isPropertyAccessExpression(parent.expression))
    return [parent.expression.expression];
  const position = parametersOf(owner).indexOf(parameter);
  const direct = ts.isExpression(owner) ? wrapped(ts, owner).parent : owner;
  const callers = ts.isCallExpression(direct) ? [direct] : (calls.get(calledAs(owner) ?? '') ?? []);
  return callers.flatMap(({ expression, arguments: args = [] }) => {
    const isLoose = parameter.dotDotDotToken || args.some(ts.isSpreadElement) || isIndirect(expression);
    return isLoose ? [...args] : args.slice(position, position + 1);
  });
}

/** `f.call`, `f.apply` or `f.bind`. */
export function isIndirect(callee: ts.Expression): callee is ts.PropertyAccessExpression {
  return ts.isPropertyAccessExpression(callee) && ['call', 'apply', 'bind'].includes(callee.name.text);
}

/** The name by which calls reach a function. */
function calledAs(owner: ts.Node): string | undefined {
  if (ts.isConstructorDeclaration(owner)) return calledAs(owner.parent);
  const holder = ts.isExpression(owner) ? wrapped(ts, owner).parent : owner;
  if (ts.isBinaryExpression(holder)) return nameOf(holder.left);
  return ((holder as ts.NamedDeclaration).name ?? (owner as ts.NamedDeclaration).name)?.getText();
}

/** By name: what members are given, where functions are called, and what they return. */
const indexOf = perObject((file: ts.SourceFile) => {
  const members = new Map<string, ts.Node[]>();
  const calls = new Map<string, Call[]>();
  const results = new Map<string, ts.Node[]>();
  function add<T>(index: Map<string, T[]>, name: string | undefined, value: T): void {
    if (name !== undefined) addToGroup(index, name, value);
  }
  for (const node of nodesIn(file)) {
    // Reading an accessor runs it, and gives no function away.
    if (ts.isAccessor(node)) continue;
    if (
      ts.isClassElement(node) ||
      ts.isObjectLiteralElement(node) ||
      ts.isParameterPropertyDeclaration(node, node.parent)
    )
      add(members, node.name?.getText(), node);
    else if (ts.isPropertyAccessExpression(node))
      for (const value of storedIn(node)) add(members, node.name.text, value);
    else if (ts.isCallOrNewExpression(node))
      add(calls, nameOf(isIndirect(node.expression) ? node.expression.expression : node.expression), node);
    else if (ts.isReturnStatement(node) && node.expression)
      add(results, calledAs(ownerOf(ts, node)), node.expression);
    else if (ts.isArrowFunction(node) && !ts.isBlock(node.body)) add(results, calledAs(node), node.body);
  }
  return { members, calls, results };
});
