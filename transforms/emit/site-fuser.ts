import type { ts } from '../../src/syntax/compiler.ts';
import { labelled } from '../../src/syntax/jumps.ts';
import { wrapped } from '../../src/syntax/tree.ts';
import { block, type Code, js, lines } from '../ir/code.ts';
import { LoopNesting } from './copies.ts';
import { declare } from './emission.ts';
import { forEachVariant, hasFork } from './forks.ts';
import { makeWay } from './hoisting.ts';
import { calledAtOnce, returning } from './placement.ts';
import type { FileContext } from '../ir/file-context.ts';
import { lowerInlinedCall, type Replacement } from './inlined-calls.ts';
import { build, buildStep } from '../lower/build.ts';
import { lowerLinks, lowerStep } from '../lower/chain.ts';
import type { LoweredArguments } from '../lower/frame.ts';
import { lowerLoopBody } from '../lower/loop-body.ts';
import type { Frame } from '../lower/frame.ts';
import { SiteNames } from '../lower/site-names.ts';
import { isNative, lowerNativeLoop, lowerNativeTerminal } from '../native/lower.ts';
import type { Consumer, Stream } from '../ir/plan.ts';
import type { CallSite, LoopSite, Site, TerminalSite, RewriteSite } from '../recognise/chain.ts';
import { packedVariablesOf } from '../recognise/parts.ts';
import { fuseAssignment, unpack } from './stored-chains.ts';
import { writeLoop } from './write-loop.ts';

/**
 * Lowers, optimises, emits and places the sites of one file. Give it the assignments first, and inner sites
 * before those that hold them.
 */
export class SiteFuser {
  /** The names of the optimiser's rewrites that have changed a loop. */
  readonly optimisations = new Set<string>();
  private readonly nesting: LoopNesting;
  private readonly hoisted = new Set<ts.Node>();

  constructor(
    private readonly context: FileContext,
    private readonly lowered: LoweredArguments,
  ) {
    this.nesting = new LoopNesting(context);
  }

  fuse(site: RewriteSite): void {
    const frame: Frame = {
      context: this.context,
      lowered: this.lowered,
      site: site.node,
      names: new SiteNames(this.context, site),
      isAsync:
        site.kind === 'assignment' ? site.variable.isAsync : site.kind !== 'call' && site.chain.root.isAsync,
      aliases: new Map(),
      isDeferred: false,
      setup: [],
    };
    if (site.kind === 'assignment') fuseAssignment(frame, site);
    else if (site.kind === 'call') this.fuseCall(frame, site);
    else if (site.kind === 'loop') this.fuseLoop(frame, site);
    else this.fuseTerminal(frame, site);
  }

  private fuseLoop(frame: Frame, site: LoopSite): void {
    const { context } = this;
    const statement = labelled(context.ts, site.node);
    const isUnpacked = unpack(frame, site);
    const loop = this.lowerLoop(frame, site);
    const { className, isAsync } = site.chain.root;
    // `for await` lets other tasks run even when there is nothing to read.
    const mayNotSuspend = site.node.awaitModifier && (className || !isAsync);
    const code = lines(declare(frame.setup), loop, mayNotSuspend && 'await null;');
    context.rewrites.replaceStatement(
      statement,
      isUnpacked || context.isAtSharedTop(statement) ? block(code) : code,
    );
  }

  private fuseTerminal(siteFrame: Frame, site: TerminalSite): void {
    const { ts } = this.context;
    const point =
      packedVariablesOf(site).size > 0
        ? undefined
        : makeWay(this.context, siteFrame.names.pool, site.node, this.hoisted);
    // An async chain can wait in the function around it only if that was about to wait for it anyway.
    const isDeferred = siteFrame.isAsync && !(point && ts.isAwaitExpression(wrapped(ts, site.node).parent));
    const frame = { ...siteFrame, isDeferred };
    const { statements, value } = this.lowerTerminal(frame, site);
    const replacement = isDeferred
      ? { statements: [], value: js`(async () => ${block(returning(statements, value))})()` }
      : { statements, value };
    this.place(frame, site.node, point, replacement);
    if (point && !isDeferred) this.hoisted.add(site.node);
  }

  private fuseCall(frame: Frame, { node, inlining }: CallSite): void {
    const point = makeWay(this.context, frame.names.pool, node, this.hoisted);
    this.place(frame, node, point, lowerInlinedCall(frame, inlining, point !== undefined));
    if (point) this.hoisted.add(node);
  }

  private lowerLoop(frame: Frame, site: LoopSite): Code {
    if (isNative(site)) return lowerNativeLoop(frame, site, (...plan) => this.emit(frame, site, ...plan));
    build(frame, site.chain.expression);
    const stream = lowerLinks(frame, site.chain.links);
    const body = lowerLoopBody(frame, site.node, stream);
    return this.emit(frame, site, stream, body, body.labels).statements;
  }

  private lowerTerminal(frame: Frame, site: TerminalSite): Replacement {
    if (isNative(site)) return lowerNativeTerminal(frame, site, (...plan) => this.emit(frame, site, ...plan));
    unpack(frame, site);
    build(frame, site.chain.expression);
    buildStep(frame, site.terminal);
    const stream = lowerLinks(frame, site.chain.links);
    return this.emit(frame, site, stream, lowerStep(frame, site.terminal, stream));
  }

  /** Puts the statements before `point`, or if there is none in a function that is called at once. */
  private place(
    { setup }: Frame,
    node: ts.Expression,
    point: ts.Node | undefined,
    { statements, value }: Replacement,
  ): void {
    const { context } = this;
    const { ts, rewrites } = context;
    if (!point)
      return rewrites.replaceExpression(
        node,
        calledAtOnce(context, node, setup, returning(statements, value)),
      );
    rewrites.hoist(point, lines(declare(setup), statements));
    const { parent } = wrapped(ts, node);
    if (!value && ts.isExpressionStatement(parent)) rewrites.replaceStatement(parent, []);
    else rewrites.replaceExpression(node, value ?? [context.global('undefined')]);
  }

  private emit(
    { context, names, isAsync }: Frame,
    site: Site,
    whole: Stream,
    consumer: Consumer,
    labels?: readonly string[],
  ): Replacement {
    const nesting = this.nesting.within(context.copies.extentOf(site.node));
    const isForked = hasFork(whole);
    // Each variant declares the consumer's state for itself.
    const chosen = isForked && consumer.result && names.pool.fresh('result');
    let deepest = 0;
    const loops = forEachVariant(whole, (stream) => {
      const loop = writeLoop(
        { stream, consumer },
        { context, names: names.pool, isAsync, nesting, labels, lacksHelpers: isNative(site) },
      );
      deepest = Math.max(deepest, loop.nesting);
      for (const name of loop.optimisations) this.optimisations.add(name);
      return lines(loop.code, chosen && js`${chosen} = ${consumer.result};`);
    });
    this.nesting.record(site.node, deepest + Number(isForked));
    return chosen
      ? { statements: lines(`let ${chosen};`, loops), value: [chosen] }
      : { statements: loops, value: consumer.result };
  }
}
