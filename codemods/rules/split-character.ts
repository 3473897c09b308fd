import { splitCharacters } from '../chunks/decoding.ts';
import type { Rule } from '../engine/rule.ts';
import { SPLIT_CHARACTER } from './catalogue.ts';

export const splitCharacter: Rule = {
  ...SPLIT_CHARACTER,
  run(context) {
    for (const { report } of splitCharacters(context)) context.report(report);
  },
};
