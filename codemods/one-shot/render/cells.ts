// The memo, state and computed values in which a UI framework keeps something between renders.
import { isWritten } from '../../../src/syntax/identifiers.ts';
import { unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { bindingOf } from '../../../src/semantics/expressions.ts';
import type { Facts } from '../../../src/semantics/libraries/row.ts';
import {
  callOf,
  fieldUses,
  isAccess,
  isAssignment,
  isFunctionWithBody,
  isThis,
  keyOf,
  returnedBy,
} from '../../../src/syntax/nodes.ts';
import type { Resolver } from '../resolve/resolver.ts';

export interface Cell {
  readonly call: ts.CallExpression;
  readonly facts: Facts;
}

export function cellMadeBy(resolver: Resolver, expression: ts.Expression): Cell | undefined {
  const call = unwrap(ts, expression);
  if (!ts.isCallExpression(call)) return undefined;
  const facts = resolver.factsOf(call);
  return facts.keeps && { call, facts };
}

/** The cell whose content an expression gives: `rows`, `rows.value`, `this.rows()`. */
export function cellReadBy(resolver: Resolver, node: ts.Expression): Cell | undefined {
  const own = cellMadeBy(resolver, node);
  if (own) return own.facts.keeps === 'itself' ? own : undefined;
  const isStep = ts.isCallExpression(node) || (isAccess(node) && !isThis(node.expression));
  const holder = isStep ? unwrap(ts, node.expression) : node;
  const value = initialiserOf(resolver, holder);
  const cell = value && cellMadeBy(resolver, value);
  return cell && contentAt(cell, holder) === node && isHolder(cell, holder) ? cell : undefined;
}

function initialiserOf(resolver: Resolver, holder: ts.Expression): ts.Expression | undefined {
  const shape = isAccess(holder) && isThis(holder.expression) && resolver.shapeOf(holder.expression);
  const found = shape ? resolver.memberOf(shape, keyOf(holder) ?? '') : bindingOf(holder)?.declaration;
  const declaration = found && ts.isBindingElement(found) ? found.parent.parent : found;
  return (declaration as { initializer?: ts.Expression } | undefined)?.initializer;
}

function isHolder(cell: Cell, node: ts.Expression): boolean {
  const name = nameOfCell(cell);
  return name !== undefined && (isAccess(node) || bindingOf(node) === bindingOf(name));
}

function isPair({ facts }: Cell): boolean {
  return facts.keeps === 'pair' || facts.keeps === 'pair-call';
}

/** The name under which a cell is declared; of a pair, the one at `index`. */
export function nameOfCell(cell: Cell, index = 0): ts.MemberName | undefined {
  const { parent } = wrapped(ts, cell.call);
  if (!ts.isVariableDeclaration(parent) && !ts.isPropertyDeclaration(parent)) return undefined;
  const element = ts.isArrayBindingPattern(parent.name) ? parent.name.elements[index] : undefined;
  const name = isPair(cell) ? element && ts.isBindingElement(element) && element.name : parent.name;
  return name && ts.isMemberName(name) ? name : undefined;
}

/** Every expression that names what `name` declares, be it a variable or a field. */
function mentionsOfName(name: ts.MemberName): ts.Expression[] {
  if (ts.isPropertyDeclaration(name.parent)) return fieldUses(name.parent.parent, name.text);
  return (bindingOf(name)?.references ?? []).flatMap(({ node, inType }) => (inType ? [] : [node]));
}

/** Where a mention of the cell goes on to its content. */
function contentAt({ facts: { keeps } }: Cell, mention: ts.Expression): ts.Expression | undefined {
  if (keeps === 'itself' || keeps === 'pair') return mention;
  if (keeps === 'call' || keeps === 'pair-call') return callOf(mention);
  const { parent } = wrapped(ts, mention);
  return isAccess(parent) && keyOf(parent) === keeps ? parent : undefined;
}

function contentPlaces(cell: Cell): ts.Expression[] {
  const name = nameOfCell(cell);
  return (name ? mentionsOfName(name) : []).flatMap((mention) => contentAt(cell, mention) ?? []);
}

export function readsOf(cell: Cell): ts.Expression[] {
  return contentPlaces(cell).filter((place) => !isWritten(ts, place));
}

function valuesGivenBy(argument: ts.Expression | undefined): ts.Expression[] {
  const value = argument && unwrap(ts, argument);
  if (!value) return [];
  return isFunctionWithBody(value) && !value.asteriskToken ? returnedBy(value) : [value];
}

/** What a cell starts with. */
export function contentsOf({ call }: Cell): ts.Expression[] {
  return valuesGivenBy(call.arguments[0]);
}

/** What it is given later: by assignment, by the setter of a pair, or by `set` and `update`. */
export function laterContentsOf(cell: Cell): ts.Expression[] {
  const assigned = contentPlaces(cell).flatMap((place) => {
    const { parent } = wrapped(ts, place);
    return isAssignment(parent) && isWritten(ts, place) ? [parent.right] : [];
  });
  const name = nameOfCell(cell, 1);
  const setters = (name ? mentionsOfName(name) : []).flatMap((mention) => {
    if (isPair(cell)) return [mention];
    const { parent } = mention;
    const isSetter = isAccess(parent) && (keyOf(parent) === 'set' || keyOf(parent) === 'update');
    return cell.facts.keeps === 'call' && isSetter ? [parent] : [];
  });
  return [...assigned, ...setters.flatMap((setter) => valuesGivenBy(callOf(setter)?.arguments[0]))];
}
