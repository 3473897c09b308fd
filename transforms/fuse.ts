import type { Compiler, ts } from '../src/syntax/compiler.ts';
import { Lines } from '../src/syntax/parse.ts';
import type { FusionStatus } from './ir/explain.ts';
import { FileContext } from './ir/file-context.ts';
import { HelperScopes } from './helpers/scopes.ts';
import { LoweredArguments } from './lower/frame.ts';
import { recogniseNative } from './native/sites.ts';
import { dropNeedlessFunctions } from './inline/needless-functions.ts';
import type { Provenance } from './ir/provenance.ts';
import type { RewriteSite } from './recognise/chain.ts';
import { copiesOf, isArgument, packedVariablesOf, partsOf } from './recognise/parts.ts';
import { recognise } from './recognise/sites.ts';
import { type Refusal, refusals } from './ir/refusals.ts';
import type { Rewrite } from './ir/rewrites.ts';
import type { FusionSettings } from './ir/settings.ts';
import { SiteFuser } from './emit/site-fuser.ts';
import { dropUnusedImports } from './emit/unused-imports.ts';

export interface Fusion {
  /** Empty if the file stays as it is. */
  readonly rewrites: ReadonlyMap<ts.Node, Rewrite>;
  /** The rewritten nodes and all that hold one. Hosts need look at no others. */
  readonly changed: ReadonlySet<ts.Node>;
  /** Function declarations for the end of the file. */
  readonly helpers: string;
  readonly chains: readonly FusionStatus[];
  /** The names of the optimiser's rewrites that have changed a loop. */
  readonly optimisations: ReadonlySet<string>;
}

export interface FusionOptions extends FusionSettings, Provenance {
  /** Whether the host goes on to remove the types, and marks the result as a module by itself. */
  readonly erasesTypes?: boolean;
  /** The host's own reason to leave every chain alone. */
  readonly obstacle?: Refusal;
}

/** The one fuser. Hosts parse the file, and put the rewrites in place. */
export function fuseFile(ts: Compiler, file: ts.SourceFile, options: FusionOptions = {}): Fusion {
  const context = new FileContext(ts, file, options);
  const obstacle = options.obstacle ?? obstacleIn(context);
  const recognised = recognise(context, obstacle);
  const { sites, chains: nativeChains } = recogniseNative(context, recognised, obstacle);
  settle(context, sites);

  const fuser = new SiteFuser(context, new LoweredArguments(context, recognised.replayed));
  const helperScopes = new HelperScopes(context, sites);
  const isAssignment = (site: RewriteSite): boolean => site.kind === 'assignment';
  for (const site of [...sites.filter(isAssignment), ...sites.filter((site) => !isAssignment(site))]) {
    context.helpers.scope = helperScopes.scopeOf(site.node);
    fuser.fuse(site);
  }
  dropNeedlessFunctions(context, recognised);
  dropUnusedImports(context, recognised, options.erasesTypes ?? false);
  const helpers = helperScopes.declare();

  const rewrites = context.rewrites.finish();
  const lines = new Lines(file.text);
  const fateOf = (start: ts.Node, refusal: Refusal | undefined, isAdvisory?: boolean): FusionStatus => ({
    ...lines.positionAt(start.getStart()),
    fused: !refusal,
    ...(refusal && { reason: refusal.reason }),
    ...(isAdvisory && { isAdvisory }),
  });
  const chains = [
    ...[...recognised.chains].map(([start, { refusal, isContinuation }]) =>
      fateOf(start, refusal, refusal && (isContinuation || refusal.isAdvisory)),
    ),
    ...[...nativeChains].map(([start, refusal]) => fateOf(start, refusal, true)),
  ];
  return {
    rewrites,
    changed: withAncestors(rewrites.keys()),
    helpers,
    optimisations: fuser.optimisations,
    chains: nativeChains.size > 0 ? chains.sort((a, b) => a.line - b.line || a.column - b.column) : chains,
  };
}

/** Makes the copies that the sites bring a part of the file. */
function settle(context: FileContext, sites: readonly RewriteSite[]): void {
  const { copies, rewrites, dismantled } = context;
  for (const site of sites) {
    context.movesCode ||= site.kind === 'assignment' || partsOf(site).callees.length > 0;
    if (isArgument(site)) continue;
    for (const node of partsOf(site).dismantled) dismantled.add(node);
    for (const copy of copiesOf(context, site)) copies.attach(copy, site.node, rewrites);
    for (const { binding } of packedVariablesOf(site)) copies.attach(binding.identifier, site.node, rewrites);
  }
}

function withAncestors(nodes: Iterable<ts.Node>): Set<ts.Node> {
  const all = new Set<ts.Node>();
  for (const node of nodes) {
    for (let outer = node; outer && !all.has(outer); outer = outer.parent) all.add(outer);
  }
  return all;
}

function obstacleIn({ scopes }: FileContext): Refusal | undefined {
  if (scopes.dynamic.length > 0) return refusals.dynamicScope();
  return scopes.declares('globalThis') ? refusals.hiddenGlobals() : undefined;
}

/** What a host says when the fuser itself fails. The file then stays as written. */
export function faultWarning(path: string, fault: unknown): string {
  return `seqfuse left ${path} as written, because of a fault in the fuser: ${String(fault)}`;
}
