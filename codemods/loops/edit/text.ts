// Edits that keep the comments and the layout around them.
import {
  continuesStatement,
  indentAt,
  keptApart,
  type Span,
  type TextEdit,
} from '../../../src/syntax/edits.ts';
import { findNode, isDirective, spanOf, walk } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { newlineAt } from '../../engine/style.ts';
import { withParentheses } from '../match/cursor.ts';
import { sibling } from '../match/statements.ts';
import { withSuppressions } from './lint-comments.ts';

/** The span must begin at a token, and hold no regular expression or template. */
export function commentsIn(text: string, { start, end }: Span): string[] {
  const code = text.slice(start, end);
  if (!/\/[/*]/.test(code)) return [];
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, ts.LanguageVariant.Standard, code);
  const comments: string[] = [];
  for (let kind = scanner.scan(); kind !== ts.SyntaxKind.EndOfFileToken; kind = scanner.scan()) {
    const isComment =
      kind === ts.SyntaxKind.SingleLineCommentTrivia || kind === ts.SyntaxKind.MultiLineCommentTrivia;
    if (isComment) comments.push(scanner.getTokenText());
  }
  return comments;
}

/** A line break, and the indent of the line that holds `offset`. */
export function lineBreakAt(text: string, offset: number): string {
  return newlineAt(text, offset) + indentAt(text, offset);
}

/** The comments of `spans`, each after a space, in a form that code may follow. */
export function keptComments(text: string, ...spans: Span[]): string {
  const keep = (span: Span): string[] =>
    commentsIn(text, span).map(
      (comment) => ` ${comment}${comment.startsWith('//') ? lineBreakAt(text, span.start) : ''}`,
    );
  return spans.flatMap(keep).join('');
}

export function replace(node: ts.Node, code: string): TextEdit {
  const span = spanOf(node);
  const { text } = node.getSourceFile();
  return { ...span, text: keptApart(text, span, code + keptComments(text, span)) };
}

/** Puts a name in place of an expression, and of parentheses that a name does not need. */
export function replaceWithName(expression: ts.Expression, name: string): TextEdit {
  const { text } = expression.getSourceFile();
  const outer = withParentheses(expression);
  // After a comment they may be a JSDoc cast; next to a word they keep two words apart.
  const needed =
    /[\w$]$|\*\/\s*$/.test(text.slice(Math.max(0, outer.pos - 1), outer.getStart())) ||
    /[\w$]/.test(text[outer.end] ?? '');
  return replace(needed ? expression : outer, name);
}

/** Removes a statement, with its line if it has one to itself. Its comments stay, but for a linter's. */
export function removeStatement(statement: ts.Statement, keepsInnerComments = true): TextEdit {
  const { text } = statement.getSourceFile();
  const span = withSuppressions(statement);
  if (!('statements' in statement.parent)) return replace(statement, '{}');
  const follower = sibling(statement, 1);
  const rest = (
    (needsEmptyStatement(statement) ? ';' : '') +
    (keepsInnerComments ? keptComments(text, spanOf(statement)) : '')
  ).trimStart();
  const above = text.slice(statement.pos, span.start);
  const space = above.slice(above.trimEnd().length);
  // The last statement takes the blank lines above it along.
  const before = follower ? /(?:\r?\n)?[ \t]*$/.exec(space)![0] : space;
  const after = matchAt(/[ \t]*/y, text, span.end);
  const endsLine = /[\r\n]/.test(text[span.end + after.length] ?? '\n');
  if (rest) return { ...span, text: endsLine ? rest.trimEnd() : rest };
  if (!endsLine) return { start: span.start, end: span.end + after.length, text: '' };
  const start = span.start - before.length;
  if (start === 0) return { start, end: span.end + matchAt(/\s*/y, text, span.end).length, text: '' };
  return withBlankLine(text, { start, end: span.end + after.length, text: '' });
}

/** Without the statement, its neighbours could read as one, or a string after it as a directive. */
function needsEmptyStatement(statement: ts.Statement): boolean {
  const [previous, follower] = [sibling(statement, -1), sibling(statement, 1)];
  if (follower && isDirective(ts, follower)) return true;
  if (!previous || !follower || !continuesStatement(follower.getText())) return false;
  if (!previous.getText().endsWith(';')) return true;
  // That one may be removed too, and others above it.
  const isOpen = (each: ts.Statement): boolean =>
    (ts.isExpressionStatement(each) || ts.isVariableStatement(each) ? /[^;]$/ : /[^;}]$/).test(
      each.getText(),
    );
  return (statement.parent as ts.Block).statements.some((each) => each.pos < previous.pos && isOpen(each));
}

/** A blank line that set the removed lines apart would now open the block, or double the one above. */
function withBlankLine(text: string, removal: TextEdit): TextEdit {
  const { start, end } = removal;
  const isAfterGap = removal.text === '' && /^[{\n]\r?\n/.test(text.slice(start - 1, start + 2));
  const blank = isAfterGap ? matchAt(/(?:\r?\n[ \t]*(?=\r?\n))?/y, text, end) : '';
  return { ...removal, end: end + blank.length };
}

/** Removes one variable from a `var`, `let` or `const` statement. */
export function removeDeclaration(declaration: ts.VariableDeclaration): TextEdit {
  const list = declaration.parent as ts.VariableDeclarationList;
  const { declarations } = list;
  if (declarations.length === 1) return removeStatement(list.parent as ts.VariableStatement);
  const index = declarations.indexOf(declaration);
  const span =
    index === 0
      ? { start: declaration.getStart(), end: declarations[1]!.getStart() }
      : { start: declarations[index - 1]!.end, end: declaration.end };
  const follower = sibling(list.parent as ts.Statement, 1);
  const wouldJoin = declaration.end === list.parent.end && follower && continuesStatement(follower.getText());
  return { ...span, text: (wouldJoin ? ';' : '') + keptComments(declaration.getSourceFile().text, span) };
}

/** Joins removals that stand side by side, for both may claim the space between them. */
export function joined(text: string, edits: readonly TextEdit[]): TextEdit[] {
  const result: TextEdit[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (!last || last.end < edit.start) result.push(edit);
    else
      result[result.length - 1] = withBlankLine(text, {
        ...last,
        end: edit.end,
        text: last.text + edit.text,
      });
  }
  return result;
}

/** Indents the later lines of `node`, but for those inside a string or a template, or inside one of `edits`. */
export function indentLines(node: ts.Node, indent: string, edits: readonly TextEdit[]): TextEdit[] {
  const fixed: Span[] = [...edits];
  walk(node, (inner) => {
    if (ts.isStringLiteral(inner) || ts.isTemplateLiteralToken(inner)) fixed.push(spanOf(inner));
  });
  const from = node.getStart();
  return [...node.getText().matchAll(/\n(?![ \t]*\r?\n)/g)]
    .map(({ index }) => from + index + 1)
    .filter((offset) => !fixed.some(({ start, end }) => start < offset && offset < end))
    .map((offset) => ({ start: offset, end: offset, text: indent }));
}

/** Indenting such code would change the string. */
export function hasTallString(code: ts.Node): boolean {
  const isText = (node: ts.Node): boolean => ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node);
  return !!findNode(code, (node) => isText(node) && node.getText().includes('\n'));
}

function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)![0];
}

/** The text of `node` on either side of a part that is kept. */
export function spansAround(node: ts.Node, kept: ts.Node | undefined): Span[] {
  const { start, end } = spanOf(node);
  return kept
    ? [
        { start, end: kept.getStart() },
        { start: kept.end, end },
      ]
    : [{ start, end }];
}

/** Removes one name of an import or a pattern, with its comma. The only name stays. */
export function removeFromList(element: ts.ImportSpecifier | ts.BindingElement): TextEdit[] {
  const elements: readonly ts.Node[] = element.parent.elements;
  const index = elements.indexOf(element);
  const [previous, next] = [elements[index - 1], elements[index + 1]];
  if (previous) return [{ start: previous.end, end: element.end, text: '' }];
  return next ? [{ start: element.getStart(), end: next.getStart(), text: '' }] : [];
}
