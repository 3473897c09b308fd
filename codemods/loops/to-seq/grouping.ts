// The ways in which people sort elements by a key: into groups, into totals, or into two lists.
import { bindingOf, isAlike } from '../../../src/semantics/expressions.ts';
import { isReference } from '../../../src/syntax/identifiers.ts';
import {
  contains,
  findNode,
  isAnonymousFunction,
  isWrapper,
  unwrap,
  walk,
} from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { usesValue } from '../match/cursor.ts';

/** `$list` is a local variable; the others are expressions. Braces and `let` for `const` do not matter. */
const GROUPS = [
  'if (!$map.has($key)) $map.set($key, []); $map.get($key).push($value);',
  'if ($map.has($key)) $map.get($key).push($value); else $map.set($key, [$value]);',
  'if (!$map.has($key)) $map.set($key, [$value]); else $map.get($key).push($value);',
  'const $list = $map.get($key); if ($list) $list.push($value); else $map.set($key, [$value]);',
  ...['!$list', '$list === undefined', '$list == null'].flatMap((isMissing) => [
    `const $list = $map.get($key); if (${isMissing}) $map.set($key, [$value]); else $list.push($value);`,
    `let $list = $map.get($key); if (${isMissing}) { $list = []; $map.set($key, $list); } $list.push($value);`,
    `let $list = $map.get($key); if (${isMissing}) $map.set($key, $list = []); $list.push($value);`,
  ]),
  ...['??', '||'].flatMap((or) => [
    `const $list = $map.get($key) ${or} []; $list.push($value); $map.set($key, $list);`,
    `$map.set($key, [...($map.get($key) ${or} []), $value]);`,
  ]),
];
const totals = (or: string): string[] => [
  `$map.set($key, ($map.get($key) ${or} 0) + $value);`,
  `const $list = $map.get($key) ${or} 0; $map.set($key, $list + $value);`,
];
const PARTITIONS = [
  'if ($key) $map.push($value); else $other.push($value);',
  'if ($key) { $map.push($value); continue; } $other.push($value);',
  '($key ? $map : $other).push($value);',
];

const IDIOMS = Object.entries({
  groups: GROUPS,
  totals: totals('??'),
  'totals unless NaN': totals('||'),
  partitions: PARTITIONS,
}).flatMap(([kind, texts]) =>
  texts.map((text) => ({
    kind: kind as Grouping['kind'],
    idiom: ts.createSourceFile('idiom.js', text, ts.ScriptTarget.Latest, true).statements,
  })),
);

export interface Grouping {
  /** `|| 0` starts a total again when it has become `NaN`. */
  readonly kind: 'groups' | 'totals' | 'totals unless NaN' | 'partitions';
  /** The Map, or the first list of a partition. */
  readonly map: ts.Expression;
  readonly other: ts.Expression | undefined;
  readonly value: ts.Expression;
  readonly key: ts.Expression;
  /** Whether the loop evaluates the key several times for one element. */
  readonly repeatsKey: boolean;
}

/** Matches statements that do nothing but group, perhaps after a `const` for the key. */
export function groupingIn(context: RuleContext, statements: readonly ts.Statement[]): Grouping | undefined {
  const direct = matchIdiom(context, statements);
  if (direct) return direct;
  const [first, ...later] = statements;
  const [variable, another] =
    first && ts.isVariableStatement(first) ? first.declarationList.declarations : [];
  const isInlinable =
    variable?.initializer && !variable.type && !isAnonymousFunction(ts, variable.initializer);
  const stored = isInlinable && !another ? matchIdiom(context, later) : undefined;
  if (!stored || !ts.isIdentifier(variable!.name) || !isAlike(variable!.name, stored.key)) {
    return undefined;
  }
  return isLocalTo(variable!.name, statements) && !usesValue(stored.value, variable!.name)
    ? { ...stored, key: variable!.initializer!, repeatsKey: false }
    : undefined;
}

function matchIdiom(context: RuleContext, statements: readonly ts.Statement[]): Grouping | undefined {
  for (const { kind, idiom } of IDIOMS) {
    const holes = new Map<string, ts.Expression>();
    if (!allMatch(context, idiom, statements, holes)) continue;
    const [map, key, value, list, other] = ['$map', '$key', '$value', '$list', '$other'].map((name) =>
      holes.get(name),
    );
    if (list && !(ts.isIdentifier(list) && isLocalTo(list, statements))) continue;
    const isMachinery = (node: ts.Node): boolean =>
      ts.isIdentifier(node) &&
      isReference(ts, node) &&
      [map, list, other].some((part) => part && isAlike(node, part));
    // The chain takes the key and the element bare.
    const isCast = (node: ts.Node): boolean =>
      (ts.isAssertionExpression(node) || ts.isNonNullExpression(node)) &&
      [key!, value!].some((part) => isAlike(node, part));
    if (
      [key!, value!].some((part) => findNode(part, isMachinery)) ||
      statements.some((each) => findNode(each, isCast))
    )
      continue;
    return { kind, map: map!, other, key: key!, value: value!, repeatsKey: kind !== 'partitions' };
  }
  return undefined;
}

function isLocalTo(name: ts.Identifier, statements: readonly ts.Statement[]): boolean {
  const { kind, references } = bindingOf(name)!;
  const isInside = (node: ts.Node): boolean => statements.some((statement) => contains(statement, node));
  return (kind === 'let' || kind === 'const') && references.every(({ node }) => isInside(node));
}

function allMatch(
  context: RuleContext,
  patterns: readonly ts.Node[],
  nodes: readonly ts.Node[],
  holes: Map<string, ts.Expression>,
): boolean {
  return (
    patterns.length === nodes.length &&
    patterns.every((pattern, at) => matches(context, bare(pattern), bare(nodes[at]!), holes))
  );
}

function matches(
  context: RuleContext,
  pattern: ts.Node,
  node: ts.Node,
  holes: Map<string, ts.Expression>,
): boolean {
  if (ts.isIdentifier(pattern) && pattern.text.startsWith('$')) {
    if (!ts.isExpression(node) || ts.isSpreadElement(node)) return false;
    if (!holes.has(pattern.text)) holes.set(pattern.text, node);
    return isAlike(holes.get(pattern.text)!, node);
  }
  if (pattern.kind !== node.kind) return false;
  if (ts.isIdentifier(pattern) || ts.isNumericLiteral(pattern))
    return pattern.text === (node as ts.Identifier).text;
  if (
    ts.isPrefixUnaryExpression(pattern) &&
    pattern.operator !== (node as ts.PrefixUnaryExpression).operator
  ) {
    return false;
  }
  return allMatch(context, partsOf(pattern), partsOf(node), holes);
}

function bare(node: ts.Node): ts.Node {
  if (ts.isBlock(node) && node.statements.length === 1) return bare(node.statements[0]!);
  return isWrapper(ts, node) ? unwrap(ts, node) : node;
}

/** Without types, and without a `?.`, which only quiets the compiler: the group is there. */
function partsOf(parent: ts.Node): ts.Node[] {
  const parts: ts.Node[] = [];
  walk(parent, (node) => {
    if (node === parent) return true;
    if (!ts.isTypeNode(node) && node.kind !== ts.SyntaxKind.QuestionDotToken) parts.push(node);
    return false;
  });
  return parts;
}
