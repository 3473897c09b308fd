import type { TextEdit } from '../../../src/syntax/edits.ts';
import { contains } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { insertAt } from '../../engine/edits.ts';
import { lineBreakAt } from '../edit/text.ts';

/** What parts `statement` from a new neighbour: a line of its own if it has one. */
function gapBeside(statement: ts.Statement): { text: string; isTall: boolean } {
  const { text } = statement.getSourceFile();
  const isTall = statement.pos === 0 || text.slice(statement.pos, statement.getStart()).includes('\n');
  return { text: isTall ? lineBreakAt(text, statement.getStart()) : ' ', isTall };
}

/** Puts a statement, given without its semicolon, before another. A lone body gets braces. */
export function insertBefore(statement: ts.Statement, code: string, semicolon: string): TextEdit[] {
  const start = statement.getStart();
  if (!('statements' in statement.parent))
    return [insertAt(start, `{ ${code}; `), insertAt(statement.end, ' }')];
  const gap = gapBeside(statement);
  const mayJoin = !gap.isTall || !/[\w$]/.test(statement.getSourceFile().text[start]!);
  return [insertAt(start, code + (code.endsWith('}') ? '' : mayJoin ? ';' : semicolon) + gap.text)];
}

/** Puts a statement, given without its semicolon, after another and after a comment on that line. */
export function insertAfter(statement: ts.Statement, code: string, semicolon: string): TextEdit[] {
  const { text } = statement.getSourceFile();
  const stop = /[;}]/.test(text[statement.end - 1]!) ? '' : ';';
  if (!('statements' in statement.parent))
    return [insertAt(statement.getStart(), '{ '), insertAt(statement.end, `${stop} ${code}; }`)];
  const gap = gapBeside(statement);
  const end = ts.getTrailingCommentRanges(text, statement.end)?.at(-1)?.end ?? statement.end;
  return gap.isTall
    ? [insertAt(end, gap.text + code + (code.endsWith('}') ? '' : semicolon))]
    : [insertAt(statement.end, `${stop} ${code};`)];
}

/** A statement's code, for `insertBefore` and `insertAfter`. */
export function codeOf(statement: ts.Statement): string {
  return statement.getText().replace(/;$/, '');
}

/** The one of `statements` that holds `node`. */
export function statementWith(statements: readonly ts.Statement[], node: ts.Node): ts.Statement | undefined {
  return statements.find((statement) => contains(statement, node));
}
