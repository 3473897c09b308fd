// The passes of the fuser, in the order in which they run. docs/architecture.md follows a chain through them.
import type { Compiler, ts } from '../src/syntax/compiler.ts';
import { Lines } from '../src/syntax/parse.ts';
import { emitAsyncPiece } from './emit/async-piece.ts';
import { lowerInlinedCall } from './emit/inlined-calls.ts';
import { depthOf, emitLoop } from './emit/loop.ts';
import { LoopNesting } from './emit/nesting.ts';
import { emitPiece } from './emit/piece.ts';
import { openSequenceGuard } from './emit/sequence-guard.ts';
import { SitePlacer } from './emit/sites.ts';
import { fuseAssignment } from './emit/stored-chains.ts';
import { dropUnusedImports } from './emit/unused-imports.ts';
import { HelperScopes } from './emit/helper-scopes.ts';
import { attachCopies, dropNeedlessFunctions } from './inline/copies.ts';
import type { Replacement } from './ir/code.ts';
import type { FusionStatus } from './ir/explain.ts';
import { FileContext } from './ir/file-context.ts';
import type { Plan, Stream } from './ir/plan.ts';
import type { Provenance } from './ir/provenance.ts';
import { type Refusal, refusals } from './ir/refusals.ts';
import type { Rewrite } from './ir/rewrites.ts';
import type { FusionSettings } from './ir/settings.ts';
import { LoweredArguments } from './lower/frame.ts';
import { lowerSite } from './lower/site.ts';
import { isNative, lowerNative } from './native/lower.ts';
import { recogniseNative } from './native/sites.ts';
import { optimise } from './optimise/index.ts';
import { variantsOf } from './optimise/variants.ts';
import type { RewriteSite } from './recognise/chain.ts';
import { recogniseLoops } from './recognise/loops.ts';
import { type ChainStatus, recognisePieces } from './recognise/statuses.ts';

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
  const recognised = recognisePieces(recogniseLoops(context, obstacle), obstacle);
  const { sites, chains: nativeChains } = recogniseNative(context, recognised, obstacle);

  attachCopies(context, sites);

  const compilation: FileCompilation = {
    placer: new SitePlacer(context, new LoweredArguments(context, recognised.replayed)),
    nesting: new LoopNesting(context),
    optimisations: new Set(),
  };
  const helperScopes = new HelperScopes(context, sites);
  const isAssignment = (site: RewriteSite): boolean => site.kind === 'assignment';
  for (const site of [...sites.filter(isAssignment), ...sites.filter((site) => !isAssignment(site))]) {
    context.helpers.scope = helperScopes.scopeOf(site.node);
    compile(compilation, site);
  }

  dropNeedlessFunctions(context, recognised);
  dropUnusedImports(context, recognised, options.erasesTypes ?? false);
  const helpers = helperScopes.declare();

  const rewrites = context.rewrites.finish();
  const chains = listChains(file, recognised.chains, nativeChains);
  return {
    rewrites,
    changed: withAncestors(rewrites.keys()),
    helpers,
    optimisations: compilation.optimisations,
    chains,
  };
}

/** What the sites of one file share. */
interface FileCompilation {
  readonly placer: SitePlacer;
  readonly nesting: LoopNesting;
  readonly optimisations: Set<string>;
}

/** Lowers, optimises, emits and places one site. The sites inside it are done. */
function compile({ placer, nesting, optimisations }: FileCompilation, site: RewriteSite): void {
  const position = placer.positionOf(site);
  const { frame } = position;
  if (site.kind === 'assignment') return fuseAssignment(frame, site);
  if (site.kind === 'call')
    return placer.placeValue(position, lowerInlinedCall(frame, site.inlining, position.point !== undefined));

  const guard =
    site.kind !== 'loop' && site.guard ? openSequenceGuard(frame, site.node, site.guard) : undefined;
  if (site.kind === 'piece' && frame.isAsync)
    return placer.placeValue(position, emitAsyncPiece(frame, site, guard!.base), guard);
  const {
    plan,
    traversalSetup = [],
    choice = guard,
  } = isNative(site) ? lowerNative(frame, site) : lowerSite(frame, site);

  const depth = nesting.within(site);
  const surroundings = { context: frame.context, names: frame.names.pool, isAsync: frame.isAsync };
  const emission = { ...surroundings, arrays: new Set<never>() };
  const optimised = (lowered: Plan): Plan =>
    optimise(lowered, { ...surroundings, mayCopy: depth === 0, lacksHelpers: isNative(site) }, optimisations);
  const loopOver = (stream: Stream): Replacement => {
    const variants = variantsOf({ ...plan, stream }, optimised);
    nesting.record(site.node, depth + depthOf(variants));
    return emitLoop(emission, variants, plan.consumer, depth);
  };

  if (site.kind === 'piece') {
    nesting.record(site.node, depth + 1);
    const value = emitPiece(emission, guard!.base, optimised(plan).stream, traversalSetup, depth);
    placer.placeValue(position, { statements: [], value }, choice);
  } else if (site.kind === 'terminal') {
    placer.placeValue(position, loopOver(plan.stream), choice);
  } else {
    const statementsFor = (stream: Stream): Replacement['statements'] => loopOver(stream).statements;
    placer.placeLoop(
      position,
      site,
      choice?.aroundLoop?.(plan.stream, statementsFor) ?? statementsFor(plan.stream),
    );
  }
}

function listChains(
  file: ts.SourceFile,
  chains: ReadonlyMap<ts.Node, ChainStatus>,
  nativeChains: ReadonlyMap<ts.Node, Refusal | undefined>,
): FusionStatus[] {
  const lines = new Lines(file.text);
  const statusOf = (start: ts.Node, status: ChainStatus, isNative = false): FusionStatus => {
    const position = lines.positionAt(start.getStart());
    const isAdvisory = isNative || (status.form === 'runtime' && status.refusal.isAdvisory);
    const outcome =
      status.form === 'runtime'
        ? { fused: false, reason: status.refusal.reason }
        : { fused: true, ...status };
    return { ...position, ...outcome, ...(isAdvisory && { isAdvisory }) };
  };
  return [
    ...[...chains].map(([start, status]) => statusOf(start, status)),
    ...[...nativeChains].map(([start, refusal]) =>
      statusOf(start, refusal ? { form: 'runtime', refusal } : { form: 'loop' }, true),
    ),
  ].sort((a, b) => a.line - b.line || a.column - b.column);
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
