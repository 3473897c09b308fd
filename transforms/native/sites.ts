// Finds the chains of Array methods and Iterator Helpers, and gives them the form of a `Seq` chain with a guard.
import type { ts } from '../../src/syntax/compiler.ts';
import { findNode, walk } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { Frame } from '../lower/frame.ts';
import { loopVariableInHead } from '../recognise/candidates.ts';
import { plainChain, type Site, type RewriteSite } from '../recognise/chain.ts';
import { downlevellingHazard } from '../recognise/downlevelling.ts';
import { isOptedOut } from '../recognise/opt-out.ts';
import { Origins } from '../recognise/origins.ts';
import { interleave } from '../recognise/site-order.ts';
import type { Recognised } from '../recognise/statuses.ts';
import { type Refusal, refusals } from '../ir/refusals.ts';
import { ArraySteps } from './array-steps.ts';
import { Guard } from './guard.ts';
import { helperSteps } from './helper-steps.ts';
import type { Native } from './lower.ts';
import { isOptedIn, mayBeOptedIn } from './opt-in.ts';
import { nativeRefusals } from './refusals.ts';
import { type MergeResult, type MergedLoop, runsOf } from './runs.ts';
import { linksEndingAt } from './spine.ts';

/** Each site has its code twice, fused and as written, so the output would double with each level. */
const MOST_NESTED = 2;

export interface NativeChains {
  /** The native sites among the units of `Seq`, inner ones before those that hold them. */
  readonly sites: readonly RewriteSite[];
  /** Every chain that native fusion is on for, by its first call; with a refusal if no part of it is fused. */
  readonly chains: ReadonlyMap<ts.Node, Refusal | undefined>;
}

/** With an `obstacle`, lists the chains and refuses them all. */
export function recogniseNative(
  context: FileContext,
  seq: Recognised,
  obstacle: Refusal | undefined,
): NativeChains {
  const sites: Site[] = [];
  const chains = new Map<ts.Node, Refusal | undefined>();
  if (!mayBeOptedIn(context)) return { sites: seq.sites, chains };

  const origins = new Origins(context);
  const taken = new Set<ts.Node | undefined>([...seq.sites.map(({ node }) => node), ...seq.fusedCalls]);
  const seen = new Set<ts.Node>();
  const tested = new Set<ts.Node>();
  /** For each site, how many levels of sites it is, with those in the code that it writes twice. */
  const heights = new Map<ts.Node, number>();

  /** Gives the reason if the run cannot be a site. */
  function add(run: MergedLoop): Refusal | undefined {
    // As written, a `Seq` chain would need the import that fusion drops.
    const inner = run.links
      .flatMap(({ args }) => args.map((argument) => findNode(argument, (node) => taken.has(node))))
      .find(Boolean);
    if (inner) return nativeRefusals.cannotCopy(inner);
    const values = run.checks.filter(({ isInvariant }) => !isInvariant).map(({ node }) => node);
    if (values.some((value) => tested.has(value))) return nativeRefusals.testedTwice();

    let height = 1;
    for (const { node, args } of run.links) {
      for (const copied of context.ts.isForOfStatement(node) ? [node.statement] : args)
        walk(copied, (inner) => void (height = Math.max(height, 1 + (heights.get(inner) ?? 0))));
    }
    if (height > MOST_NESTED) return nativeRefusals.nestedTooDeeply();

    const site = siteOf(context, run);
    const hazard =
      (site.kind === 'loop' ? loopVariableInHead(context, site.node) : undefined) ??
      downlevellingHazard(context, site);
    if (hazard) return hazard;
    sites.push(site);
    heights.set(site.node, height);
    for (const value of values) tested.add(value);
    return undefined;
  }

  const found: [end: ts.Node, start: ts.Node, merging: MergeResult][] = [];
  walk(context.file, (node) => {
    const links = seen.has(node) ? [] : linksEndingAt(context, node);
    const [first] = links;
    if (!first || links.some((link) => taken.has(link.node)) || !isOptedIn(context, first.node)) return;
    const merging = runsOf(context, links, (start) => taken.has(start));
    if (!merging || origins.of(first.receiver) || !seq.usage.isLive(node)) return;
    for (const link of merging.links) seen.add(link.node);
    found.push([node, first.node, merging]);
  });

  // Inner chains first: they run most often, and so come first where only some can be fused.
  for (const [node, start, merging] of found.reverse()) {
    const optedOut = [node, start].some((part) => isOptedOut(context, part))
      ? refusals.optedOut()
      : undefined;
    const ban = obstacle ?? optedOut ?? context.options.obstacleAt?.(node);
    const hazards = ban ? [ban] : merging.runs.map(add);
    chains.set(
      merging.links[0]!.node,
      hazards.includes(undefined) ? undefined : (hazards[0] ?? merging.refusal),
    );
  }
  return { sites: interleave(context, seq.sites, sites), chains };
}

function siteOf(context: FileContext, run: MergedLoop): Native<Site> {
  let guard: Guard;
  const { source, steps, terminal } = run.isLazy
    ? helperSteps(context, run, () => guard)
    : new ArraySteps(context, run, () => guard).steps();
  const root = { isAsync: false };
  const site = {
    chain: plainChain(root, source, steps),
    openGuard: (frame: Frame) => (guard = new Guard(frame, run)),
  };
  const { node } = run.links.at(-1)!;
  return context.ts.isForOfStatement(node)
    ? { ...site, kind: 'loop', node }
    : { ...site, kind: 'terminal', node, terminal: terminal! };
}
