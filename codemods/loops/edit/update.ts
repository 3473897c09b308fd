// The counter of a `for`, which goes on at the end of the new loop's body.
import { changeOfMeaning } from '../../../src/semantics/moving.ts';
import { indentAt, type TextEdit } from '../../../src/syntax/edits.ts';
import { isAssignmentOperator } from '../../../src/syntax/identifiers.ts';
import { namesIn } from '../../../src/syntax/names.ts';
import { spanOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { bodyOf, hasContinue, type Loop } from '../match/statements.ts';
import { REFUSALS } from '../refusals.ts';
import { commentsIn, lineBreakAt } from './text.ts';

/** Why `update` would not do the same as the body's last statement. */
export function updateHazard(
  { file, scopes }: RuleContext,
  loop: Loop,
  update: ts.Expression,
  cursor: ts.Expression,
): string | undefined {
  if (hasContinue(loop)) return REFUSALS.update;
  const counter = counterOf(update);
  const last = bodyOf(loop).at(-1);
  const mayMove =
    counter &&
    last &&
    ts.isBlock(loop.statement) &&
    !namesIn(ts, cursor).has(counter.text) &&
    !changeOfMeaning(scopes, update, loop.statement) &&
    commentsIn(file.text, spanOf(update)).length === 0 &&
    // After one of these, the update would be unreachable code.
    !(ts.isBreakOrContinueStatement(last) || ts.isReturnStatement(last) || ts.isThrowStatement(last));
  return mayMove ? undefined : REFUSALS.updateStays;
}

/** The `i` of `i++`, `--i` or `i += 2`. */
function counterOf(update: ts.Expression): ts.Identifier | undefined {
  const addsNumber =
    ts.isBinaryExpression(update) &&
    isAssignmentOperator(ts, update.operatorToken.kind) &&
    ts.isNumericLiteral(update.right);
  const target = addsNumber ? update.left : incremented(update);
  return target && ts.isIdentifier(target) ? target : undefined;
}

/** The operand of `++` or `--`. */
export function incremented(node: ts.Node): ts.Expression | undefined {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return undefined;
  const steps =
    node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
  return steps ? node.operand : undefined;
}

/** Writes the update before the body's closing brace. `deeper` is the indent that the whole loop is about to gain. */
export function moveUpdate(
  { file: { text }, style }: RuleContext,
  loop: Loop,
  update: ts.Expression,
  deeper: string,
): TextEdit {
  const brace = loop.end - 1;
  const last = bodyOf(loop).at(-1)!;
  const span = { start: brace, end: loop.end };
  const indent = indentAt(text, brace);
  if (text[brace - indent.length - 1] === '\n' && text.startsWith(indent, brace - indent.length)) {
    const step = indentAt(text, last.getStart()).slice(indent.length) || style.indent;
    return {
      ...span,
      text: `${step}${update.getText()}${style.semicolon}${lineBreakAt(text, brace)}${deeper}}`,
    };
  }
  return { ...span, text: `${text[last.end - 1] === ';' ? '' : '; '}${update.getText()}; }` };
}
