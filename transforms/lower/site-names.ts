import { COMPILER_GLOBALS } from '../../src/semantics/added-names.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { type FreshNames, namesIn } from '../../src/syntax/names.ts';
import { findNode, isClosure, isJsx } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { RewriteSite } from '../recognise/chain.ts';
import { dissolvedScopes } from '../recognise/parts.ts';

/** Names for the variables of one site's loop. */
export class SiteNames {
  /** Names that the user's code does not have. They are safe anywhere in the function. */
  readonly pool: FreshNames;
  private readonly unavailable: Set<string>;
  /** JSX calls a factory, whose name only the build's settings know. */
  private readonly hasJsx: boolean;

  constructor(context: FileContext, site: RewriteSite) {
    const { ts, scopes } = context;
    this.pool = context.namesFor(context.movesCode ? context.file : poolRoot(context, site.node));

    const dissolved = dissolvedScopes(site);
    const isDissolved = (identifier: ts.Identifier): boolean => {
      const binding = scopes.resolve(identifier);
      return binding !== undefined && binding.kind !== 'function' && dissolved.has(binding.scope);
    };
    const extent = context.copies.extentOf(site.node);
    this.unavailable = new Set([
      'module',
      ...COMPILER_GLOBALS,
      ...extent.flatMap((piece) => [...namesIn(ts, piece, isDissolved)]),
    ]);
    this.hasJsx = extent.some((piece) => findNode(piece, (node) => isJsx(ts, node)));
  }

  /**
   * Takes over the user's own names for variables in the loop's body: all of them, or none. A name can be
   * had once, and only if the site uses it for nothing but the variables of scopes that fusion dissolves.
   */
  claim(...names: string[]): boolean {
    if (new Set(names).size < names.length || names.some((name) => this.hasJsx || this.unavailable.has(name)))
      return false;
    for (const name of names) this.unavailable.add(name);
    return true;
  }
}

/** Sites that may end up inside one another's loops must draw on one pool. */
function poolRoot({ ts, file }: FileContext, node: ts.Node): ts.Node {
  let root: ts.Node = file;
  for (let outer = node; outer !== file; outer = outer.parent) {
    if (isClosure(ts, outer)) root = outer;
    else if (ts.isCallExpression(outer) || ts.isForOfStatement(outer) || ts.isComputedPropertyName(outer))
      root = file;
  }
  return root;
}
