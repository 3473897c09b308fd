import type { Compiler, ts } from '../../src/syntax/compiler.ts';
import { FreshNames, namesIn } from '../../src/syntax/names.ts';
import { Scopes } from '../../src/semantics/scopes.ts';
import { findNode, findSuspension, isClosure } from '../../src/syntax/tree.ts';
import { InlinedCopies } from './inlined-copies.ts';
import { Helpers } from '../helpers/supply.ts';
import type { Provenance } from './provenance.ts';
import { Rewrites } from './rewrites.ts';
import type { FusionSettings } from './settings.ts';

/** What the passes share while they work on one file. */
export class FileContext {
  readonly scopes: Scopes;
  readonly rewrites: Rewrites;
  readonly helpers: Helpers;
  readonly copies: InlinedCopies;
  /** Nodes that fusion takes apart, so that nothing can be hoisted out of them. */
  readonly dismantled = new Set<ts.Node>();
  /** Whether the top level may be shared with other files, when they are joined, and so must gain no name. */
  readonly sharesTop: boolean;
  /** Whether code moves between functions, so that one pool of names must serve them all. */
  movesCode = false;
  private isAsyncFound: boolean | undefined;
  private readonly pools = new Map<ts.Node, FreshNames>();

  constructor(
    readonly ts: Compiler,
    readonly file: ts.SourceFile,
    readonly options: FusionSettings & Provenance = {},
  ) {
    this.scopes = new Scopes(ts, file);
    this.copies = new InlinedCopies(ts, this.scopes);
    this.sharesTop = !!options.isCommonJs || (!ts.isExternalModule(file) && !findSuspension(ts, file));
    this.rewrites = new Rewrites(ts);
    this.helpers = new Helpers(
      file,
      (name) => this.namesFor(file).fresh(name),
      (name) => this.global(name),
    );
  }

  get hasAsyncFunction(): boolean {
    return (this.isAsyncFound ??= !!findNode(
      this.file,
      ({ kind }) => kind === this.ts.SyntaxKind.AsyncKeyword,
    ));
  }

  /** Whether a name that is declared beside the statement would be seen by other files. */
  isAtSharedTop(statement: ts.Node): boolean {
    const { ts } = this;
    const isScope = (holder: ts.Node): boolean =>
      holder !== statement && (ts.isBlock(holder) || ts.isModuleBlock(holder) || isClosure(ts, holder));
    return this.sharesTop && !this.copies.findHolder(statement, isScope);
  }

  /** How generated code refers to a built-in that the file may have hidden. */
  global(name: string): string {
    if (!this.scopes.declares(name)) return name;
    return name === 'undefined' ? '(void 0)' : `globalThis.${name}`;
  }

  /** Names that nothing under `root` uses, and that hide nothing: a compiler may yet add uses of a namespace. */
  namesFor(root: ts.Node): FreshNames {
    let pool = this.pools.get(root);
    if (!pool) {
      const taken = namesIn(this.ts, root);
      this.pools.set(
        root,
        (pool = new FreshNames((name) => taken.has(name) || !!this.scopes.lookup(name, root))),
      );
    }
    return pool;
  }
}
