import { mayRepeat } from '../../src/semantics/order.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { wrapped } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { type Refusal, refusals } from '../ir/refusals.ts';
import type { RewriteSite } from './chain.ts';
import { partsOf } from './parts.ts';
import { RecognitionAttempt } from './attempt.ts';
import { SiteCollector } from './site-collector.ts';
import { Usage } from './usage.ts';
import { writtenName } from './variables.ts';

/** The chains that become one loop each. */
export interface Inlined {
  readonly attempt: RecognitionAttempt;
  readonly collector: SiteCollector;
  /** Inner ones before those that hold them, and otherwise in source order. */
  readonly sites: readonly RewriteSite[];
  readonly usage: Usage;
  /** The calls whose sources may be traversed more than once. */
  readonly replayed: ReadonlySet<ts.Node>;
  /** The calls of chains that the sites replace. */
  readonly fusedCalls: ReadonlySet<ts.CallExpression | undefined>;
}

/** With an `obstacle` there are none. */
export function recogniseLoops(context: FileContext, obstacle: Refusal | undefined): Inlined {
  const kept = new Map<ts.Node, Refusal>();
  for (;;) {
    const attempt = new RecognitionAttempt(context, kept);
    const collector = new SiteCollector(attempt, obstacle);
    const usage = new Usage(context, collector);
    const sites = collector.sites.filter(({ node }) => usage.isLive(node));
    keepEscaping(attempt, collector, usage);
    const replayed = findReplayed(attempt, sites);
    if (attempt.isOutdated) continue;

    const fusedCalls = new Set(
      sites.map(partsOf).flatMap(({ built, inlinings }) => [...built, ...inlinings].map(({ call }) => call)),
    );
    return { attempt, collector, sites, usage, replayed, fusedCalls };
  }
}

/** A variable that anything but a fused chain reads must go on holding a real chain. */
function keepEscaping(attempt: RecognitionAttempt, { sites, variables }: SiteCollector, usage: Usage): void {
  const fused = new Set(sites.flatMap((site) => partsOf(site).uses.map(({ use }) => use)));
  for (const variable of variables) {
    const { binding } = variable;
    const escape = usage.usesOf(binding).find(({ node, writes }) => !writes && !fused.has(node));
    if (!escape) continue;
    const origin = attempt.origins.of(escape.node);
    const use = wrapped(attempt.context.ts, escape.node).parent.getText();
    const hindrance = origin && attempt.left.get(origin.start);
    attempt.keep(variable, hindrance ?? refusals.variableEscapes(writtenName(binding), use));
  }
}

function findReplayed(attempt: RecognitionAttempt, sites: readonly RewriteSite[]): Set<ts.Node> {
  const traversed = new Set<ts.Node>();
  const replayed = new Set<ts.Node>();
  for (const { call, operator, args, storedIn = [] } of sites.flatMap((site) => partsOf(site).traversed)) {
    if (!call || storedIn.length === 0) continue;
    const isReplayed =
      traversed.has(call) ||
      storedIn.some(({ use, variable }) => mayRepeat(attempt.context.ts, use, variable.start.parent));
    traversed.add(call);
    if (!isReplayed) continue;
    replayed.add(call);
    const { variable } = storedIn.at(-1)!;
    // An adapter has no operator.
    if (!operator || args[0]?.kind === 'cursor')
      attempt.keep(variable, refusals.cursorReadTwice(writtenName(variable.binding)));
  }
  return replayed;
}
