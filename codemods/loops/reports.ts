import type { Span, TextEdit } from '../../src/syntax/edits.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { Report } from '../engine/rule.ts';
import type { AdapterCall } from './edit/adapter-call.ts';
import { cursorName } from './match/cursor.ts';
import type { Loop } from './match/statements.ts';

/** A loop's new form, and what has to be true for it to behave as the old one does. */
export interface Proposal {
  readonly call: AdapterCall;
  readonly edits: readonly TextEdit[];
  readonly assumptions: readonly string[];
  /** Why the new form reads no better than the old one. */
  readonly drawback?: string | undefined;
  readonly dependsOn?: Span | undefined;
  /** The edits of a loop over the cursor's own iterator, where the types show one. */
  readonly alternative?: readonly TextEdit[] | undefined;
}

/** The report on a manual loop. Its fix is `safe` only if it assumes nothing, and has no drawback. */
export function manualLoopReport(loop: Loop, cursor: ts.Expression, proposal: Proposal | string): Report {
  const start = `This loop drives \`${cursorName(cursor)}\` by hand`;
  if (typeof proposal === 'string')
    return { at: headOf(loop), message: `${start}, and cannot safely become a \`for…of\`.`, fix: proposal };
  const { call, edits, assumptions, drawback, dependsOn, alternative } = proposal;
  const form = `\`${call.awaited ? 'for await…of' : 'for…of'}\`${call.adapter ? ` with \`${call.adapter}\`` : ''}`;
  const choice = alternative ? ' Its own iterator needs no adapter, but may close it or start again.' : '';
  const kind = assumptions.length === 0 && !drawback ? 'safe' : 'suggestion';
  return {
    at: headOf(loop),
    message: `${start}. Use ${form}.${assuming(assumptions)}${readingWorse(drawback)}${choice}`,
    fix: { kind, edits, adapters: call.adapter && [call.adapter], dependsOn },
    drawback,
    alternative,
  };
}

/** The end of a message whose fix rests on assumptions. */
export function assuming(assumptions: readonly string[]): string {
  return assumptions.length === 0 ? '' : ` That assumes that ${assumptions.join(', and that ')}.`;
}

/** The end of a message whose fix has a drawback. */
export function readingWorse(drawback: string | undefined): string {
  return drawback ? ` It may read no better: ${drawback}.` : '';
}

/** Findings mark the head of a loop, not its whole body. */
export function headOf(loop: Loop): Span {
  return {
    start: loop.getStart(),
    end: ts.isDoStatement(loop) ? loop.getStart() + 'do'.length : loop.statement.pos,
  };
}
