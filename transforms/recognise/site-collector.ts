import { findUncopiable } from '../../src/semantics/moving.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { walk } from '../../src/syntax/tree.ts';
import { Refusal, refusals } from '../ir/refusals.ts';
import { candidateAt } from './candidates.ts';
import type { CallSite, ChainVariable, Site, RewriteSite } from './chain.ts';
import { downlevellingHazard } from './downlevelling.ts';
import { calleeOf } from './functions.ts';
import { isOptedOut } from './opt-out.ts';
import { copiesOf, isArgument, partsOf } from './parts.ts';
import type { RecognitionAttempt } from './attempt.ts';
import { rootOf } from './roots.ts';

/** Finds the sites of a file, and those of every copy that they bring. */
export class SiteCollector {
  /** Inner ones before those that hold them, and otherwise in source order. */
  readonly sites: RewriteSite[] = [];
  readonly variables = new Set<ChainVariable>();
  readonly copies: ts.Node[] = [];
  /** The calls at which chains begin. */
  readonly starts: ts.CallExpression[] = [];
  /** Each site by the terminal call, the loop or the spread at which it was found. */
  readonly consumers = new Map<ts.Node, RewriteSite>();
  private readonly branching = new Set<ts.Node>();

  /** With an `obstacle`, it only lists the chains. */
  constructor(
    private readonly attempt: RecognitionAttempt,
    private readonly obstacle: Refusal | undefined,
  ) {
    this.scan(attempt.context.file);
  }

  private scan(tree: ts.Node): void {
    const { context, origins } = this.attempt;
    const found: RewriteSite[] = [];
    const { CallExpression, ForOfStatement, SpreadElement } = context.ts.SyntaxKind;
    walk(tree, (node) => {
      if (node.kind !== CallExpression && node.kind !== ForOfStatement && node.kind !== SpreadElement) return;
      const isStart =
        context.ts.isCallExpression(node) &&
        (rootOf(context, node) || (calleeOf(context, node) && origins.of(node)?.start === node));
      if (isStart) this.starts.push(node);
      const site = !this.obstacle && this.read(node);
      if (!site) return;
      found.push(site);
      this.consumers.set(node, site);
    });
    // Of two that end together, the inner one was found later.
    for (const site of found.reverse().sort((a, b) => a.node.end - b.node.end)) this.add(site);
  }

  private read(node: ts.Node): RewriteSite | undefined {
    const { context, left } = this.attempt;
    const candidate = candidateAt(this.attempt, node);
    if (!candidate) return undefined;
    try {
      if (isOptedOut(context, node)) throw refusals.optedOut();
      const pending = context.options.obstacleAt?.(node);
      if (pending) throw pending;
      const site = candidate.read();
      const hazard = downlevellingHazard(context, site) ?? this.branchingHazard(site);
      if (hazard) throw hazard;
      if (partsOf(site).hasBranch) this.branching.add(site.node);
      return site;
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      for (const { start } of candidate.origins) left.set(start, refusal);
      return undefined;
    }
  }

  /** A site with branches is written once for each, which must not multiply, nor copy what is unique. */
  private branchingHazard(site: Site | CallSite): Refusal | undefined {
    if (!partsOf(site).hasBranch) return undefined;
    const { context } = this.attempt;
    const { ts, copies } = context;
    const pieces = [site.node, ...copiesOf(context, site)];
    if (pieces.some((piece) => findUncopiable(ts, piece))) return refusals.notRepeatable();
    return copies.findHolder(site.node, (holder) => this.branching.has(holder)) && refusals.tooManyVariants();
  }

  private add(site: RewriteSite): void {
    const { uses, inlinings } = partsOf(site);
    for (const copy of copiesOf(this.attempt.context, site)) {
      this.copies.push(copy);
      this.scan(copy);
    }
    const passed = inlinings.toReversed().flatMap(({ chains }) => [...chains.values()]);
    for (const { variable } of [...uses, ...passed]) this.addVariable(variable);
    this.sites.push(...passed, site);
  }

  private addVariable(variable: ChainVariable): void {
    if (this.variables.has(variable)) return;
    this.variables.add(variable);
    for (const assignment of variable.assignments) if (!isArgument(assignment)) this.add(assignment);
  }
}
