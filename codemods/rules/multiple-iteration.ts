import type { RuleContext } from '../engine/rule.ts';
import { analysisOf } from '../one-shot/analysis.ts';
import { collectParameter } from '../one-shot/fixes/parameter.ts';
import { consequence, nameOf, relatedTo, twice } from '../one-shot/wording.ts';

export function multipleIteration(context: RuleContext): void {
  for (const tracked of analysisOf(context).tracked) {
    const { source, reread } = tracked;
    if (source || !reread) continue;
    const { at } = reread.second;
    context.report({
      at,
      message: `${nameOf(tracked)} is traversed ${twice(reread.first.at, at, at)}. If the caller passes a generator, ${consequence(source, reread)}. Collect it once, or ask for an array.`,
      related: relatedTo(reread, at),
      fix: collectParameter(context, tracked),
    });
  }
}
