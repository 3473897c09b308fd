// A comment that silences a linter or the compiler on one line goes when that line does. Left behind, it would speak of another.
import type { Span, TextEdit } from '../../../src/syntax/edits.ts';
import { labelled } from '../../../src/syntax/jumps.ts';
import { isLoop } from '../../../src/syntax/nodes.ts';
import { ownerOf, spanOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';

const FOR_NEXT_LINE =
  /^\/[/*]\s*(?:(?:es|ox)lint-disable-next-line|tslint:disable-next-line|biome-ignore lint|deno-lint-ignore|@ts-ignore|@ts-expect-error)(?![\w-])/;
const FOR_THIS_LINE =
  /^\/[/*]\s*(?:(?:es|ox)lint-disable-line|tslint:disable-line|jshint ignore:line)(?![\w-])/;

/** The rules that only the head of a manual loop breaks. */
const ABOUT_HEAD =
  /no-?(?:constant-?condition|cond-assign|unsafe-assignment|AssignInExpressions|unnecessary-?condition|sequences|CommaOperator)/i;
const ABOUT_AWAIT = /no-?await-?in-?loop/i;

export function isLintSuppression(comment: string): boolean {
  return FOR_NEXT_LINE.test(comment) || FOR_THIS_LINE.test(comment);
}

/** The span of a statement with the suppressions just above and beside it. */
export function withSuppressions(statement: ts.Statement): Span {
  const { text } = statement.getSourceFile();
  const { start, end } = spanOf(statement);
  const [above, beside] = [suppressionAbove(statement), suppressionAt(text, end)];
  // One that follows other code on its line speaks of that code too.
  const isAlone = /(?:^|\n)[ \t]*$/.test(text.slice(Math.max(0, statement.pos - 1), start));
  const endsLine = /^[ \t]*(?:\/[/*]|\r?\n|$)/.test(text.slice(end, end + 200));
  return isAlone && endsLine ? { start: above?.pos ?? start, end: beside?.end ?? end } : { start, end };
}

/** Drops the rules that the new head no longer breaks from the suppressions on it. */
export function headSuppressionEdits(loop: ts.IterationStatement): TextEdit[] {
  const { text } = loop.getSourceFile();
  const statement = labelled(ts, loop);
  // A `for await` inside another loop still awaits in that one.
  const outer = ts.findAncestor(loop.parent, (node) => isLoop(node));
  const isNested = !!outer && ownerOf(ts, outer) === ownerOf(ts, loop);
  const isSettled = (rule: string): boolean => ABOUT_HEAD.test(rule) || (!isNested && ABOUT_AWAIT.test(rule));

  function editOf({ pos, end }: ts.CommentRange, whole: Span): TextEdit[] {
    const [, opening, list] = /^(\S+\s*\S+ +)([\w@/-]+(?: *, *[\w@/-]+)*)/.exec(text.slice(pos, end)) ?? [];
    const rules = list?.split(/ *, */) ?? [];
    const needed = rules.filter((rule) => !isSettled(rule));
    if (needed.length === rules.length) return [];
    const start = pos + opening!.length;
    return [
      needed.length === 0
        ? { ...whole, text: '' }
        : { start, end: start + list!.length, text: needed.join(', ') },
    ];
  }

  const above = suppressionAbove(statement);
  const brace = ts.isBlock(loop.statement) ? loop.statement.getStart() + 1 : undefined;
  const beside = brace === undefined ? undefined : suppressionAt(text, brace);
  return [
    ...(above ? editOf(above, { start: above.pos, end: statement.getStart() }) : []),
    ...(beside ? editOf(beside, { start: brace!, end: beside.end }) : []),
  ];
}

function suppressionAbove(statement: ts.Statement): ts.CommentRange | undefined {
  const { text } = statement.getSourceFile();
  const comment = ts.getLeadingCommentRanges(text, statement.pos)?.at(-1);
  return comment && FOR_NEXT_LINE.test(text.slice(comment.pos, comment.end)) ? comment : undefined;
}

function suppressionAt(text: string, offset: number): ts.CommentRange | undefined {
  const comment = ts.getTrailingCommentRanges(text, offset)?.[0];
  return comment && FOR_THIS_LINE.test(text.slice(comment.pos, comment.end)) ? comment : undefined;
}
