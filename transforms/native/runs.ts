// Which links of a chain can share a loop. A link that cannot is left as written, and the others merge around it.
import { findUncopiable } from '../../src/semantics/moving.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { parametersOf, unwrap } from '../../src/syntax/tree.ts';
import { literalNumber } from '../ir/expressions.ts';
import type { FileContext } from '../ir/file-context.ts';
import { Refusal } from '../ir/refusals.ts';
import { type KindTest, type Harmlessness, proveArgument, proveCallback } from './harmless.ts';
import {
  ARRAY_LINKS,
  callsBack,
  checkOptionalEnd,
  checkShape,
  endsEarly,
  HELPER_LINKS,
  keepsPlaces,
} from './links.ts';
import { nativeRefusals } from './refusals.ts';
import {
  copiedRootOf,
  copyAt,
  iteratorRootOf,
  type NativeCall,
  linksEndingAt,
  type NativeSource,
  STAGES,
} from './spine.ts';
import { arityOf, functionOf, globalNameOf } from './values.ts';

export interface MergedCall extends NativeCall {
  /** The positions of the callback's arguments that must be tested to be plain arrays. */
  readonly iterated: readonly number[];
}

/** Links that become one loop. */
export interface MergedLoop {
  readonly root: NativeSource;
  readonly links: readonly MergedCall[];
  readonly isLazy: boolean;
  readonly checks: readonly KindTest[];
}

/** What became of a chain. It has a refusal if a link stays as written. */
export interface MergeResult {
  /** With the `Array.from` that it starts with, if that has a callback. */
  readonly links: readonly NativeCall[];
  readonly runs: readonly MergedLoop[];
  readonly refusal?: Refusal;
}

/** `undefined` if the links make no chain worth a word. `isTaken` knows the nodes that `Seq` has a loop for. */
export function runsOf(
  context: FileContext,
  links: readonly NativeCall[],
  isTaken: (node: ts.Node) => boolean,
): MergeResult | undefined {
  const [first] = links as [NativeCall];
  const iterator = iteratorRootOf(context, first.receiver);
  if (iterator && links.every(({ name }) => HELPER_LINKS.has(name))) return lazyRun(context, iterator, links);

  const start = unwrap(context.ts, first.receiver);
  // A spread that ends a lazy chain is that chain's, and a plain array to this one.
  const endsOther = isTaken(start) || linksEndingAt(context, start).at(-1)?.name === 'toArray';
  const copy = first.name === 'Array.from' ? first : endsOther ? undefined : copyAt(context, start);
  const all = copy && copy !== first && copy.args.length > 0 ? [copy, ...links] : links;
  const root = copy && copiedRootOf(context, copy);

  const runs: MergedLoop[] = [];
  let refusal: Refusal | undefined;
  let isChain = false;
  for (let at = 0; at < all.length;) {
    const own = at === 0 ? root : undefined;
    const end = all.findIndex(({ name }, later) => later >= at && !ARRAY_LINKS.has(name));
    const candidates = all.slice(at, end < 0 ? undefined : end);
    const isChainOf = (chosen: readonly NativeCall[]): boolean => chosen.length >= (own ? 1 : 2);
    if (!isChainOf(candidates)) {
      at++;
      continue;
    }
    isChain = true;
    const merger = new Merger(context, own ?? { kind: 'array', operand: candidates[0]!.receiver });
    const stop = merger.takeAll(candidates);
    refusal ??= stop;
    const isSlower = isChainOf(merger.links) && losesAsLoop(merger);
    if (isSlower) refusal ??= nativeRefusals.slower();
    const isMerged = isChainOf(merger.links) && !isSlower;
    if (isMerged) runs.push(merger);
    at += isMerged ? merger.links.length : 1;
  }
  return isChain ? { links: all, runs, refusal } : undefined;
}

/** With no callback, the engine copies and joins in bulk. A loop wins only where it saves a copy, or ends early. */
function losesAsLoop({ root, links }: MergedLoop): boolean {
  if (links.some(callsBack)) return false;
  const mayStop = links.some(
    ({ name, args }) => name === 'includes' || (name === 'slice' && args.length === 2),
  );
  return links.at(-1)!.name === 'join' || (root.kind !== 'array' && !mayStop);
}

function lazyRun(
  context: FileContext,
  root: NativeSource,
  links: readonly NativeCall[],
): MergeResult | undefined {
  const isConsumed = !STAGES.has(links.at(-1)!.name);
  // One link alone is as likely a loop over a collection, or a method of an array that `keys()` gave.
  if (links.length < 2 && !(isConsumed && callsBack(links[0]!))) return undefined;
  const refusal = refusalOf(() => {
    if (!isConsumed) throw nativeRefusals.unconsumed();
    links.forEach((link, at) => checkShape(context, link, HELPER_LINKS, at === 0));
    checkOptionalEnd(context, links.at(-1)!);
  });
  const run = { root, isLazy: true, checks: [], links: links.map((link) => ({ ...link, iterated: [] })) };
  return { links, runs: refusal ? [] : [run], refusal };
}

function refusalOf(attempt: () => void): Refusal | undefined {
  try {
    return void attempt();
  } catch (refusal) {
    if (!(refusal instanceof Refusal)) throw refusal;
    return refusal;
  }
}

