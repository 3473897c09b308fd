import type { Compiler, ts } from '../syntax/compiler.ts';
import { ownerOf, unwrap } from '../syntax/tree.ts';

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

  /** Whether its declaration says `export`. A compiler may then turn it into a property, which other code can assign. */
  get isExported(): boolean {
    return this.hasFlag(this.ts.ModifierFlags.Export);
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

  private hasFlag(flag: ts.ModifierFlags): boolean {
    return (this.ts.getCombinedModifierFlags(this.declaration as ts.Declaration) & flag) !== 0;
  }
}
