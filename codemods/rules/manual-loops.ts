import { perObject } from '../../src/syntax/once.ts';
import { splitCharacters } from '../chunks/decoding.ts';
import { splitLines } from '../chunks/lines.ts';
import type { Report, RuleContext } from '../engine/rule.ts';
import { judgeCursorLoop } from '../loops/cursor-loop.ts';
import { isBrokenLoop } from '../loops/faults/broken-loop.ts';
import { judgeIteratorLoop } from '../loops/iterator-loop.ts';
import { type Loop, loopsIn } from '../loops/match/statements.ts';
import { judgeSentinelLoop } from '../loops/sentinel-loop.ts';

const CHUNK_RULES = [
  ['split-line', splitLines],
  ['split-character', splitCharacters],
] as const;

/** All kinds are judged in one pass, outer loops first, because a loop's new names depend on those around it. */
export const manualLoops = perObject((context: RuleContext) => {
  const cursors: Report[] = [];
  const iterators: Report[] = [];
  for (const loop of loopsIn(context.file)) {
    const cutBy = chunkRuleAgainst(context, loop);
    if ((cutBy && context.runs(cutBy)) || isBrokenLoop(context, loop)) continue;
    const cursor = judgeCursorLoop(context, loop);
    const iterator = cursor
      ? undefined
      : (judgeIteratorLoop(context, loop) ?? judgeSentinelLoop(context, loop));
    const report = cursor ?? iterator;
    if (report) (cursor ? cursors : iterators).push(cutBy ? heldBack(report, cutBy) : report);
  }
  return { cursors, iterators };
});

function chunkRuleAgainst(context: RuleContext, loop: Loop): string | undefined {
  // The search for chunks covers the whole file, and most loops read none.
  if (!loop.getText().includes('read')) return undefined;
  return CHUNK_RULES.find(([, find]) => find(context).some((fault) => fault.loop === loop))?.[0];
}

/** A rewrite would make a loop with a likely bug look tidy, so it is refused even if the bug's rule is off. */
function heldBack({ at }: Report, rule: string): Report {
  const advice = `\`seqfuse check --rule ${rule}\` shows where`;
  return {
    at,
    message: `This loop seems to cut text where a chunk ends, so it is not rewritten. ${advice}.`,
    fix: `it seems to cut text where a chunk ends; ${advice}`,
  };
}
