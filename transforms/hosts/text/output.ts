import { continuesStatement } from '../../../src/syntax/edits.ts';
import { addSegment, GenMapping, setSourceContent, toEncodedMap } from '@jridgewell/gen-mapping';
import type { EncodedSourceMap } from '@jridgewell/remapping';
import { Lines } from '../../../src/syntax/parse.ts';

/** Builds the fused text and its source map. (magic-string cannot put one range in two places.) */
export class Output {
  private readonly pieces: string[] = [];
  private readonly mapping: GenMapping | undefined;
  private readonly sourceLines: Lines;
  private line = 0;
  private column = 0;
  private isStatementOpen = false;
  private isWordOpen = false;
  /** The white space that began the current line. */
  indent = '';

  /** With a `sourceName` for the map to give the source, there is a map. */
  constructor(
    private readonly source: string,
    private readonly sourceName: string | undefined,
  ) {
    this.sourceLines = new Lines(source);
    if (sourceName === undefined) return;
    this.mapping = new GenMapping();
    setSourceContent(this.mapping, sourceName, source);
  }

  /** New text, which the map traces to `origin`. */
  write(text: string, origin: number): void {
    if (text === '') return;
    this.mark(origin);
    this.append(text);
  }

  /** A range of the source, mapped word by word. */
  copy(start: number, end: number): void {
    const text = this.source.slice(start, end);
    if (!this.mapping) return this.append(text);
    for (const { 0: word, index } of text.matchAll(/[\w$]+|\s+|[^]/g)) {
      if (word.trim() !== '') this.mark(start + index);
      this.append(word);
    }
  }

  /** Puts in a semicolon if what comes next could be read as more of the statement before. */
  endStatement(): void {
    this.isStatementOpen = true;
  }

  /** Puts in a space if what comes next could be read as more of the word before. */
  endWord(): void {
    this.isWordOpen = /[\p{ID_Continue}$]$/u.test(this.pieces.at(-1) ?? '');
  }

  text(): string {
    return this.pieces.join('');
  }

  map(): EncodedSourceMap | undefined {
    return this.mapping && (toEncodedMap(this.mapping) as EncodedSourceMap);
  }

  private mark(origin: number): void {
    if (!this.mapping) return;
    const { line, column } = this.sourceLines.positionAt(origin);
    addSegment(this.mapping, this.line, this.column, this.sourceName!, line - 1, column - 1);
  }

  private append(text: string): void {
    if (text === '') return;
    if (this.isWordOpen) {
      this.isWordOpen = false;
      if (/^[\p{ID_Continue}$]/u.test(text)) this.append(' ');
    }
    if (this.isStatementOpen && text.trim() !== '') {
      this.isStatementOpen = false;
      if (continuesStatement(text)) this.append(';');
    }
    this.pieces.push(text);
    const lastLine = text.slice(text.lastIndexOf('\n') + 1);
    if (lastLine.length < text.length) {
      this.line += text.split('\n').length - 1;
      this.column = 0;
      this.indent = '';
    }
    if (this.column === this.indent.length) this.indent += /^[ \t]*/.exec(lastLine)![0];
    this.column += lastLine.length;
  }
}
