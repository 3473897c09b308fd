import { continuesStatement, indentAt, type TextEdit } from '../../../src/syntax/edits.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { insertAt, surround } from '../../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../../engine/rule.ts';

export interface Cure {
  /** What to do, as a sentence. */
  readonly advice: string;
  readonly remedy: FixOrRefusal;
}

export const ELSEWHERE = 'the first traversal is in another file';
export const ENDLESS = 'the source may be endless, so it cannot be collected';
export const NEEDS_ITERATOR = 'other code needs the value to be an iterator';
export const DECLARED_ITERATOR = 'the value goes to a place whose type asks for an iterator';
export const OUT_OF_SIGHT = 'the value also goes to code that is out of sight, and may need an iterator';

export function replace(node: ts.Node, text: string): TextEdit {
  return { start: node.getStart(), end: node.end, text };
}

/** Replaces a use of a variable, also where it is the short form of a property. */
export function replaceUse(use: ts.Identifier, text: string): TextEdit {
  return replace(use, ts.isShorthandPropertyAssignment(use.parent) ? `${use.text}: ${text}` : text);
}

/** `allRows` for `all` and `rows`. */
export function prefixed(prefix: string, name: string): string {
  const bare = name.replace(/^[_#]+/, '');
  return prefix + bare.charAt(0).toUpperCase() + bare.slice(1);
}

/** Puts statements, written without their semicolons, before another and above its comments. */
export function insertBefore(
  { file, style }: RuleContext,
  next: ts.Node,
  statements: readonly string[],
): TextEdit {
  const start = ts.getLeadingCommentRanges(file.text, next.pos)?.[0]?.pos ?? next.getStart();
  const startsLine = file.text.slice(next.pos, start).includes('\n');
  const end = startsLine ? style.semicolon + style.newline + indentAt(file.text, start) : '; ';
  const text = statements.map((statement) => statement + end).join('');
  // Without semicolons, a line that starts with a bracket would continue the new one.
  return insertAt(
    start,
    startsLine && !style.semicolon && continuesStatement(next.getText()) ? `${text};` : text,
  );
}

/** Whether `Array` means the global at a place. */
export function hasArray({ scopes }: RuleContext, place: ts.Node): boolean {
  return scopes.lookup('Array', place) === undefined;
}

export function cached(value: ts.Expression): TextEdit[] {
  return ts.isLeftHandSideExpression(value)
    ? [insertAt(value.end, '.cache()')]
    : surround(value, '(', ').cache()');
}
