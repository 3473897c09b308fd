import type { Compiler, ts } from '../syntax/compiler.ts';
import { isInType, isReference, isWritten } from '../syntax/identifiers.ts';
import {
  boundNames,
  contains,
  hasModifier,
  isFunctionLiteral,
  isInside,
  keywordOf,
  unwrap,
  walk,
  wrapped,
} from '../syntax/tree.ts';
import { Binding, type BindingKind, type Reference } from './binding.ts';

export type PlainFunction = (ts.ArrowFunction | ts.FunctionExpression | ts.FunctionDeclaration) & {
  readonly body: ts.ConciseBody;
};

/** Which variable each identifier of one file means. It reads syntax alone, and needs no type checker. */
export class Scopes {
  private readonly tables = new Map<ts.Node, Map<string, Binding>>();
  private readonly resolved = new Map<ts.Identifier, Binding>();
  /** From inside a run of operators to its top, so that a long `a + b + …` is not climbed for each name. */
  private readonly shortcuts = new Map<ts.Node, ts.Node>();
  private readonly declaredNames = new Set<string>();
  /** Uses of names that the file does not declare. */
  readonly globals = new Map<string, Reference[]>();
  /** `with` statements and direct `eval` calls, near which syntax cannot tell what a name means. */
  readonly dynamic: ts.Node[] = [];

  constructor(
    readonly ts: Compiler,
    readonly file: ts.SourceFile,
  ) {
    for (const node of this.collectUnder(file)) this.link(node);
  }

  /** Takes in a copy of one of the file's functions. Only the copy's own variables list its uses of them. */
  adopt(copy: ts.FunctionLikeDeclaration): void {
    for (const node of this.collectUnder(copy)) {
      const binding = this.lookup(node.text, node);
      if (binding && contains(copy, binding.scope) && binding.scope !== this.file) this.link(node);
      else if (binding) this.resolved.set(node, binding);
    }
  }

  /** The variable that an identifier uses or declares; `undefined` for a global. */
  resolve(identifier: ts.Identifier): Binding | undefined {
    return this.resolved.get(identifier);
  }

  /** The variable that a node is, inside any parentheses and assertions. */
  bindingOf(node: ts.Node): Binding | undefined {
    return this.resolved.get(unwrap(this.ts, node as ts.Expression) as ts.Identifier);
  }

  /** The name of the global that a node is. */
  globalOf(node: ts.Node): string | undefined {
    return this.ts.isIdentifier(node) && !this.resolved.has(node) ? node.text : undefined;
  }

  /** The initialiser of the variable that an expression is, if that is never assigned again. */
  constantValue(expression: ts.Expression): ts.Expression | undefined {
    return this.bindingOf(expression)?.value;
  }

  /** The declaration or initialiser that gives a name its only value; any other expression is its own. */
  definitionOf(expression: ts.Expression): ts.Node {
    return this.bindingOf(expression)?.definition ?? unwrap(this.ts, expression);
  }

  /** The function that is written here, or the only one that this file gives the name. */
  functionOf(expression: ts.Expression): PlainFunction | undefined {
    const { ts } = this;
    const node = this.definitionOf(expression);
    const isFunction = isFunctionLiteral(ts, node) || ts.isFunctionDeclaration(node);
    return isFunction && node.body ? (node as PlainFunction) : undefined;
  }

  /** What `name` would mean if it were written at `place`. */
  lookup(name: string, place: ts.Node): Binding | undefined {
    const { ts } = this;
    let child: ts.Node | undefined;
    for (
      let node: ts.Node | undefined = place;
      node;
      child = node, node = this.shortcuts.get(node) ?? node.parent
    ) {
      const binding = this.tables.get(node)?.get(name);
      if (binding && !(child && ts.isFunctionLike(node) && !isInside(ts, child))) return binding;
    }
    return undefined;
  }

  /** Whether any scope of the file declares `name`. */
  declares(name: string): boolean {
    return this.declaredNames.has(name);
  }

  /** The variables whose scope is exactly `scope`. */
  declaredIn(scope: ts.Node): Binding[] {
    return [...(this.tables.get(scope)?.values() ?? [])];
  }

  /** The variable of this name whose scope is exactly `scope`. */
  declaredAs(name: string, scope: ts.Node): Binding | undefined {
    return this.tables.get(scope)?.get(name);
  }

  /** Declares the variables under `root`, and gives the identifiers that use one. */
  private collectUnder(root: ts.Node): ts.Identifier[] {
    const { ts } = this;
    const uses: ts.Identifier[] = [];
    const { Identifier, PropertyAccessExpression, CallExpression, FirstNode } = ts.SyntaxKind;
    walk(root, (node) => {
      const { kind } = node;
      if (kind === Identifier && isReference(ts, node as ts.Identifier)) uses.push(node as ts.Identifier);
      // Tokens, accesses and calls are most of a file, and declare nothing.
      if (kind < FirstNode || kind === PropertyAccessExpression || kind === CallExpression) return;
      if (node !== root || !ts.isFunctionDeclaration(node)) this.collect(node);
    });
    return uses;
  }

