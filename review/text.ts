import type { Place } from '../codemods/engine/finding.ts';
import type { Span } from '../src/syntax/edits.ts';
import { Lines, type Position } from '../src/syntax/parse.ts';
import { cached } from '../src/workspace/cached.ts';

/** Gives the text of a file that a finding names, with or without its BOM. */
export type ReadText = (file: string) => string;

/** Whole lines, counted from 1; both ends are included. */
export interface LineRange {
  readonly first: number;
  readonly last: number;
}

/** A file's text, in lines as Git and findings count them: only LF starts one. */
export class FileText {
  readonly bom: string;
  readonly text: string;
  private readonly lines: Lines;

  constructor(content: string) {
    this.bom = content.startsWith('\uFEFF') ? '\uFEFF' : '';
    this.text = content.slice(this.bom.length);
    this.lines = new Lines(this.text);
  }

  /** The column counts UTF-16 code units. */
  positionAt(offset: number): Position {
    return this.lines.positionAt(offset);
  }

  /** The same position, with a column that counts the UTF-8 bytes of the file. */
  inBytes({ line, column }: Position): Position {
    const start = this.startOf(line);
    const before = (line === 1 ? this.bom : '') + this.text.slice(start, start + column - 1);
    return { line, column: Buffer.byteLength(before) + 1 };
  }

  /** The lines that hold a character of the span, or its position when it is empty. */
  linesOf({ start, end }: Span): LineRange {
    return { first: this.positionAt(start).line, last: this.positionAt(Math.max(start, end - 1)).line };
  }

  /** Includes the last line's ending. */
  spanOfLines({ first, last }: LineRange): Span {
    return { start: this.startOf(first), end: this.startOf(last + 1) };
  }

  /** Without its ending. */
  line(line: number): string {
    const { start, end } = this.spanOfLines({ first: line, last: line });
    return this.text.slice(start, end).replace(/\r?\n$/, '');
  }

  private startOf(line: number): number {
    return this.lines.startOf(line) ?? this.text.length;
  }
}

export type Texts = (file: string) => FileText;

/** Reads each file once. */
export function textsFrom(readText: ReadText): Texts {
  return cached((file) => new FileText(readText(file)));
}

export function linesOfPlace({ line, endLine, endColumn }: Place): LineRange {
  return { first: line, last: endColumn === 1 ? Math.max(line, endLine - 1) : endLine };
}

export function overlap(a: LineRange, b: LineRange): boolean {
  return a.first <= b.last && b.first <= a.last;
}
