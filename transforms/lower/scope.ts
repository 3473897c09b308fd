// Gives a piece of the user's code the variables that it had as part of a function.
import type { ts } from '../../src/syntax/compiler.ts';
import { isInType } from '../../src/syntax/identifiers.ts';
import type { Binding } from '../../src/semantics/binding.ts';
import { isClosure } from '../../src/syntax/tree.ts';
import { bind, type Code, declaration, lines } from '../ir/code.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { Alias } from '../operators/toolkit.ts';
import type { SiteNames } from './site-names.ts';

export type Aliases = ReadonlyMap<Binding, Alias>;

/** A variable or pattern that must really be declared. */
export interface Declaration {
  readonly keyword: string;
  readonly target: Code;
  readonly names: readonly string[];
  readonly from: string;
}

export interface ScopeRequest {
  /** The user's code. Closures are counted from here inwards. */
  readonly pieces: readonly ts.Node[];
  readonly aliases: Aliases;
  readonly declarations?: readonly Declaration[];
  /** What the code itself declares at its top level. */
  readonly locals?: readonly Binding[];
  readonly needsBlock?: boolean;
}

export interface Scope {
  /** Whether `prologue` and the code need a block. If not, their variables join the loop's body. */
  readonly needsBlock: boolean;
  /** Goes before the block. */
  readonly copies: Code;
  readonly prologue: Code;
}

export function openScope(context: FileContext, names: SiteNames, request: ScopeRequest): Scope {
  const { pieces, locals = [] } = request;
  const declarations = [...(request.declarations ?? [])];
  const renames: { uses: ts.Identifier[]; alias: string }[] = [];
  // Positions cannot tell, because all copies of a function have the same ones.
  const isInPieces = (node: ts.Node): boolean =>
    !!context.ts.findAncestor(node, (outer) => pieces.includes(outer));

  for (const [binding, alias] of request.aliases) {
    const uses = binding.references.map(({ node }) => node).filter(isInPieces);
    const isCaptured = uses.some((use) => isInClosure(context, use, pieces));
    const needsOwnVariable =
      alias.name === binding.name
        ? isCaptured && !alias.isConstant
        : isCaptured || uses.some((use) => mustKeepName(context, use, alias.mayBeQuoted));
    const { name } = binding;
    if (needsOwnVariable)
      declarations.push({ keyword: 'const', target: [name], names: [name], from: alias.name });
    else if (uses.length > 0) renames.push({ uses, alias: alias.name });
  }

  const declared = [...declarations.flatMap(({ names }) => names), ...locals.map(({ name }) => name)];
  // The end of a `using` variable's block is when it is disposed of.
  const needsBlock =
    !!request.needsBlock || locals.some(({ kind }) => kind === 'using') || !names.claim(...declared);

  // The block's own variables would hide a generated one of the same name.
  const copies = new Map<string, string>();
  const visible = (name: string): string => {
    if (declared.includes(name) && !copies.has(name)) copies.set(name, names.pool.fresh('item'));
    return copies.get(name) ?? name;
  };
  for (const { uses, alias } of renames) {
    const name = visible(alias);
    for (const use of uses) if (use.text !== name) context.rewrites.replaceExpression(use, [name]);
  }
  const prologue = lines(
    ...declarations.map(({ keyword, target, from }) =>
      declaration(context.ts, keyword, target, visible(from)),
    ),
  );
  return { needsBlock, copies: lines(...[...copies].map(([name, copy]) => bind(copy, [name]))), prologue };
}

function isInClosure({ ts }: FileContext, use: ts.Node, pieces: readonly ts.Node[]): boolean {
  for (let node = use; ; node = node.parent) {
    if (isClosure(ts, node)) return true;
    if (pieces.includes(node)) return false;
  }
}

/** Whether the name shows: as a property, as a JSX tag, or in what the engine says when the expression fails. */
export function mustKeepName({ ts }: FileContext, use: ts.Identifier, mayBeQuoted = false): boolean {
  const { parent: holder } = use;
  if (ts.isShorthandPropertyAssignment(holder) || ts.isJsxOpeningLikeElement(holder) || isInType(ts, use))
    return true;
  if (mayBeQuoted) return false;
  for (let node: ts.Node = use; !ts.isStatement(node) && !isClosure(ts, node); node = node.parent) {
    const { parent } = node;
    // The engine quotes what was called, but not the arguments.
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return parent.expression === node;
    const isDestructured =
      (ts.isVariableDeclaration(parent) && !ts.isIdentifier(parent.name)) ||
      (ts.isBinaryExpression(parent) &&
        (ts.isArrayLiteralExpression(parent.left) || ts.isObjectLiteralExpression(parent.left)));
    const isIterated =
      ts.isSpreadElement(parent) || (ts.isForOfStatement(parent) && parent.expression === node);
    if (isDestructured || isIterated || ts.isTaggedTemplateExpression(parent)) return true;
  }
  return false;
}
