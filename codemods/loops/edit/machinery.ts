// Takes the steps and the test out of a loop whose new head does their work.
import { applyEdits, indentAt, type Span, type TextEdit } from '../../../src/syntax/edits.ts';
import { contains, spanOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { staysDeclared, type SteppedLoop } from '../match/stepped-loop.ts';
import { isLintSuppression } from './lint-comments.ts';
import {
  commentsIn,
  hasTallString,
  joined,
  lineBreakAt,
  removeDeclaration,
  removeStatement,
} from './text.ts';

/** The edits outside the head, which is replaced as a whole. They include `others`, which may adjoin them. */
export function withoutMachinery(stepped: SteppedLoop, others: readonly TextEdit[]): TextEdit[] {
  const { loop, declaration, machinery, exit, branch } = stepped;
  const { text } = loop.getSourceFile();
  const removals = machinery
    .filter((part) => !contains(loop, part) || (!branch && contains(loop.statement, part)))
    .flatMap((part) =>
      part === declaration
        ? declarationEdits(stepped)
        : // The work at the end moves after the loop, with its comments.
          removeStatement(ts.findAncestor(part, ts.isStatement)!, !(exit && contains(part, exit))),
    );
  if (branch) {
    const [inner, outer] = [true, false].map((wanted) =>
      others.filter(({ start }) => start > loop.pos === wanted),
    );
    return [...joined(text, [...removals, ...outer!]), branchAsBody(stepped, branch, inner!)];
  }
  const tail = ts.isDoStatement(loop) ? [{ start: loop.statement.end, end: loop.end, text: '' }] : [];
  return [...joined(text, [...removals, ...others]), ...tail];
}

function declarationEdits(stepped: SteppedLoop): TextEdit[] {
  const { declaration, steps, variables } = stepped;
  if (!staysDeclared(stepped)) return [removeDeclaration(declaration)];
  if (!steps.includes(declaration)) return [];
  if (variables[0]!.declarations.length > 1) return [removeDeclaration(declaration)];
  return [{ start: (declaration.type ?? declaration.name).end, end: declaration.end, text: '' }];
}

/** Makes the branch that holds the work, with `edits` made in it, the whole body. */
function branchAsBody(
  { loop, exit }: SteppedLoop,
  branch: ts.Statement,
  edits: readonly TextEdit[],
): TextEdit {
  const { text } = loop.getSourceFile();
  const whole = { start: loop.statement.getStart(), end: loop.end };
  const kept = ts.isBlock(branch)
    ? { start: branch.getStart() + 1, end: branch.end - 1 }
    : { start: branch.pos, end: branch.end };
  const shifted = edits.map((edit) => ({
    ...edit,
    start: edit.start - kept.start,
    end: edit.end - kept.start,
  }));
  const code = applyEdits(
    text.slice(kept.start, kept.end),
    shifted.toSorted((a, b) => a.start - b.start),
  ).trim();

  const guard = branch.parent as ts.IfStatement;
  // The work at the end moves after the loop, with its comments.
  const moved = exit
    ? [spanOf(branch === guard.thenStatement ? guard.elseStatement! : guard.thenStatement)]
    : [];
  const comments = gapsIn(whole, [kept, ...moved])
    .flatMap((gap) => commentsIn(text, gap))
    .filter((comment) => !isLintSuppression(comment));
  if (!text.slice(whole.start, whole.end).includes('\n'))
    return { ...whole, text: `{ ${[...comments, code].join(' ')} }` };

  const first = kept.start + text.slice(kept.start, kept.end).search(/\S|$/);
  const dedented = hasTallString(branch)
    ? code
    : code.replaceAll(`\n${indentAt(text, first)}`, `\n${indentAt(text, guard.getStart())}`);
  const lines = [...comments, dedented].map((line) => lineBreakAt(text, guard.getStart()) + line);
  return { ...whole, text: `{${lines.join('')}${lineBreakAt(text, loop.getStart())}}` };
}

function gapsIn(whole: Span, parts: readonly Span[]): Span[] {
  const ordered = parts.toSorted((a, b) => a.start - b.start);
  const starts = [whole.start, ...ordered.map(({ end }) => end)];
  return starts.map((start, index) => ({ start, end: ordered[index]?.start ?? whole.end }));
}
