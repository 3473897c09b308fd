// Where the code of each site goes: before its statement if nobody can tell, and otherwise into a function.
import type { ts } from '../../src/syntax/compiler.ts';
import { labelled } from '../../src/syntax/jumps.ts';
import { wrapped } from '../../src/syntax/tree.ts';
import { block, type Code, js, lines, type Replacement } from '../ir/code.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { Frame, LoweredArguments } from '../lower/frame.ts';
import type { RunTimeChoice } from '../lower/site.ts';
import { SiteNames } from '../lower/site-names.ts';
import type { LoopSite, RewriteSite } from '../recognise/chain.ts';
import { packedVariablesOf } from '../recognise/parts.ts';
import { declare } from './emission.ts';
import { makeWay } from './hoisting.ts';
import { calledAtOnce, returning } from './placement.ts';
import { unpack } from './stored-chains.ts';

export interface SitePosition {
  readonly site: RewriteSite;
  readonly frame: Frame;
  /** The statement or arrow body before which the code of an expression may run. */
  readonly point?: ts.Node;
}

/** Give it the assignments first, and inner sites before those that hold them. */
export class SitePlacer {
  private readonly hoisted = new Set<ts.Node>();

  constructor(
    private readonly context: FileContext,
    private readonly lowered: LoweredArguments,
  ) {}

  /** Lowering needs to know where the code will go, so this comes first. */
  positionOf(site: RewriteSite): SitePosition {
    const { context, lowered, hoisted } = this;
    const { ts } = context;
    const { kind, node } = site;
    const names = new SiteNames(context, site);
    const isAsync =
      kind === 'assignment' ? site.variable.isAsync : kind !== 'call' && site.chain.root.isAsync;
    const mayHoist =
      kind === 'call' || kind === 'piece' || (kind === 'terminal' && packedVariablesOf(site).size === 0);
    const point = mayHoist ? makeWay(context, names.pool, site.node, hoisted) : undefined;
    // An async chain can wait in the function around it only if that was about to wait for it anyway.
    const waitsElsewhere =
      isAsync && !(point && ts.isAwaitExpression(wrapped(ts, node as ts.Expression).parent));
    const isDeferred = kind === 'piece' || (kind === 'terminal' && waitsElsewhere);
    const frame = { context, lowered, site: node, names, isAsync, aliases: new Map(), isDeferred, setup: [] };
    if (kind === 'terminal' || kind === 'loop') unpack(frame, site);
    return { site, frame, point };
  }

  placeLoop({ frame }: SitePosition, site: LoopSite, loop: Code): void {
    const { context } = this;
    const statement = labelled(context.ts, site.node);
    const { className, isAsync } = site.chain.root;
    // `for await` lets other tasks run even when there is nothing to read.
    const mayNotSuspend = site.node.awaitModifier && (className || !isAsync);
    const code = lines(declare(frame.setup), loop, mayNotSuspend && 'await null;');
    const needsBlock = packedVariablesOf(site).size > 0 || context.isAtSharedTop(statement);
    context.rewrites.replaceStatement(statement, needsBlock ? block(code) : code);
  }

  placeValue({ site, frame, point }: SitePosition, fused: Replacement, choice?: RunTimeChoice): void {
    const { context } = this;
    const { ts, rewrites } = context;
    const { node } = site;
    const isPromise = site.kind === 'terminal' && frame.isDeferred;
    const own = isPromise
      ? { statements: [], value: js`(async () => ${block(returning(fused.statements, fused.value))})()` }
      : fused;
    const { statements, value } = choice?.aroundValue(own) ?? own;
    if (!point)
      return rewrites.replaceExpression(
        node,
        calledAtOnce(context, node, frame.setup, returning(statements, value)),
      );

    rewrites.hoist(point, lines(declare(frame.setup), statements));
    // A spread stays where it is, and there reads a value that has failed the guard.
    if ((choice || !isPromise) && !ts.isSpreadElement(node)) this.hoisted.add(node);
    const { parent } = wrapped(ts, node as ts.Expression);
    if (!value && ts.isExpressionStatement(parent)) rewrites.replaceStatement(parent, []);
    else rewrites.replaceExpression(node, value ?? [context.global('undefined')]);
  }
}
