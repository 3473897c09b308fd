import { ts } from '../../src/syntax/typescript.js';
import type { FixOrRefusal, RuleContext } from '../engine/rule.ts';
import { analysisOf } from '../one-shot/analysis.ts';
import { cureFor } from '../one-shot/fixes/going-on.ts';
import { collectParameter } from '../one-shot/fixes/parameter.ts';
import { mendValue } from '../one-shot/fixes/value.ts';
import { isResource, type OneShot } from '../one-shot/sources/one-shot.ts';
import type { Tracked } from '../one-shot/tracked.ts';
import { consequence, lineOf, nameOf, relatedTo, twice } from '../one-shot/wording.ts';

export function oneShotReuse(context: RuleContext): void {
  for (const tracked of analysisOf(context).tracked) {
    const { source, reread } = tracked;
    if (!source || !reread || source.kind === 'wrapper') continue;
    const { first, second } = reread;
    const at = second.byCaller ? first.at : second.at;
    const cure = cureFor(context, source, reread);
    const advice =
      cure?.advice ??
      (source.endless ? 'Make it anew each time.' : 'Make it anew each time, or collect it once.');
    const places = second.byCaller
      ? `on ${lineOf(at)} and then returned to a caller that traverses it too`
      : twice(first.at, at, at);
    const link = tracked.isLatent ? '. If a caller uses both methods,' : ', so';
    context.report({
      at,
      message: `${nameOf(tracked)} is ${source.noun}, and is traversed ${places}${link} ${consequence(source, reread)}. ${advice}`,
      related: relatedTo(reread, at),
      fix: cure?.remedy ?? remedyFor(context, tracked, source),
    });
  }
}

function remedyFor(context: RuleContext, tracked: Tracked, source: OneShot): FixOrRefusal {
  const { origin, field } = tracked;
  if (ts.isParameter(origin) || ts.isBindingElement(origin)) {
    return isResource(source)
      ? 'only the caller can open the source again'
      : collectParameter(context, tracked);
  }
  const elsewhere = 'the value is made in another file';
  if (!ts.isExpression(origin)) return elsewhere;
  if (!field) return mendValue(context, origin, source);

  const { resolver, sources } = analysisOf(context);
  const [value] = resolver.valuesOfField(resolver.shapeOf(origin)!, field)!;
  return value!.getSourceFile() === context.file
    ? mendValue(context, value!, sources.of(value!) ?? source)
    : elsewhere;
}
