// Whether code means the same in another place, also once a later compiler has had its turn.
import type { Compiler, ts } from '../syntax/compiler.ts';
import { isInType, isReference } from '../syntax/identifiers.ts';
import { contains, findNode, hasModifier, isClosure, isDirective, isInside, walk } from '../syntax/tree.ts';
import { addedNamesOf } from './added-names.ts';
import type { Binding } from './binding.ts';
import { receiverOf } from './frames.ts';
import type { Scopes } from './scopes.ts';

/** How the file will be nested, for a caller that has moved other code already. */
export interface Nesting {
  /** The node's parent after those moves. */
  holderOf(node: ts.Node): ts.Node | undefined;
  /** Whether the node is a function whose body has been inlined. */
  isRoot(node: ts.Node): boolean;
  /** Whether this variable or `this` has been given a name that is the only one of its kind. */
  isRespelt(node: ts.Node): boolean;
}

const AS_WRITTEN: Nesting = { holderOf: ({ parent }) => parent, isRoot: () => false, isRespelt: () => false };

export type ChangeOfMeaning =
  /** A variable, a label, a `#name` or `this` that the code shows. */
  | { readonly kind: 'name'; readonly name: string }
  /** A name that a compiler may write into the code, such as `exports` or the JSX factory. */
  | { readonly kind: 'added name'; readonly name: string }
  /** The destination sees the members of a namespace's other parts. */
  | { readonly kind: 'namespace' }
  | { readonly kind: 'strictness' };

/** The identifiers in `code` that use a variable from outside it. */
export function freeVariablesOf(scopes: Scopes, code: ts.Node): ts.Identifier[] {
  const { ts, file } = scopes;
  const free: ts.Identifier[] = [];
  walk(code, (node) => {
    if (!ts.isIdentifier(node) || !isReference(ts, node) || isInType(ts, node)) return;
    const scope = scopes.resolve(node)?.scope ?? file;
    if (scope === file || !contains(code, scope)) free.push(node);
  });
  return free;
}

/**
 * The first part of `code` of which two copies would differ. Each copy of a tagged template passes an array of its
 * own, and copies of a class share the variables that TypeScript makes for it.
 */
export function findUncopiable(ts: Compiler, code: ts.Node): ts.Node | undefined {
  return findNode(code, (node) => ts.isTaggedTemplateExpression(node) || ts.isClassLike(node));
}

/** What would mean something else if `code` stood at `destination`; `undefined` if nothing would. */
export function changeOfMeaning(
  scopes: Scopes,
  code: ts.Node,
  destination: ts.Node,
  nesting = AS_WRITTEN,
): ChangeOfMeaning | undefined {
  const { ts } = scopes;
  const from = new Place(scopes, nesting, code);
  const to = new Place(scopes, nesting, destination);
  // Only what is around one of the two places can make a difference.
  const crossed = [...from.without(to), ...to.without(from)].filter((holder) => holder !== code);
  const later = crossed.flatMap((holder) => compiledScopesOf(ts, holder));

  const recaptures = (name: string, binding: Binding | undefined): boolean =>
    to.lookup(name) !== binding ||
    later.some((scope) => (scopes.declaredAs(name, scope) ?? binding) !== binding) ||
    crossed.some((holder) => splitsClass(ts, holder, binding));
  const variable = freeVariablesOf(scopes, code).find(
    (node) => !nesting.isRespelt(node) && recaptures(node.text, scopes.resolve(node)),
  );
  if (variable) return { kind: 'name', name: variable.text };

  const isAdded = addedNamesOf(scopes, code);
  const added = [...crossed, ...later]
    .flatMap((scope) => scopes.declaredIn(scope))
    .find(({ name }) => isAdded(name));
  if (added) return { kind: 'added name', name: added.name };

  const isMerged = (holder: ts.Node): boolean =>
    (ts.isModuleDeclaration(holder) || ts.isEnumDeclaration(holder)) &&
    (scopes.bindingOf(holder.name)?.declarations.length ?? 0) > 1;
  if (crossed.some(isMerged)) return { kind: 'namespace' };
  if (from.isStrict() !== to.isStrict()) return { kind: 'strictness' };

  const differs = (node: ts.Node): boolean => {
    if (ts.isLabeledStatement(node)) return to.hasLabel(node.label.text);
    if (ts.isPrivateIdentifier(node)) return crossed.some(ts.isClassLike);
    const isInherited =
      (node.kind === ts.SyntaxKind.ThisKeyword || ts.isMetaProperty(node)) &&
      !nesting.isRespelt(node) &&
      receiverOf(ts, node) === receiverOf(ts, code);
    return isInherited && from.receiver() !== to.receiver();
  };
  const changed = findNode(code, differs);
  return (
    changed && { kind: 'name', name: (ts.isLabeledStatement(changed) ? changed.label : changed).getText() }
  );
}