/** Takes in Array methods for as long as nothing could tell. */
class Merger implements MergedLoop {
  readonly isLazy = false;
  readonly links: MergedCall[] = [];
  readonly checks: KindTest[] = [];
  private loops = false;
  /** A value that is tested anew for each element. */
  private tested: ts.Node | undefined;
  /** Where the last link throws on purpose. No later link may cut that short, or come first with an error of its own. */
  private validation: ts.Node | undefined;
  private hasArrayElements: boolean;

  constructor(
    private readonly context: FileContext,
    readonly root: NativeSource,
  ) {
    const operand = unwrap(context.ts, root.operand);
    this.hasArrayElements =
      root.kind === 'spread view'
        ? root.method === 'entries'
        : context.ts.isCallExpression(operand) &&
          globalNameOf(context, operand.expression) === 'Object.entries';
  }

  /** Gives the reason for stopping short. */
  takeAll(links: readonly NativeCall[]): Refusal | undefined {
    const refusal = refusalOf(() => links.forEach((link) => this.take(link)));
    const [first] = links as [NativeCall];
    // `Array.from` takes turns between its source and its callback, so alone it may have any callback.
    if (this.links.length === 0 && first.name === 'Array.from' && this.hasOnlyFunction(first))
      this.links.push({ ...first, iterated: [] });
    const last = this.links.at(-1);
    const optional = last && refusalOf(() => checkOptionalEnd(this.context, last));
    if (optional) this.links.length = 0;
    return optional ?? (this.links.length < links.length ? refusal : undefined);
  }

  private hasOnlyFunction({ args: [callback, ...others] }: NativeCall): boolean {
    const { context } = this;
    return !!functionOf(context, callback!) && others.length === 0 && !findUncopiable(context.ts, callback!);
  }

  private take(link: NativeCall): void {
    const { context, links } = this;
    checkShape(context, link, ARRAY_LINKS, links.length === 0);
    if (isInTry(context, link.node)) throw nativeRefusals.inTry();
    if (this.validation) throw nativeRefusals.validates(link.name, this.validation);
    if (this.tested && endsEarly(link)) throw nativeRefusals.endsEarly(link.name, this.tested);
    if (link.name === 'slice' && !(this.isIndexed() || slicesFromStart(context, link)))
      throw nativeRefusals.countsFromEnd();
    for (const argument of link.args.slice(callsBack(link) ? 1 : 0)) proveArgument(context, argument);
    if (!callsBack(link)) return void links.push({ ...link, iterated: [] });

    const callback = link.args[0]!;
    const position = link.name === 'reduce' ? 1 : 0;
    const proof = proveCallback(context, callback, link.name === 'reduce' ? link.args[1] : undefined);
    const isGivenSource = links.length === 0 && (this.root.kind === 'array' || link.name === 'Array.from');
    if (arityOf(context, callback) > position + 2 && !isGivenSource)
      throw nativeRefusals.seesArray(link.name);
    const iterated = proof.iterated.filter((at) => !(at === position && this.hasArrayElements));
    this.assume({ ...proof, iterated }, callback);
    links.push({ ...link, iterated });
    this.validation = proof.validation;
    if (link.name !== 'filter') this.hasArrayElements = link.name !== 'flatMap' && this.givesArrays(callback);
  }

  /** Whether the elements still have the places that they have in the source, whose length is known. */
  private isIndexed(): boolean {
    return (this.root.kind === 'array' || this.root.kind === 'length') && this.links.every(keepsPlaces);
  }

  private assume({ checks, iterated, loops }: Harmlessness, callback: ts.Expression): void {
    const [at] = iterated;
    const pattern = at === undefined ? undefined : parametersOf(functionOf(this.context, callback)!)[at];
    const tested = this.tested ?? checks.find(({ isInvariant }) => !isInvariant)?.node ?? pattern;
    if (tested && (loops || this.loops)) throw nativeRefusals.loopsUntested(tested);
    this.tested = tested;
    this.loops ||= loops;
    this.checks.push(...checks);
  }

  private givesArrays(callback: ts.Expression): boolean {
    const { ts } = this.context;
    const body = functionOf(this.context, callback)?.body;
    return !!body && !ts.isBlock(body) && ts.isArrayLiteralExpression(unwrap(ts, body));
  }
}

/** A `try` shows that the code counts on errors, also on those that no callback throws on purpose. */
function isInTry({ ts }: FileContext, node: ts.Node): boolean {
  return !!ts.findAncestor(
    node,
    (inner) => !!inner.parent && ts.isTryStatement(inner.parent) && inner.parent.tryBlock === inner,
  );
}

/** Whether the bounds of a `slice`, as far as they are written as numbers, count from the start and leave something. */
function slicesFromStart({ ts }: FileContext, { args }: NativeCall): boolean {
  const [start = 0, end = Infinity] = args.map((argument) => literalNumber(ts, argument));
  const isNegated = (argument: ts.Expression): boolean =>
    ts.isPrefixUnaryExpression(argument) && argument.operator === ts.SyntaxKind.MinusToken;
  return !args.some(isNegated) && Math.trunc(start) < Math.trunc(end);
}
