// What the innermost statements of a loop do with an element, as the terminal of a chain.
import { isAlike } from '../../../src/semantics/expressions.ts';
import { isBinary } from '../../../src/syntax/nodes.ts';
import { isAnonymousFunction, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { isPath } from '../match/cursor.ts';
import { expressionOf } from '../match/statements.ts';
import { type Grouping, groupingIn } from './grouping.ts';

/** The value that the variable must have before the loop. */
export type Start = '[]' | 'Set' | 'Map' | '0' | 'true' | 'false' | 'undefined';

/** The loop builds its result in a variable. */
export interface Gathering {
  readonly kind: 'gathers';
  readonly terminal:
    | 'toArray'
    | 'toSet'
    | 'toMap'
    | 'groupBy'
    | 'countBy'
    | 'reduceBy'
    | 'partition'
    | 'sum'
    | 'count'
    | 'some'
    | 'every'
    | 'find';
  readonly variable: ts.Expression;
  /** The second list of a partition. */
  readonly other?: ts.Expression | undefined;
  readonly start: Start;
  /** The code in which the loop may name the variable, but for `key` and `value`. */
  readonly statements: readonly ts.Statement[];
  readonly key?: ts.Expression;
  readonly value?: ts.Expression;
  /** `push(...value)`. */
  readonly spreads?: boolean;
  readonly assumptions?: readonly string[];
}

/** The loop leaves its function at the first element that gets this far. */
export interface Returning {
  readonly kind: 'returns';
  readonly value: ts.Expression | undefined;
}

export type Ending = Gathering | Returning;

export function endingOf(context: RuleContext, statements: readonly ts.Statement[]): Ending | undefined {
  const [first, second] = statements;
  const common = { kind: 'gathers', statements } as const;
  const grouping = groupingIn(context, statements);
  if (grouping) {
    const found = byKey(grouping);
    return found && { ...common, ...found };
  }
  if (statements.length === 1 && ts.isReturnStatement(first!))
    return { kind: 'returns', value: first.expression };
  const effect = expressionOf(first);
  if (!effect) return undefined;
  const stops = statements.length === 2 && ts.isBreakStatement(second!) && !second.label;
  const found = stops ? finding(effect) : statements.length === 1 && (storing(effect) ?? adding(effect));
  return found ? { ...common, ...found } : undefined;
}

type FoundEnding = Omit<Gathering, 'kind' | 'statements'> | undefined;

function byKey({ kind, map: variable, other, key, value, repeatsKey }: Grouping): FoundEnding {
  const isSteady = !repeatsKey || ts.isIdentifier(key);
  if (!isSteady && !isPath(key)) return undefined;
  const assumptions = isSteady ? [] : [`\`${key.getText()}\` is the same at each read`];
  const common = { variable, key, start: 'Map', assumptions } as const;
  if (kind === 'groups') return { ...common, terminal: 'groupBy', value };
  if (kind === 'partitions') return { ...common, terminal: 'partition', start: '[]', other, value };
  if (isOne(value)) return { ...common, terminal: 'countBy' };
  if (kind === 'totals unless NaN') assumptions.push('no total becomes NaN');
  return { ...common, terminal: 'reduceBy', value };
}

/** `list.push(x)`, `set.add(x)` or `map.set(k, v)`. */
function storing(call: ts.Expression): FoundEnding {
  if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return undefined;
  const { expression: variable, name } = call.expression;
  const [first, second] = call.arguments;
  const shape = `${name.text}(${call.arguments.map((each) => (ts.isSpreadElement(each) ? '...x' : 'x')).join()})`;
  switch (shape) {
    case 'push(x)':
      return { terminal: 'toArray', variable, start: '[]', value: first };
    case 'push(...x)':
      return {
        terminal: 'toArray',
        variable,
        start: '[]',
        value: (first as ts.SpreadElement).expression,
        spreads: true,
      };
    case 'add(x)':
      return { terminal: 'toSet', variable, start: 'Set', value: first };
    case 'set(x,x)':
      return { terminal: 'toMap', variable, start: 'Map', key: first, value: second };
    default:
      return undefined;
  }
}

/** `n++`, `total += x` or `total = total + x`. */
function adding(effect: ts.Expression): FoundEnding {
  if (ts.isPrefixUnaryExpression(effect) || ts.isPostfixUnaryExpression(effect)) {
    const counts = effect.operator === ts.SyntaxKind.PlusPlusToken;
    return counts ? { terminal: 'count', variable: effect.operand, start: '0' } : undefined;
  }
  if (!ts.isBinaryExpression(effect)) return undefined;
  const { left: variable, operatorToken, right } = effect;
  const isSpelledOut =
    operatorToken.kind === ts.SyntaxKind.EqualsToken && isBinary(right, '+') && isAlike(right.left, variable);
  if (!isSpelledOut && operatorToken.kind !== ts.SyntaxKind.PlusEqualsToken) return undefined;
  const value = isSpelledOut ? right.right : right;
  return isOne(value)
    ? { terminal: 'count', variable, start: '0' }
    : { terminal: 'sum', variable, start: '0', value };
}

function isOne(value: ts.Expression): boolean {
  return ts.isNumericLiteral(value) && value.text === '1';
}

/** The assignment before a `break`. */
function finding(effect: ts.Expression): FoundEnding {
  if (!ts.isBinaryExpression(effect) || effect.operatorToken.kind !== ts.SyntaxKind.EqualsToken)
    return undefined;
  const { left: variable, right: value } = effect;
  if (isAnonymousFunction(ts, value)) return undefined;
  const answer = booleanOf(value);
  if (answer === undefined) return { terminal: 'find', variable, start: 'undefined', value };
  return answer
    ? { terminal: 'some', variable, start: 'false' }
    : { terminal: 'every', variable, start: 'true' };
}

export function booleanOf(value: ts.Expression | undefined): boolean | undefined {
  if (value?.kind === ts.SyntaxKind.TrueKeyword) return true;
  return value?.kind === ts.SyntaxKind.FalseKeyword ? false : undefined;
}

export function isUndefined({ scopes }: RuleContext, value: ts.Expression | undefined): boolean {
  const node = value && unwrap(ts, value);
  return !node || (ts.isIdentifier(node) && node.text === 'undefined' && !scopes.resolve(node));
}
