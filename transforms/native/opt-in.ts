import type { ts } from '../../src/syntax/compiler.ts';
import { perObject } from '../../src/syntax/once.ts';
import type { FileContext } from '../ir/file-context.ts';

const WORD = 'seqfuse-native';
const MARK = /^\/[/*]\s*seqfuse-native(?![\w-])/;
const FILE_MARK = /^\/[/*]\s*seqfuse-native-file\b/;

const hasWord = perObject(({ text }: ts.SourceFile) => text.includes(WORD));

/** Whether the settings, or a comment that this file may have, can ask for native chains. */
export function mayBeOptedIn({ file, options }: FileContext): boolean {
  return !!options.native || options.asWritten !== undefined || hasWord(file);
}

/** Whether the settings ask for it, or a comment before something that holds the call, or before any top statement. */
export function isOptedIn({ ts, options }: FileContext, call: ts.Node): boolean {
  if (options.native) return true;
  const node = options.asWritten?.(call) ?? call;
  const file = node.getSourceFile();
  if (!hasWord(file)) return false;

  const follows = (mark: RegExp, place: ts.Node): boolean =>
    [
      ...(ts.getLeadingCommentRanges(file.text, place.pos) ?? []),
      // TypeScript counts a comment on the line of the token before as trailing that token.
      ...((ts.isExpression(place) && ts.getTrailingCommentRanges(file.text, place.pos)) || []),
    ].some(({ pos, end }) => mark.test(file.text.slice(pos, end)));
  return (
    !!ts.findAncestor(node, (outer) => outer !== file && follows(MARK, outer)) ||
    file.statements.some((statement) => follows(FILE_MARK, statement))
  );
}
