import { perObject } from '../../src/syntax/once.ts';
import { splitCharacters } from '../chunks/decoding.ts';
import { splitLines } from '../chunks/lines.ts';
import type { Report, RuleContext } from '../engine/rule.ts';
import { judgeCursorLoop } from '../loops/cursor-loop.ts';
import { isBrokenLoop } from '../loops/faults/broken-loop.ts';
import { judgeIteratorLoop } from '../loops/iterator-loop.ts';
import { loopsIn } from '../loops/match/statements.ts';
import { judgeSentinelLoop } from '../loops/sentinel-loop.ts';

/** All kinds are judged in one pass, outer loops first, because a loop's new names depend on those around it. */
export const manualLoops = perObject((context: RuleContext) => {
  const cursors: Report[] = [];
  const iterators: Report[] = [];
  for (const loop of loopsIn(context.file)) {
    const cutsChunks = [splitCharacters, splitLines].some((find) =>
      find(context).some((fault) => fault.loop === loop),
    );
    if (cutsChunks || isBrokenLoop(context, loop)) continue;
    const cursor = judgeCursorLoop(context, loop);
    const iterator = cursor
      ? undefined
      : (judgeIteratorLoop(context, loop) ?? judgeSentinelLoop(context, loop));
    if (cursor) cursors.push(cursor);
    if (iterator) iterators.push(iterator);
  }
  return { cursors, iterators };
});
