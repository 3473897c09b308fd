// Settles what becomes of each chain that inlining has left, and lists them all.
import type { ts } from '../../src/syntax/compiler.ts';
import { unwrap } from '../../src/syntax/tree.ts';
import { type Refusal, refusals } from '../ir/refusals.ts';
import type { RewriteSite, Step } from './chain.ts';
import { isOptedOut } from './opt-out.ts';
import { partsOf } from './parts.ts';
import { readPieces } from './pieces.ts';
import { rootOf } from './roots.ts';
import { interleave } from './site-order.ts';
import type { Inlined } from './loops.ts';
import type { Usage } from './usage.ts';
import { chainsIn, type WrittenChain } from './written-chains.ts';

export type ChainStatus =
  | { readonly form: 'loop' }
  /** The `reason` says why it is not one loop. */
  | { readonly form: 'piece'; readonly reason?: string }
  | { readonly form: 'runtime'; readonly refusal: Refusal };

export interface Recognised {
  /** Inner ones before those that hold them, and otherwise in source order. */
  readonly sites: readonly RewriteSite[];
  readonly usage: Usage;
  /** The calls whose sources may be traversed more than once. */
  readonly replayed: ReadonlySet<ts.Node>;
  /** The calls of chains that the sites replace. */
  readonly fusedCalls: ReadonlySet<ts.CallExpression | undefined>;
  /** The arguments that a piece also keeps as written. */
  readonly copied: ReadonlySet<ts.Node>;
  /** Every chain of the file, by its first call, or else by what reads it. */
  readonly chains: ReadonlyMap<ts.Node, ChainStatus>;
}

const LOOP = { form: 'loop' } as const;

function severityOf(status: ChainStatus): number {
  return status.form === 'runtime' ? 3 : status.form === 'loop' ? 0 : status.reason ? 2 : 1;
}

/** With an `obstacle`, lists the chains and refuses them all. */
export function recognisePieces(inlined: Inlined, obstacle: Refusal | undefined): Recognised {
  const { attempt, collector, usage } = inlined;
  const { context, origins, types, left } = attempt;
  const { ts, copies, file } = context;
  const [fusedCalls, replayed] = [new Set(inlined.fusedCalls), new Set(inlined.replayed)];
  const uncopiable = holdersOfRemovedNames(inlined.sites);
  const pieces: RewriteSite[] = [];
  const chains = new Map<ts.Node, ChainStatus>();

  /** A chain may stand in several copies of its function. */
  function list(start: ts.Node, status: ChainStatus): void {
    const original = copies.originalOf(start);
    const known = chains.get(original);
    if (!known || severityOf(status) > severityOf(known)) chains.set(original, status);
  }

  function banAt(...nodes: ts.Node[]): Refusal | undefined {
    if (obstacle) return obstacle;
    return nodes.some((node) => isOptedOut(context, node))
      ? refusals.optedOut()
      : context.options.obstacleAt?.(nodes[0]!);
  }

  function settle(chain: WrittenChain): ChainStatus {
    const { node, base, consumer } = chain;
    const site = collector.consumers.get(node);
    if (site) return partsOf(site).readsSequence ? { form: 'piece' } : LOOP;
    if (!usage.isLive(node) || fusedCalls.has(node as ts.CallExpression)) return LOOP;
    const ban = banAt(node, base);
    if (ban) return { form: 'runtime', refusal: ban };

    const { sites, refusal, kept } = readPieces(attempt, uncopiable, chain);
    for (const piece of sites) {
      pieces.push(piece);
      for (const { call } of partsOf(piece).traversed) fusedCalls.add(call);
      if (piece.kind === 'piece') for (const { call } of piece.chain.links as Step[]) replayed.add(call!);
    }
    if (refusal) return { form: 'runtime', refusal };
    const origin = origins.of(base);
    const isRoot = !consumer && !!origin && !!rootOf(context, origin.start);
    const reason =
      (origin && left.get(origin.start)) ??
      (kept[0] ? refusals.keptOperator(kept[0]) : isRoot ? refusals.handedOn() : undefined);
    return { form: 'piece', ...(reason && { reason: reason.reason }) };
  }

  /** The status of a root that no operator is called on, or of an adapter. */
  function settleStart(start: ts.CallExpression): ChainStatus | undefined {
    if (fusedCalls.has(start) || !usage.isLive(start)) return LOOP;
    const root = rootOf(context, start);
    const hindrance = left.get(start);
    // The call of one of the file's functions is a chain only if something was to take it in.
    if (!root) return hindrance && { form: 'piece', reason: hindrance.reason };
    const refusal = banAt(start) ?? (root.className ? undefined : (hindrance ?? refusals.escapes()));
    return refusal
      ? { form: 'runtime', refusal }
      : { form: 'piece', reason: (hindrance ?? refusals.handedOn()).reason };
  }

  const bases = new Set<ts.Node>();
  for (const tree of [file, ...collector.copies]) {
    for (const chain of chainsIn(context, types, tree)) {
      const base = unwrap(ts, chain.base);
      bases.add(base);
      // Only a call, a loop or a spread can be found again in the user's source.
      list(ts.isCallExpression(base) ? base : (chain.calls[0]?.call ?? chain.node), settle(chain));
    }
  }
  for (const start of collector.starts) {
    const status = bases.has(start) ? undefined : settleStart(start);
    if (status) list(start, status);
  }
  const copied = new Set(pieces.flatMap((site) => ('guard' in site && site.guard?.copied) || []));
  return { sites: interleave(context, inlined.sites, pieces), usage, replayed, fusedCalls, copied, chains };
}

/** The nodes that hold a use of a variable or a function which fusion may remove. */
function holdersOfRemovedNames(sites: readonly RewriteSite[]): Set<ts.Node> {
  const holders = new Set<ts.Node>();
  for (const site of sites) {
    const { uses, callees } = partsOf(site);
    if (uses.length === 0 && callees.length === 0) continue;
    for (let node = site.node; node && !holders.has(node); node = node.parent) holders.add(node);
  }
  return holders;
}
