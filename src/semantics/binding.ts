import type { Compiler, ts } from '../syntax/compiler.ts';
import { contains, ownerOf, unwrap } from '../syntax/tree.ts';

export type BindingKind =
  | 'var'
  | 'let'
  | 'const'
  | 'using'
  | 'parameter'
  | 'catch'
  | 'function'
  | 'class'
  | 'import'
  | 'enum'
  | 'namespace';

export interface Reference {
  readonly node: ts.Identifier;
  readonly writes: boolean;
  readonly inType: boolean;
}

/** A variable, and what the syntax of its file shows about it. */
export class Binding {
  readonly name: string;
  /** The declaring identifiers. Only `var`, functions and merged declarations have several. */
  readonly declarations: ts.Identifier[] = [];
  /** Every use, in source order. A declaration's initialiser does not count as a write. */
  readonly references: Reference[] = [];
  /** Those of them that assign it. */
  readonly writes: Reference[] = [];
  private knownUsers: Set<ts.Node> | undefined;
  private knownWriters: Set<ts.Node> | undefined;

  constructor(
    private readonly ts: Compiler,
    /** The first identifier that declares it. */
    readonly identifier: ts.Identifier,
    readonly kind: BindingKind,
    /** The node throughout which the name is visible. */
    readonly scope: ts.Node,
  ) {
    this.name = identifier.text;
  }

  /** The variable declaration, binding element, parameter, function, class or import that first declares it. */
  get declaration(): ts.Node {
    return this.identifier.parent;
  }

  /** The function, class field, static block or file whose run creates it. */
  get owner(): ts.Node {
    const { ts, scope } = this;
    return ts.isFunctionLike(scope) ? scope : ownerOf(ts, scope);
  }

  /** The places that read it when the program runs, and do not assign it. */
  get reads(): ts.Identifier[] {
    return this.references.filter(({ writes, inType }) => !writes && !inType).map(({ node }) => node);
  }

  /** Whether code in this file can give it a second value. */
  get isReassigned(): boolean {
    return this.declarations.length > 1 || this.writes.length > 0;
  }

  /** Whether one of its declarations says `export`. A compiler may then turn it into a property, which other code can assign. */
  get isExported(): boolean {
    return this.declarations.some(({ parent }) => this.hasFlag(this.ts.ModifierFlags.Export, parent));
  }

  /** Whether its declaration says `declare`, so that it really is a global, or nothing. */
  get isAmbient(): boolean {
    return this.hasFlag(this.ts.ModifierFlags.Ambient);
  }

  /** The `value` of `let name = value`, without its wrappers. */
  get initializer(): ts.Expression | undefined {
    const { ts, declaration } = this;
    const value = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    return value && unwrap(ts, value);
  }

  /** Its initialiser, if this file gives it no other value. */
  get value(): ts.Expression | undefined {
    return this.isReassigned ? undefined : this.initializer;
  }

  /** The function or class declaration, or the initialiser, that gives it its only value. */
  get definition(): ts.Node | undefined {
    const isDeclared = this.kind === 'function' || this.kind === 'class';
    return isDeclared && !this.isReassigned ? this.declaration : this.value;
  }

  /** The functions that give it another value than its first. The file counts as a function. */
  get writers(): ReadonlySet<ts.Node> {
    return (this.knownWriters ??= this.ownersOf([
      ...this.writes.map(({ node }) => node),
      ...this.declarations.slice(1),
    ]));
  }

  /** Whether another function than that of `place` uses it. */
  isCapturedFrom(place: ts.Node): boolean {
    this.knownUsers ??= this.ownersOf(this.references.map(({ node }) => node));
    return this.knownUsers.size > (this.knownUsers.has(ownerOf(this.ts, place)) ? 1 : 0);
  }

  /** Whether a read at `use` surely comes after its declaration has run, and so cannot throw. */
  isInitialisedAt(use: ts.Node): boolean {
    const { ts, kind, scope } = this;
    // In a cycle of imports, the other module may not have run yet.
    if (kind === 'import' || this.isAmbient) return false;
    if (kind === 'function') return true;
    const whole = ts.findAncestor(
      this.declaration,
      (node) => !ts.isBindingElement(node) && !ts.isBindingName(node),
    )!;
    // A later `case` can be entered past the declaration.
    if (use.pos < whole.end || ts.isCaseBlock(scope)) return false;
    if (ts.isForOfStatement(scope) || ts.isForInStatement(scope)) return !contains(scope.expression, use);
    // A function declaration can be called from the top of its block.
    return !ts.findAncestor(use, (outer) => ts.isFunctionDeclaration(outer) && outer.parent === scope);
  }

  private ownersOf(nodes: readonly ts.Node[]): Set<ts.Node> {
    return new Set(nodes.map((node) => ownerOf(this.ts, node)));
  }

  private hasFlag(flag: ts.ModifierFlags, declaration = this.declaration): boolean {
    return (this.ts.getCombinedModifierFlags(declaration as ts.Declaration) & flag) !== 0;
  }
}
