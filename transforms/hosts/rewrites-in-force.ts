import type { ts } from '../../src/syntax/compiler.ts';
import { contains } from '../../src/syntax/tree.ts';
import type { Hole } from '../ir/code.ts';
import type { Fusion } from '../fuse.ts';
import type { Rewrite } from '../ir/rewrites.ts';

/** A file's rewrites as a host meets them while it fills holes, some of which override a few. */
export class RewritesInForce {
  private overrides: Hole['overrides'];

  constructor(private readonly fusion: Pick<Fusion, 'rewrites' | 'changed'>) {}

  get(node: ts.Node): Rewrite | undefined {
    if (!this.overrides?.has(node)) return this.fusion.rewrites.get(node);
    const code = this.overrides.get(node);
    return code && { code, isStatement: false };
  }

  /** Whether the node may be rewritten, or hold one that is. */
  mayChange(node: ts.Node): boolean {
    if (this.fusion.changed.has(node)) return true;
    return !!this.overrides && [...this.overrides].some(([inner, code]) => code && contains(node, inner));
  }

  filling<Result>(hole: Hole, fill: () => Result): Result {
    const outer = this.overrides;
    this.overrides = hole.overrides ?? outer;
    const result = fill();
    this.overrides = outer;
    return result;
  }
}
