import type { TextEdit } from '../../src/syntax/edits.ts';
import { labelled } from '../../src/syntax/jumps.ts';
import { ownerOf } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { RuleContext } from '../engine/rule.ts';
import { insertBefore } from '../loops/faults/edits.ts';

/** Declares state that lasts from one chunk to the next, and that no other stream shares; `undefined` if nowhere does. */
export function declareBefore(
  { style }: RuleContext,
  repeated: ts.Node,
  code: string,
): TextEdit[] | undefined {
  const statement = ts.findAncestor(repeated, ts.isStatement);
  if (!statement || ts.isBlock(statement) || ts.isClassLike(repeated.parent)) return undefined;
  // A function that is declared may be called above its declaration, and one of the file for many streams.
  const isDeclared = ts.isFunctionDeclaration(repeated) || ts.isVariableDeclaration(repeated.parent);
  if (isDeclared && ts.isSourceFile(ownerOf(ts, repeated))) return undefined;
  const first = ts.isFunctionDeclaration(statement)
    ? (statement.parent as ts.Block).statements[0]!
    : statement;
  return insertBefore(labelled(ts, first), code, style.semicolon);
}
