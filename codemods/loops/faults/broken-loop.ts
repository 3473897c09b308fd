import { perObject } from '../../../src/syntax/once.ts';
import type { RuleContext } from '../../engine/rule.ts';
import type { Loop } from '../match/statements.ts';
import { matchMisorderedLoop } from '../misordered/loop.ts';
import { lostPages } from '../misordered/pages.ts';
import { misdrivenCursors } from './misdriven.ts';
import { misreadResults } from './misread.ts';

const loopsWithFaults = perObject((context: RuleContext) => {
  const faults = [misdrivenCursors, misreadResults, lostPages].flatMap((find) => find(context));
  return new Set(faults.map(({ loop }) => loop));
});

/** Whether the loop drives its cursor wrongly. A rewrite that kept its behaviour would only hide the bug. */
export function isBrokenLoop(context: RuleContext, loop: Loop): boolean {
  return loopsWithFaults(context).has(loop) || matchMisorderedLoop(context, loop) !== undefined;
}
