// Where the code keeps an object, such as a `{ done, value }` or a page: in one variable, or taken apart into several.
import { countWhile } from '../../../src/syntax/bisect.ts';
import type { Binding } from '../../../src/semantics/binding.ts';
import type { Scopes } from '../../../src/semantics/scopes.ts';
import { ownerOf, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { isAssignment, isFunctionWithBody, methodCall } from '../../../src/syntax/nodes.ts';

/** The key of a use of the object itself. */
export const WHOLE = '';

export interface ResultVariables {
  /** The function or file that has every use. */
  readonly owner: ts.Node;
  /** The variables, each with the member that it holds. */
  readonly variables: ReadonlyMap<Binding, string>;
  /** Each expression that reads a member, with the member's name. */
  readonly reads: ReadonlyMap<ts.Node, string>;
  /** The declarations and assignments that give the variables a value, in source order. */
  readonly fills: readonly ts.Node[];
}

/** The declaration or assignment that stores `value`, or one member of it. */
export function fillOf(value: ts.Expression): { fill: ts.Node; target: ts.Node; key: string } | undefined {
  const node = wrapped(ts, value);
  const { parent } = node;
  if (ts.isAwaitExpression(parent)) return fillOf(parent);
  if (ts.isVariableDeclaration(parent)) return { fill: parent, target: parent.name, key: WHOLE };
  if (isAssignment(parent) && parent.right === node) return { fill: parent, target: parent.left, key: WHOLE };
  const member = ts.isPropertyAccessExpression(parent) ? fillOf(parent) : undefined;
  return member?.key === WHOLE && ts.isIdentifier(member.target)
    ? { ...member, key: (parent as ts.PropertyAccessExpression).name.text }
    : undefined;
}

/** What a fill stores, without its `await`. */
export function storedBy(fill: ts.Node): ts.Expression | undefined {
  const written = ts.isBinaryExpression(fill) ? fill.right : (fill as ts.VariableDeclaration).initializer;
  const value = written && unwrap(ts, written);
  return value && ts.isAwaitExpression(value) ? unwrap(ts, value.expression) : value;
}

/** The methods that give a `{ done, value }`. */
export const RESULT_METHODS = ['next', 'read'];

export function storesResult(fill: ts.Node): boolean {
  const value = storedBy(fill);
  return !!value && RESULT_METHODS.includes(methodCall(value)?.name ?? '');
}

/** `target` is a name or a pattern. `undefined` if other functions or files share a variable. */
export function resultVariablesOf(scopes: Scopes, target: ts.Node, key = WHOLE): ResultVariables | undefined {
  const owner = ownerOf(ts, target);
  const variables = new Map<Binding, string>();
  const reads = new Map<ts.Node, string>();
  const fills = new Set<ts.Node>();
  for (const [name, member] of namesIn(target, key)) {
    const binding = scopes.resolve(name);
    if (!binding || binding.owner !== owner || binding.isExported) return undefined;
    variables.set(binding, member);
    for (const declared of binding.declarations) {
      const fill = fillAround(declared);
      if (ts.isParameter(fill) || storedBy(fill)) fills.add(fill);
    }
    for (const { node, writes, inType } of binding.references) {
      if (writes && ownerOf(ts, node) !== owner) return undefined;
      const { parent } = wrapped(ts, node);
      if (writes) fills.add(fillAround(node));
      else if (member === WHOLE && ts.isPropertyAccessExpression(parent)) reads.set(parent, parent.name.text);
      else if (!inType) reads.set(node, member);
    }
  }
  return { owner, variables, reads, fills: [...fills].sort((a, b) => a.pos - b.pos) };
}

export function readsOf({ reads }: ResultVariables, key: string): ts.Expression[] {
  return [...reads.keys()].filter((node) => reads.get(node) === key) as ts.Expression[];
}

/** The owner's statements from the first use to the last. A file may hold thousands of others. */
export function codeUsing({ owner, reads, fills }: ResultVariables): readonly ts.Node[] {
  const body = isFunctionWithBody(owner) ? owner.body : owner;
  const { statements } = body as Partial<ts.Block>;
  if (!statements) return [body];
  const places = [...fills, ...reads.keys()].map(({ end }) =>
    countWhile(statements, (each) => each.end < end),
  );
  return statements.slice(Math.min(...places), Math.max(...places) + 1);
}

/** The variables of a name or a pattern, each with the innermost key that leads to it. */
function namesIn(target: ts.Node, key: string): [ts.Identifier, string][] {
  if (ts.isIdentifier(target)) return [[target, key]];
  if (ts.isObjectBindingPattern(target) || ts.isArrayBindingPattern(target)) {
    const elements = (target.elements as readonly ts.Node[]).filter(ts.isBindingElement);
    return elements.flatMap(({ name, propertyName, dotDotDotToken, initializer }) => {
      const isWhole = dotDotDotToken || initializer || ts.isArrayBindingPattern(target);
      return namesIn(name, isWhole ? WHOLE : (propertyName ?? name).getText());
    });
  }
  if (!ts.isObjectLiteralExpression(target)) return [];
  return target.properties.flatMap((property) => {
    if (ts.isShorthandPropertyAssignment(property)) return namesIn(property.name, property.name.text);
    return ts.isPropertyAssignment(property) ? namesIn(property.initializer, property.name.getText()) : [];
  });
}

function fillAround(name: ts.Identifier): ts.Node {
  const stores = (node: ts.Node): boolean =>
    ts.isVariableDeclaration(node) ||
    ts.isParameter(node) ||
    ts.isBinaryExpression(node) ||
    ts.isStatement(node);
  return ts.findAncestor(name, stores) ?? name;
}
