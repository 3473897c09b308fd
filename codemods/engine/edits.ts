import type { TextEdit } from '../../src/syntax/edits.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { ProposedFix } from './rule.ts';

export function suggest(...edits: TextEdit[]): ProposedFix {
  return { kind: 'suggestion', edits };
}

export function insertAt(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}

export function surround(node: ts.Node, before: string, after: string): TextEdit[] {
  return [insertAt(node.getStart(), before), insertAt(node.end, after)];
}
