import type { ts } from '../../src/syntax/compiler.ts';
import type { FileContext } from '../ir/file-context.ts';

const MARK = /^\/[/*]\s*seqfuse-no-fuse\b/;

/** Whether a `seqfuse-no-fuse` comment stands before the node, its statement, or anything between the two. */
export function isOptedOut({ ts, options }: FileContext, node: ts.Node): boolean {
  // A compiler may have dropped the comment, or moved it.
  const written = options.asWritten?.(node) ?? node;
  const file = written.getSourceFile();
  for (let outer = written; !ts.isSourceFile(outer); outer = outer.parent) {
    // TypeScript counts a comment on the line of the token before as trailing that token.
    const inline = ts.isStatement(outer) ? [] : (ts.getTrailingCommentRanges(file.text, outer.pos) ?? []);
    const comments = [...(ts.getLeadingCommentRanges(file.text, outer.pos) ?? []), ...inline];
    if (comments.some(({ pos, end }) => MARK.test(file.text.slice(pos, end)))) return true;
    if ((ts.isStatement(outer) && !ts.isLabeledStatement(outer.parent)) || ts.isClassElement(outer)) break;
  }
  return false;
}
