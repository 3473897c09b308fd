// Fills the holes of generated code with ranges of the source, and lays the result out.
import { indentAt } from '../../../src/syntax/edits.ts';
import { findNode } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Code, Hole } from '../../ir/code.ts';
import type { Fusion } from '../../fuse.ts';
import type { Rewrite } from '../../ir/rewrites.ts';
import { RewritesInForce } from '../rewrites-in-force.ts';
import type { Output } from './output.ts';

/** Moves the lines of a piece of source from one indent to another. */
interface Shift {
  readonly from: string;
  readonly to: string;
}

export function print(file: ts.SourceFile, fusion: Fusion, output: Output, banner?: string): void {
  const { text } = file;
  const { helpers } = fusion;
  const rewrites = new RewritesInForce(fusion);
  const newline = /\r?\n/.exec(text)?.[0] ?? '\n';
  const indentUnit = /^(\t| {2,4})[^\s*]/m.exec(text)?.[1] ?? '  ';

  function copy(start: number, end: number, shift: Shift | undefined): void {
    let copied = start;
    if (shift) {
      for (const { index } of text.slice(start, end).matchAll(new RegExp(`\n${shift.from}`, 'g'))) {
        output.copy(copied, start + index + 1);
        output.write(shift.to, start + index + 1);
        copied = start + index + 1 + shift.from.length;
      }
    }
    output.copy(copied, end);
  }

  /** Copies from `start` to the end of the node, with the rewrites below it in place. */
  function printAsWritten(node: ts.Node, start: number, end: number, shift?: Shift): void {
    let copied = start;
    const visit = (child: ts.Node): void => {
      const rewrite = rewrites.get(child);
      if (!rewrite && !rewrites.mayChange(child)) return;
      if (!rewrite && ts.isExpressionStatement(child) && followsOpenStatement(child)) {
        // Its first expression may become one that starts with a bracket.
        copy(copied, child.getStart(), shift);
        copied = child.getStart();
        output.endStatement();
      }
      if (!rewrite) return child.forEachChild(visit);
      // A block that takes the place of an arrow's expression opens on the arrow's line.
      const joinsArrow =
        rewrite.isStatement &&
        ts.isExpression(child) &&
        text.slice(child.pos, child.getStart()).trim() === '';
      copy(copied, joinsArrow ? child.pos : child.getStart(), shift);
      if (joinsArrow) output.write(' ', child.pos);
      printRewrite(child, rewrite);
      copied = child.end;
      if (rewrite.code.length > 0 || output.indent !== '') return;
      // A removed statement takes its line along; the file's first one also takes the blank lines after it.
      const emptied = child.getStart() === 0 ? /(\r?\n)*/y : /(\r?\n)?/y;
      emptied.lastIndex = copied;
      copied += emptied.exec(text)![0].length;
    };
    if (rewrites.mayChange(node)) node.forEachChild(visit);
    copy(copied, end, shift);
  }

  function printRewrite(node: ts.Node, { code, isStatement, key }: Rewrite): void {
    if (isStatement && followsOpenStatement(node)) output.endStatement();
    output.endWord();
    if (key) output.write(`${key}: `, node.getStart());
    printCode(code, node.getStart());
    output.endWord();
  }

  function printCode(code: Code, origin: number): void {
    const base = output.indent;
    let depth = 0;
    let isLineStart = false;
    const beginLine = (closes: boolean): void => {
      if (isLineStart) output.write(base + indentUnit.repeat(closes ? depth - 1 : depth), origin);
      isLineStart = false;
    };
    for (const fragment of code) {
      if (typeof fragment !== 'string') {
        if (isLineStart && followsBlankLine(fragment as Hole)) output.write(newline, origin);
        beginLine(false);
        rewrites.filling(fragment as Hole, () => printHole(fragment as Hole));
        continue;
      }
      fragment.split('\n').forEach((raw, at) => {
        if (at > 0) output.write(newline, origin);
        isLineStart ||= at > 0;
        const line = isLineStart ? raw.trimStart() : raw;
        if (line === '') return;
        beginLine(line.startsWith('}'));
        output.write(line, origin);
        depth += line.split('{').length - line.split('}').length;
      });
    }
  }

  function printHole({ node, isStatement, asWritten }: Hole): void {
    const rewrite = !asWritten && rewrites.get(node);
    const start = node.getStart();
    const shift = hasMultilineLiteral(node) ? undefined : { from: indentAt(text, start), to: output.indent };
    // A statement that has left its block takes its comments along.
    const isMoved = isStatement && !asWritten && ts.isBlock(node.parent);
    const [leading] = (isMoved && ts.getLeadingCommentRanges(text, node.pos)) || [];
    if (leading) copy(leading.pos, start, shift);
    if (rewrite) printCode(rewrite.code, start);
    else printAsWritten(node, start, node.end, shift);
    if (!rewrite && isStatement && needsSemicolon(node)) output.write(';', start);
    const trailing = isMoved ? ts.getTrailingCommentRanges(text, node.end)?.at(-1) : undefined;
    if (trailing) output.copy(node.end, trailing.end);
  }

  function followsBlankLine({ node, isStatement, asWritten }: Hole): boolean {
    return isStatement && !asWritten && /\n[ \t\r]*\n/.test(text.slice(node.pos, node.getStart()));
  }

  const shebang = /^#!.*\r?\n/.exec(text)?.[0].length ?? 0;
  output.copy(0, shebang);
  if (banner) output.write(banner + newline, shebang);

  // Before any comment at the end, which may name a source map.
  const lastLineEnd = /[ \t]*(\/\/(?![#@]).*)?/y;
  lastLineEnd.lastIndex = file.statements.end;
  const end = file.statements.end + lastLineEnd.exec(text)![0].length;
  printAsWritten(file, shebang, end);
  if (helpers !== '') {
    output.write(newline + newline, end);
    printCode([helpers], end);
  }
  output.copy(end, text.length);
}

/** Whether the text before a statement ends without a semicolon, and could run into what replaces it. */
function followsOpenStatement(node: ts.Node): boolean {
  const { statements } = node.parent as Partial<ts.Block>;
  return (
    statements !== undefined && node.pos !== statements.pos && node.getSourceFile().text[node.pos - 1] !== ';'
  );
}

function hasMultilineLiteral(root: ts.Node): boolean {
  const isLiteral = (node: ts.Node): boolean => ts.isTemplateLiteral(node) || ts.isStringLiteral(node);
  return findNode(root, (node) => isLiteral(node) && node.getText().includes('\n')) !== undefined;
}

function needsSemicolon(statement: ts.Node): boolean {
  const last = statement.getLastToken();
  if (!last || last.kind === ts.SyntaxKind.SemicolonToken) return false;
  const endsInBlock =
    last.kind === ts.SyntaxKind.CloseBraceToken && (ts.isBlock(last.parent) || ts.isCaseBlock(last.parent));
  return (
    !endsInBlock || ts.findAncestor(last, (node) => node === statement || ts.isExpression(node)) !== statement
  );
}
