import { splitLines } from '../chunks/lines.ts';
import type { Rule } from '../engine/rule.ts';
import { SPLIT_LINE } from './catalogue.ts';

export const splitLine: Rule = {
  ...SPLIT_LINE,
  run(context) {
    for (const { report } of splitLines(context)) context.report(report);
  },
};