  private link(node: ts.Identifier): void {
    const { ts } = this;
    const reference = { node, writes: isWritten(ts, node), inType: isInType(ts, node) };
    const binding = this.lookup(node.text, node);
    if (binding) {
      binding.references.push(reference);
      if (reference.writes) binding.writes.push(reference);
      this.resolved.set(node, binding);
      return;
    }
    if (node.text === 'eval' && ts.isCallExpression(wrapped(ts, node).parent))
      this.dynamic.push(wrapped(ts, node).parent);
    const uses = this.globals.get(node.text);
    if (uses) uses.push(reference);
    else this.globals.set(node.text, [reference]);
  }

  private collect(node: ts.Node): void {
    const { ts } = this;
    if (ts.isBinaryExpression(node) && ts.isBinaryExpression(node.parent)) {
      this.shortcuts.set(node, this.shortcuts.get(node.parent) ?? node.parent);
    } else if (ts.isVariableDeclaration(node)) this.collectVariable(node);
    else if (ts.isParameter(node)) this.declare(node.name, 'parameter', node.parent);
    else if (ts.isFunctionDeclaration(node)) this.collectFunction(node);
    else if (ts.isFunctionExpression(node)) this.declare(node.name, 'function', node);
    else if (ts.isClassExpression(node)) this.declare(node.name, 'class', node);
    else if (ts.isClassDeclaration(node)) this.declare(node.name, 'class', this.blockOf(node));
    else if (ts.isEnumDeclaration(node)) this.declare(node.name, 'enum', this.blockOf(node));
    else if (ts.isEnumMember(node) && ts.isIdentifier(node.name))
      this.declare(node.name, 'const', node.parent);
    else if (ts.isModuleDeclaration(node) && ts.isIdentifier(node.name)) {
      this.declare(node.name, 'namespace', this.blockOf(node));
    } else if (
      ts.isImportClause(node) ||
      ts.isImportSpecifier(node) ||
      ts.isNamespaceImport(node) ||
      ts.isImportEqualsDeclaration(node)
    ) {
      this.declare(node.name, 'import', this.blockOf(node));
    } else if (ts.isWithStatement(node)) this.dynamic.push(node);
  }

  private collectVariable({ name, parent }: ts.VariableDeclaration): void {
    if (this.ts.isCatchClause(parent)) return this.declare(name, 'catch', parent);
    const kind = keywordOf(this.ts, parent);
    this.declare(name, kind, kind === 'var' ? this.bodyOf(parent) : this.blockOf(parent));
  }

  private collectFunction(node: ts.FunctionDeclaration): void {
    // An overload signature gives the variable no value.
    if (!node.body && !hasModifier(this.ts, node, this.ts.SyntaxKind.DeclareKeyword)) return;
    const body = this.bodyOf(node);
    const block = this.blockOf(node);
    // Outside modules, a function declared in a block is also a `var` of the enclosing function.
    if (block !== body && !this.ts.isExternalModule(this.file)) this.declare(node.name, 'var', body);
    this.declare(node.name, 'function', block);
  }

  private declare(name: ts.BindingName | undefined, kind: BindingKind, scope: ts.Node): void {
    if (!name) return;
    let table = this.tables.get(scope);
    if (!table) this.tables.set(scope, (table = new Map<string, Binding>()));
    for (const identifier of boundNames(this.ts, name)) {
      let binding = table.get(identifier.text) ?? this.parameterRedeclared(identifier.text, scope);
      // A parameter hides the name of its own function expression.
      if (!binding || (kind === 'parameter' && binding.kind === 'function')) {
        binding = new Binding(this.ts, identifier, kind, scope);
      }
      table.set(identifier.text, binding);
      this.declaredNames.add(identifier.text);
      binding.declarations.push(identifier);
      this.resolved.set(identifier, binding);
    }
  }

  /** `var x` in a function that has a parameter `x` is that parameter. */
  private parameterRedeclared(name: string, scope: ts.Node): Binding | undefined {
    if (!this.ts.isBlock(scope) || !this.ts.isFunctionLike(scope.parent)) return undefined;
    const binding = this.tables.get(scope.parent)?.get(name);
    return binding?.kind === 'parameter' ? binding : undefined;
  }

  private blockOf(node: ts.Node): ts.Node {
    const { ts } = this;
    const isScope = (outer: ts.Node): boolean =>
      ts.isBlock(outer) ||
      ts.isCaseBlock(outer) ||
      ts.isModuleBlock(outer) ||
      ts.isForStatement(outer) ||
      ts.isForOfStatement(outer) ||
      ts.isForInStatement(outer);
    return ts.findAncestor(node.parent, isScope) ?? this.file;
  }

  private bodyOf(node: ts.Node): ts.Node {
    const { ts } = this;
    const isBody = (outer: ts.Node): boolean =>
      ts.isModuleBlock(outer) ||
      (ts.isBlock(outer) &&
        (ts.isFunctionLike(outer.parent) || ts.isClassStaticBlockDeclaration(outer.parent)));
    return ts.findAncestor(node.parent, isBody) ?? this.file;
  }
}
