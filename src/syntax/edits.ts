/** UTF-16 offsets into a text without its BOM; the end is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface TextEdit extends Span {
  readonly text: string;
}

/** Applies edits that do not overlap. Insertions at one offset keep the order that they were given in. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = '';
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < copied) throw new Error(`two edits overlap at offset ${edit.start}`);
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied);
}

/** The spaces and tabs that begin the line holding `offset`. */
export function indentAt(text: string, offset: number): string {
  const lineStart = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  const indent = /[ \t]*/y;
  indent.lastIndex = lineStart;
  return indent.exec(text)![0];
}

/** Whether a line that starts so would be read as more of the statement above, if that has no semicolon. */
export function continuesStatement(code: string): boolean {
  return /^\s*[([`+\-/<]/.test(code);
}

/** `code`, with a space wherever it would otherwise run into a word of `text` when it replaces the span. */
export function keptApart(text: string, { start, end }: Span, code: string): string {
  const gap = (left = '', right = ''): string => (/^[\p{ID_Continue}$\\]{2}$/u.test(left + right) ? ' ' : '');
  return gap(text[start - 1], code[0]) + code + gap(code.at(-1), text[end]);
}
