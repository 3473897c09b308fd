import { UsageError } from '../../src/workspace/problems.ts';
import type { FixKind } from '../engine/finding.ts';
import type { Settings } from '../engine/settings.ts';
import { catalogue } from '../rules/catalogue.ts';

export interface KindOptions {
  /** Leave out the bug fixes. */
  readonly safeOnly?: boolean;
  /** Apply the suggestions too. */
  readonly suggestions?: boolean;
}

export function wantedKinds({ safeOnly, suggestions }: KindOptions): FixKind[] {
  if (safeOnly && suggestions) throw new UsageError('--safe-only and --suggestions exclude each other');
  if (safeOnly) return ['safe'];
  return suggestions ? ['safe', 'bugfix', 'suggestion'] : ['safe', 'bugfix'];
}

/** Whether a cursor's own iterator takes the place of an adapter, where a finding offers both. */
export function prefersAlternatives({ safeOnly, suggestions }: KindOptions, settings: Settings): boolean {
  return !!suggestions || (settings.preferOwnIterators && !safeOnly);
}

const ONLY_SUGGESTING = catalogue.filter(({ onlySuggests }) => onlySuggests).map(({ name }) => name);

/** Whether a rule could have a fix of these kinds for a text. A migration need not pay for the others' types. */
export function mayFix(rule: string, text: string, kinds: readonly FixKind[]): boolean {
  if (rule === 'unchecked-next') return /\b(?:generate|iterate|repeat)\b/.test(text);
  return kinds.includes('suggestion') || !ONLY_SUGGESTING.includes(rule);
}
