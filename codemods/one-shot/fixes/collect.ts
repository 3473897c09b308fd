import { ts } from '../../../src/syntax/typescript.js';
import { suggest, surround } from '../../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../../engine/rule.ts';
import { analysisOf } from '../analysis.ts';
import { isFallback } from '../../../src/semantics/expressions.ts';
import { misfitOf } from './fit.ts';
import { cached, ENDLESS, hasArray, OUT_OF_SIGHT } from './remedy.ts';

/**
 * Collects a value that some code is known to need as a collection. Code that is out of sight is taken to be content
 * with one too. `readers` are further expressions that give the value.
 */
export function collected(
  context: RuleContext,
  value: ts.Expression,
  readers: readonly ts.Expression[] = [],
): FixOrRefusal {
  const { resolver, sources } = analysisOf(context);
  if (sources.neverEnds(value)) return ENDLESS;
  if (sources.of(value)?.kind === 'seq') return suggest(...cached(value));
  if (!hasArray(context, value)) return '`Array` means something else here';
  const misfit = [value, ...readers]
    .map((each) => misfitOf(resolver, each, 'Array'))
    .find((each) => each && each !== OUT_OF_SIGHT);
  if (misfit) return misfit;
  if (!ts.isOptionalChain(value)) return suggest(...surround(value, 'Array.from(', ')'));
  return isFallback(value.parent)
    ? suggest(...surround(value.parent, 'Array.from(', ')'))
    : suggest(...surround(value, 'Array.from(', ' ?? [])'));
}
