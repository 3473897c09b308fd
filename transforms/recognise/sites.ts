import type { ts } from '../../src/syntax/compiler.ts';
import type { FileContext } from '../ir/file-context.ts';
import { type Refusal, refusals } from '../ir/refusals.ts';
import type { Unit } from './chain.ts';
import { type Fate, fatesOf, whyUnconsumed } from './fates.ts';
import { partsOf } from './parts.ts';
import { Reading } from './reading.ts';
import { Survey } from './survey.ts';
import { Usage } from './usage.ts';
import { mayRepeat, writtenName } from './variables.ts';

export interface Recognised {
  /** Inner ones before those that hold them, and otherwise in source order. */
  readonly units: readonly Unit[];
  readonly usage: Usage;
  /** The calls whose sources may be traversed more than once. */
  readonly replayed: ReadonlySet<ts.Node>;
  /** The calls of chains that the units replace. */
  readonly fusedCalls: ReadonlySet<ts.CallExpression | undefined>;
  /** Every chain of the file, by its first call. */
  readonly chains: ReadonlyMap<ts.CallExpression, Fate>;
}

/** With an `obstacle`, lists the chains and refuses them all. */
export function recognise(context: FileContext, obstacle: Refusal | undefined): Recognised {
  const kept = new Map<ts.Node, Refusal>();
  for (;;) {
    const reading = new Reading(context, kept);
    const survey = new Survey(reading, obstacle);
    const usage = new Usage(context, survey);
    const units = survey.units.filter(({ node }) => usage.isLive(node));
    keepEscaping(reading, survey, usage);
    const replayed = findReplayed(reading, units);
    if (reading.isOutdated) continue;

    const fusedCalls = new Set(
      units.map(partsOf).flatMap(({ built, inlinings }) => [...built, ...inlinings].map(({ call }) => call)),
    );
    const chains = fatesOf(context, survey.starts, (start) => {
      if (fusedCalls.has(start) || !usage.isLive(start)) return undefined;
      return obstacle ?? reading.left.get(start) ?? whyUnconsumed(context, start);
    });
    return { units, usage, replayed, fusedCalls, chains };
  }
}

/** A variable that anything but a fused chain reads must go on holding a real chain. */
function keepEscaping(reading: Reading, { units, variables }: Survey, usage: Usage): void {
  const fused = new Set(units.flatMap((unit) => partsOf(unit).uses.map(({ use }) => use)));
  for (const variable of variables) {
    const { binding } = variable;
    const escape = usage.usesOf(binding).find(({ node, writes }) => !writes && !fused.has(node));
    if (!escape) continue;
    const origin = reading.origins.of(escape.node);
    reading.keep(
      variable,
      (origin && reading.left.get(origin.start)) ?? refusals.variableEscapes(writtenName(binding)),
    );
  }
}

function findReplayed(reading: Reading, units: readonly Unit[]): Set<ts.Node> {
  const traversed = new Set<ts.Node>();
  const replayed = new Set<ts.Node>();
  for (const { call, operator, args, storedIn = [] } of units.flatMap((unit) => partsOf(unit).traversed)) {
    if (!call || storedIn.length === 0) continue;
    const isReplayed =
      traversed.has(call) ||
      storedIn.some(({ use, variable }) => mayRepeat(reading.context, use, variable.start.parent));
    traversed.add(call);
    if (!isReplayed) continue;
    replayed.add(call);
    const { variable } = storedIn.at(-1)!;
    // An adapter has no operator.
    if (!operator || args[0]?.kind === 'cursor')
      reading.keep(variable, refusals.cursorReadTwice(writtenName(variable.binding)));
  }
  return replayed;
}
