// A loop's body as the lazy steps of a chain, and the statements that are left for its terminal.
import {
  boundNames,
  contains,
  findNode,
  isAnonymousFunction,
  statementsOf,
} from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { type Element, type Head, headOf, localOf } from './head.ts';

/** A callback whose body is an expression of the loop. */
export interface Lambda {
  readonly element: Element;
  readonly body: ts.Expression;
  readonly isNegated?: boolean;
  /** The callback of a `reduceBy`, which adds the body to a total. */
  readonly isAdded?: boolean;
}

export interface LazyStage {
  readonly operator: 'filter' | 'takeWhile' | 'map';
  readonly lambda: Lambda;
}

export interface Pipeline {
  readonly head: Head;
  readonly steps: readonly LazyStage[];
  /** What comes out of the last step. */
  readonly element: Element;
  /** The loop that ends the body, or else the statements that no step accounts for. */
  readonly inner?: Pipeline;
  readonly rest: readonly ts.Statement[];
}

/** `isEnd` stops the search at statements that a terminal wants whole. */
export function pipelineOf(
  context: RuleContext,
  loop: ts.Node,
  isEnd: (statements: readonly ts.Statement[]) => boolean,
): Pipeline | undefined {
  const head = headOf(context, loop);
  if (!head) return undefined;
  const steps: LazyStage[] = [];
  let { element, body: rest } = head;
  while (rest.length > 0 && !isEnd(rest)) {
    const [statement, ...later] = rest as [ts.Statement, ...ts.Statement[]];
    const local = ts.isVariableStatement(statement) ? localOf(context, statement, loop) : undefined;
    if (local?.initializer && !isAnonymousFunction(ts, local.initializer)) {
      steps.push({ operator: 'map', lambda: { element, body: local.initializer } });
      element = { declared: local.name };
      rest = later;
    } else if (ts.isIfStatement(statement) && !statement.elseStatement) {
      const branch = statementsOf(ts, statement.thenStatement);
      const operator = branch.length === 1 ? operatorOfJump(branch[0]!) : undefined;
      if (!operator && later.length > 0) break;
      const lambda = { element, body: statement.expression, isNegated: !!operator };
      steps.push({ operator: operator ?? 'filter', lambda });
      rest = operator ? later : branch;
    } else break;
  }
  const inner = rest.length === 1 ? pipelineOf(context, rest[0]!, isEnd) : undefined;
  return { head, steps, element, inner, rest: inner ? [] : rest };
}

function operatorOfJump(statement: ts.Statement): LazyStage['operator'] | undefined {
  if (!ts.isBreakOrContinueStatement(statement) || statement.label) return undefined;
  return ts.isContinueStatement(statement) ? 'filter' : 'takeWhile';
}

/** The pipeline and those nested in it, outermost first. */
export function levelsOf(pipeline: Pipeline): Pipeline[] {
  return [pipeline, ...(pipeline.inner ? levelsOf(pipeline.inner) : [])];
}

export function usesElement({ scopes }: RuleContext, code: ts.Node, element: Element): boolean {
  if (element.take) return contains(code, element.take);
  return boundNames(ts, element.declared).some((name) =>
    scopes.resolve(name)!.references.some(({ node }) => contains(code, node)),
  );
}

export function isElement({ scopes }: RuleContext, value: ts.Expression, element: Element): boolean {
  if (element.take) return value === element.take;
  const { declared } = element;
  return (
    ts.isIdentifier(value) && ts.isIdentifier(declared) && scopes.resolve(value) === scopes.resolve(declared)
  );
}

/** Whether a pattern only picks names, so that a callback can pick its own. */
export function isFlat(pattern: ts.BindingPattern): boolean {
  const isIntricate = (node: ts.Node): boolean =>
    ts.isComputedPropertyName(node) ||
    (ts.isBindingElement(node) &&
      (!!node.initializer || !!node.dotDotDotToken || !ts.isIdentifier(node.name)));
  return !findNode(pattern, isIntricate);
}
