import { styleText } from 'node:util';
import type { FileError, Place } from '../codemods/engine/finding.ts';
import { UNPRINTABLE } from '../review/escape.ts';
import { groupBy } from '../src/workspace/groups.ts';
import type { Warning } from '../src/workspace/warnings.ts';

type Colour = Parameters<typeof styleText>[0];

export function hasColour(stream: NodeJS.WriteStream = process.stdout): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return stream.isTTY === true && TERM !== 'dumb';
}

export function paint(colour: Colour, text: string, stream = process.stdout as NodeJS.WriteStream): string {
  return hasColour(stream) ? styleText(colour, text, { validateStream: false }) : text;
}

/** One line of a user's text that cannot move the cursor or begin another line. Its length stays the same. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) =>
    character < ' ' ? String.fromCharCode(0x2400 + character.charCodeAt(0)) : '\ufffd',
  );
}

/** A name that begins a line must not read as a command to a CI runner. */
export function fileLabel(file: string): string {
  return printable(/^\s*(::|##)/.test(file) ? `./${file}` : file);
}

export function placeLabel({ file, line, column }: Pick<Place, 'file' | 'line' | 'column'>): string {
  return `${fileLabel(file)}:${line}:${column}`;
}

export function count(number: number, noun: string, plural = `${noun}s`): string {
  return `${number} ${number === 1 ? noun : plural}`;
}

export function print(text: string): void {
  if (text !== '') process.stdout.write(text.endsWith('\n') ? text : `${text}\n`);
}

export function printError(message: string): void {
  process.stderr.write(`${paint('red', 'error:', process.stderr)} ${printable(message)}\n`);
}

export function printNote(message: string, label = 'note'): void {
  process.stderr.write(`${paint('yellow', `${label}:`, process.stderr)} ${printable(message)}\n`);
}

/** How many places or files a report names for one reason. */
export const FEW = 5;

export function printWarning({ message }: Warning): void {
  printNote(message, 'warning');
}

/** A command's own output, set off so that no line of it reads as ours, or as a command to a CI runner. */
export function quotedOutput(output: string, indent: string): string[] {
  return (output || '(it printed nothing)').split('\n').map((line) => `${indent}| ${printable(line)}`);
}

export function printProblems(
  result: { errors: readonly FileError[]; skipped?: readonly FileError[] },
  limit = Infinity,
): void {
  for (const { file, message } of result.skipped ?? []) printNote(`${file}: ${message}`);
  for (const [message, files] of groupBy(result.errors, (error) => error.message)) {
    for (const { file } of files.slice(0, limit)) printError(`${file}: ${message}`);
    if (files.length > limit)
      printError(`likewise ${count(files.length - limit, 'more file')}; --verbose lists them`);
  }
}
