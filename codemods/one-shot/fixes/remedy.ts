import { indentAt, type TextEdit } from '../../../src/syntax/edits.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Report, RuleContext } from '../../engine/rule.ts';

/** A suggestion, or the reason why there is none. */
export type Remedy = Pick<Report, 'fix' | 'refusal'>;

export interface Cure {
  /** What to do, as a sentence. */
  readonly advice: string;
  readonly remedy: Remedy;
}

export const ELSEWHERE: Remedy = { refusal: 'the first traversal is in another file' };
export const ENDLESS: Remedy = { refusal: 'the source may be endless, so it cannot be collected' };
export const NEEDS_ITERATOR: Remedy = { refusal: 'other code needs the value to be an iterator' };
export const DECLARED_ITERATOR: Remedy = {
  refusal: 'the value goes to a place whose type asks for an iterator',
};
export const OUT_OF_SIGHT: Remedy = {
  refusal: 'the value also goes to code that is out of sight, and may need an iterator',
};

export function suggest(...edits: TextEdit[]): Remedy {
  return { fix: { kind: 'suggestion', edits } };
}

export function insert(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}

export function replace(node: ts.Node, text: string): TextEdit {
  return { start: node.getStart(), end: node.end, text };
}

export function surround(node: ts.Node, before: string, after: string): TextEdit[] {
  return [insert(node.getStart(), before), insert(node.end, after)];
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
  return insert(start, startsLine && !style.semicolon && /^[([`]/.test(next.getText()) ? `${text};` : text);
}

/** Whether `Array` means the global at a place. */
export function hasArray({ scopes }: RuleContext, place: ts.Node): boolean {
  return scopes.lookup('Array', place) === undefined;
}

export function cached(value: ts.Expression): TextEdit[] {
  return ts.isLeftHandSideExpression(value)
    ? [insert(value.end, '.cache()')]
    : surround(value, '(', ').cache()');
}
