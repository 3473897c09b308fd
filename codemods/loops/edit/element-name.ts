import { FreshNames, namesIn, singular } from '../../../src/syntax/names.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';

const givenNames = perObject((_: RuleContext) => new Map<ts.Node, string>());

/**
 * A name for the element of a loop that had none. It avoids the names that the enclosing loops are about to get,
 * so nested loops end with the same names in whichever order they are rewritten.
 */
export function elementName(
  context: RuleContext,
  loop: ts.Node,
  cursor: ts.Expression,
  isUsed = true,
  ownHint?: string,
): string {
  const given = givenNames(context);
  const taken = namesIn(ts, loop);
  for (let outer = loop.parent; outer; outer = outer.parent) taken.add(given.get(outer) ?? '');
  const isTaken = (name: string): boolean => taken.has(name) || !!context.scopes.lookup(name, loop);
  const hint = ownHint ?? hintFrom(cursor) ?? hintFrom(context.scopes.constantValue(cursor)) ?? 'item';
  const name = new FreshNames(isTaken).fresh(isUsed ? hint : `_${hint}`);
  given.set(loop, name);
  return name;
}

/** `row` for `rows`, `this._rows.iterator()`, `getRows()`, `rowCursor` and `rowList`. */
function hintFrom(source: ts.Expression | undefined): string | undefined {
  const node = source && unwrap(ts, source);
  if (!node) return undefined;
  if (ts.isIdentifier(node)) return hintFromName(node.text);
  if (ts.isCallExpression(node) || ts.isAwaitExpression(node) || ts.isElementAccessExpression(node))
    return hintFrom(node.expression);
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  const isGeneric = /^(?:(?:get|list)?[iI]terator|iter|cursor|values|elements|find)$/.test(node.name.text);
  return isGeneric ? hintFrom(node.expression) : hintFromName(node.name.text);
}

function hintFromName(written: string): string | undefined {
  const name = written
    .replace(/^[_#$]+|^(?:get|list|find|fetch|read|search|all)(?=[A-Z])/, '')
    .replace(/(?<=s)(?:To|By|Of|For|In)[A-Z].*/, '');
  const stem = /^(.+?)(?:It|Iter|Iterator|Cursor|List|Coll|Collection|Set|Queue)$/.exec(name)?.[1];
  const one = singular((stem ?? name).replace(/([vV]ert|[iI]nd)ices$/, '$1exes')) ?? stem;
  if (
    !one ||
    !/^[A-Za-z][a-z]\w+$/.test(one) ||
    /^(?:get|create|make|open|new|to|the|sorted|ordered|linked|hash|array|tree|other)$/i.test(one)
  )
    return undefined;
  const hint = one[0]!.toLowerCase() + one.slice(1);
  const isReserved = new FreshNames(() => false).fresh(hint) !== hint;
  return isReserved ? undefined : hint;
}
