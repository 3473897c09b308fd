import { findUncopiable } from '../../src/semantics/moving.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { walk } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { PieceSite, Site } from '../recognise/chain.ts';
import { UNCOPIED_NESTING } from './array-copy.ts';

/** Tracks how many levels of fused loops lie in each piece of the user's code, which limits how often it is copied. */
export class LoopNesting {
  private readonly depths = new Map<ts.Node, number>();

  constructor(private readonly context: FileContext) {}

  record(site: ts.Node, depth: number): void {
    this.depths.set(site, Math.max(depth, this.depths.get(site) ?? 0));
  }

  /** What a guard evaluates is written once, so it does not count. */
  within(site: Site | PieceSite): number {
    const { ts, copies } = this.context;
    const copied = site.kind !== 'loop' && site.guard ? site.guard.copied : [site.node];
    const pieces = copied.flatMap((node) => copies.extentOf(node));
    if (pieces.some((piece) => findUncopiable(ts, piece))) return UNCOPIED_NESTING;
    let deepest = 0;
    for (const piece of pieces)
      walk(piece, (node) => void (deepest = Math.max(deepest, this.depths.get(node) ?? 0)));
    return deepest;
  }
}