/**
 * The scopes that will be around an initialiser once it is compiled for an older engine: a field's moves into the
 * constructor, and a parameter's into the body.
 */
function compiledScopesOf(ts: Compiler, holder: ts.Node): ts.Node[] {
  const withBody = (fn: ts.Node): ts.Node[] => [fn, (fn as ts.FunctionDeclaration).body ?? fn];
  if (ts.isParameter(holder)) return withBody(holder.parent);
  const isField = ts.isPropertyDeclaration(holder) && !hasModifier(ts, holder, ts.SyntaxKind.StaticKeyword);
  return isField ? holder.parent.members.filter(ts.isConstructorDeclaration).flatMap(withBody) : [];
}

/**
 * Inside a class, its name is a constant of its own. That differs from the variable outside if that is assigned or
 * decorated, and while the static members are being made.
 */
function splitsClass(ts: Compiler, holder: ts.Node, binding: Binding | undefined): boolean {
  if (binding?.kind !== 'class') return false;
  if (holder === binding.declaration)
    return binding.isReassigned || !!ts.getDecorators(holder as ts.ClassLikeDeclaration);
  const runsFirst =
    ts.isClassStaticBlockDeclaration(holder) ||
    (ts.isPropertyDeclaration(holder) && hasModifier(ts, holder, ts.SyntaxKind.StaticKeyword));
  return runsFirst && holder.parent === binding.declaration;
}

/** A node, and all that will be around it. */
class Place {
  /** From the node itself out to the file. */
  private readonly holders: ts.Node[] = [];

  constructor(
    private readonly scopes: Scopes,
    private readonly nesting: Nesting,
    node: ts.Node,
  ) {
    for (let outer: ts.Node | undefined = node; outer; outer = nesting.holderOf(outer))
      this.holders.push(outer);
  }

  without(other: Place): ts.Node[] {
    const shared = new Set(other.holders);
    return this.holders.filter((holder) => !shared.has(holder));
  }

  lookup(name: string): Binding | undefined {
    const scope = this.holders.find((holder) => this.scopes.declaredAs(name, holder));
    return scope && this.scopes.declaredAs(name, scope);
  }

  hasLabel(name: string): boolean {
    return this.holders.some(
      (holder) => this.scopes.ts.isLabeledStatement(holder) && holder.label.text === name,
    );
  }

  /** What gives `this` its value here, once inlined functions are gone. `undefined` for the file. */
  receiver(): ts.Node | undefined {
    const { ts } = this.scopes;
    return this.holders.find(
      (holder, at) =>
        at > 0 &&
        isClosure(ts, holder) &&
        !ts.isArrowFunction(holder) &&
        !this.nesting.isRoot(holder) &&
        isInside(ts, this.holders[at - 1]!),
    );
  }

  isStrict(): boolean {
    const { ts, file } = this.scopes;
    const turnsOn = (holder: ts.Node): boolean => {
      const body = ts.isFunctionLike(holder) ? (holder as ts.FunctionDeclaration).body : undefined;
      for (const statement of ((holder === file ? file : body) as Partial<ts.Block> | undefined)
        ?.statements ?? []) {
        if (!isDirective(ts, statement)) break;
        if (/^.use strict.;?$/.test(statement.getText())) return true;
      }
      return ts.isClassLike(holder);
    };
    return ts.isExternalModule(file) || this.holders.some(turnsOn);
  }
}
