// Tests that end a loop at `null`, at `undefined`, or at any falsy value.
import { bindingOf } from '../../../src/semantics/expressions.ts';
import { namesIn } from '../../../src/syntax/names.ts';
import { negated } from '../../../src/syntax/nodes.ts';
import { unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { memberUse, type MemberUse, readOf } from './cursor.ts';
import { assignmentOf } from './statements.ts';

/** A call that gives the next element, or nothing at the end. */
export function elementReadOf(context: RuleContext, expression: ts.Expression): MemberUse | undefined {
  const use = memberUse(expression);
  return use?.isCall && use.name === 'getNext' ? use : readOf(context, expression);
}

/** Not so for the links of a list (`node = node.next()`), for a flag that says "moved on", or for a result. */
export function readsElements(
  target: ts.Identifier,
  take: MemberUse,
  uses: readonly ts.Identifier[],
): boolean {
  const readsDone = (use: ts.Identifier): boolean => {
    const { parent } = wrapped(ts, use);
    return ts.isPropertyAccessExpression(parent) && parent.name.text === 'done';
  };
  return !namesIn(ts, take.node).has(target.text) && uses.length > 0 && !uses.some(readsDone);
}

/** A test of the variable `name`. */
export interface EndTest {
  readonly test: ts.Expression;
  /** Whether a true test ends the loop. */
  readonly testEnds: boolean;
  readonly name: string;
}

/** The condition on which the loop goes on, as text that names only its variable. `undefined` if it tests more. */
export function goesOnIf({ test, testEnds, name }: EndTest): string | undefined {
  const isElement = (node: ts.Expression): boolean =>
    (assignmentOf(node)?.left ?? unwrap(ts, node)).getText() === name;

  /** `holds` is the value of `written` on which the loop goes on. */
  function condition(written: ts.Expression, holds: boolean): string | undefined {
    const node = unwrap(ts, written);
    const operand = negated(node);
    if (operand) return condition(operand, !holds);
    if (isElement(node)) return holds ? name : undefined;
    if (!ts.isBinaryExpression(node)) return undefined;
    const operator = node.operatorToken.getText();
    if (operator === (holds ? '&&' : '||')) {
      const [left, right] = [condition(node.left, holds), condition(node.right, holds)];
      if (!left || !right) return undefined;
      // A truthy value is not nothing, and from the longer test the compiler would infer no guard.
      return left === name || right === name ? name : `${left} && ${right}`;
    }
    if (!(holds ? /^!==?$/ : /^===?$/).test(operator)) return undefined;
    const differs = `!${operator.slice(1)}`;
    return comparison(node.left, differs, node.right) ?? comparison(node.right, differs, node.left);
  }

  function comparison(written: ts.Expression, differs: string, other: ts.Expression): string | undefined {
    const node = unwrap(ts, written);
    if (isElement(node)) return isNothing(other) ? `${name} ${differs} ${other.getText()}` : undefined;
    const asksType = ts.isTypeOfExpression(node) && isElement(node.expression);
    return asksType && ts.isStringLiteralLike(other) && other.text === 'undefined'
      ? `typeof ${name} ${differs} ${other.getText()}`
      : undefined;
  }

  return condition(test, !testEnds);
}

function isNothing(node: ts.Expression): boolean {
  if (ts.isVoidExpression(node)) return ts.isNumericLiteral(node.expression);
  return (
    node.kind === ts.SyntaxKind.NullKeyword ||
    (ts.isIdentifier(node) && node.text === 'undefined' && !bindingOf(node))
  );
}

/** Whether one part of a longer test, joined by `&&` or `||`, is such a test. */
export function testsForEnd(whole: EndTest): boolean {
  const node = unwrap(ts, whole.test);
  const isJoined =
    ts.isBinaryExpression(node) && node.operatorToken.getText() === (whole.testEnds ? '||' : '&&');
  return isJoined
    ? [node.left, node.right].some((test) => testsForEnd({ ...whole, test }))
    : goesOnIf(whole) !== undefined;
}
