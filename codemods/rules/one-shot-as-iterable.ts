import { nodesIn } from '../../src/semantics/file-facts.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { RuleContext } from '../engine/rule.ts';
import { isTestFile } from '../engine/test-files.ts';
import { analysisOf } from '../one-shot/analysis.ts';
import { cureFor } from '../one-shot/fixes/going-on.ts';
import { mendArgument, mendValue, mendWrapper } from '../one-shot/fixes/value.ts';
import type { OneShot } from '../one-shot/sources/one-shot.ts';
import type { Conflict } from '../one-shot/trace/reads.ts';
import type { Tracked } from '../one-shot/tracked.ts';
import { type IterableField, iterableFieldAt } from '../one-shot/uses/iterable-fields.ts';
import { consequence, lineOf, nameOf, quote, relatedTo, twice } from '../one-shot/wording.ts';

export function oneShotAsIterable(context: RuleContext): void {
  const analysis = analysisOf(context);
  for (const tracked of analysis.tracked) {
    const { source } = tracked;
    if (!source) continue;
    for (const conflict of tracked.passed) reportArgument(context, tracked, source, conflict);
    if (source.kind === 'wrapper') reportWrapper(context, tracked, source);
  }
  for (const node of context.file.text.includes('Iterable') ? nodesIn(context.file) : []) {
    const kept = iterableFieldAt(analysis, node);
    const isReported = analysis.tracked.some(({ origin, reread }) => origin === kept?.value && reread);
    if (kept && !isReported) reportField(context, kept);
  }
}

function reportField(context: RuleContext, { field, value, source, traversal }: IterableField): void {
  context.report({
    at: value,
    message: `${quote(field, 'This field')} is declared as an \`Iterable\`, but gets ${source.noun}. The traversal on ${lineOf(traversal, value)} runs more than once, and finds it empty after the first time. ${adviceFor(source)}`,
    related: [{ at: traversal, message: 'This traversal runs again.' }],
    fix: mendValue(context, value, source),
  });
}

function reportArgument(
  context: RuleContext,
  { origin }: Tracked,
  source: OneShot,
  conflict: Conflict,
): void {
  const at = conflict.argument!;
  const { first, second } = conflict;
  const callee = ts.isCallOrNewExpression(at.parent) ? at.parent.expression : at;
  const [one, other] =
    first.site === second.site && first.at !== second.at ? [first.at, second.at] : [first.site, second.site];
  const cure = cureFor(context, source, {
    first: { ...first, at: first.site },
    second: { ...second, at: second.site },
  });
  const remedy = cure?.remedy ?? mendArgument(context, at, source);
  const triesOrigin = typeof remedy === 'string' && !cure && origin !== at && ts.isExpression(origin);
  const atOrigin = triesOrigin ? mendValue(context, origin, source, 'supplier') : remedy;
  context.report({
    at,
    message: `${quote(at, 'This argument')} is ${source.noun}, but ${quote(callee, 'the function')} traverses it ${twice(one, other, at)}, so ${consequence(source, conflict)}. ${cure?.advice ?? adviceFor(source)}`,
    related: relatedTo(conflict, at),
    fix: typeof atOrigin === 'string' ? remedy : atOrigin,
  });
}

function reportWrapper(context: RuleContext, tracked: Tracked, source: OneShot): void {
  const { origin, reread, escapes } = tracked;
  if (!ts.isExpression(origin) || !(reread ?? escapes[0])) return;
  // A test's stand-in for a stream is meant to be read once.
  if (!reread && isTestFile(context)) return;
  const remedy = ts.isObjectLiteralExpression(origin)
    ? mendWrapper(context, origin, source)
    : mendValue(context, origin, source);
  const fact = 'looks like a collection, but hands out the same iterator every time';
  if (reread) {
    const { at } = reread.second;
    const message = `${nameOf(tracked)} ${fact}. It is traversed ${twice(reread.first.at, at, at)}, so ${consequence(source, reread)}. ${adviceFor(source)}`;
    return context.report({ at, message, related: relatedTo(reread, at), fix: remedy });
  }
  context.report({
    at: origin,
    message: `This object ${fact}. It leaves the function on ${lineOf(escapes[0]!)}, and whoever traverses it a second time finds it empty. ${adviceFor(source)}`,
    related: [{ at: escapes[0]!, message: 'It leaves the function here.' }],
    fix: remedy,
  });
}

function adviceFor({ endless }: OneShot): string {
  return endless
    ? 'Make a new iterator for each traversal.'
    : 'Collect it, or make a new iterator for each traversal.';
}
