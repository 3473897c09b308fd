// The statement that holds the chain, and the code that it replaces.
import type { TextEdit } from '../../../src/syntax/edits.ts';
import { isAsync } from '../../../src/syntax/nodes.ts';
import { ownerOf, spanOf, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { removeStatement } from '../edit/text.ts';
import { sibling } from '../match/statements.ts';
import type { Goal } from './chain.ts';
import { booleanOf, type Gathering, isUndefined, type Returning } from './ending.ts';
import { isElement, levelsOf, type Pipeline } from './pipeline.ts';
import { annotationOf, isLastUseOfType, isTypeOfChain } from './types.ts';
import { type ResultVariable, resultOf } from './variable.ts';

export interface Holder {
  readonly goal: Goal;
  /** The text around the chain, without a semicolon. */
  readonly before: string;
  readonly after: string;
  /** The statements from `first` to `last` go. */
  readonly first: ts.Statement;
  readonly last: ts.Statement;
  readonly edits: readonly TextEdit[];
  readonly assumptions: readonly string[];
  /** The variables that the loop fills. */
  readonly results: readonly ResultVariable[];
}

export function gatheringHolder(
  context: RuleContext,
  loop: ts.Statement,
  goal: Gathering,
): Holder | undefined {
  const result = resultOf(context, loop, goal);
  if (!result) return undefined;
  if (goal.other) return partitionHolder(context, loop, goal, result);
  const { statement, declaration, binding, laterUses } = result;
  const joins = sibling(loop, -1) === statement && !hasCommentBefore(loop);
  // A comment on the declaration may give its type or explain it, so the two cannot part.
  if (!joins && (hasCommentBefore(statement) || hasCommentBeside(statement))) return undefined;
  const common = {
    goal,
    results: [result],
    assumptions: goal.assumptions ?? [],
    after: '',
    first: joins ? statement : loop,
    edits: joins ? [] : [removeStatement(statement)],
  };

  const isInferred = (): boolean => isTypeOfChain(context, result, goal) && !isLastUseOfType(declaration);
  const annotation = annotationOf(declaration);
  const next = sibling(loop, 1);
  if (
    next &&
    ts.isReturnStatement(next) &&
    laterUses.length === 1 &&
    next.expression === laterUses[0]!.node
  ) {
    const keepsType = annotation
      ? (!!(ownerOf(ts, loop) as ts.FunctionLikeDeclaration).type && !isLastUseOfType(declaration)) ||
        isInferred()
      : !ts.getJSDocType(declaration);
    // A variable that is only there to be returned reads worse than the loop.
    return keepsType && !hasCommentBefore(next) ? { ...common, before: 'return ', last: next } : undefined;
  }
  const keyword = binding.kind === 'let' && !laterUses.some(({ writes }) => writes) ? 'const' : binding.kind;
  const isAnnotated = annotation && (declaration.type || !isInferred());
  return {
    ...common,
    before: `${keyword} ${binding.name}${isAnnotated ? `: ${annotation}` : ''} = `,
    last: loop,
  };
}

/** `const [passed, failed] = …`, in place of two declarations that stand just above the loop. */
function partitionHolder(
  context: RuleContext,
  loop: ts.Statement,
  goal: Gathering,
  passed: ResultVariable,
): Holder | undefined {
  const failed = resultOf(context, loop, { ...goal, variable: goal.other! });
  if (!failed || failed.binding === passed.binding) return undefined;
  const results = [passed, failed];
  const above = [sibling(loop, -2), sibling(loop, -1)];
  const fits = (result: ResultVariable): boolean =>
    above.includes(result.statement) &&
    result.binding.kind !== 'var' &&
    !result.binding.isReassigned &&
    !ts.getJSDocType(result.declaration) &&
    (!result.declaration.type ||
      (isTypeOfChain(context, result, goal) && !isLastUseOfType(passed.declaration, failed.declaration)));
  const before = `const [${passed.binding.name}, ${failed.binding.name}] = `;
  return results.every(fits)
    ? { goal, results, before, after: '', first: above[0]!, last: loop, edits: [], assumptions: [] }
    : undefined;
}

export function returningHolder(
  context: RuleContext,
  loop: ts.Statement,
  pipeline: Pipeline,
  { value }: Returning,
): Holder | undefined {
  if (awaitsItsResult(ownerOf(ts, loop))) return undefined;
  const next = sibling(loop, 1);
  const fallback = next && ts.isReturnStatement(next) && !hasCommentBefore(next) ? next : undefined;
  const returning = {
    before: 'return ',
    after: '',
    first: loop,
    last: fallback ?? loop,
    edits: [],
    assumptions: [],
    results: [],
  };
  const answer = booleanOf(value);
  if (answer !== undefined && booleanOf(fallback?.expression) === !answer) {
    return { ...returning, goal: { terminal: answer ? 'some' : 'every' } };
  }
  if (!value || isConstant(context, value)) {
    const after = `) return${value ? ` ${value.getText()}` : ''}`;
    return { ...returning, goal: { terminal: 'some' }, before: 'if (', after, last: loop };
  }
  const goal = { terminal: 'find', value } as const;
  const endsFunction = !next && ts.isBlock(loop.parent) && ts.isFunctionLike(loop.parent.parent);
  if (fallback ? isUndefined(context, fallback.expression) : endsFunction) return { ...returning, goal };
  const givesNull = fallback?.expression?.kind === ts.SyntaxKind.NullKeyword;
  return givesNull && isNeverNullish(context, pipeline, value)
    ? { ...returning, goal, after: ' ?? null' }
    : undefined;
}

/** In an async generator, `return x` pauses before the source is closed, and running off the end does not pause. */
function awaitsItsResult(owner: ts.Node): boolean {
  return !!(owner as ts.FunctionDeclaration).asteriskToken && isAsync(owner);
}

function isConstant(context: RuleContext, value: ts.Expression): boolean {
  return (
    booleanOf(value) !== undefined ||
    value.kind === ts.SyntaxKind.NullKeyword ||
    ts.isNumericLiteral(value) ||
    ts.isStringLiteral(value) ||
    isUndefined(context, value)
  );
}

/** Whether `value` is the element, and a test that it has passed begins by reading one of its properties. */
function isNeverNullish(context: RuleContext, pipeline: Pipeline, value: ts.Expression): boolean {
  const { element, steps } = levelsOf(pipeline).at(-1)!;
  const readsElement = (code: ts.Expression): boolean => {
    const node = unwrap(ts, code);
    if (ts.isBinaryExpression(node)) return readsElement(node.left);
    if (ts.isPrefixUnaryExpression(node)) return readsElement(node.operand);
    if (ts.isCallExpression(node)) return readsElement(node.expression);
    if (!ts.isPropertyAccessExpression(node) || node.questionDotToken) return false;
    return isElement(context, node.expression, element) || readsElement(node.expression);
  };
  return isElement(context, value, element) && steps.some(({ lambda }) => readsElement(lambda.body));
}

function hasCommentBefore(statement: ts.Statement): boolean {
  return statement.getSourceFile().text.slice(statement.pos, spanOf(statement).start).trim() !== '';
}

function hasCommentBeside(statement: ts.Statement): boolean {
  return !!ts.getTrailingCommentRanges(statement.getSourceFile().text, statement.end);
}
