import { countWhile } from '../../src/syntax/bisect.ts';
import type { Compiler, ts } from '../../src/syntax/compiler.ts';
import { importOf } from '../../src/semantics/imports.ts';
import type { Binding } from '../../src/semantics/binding.ts';
import { contains, ownerOf, unwrap } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';

/** The variable that `node` reads, if a read at `at` cannot throw and only code in this file can change it. */
function readableBinding(
  { ts, scopes, file }: FileContext,
  node: ts.Node,
  at: ts.Node = node,
): Binding | undefined {
  const binding = ts.isIdentifier(node) ? scopes.resolve(node) : undefined;
  if (!binding || importOf(ts, scopes, binding)) return undefined;
  const modifiers = ts.getCombinedModifierFlags(binding.declaration as ts.Declaration);
  if (modifiers & ts.ModifierFlags.Ambient) return undefined;
  if (binding.kind === 'function') return contains(binding.scope, at) ? binding : undefined;
  // An export may be compiled to a property, which other code can assign.
  if (modifiers & ts.ModifierFlags.Export) return undefined;
  // In sloppy mode a write to `arguments` changes the parameter.
  if (binding.kind === 'parameter' && !ts.isExternalModule(file) && scopes.globals.has('arguments'))
    return undefined;
  const declaration = ts.findAncestor(
    binding.identifier,
    (outer) => ts.isVariableDeclaration(outer) || ts.isParameter(outer),
  );
  const isInitialised =
    ['const', 'let', 'parameter'].includes(binding.kind) &&
    declaration !== undefined &&
    declaration.end <= Math.min(node.pos, at.pos) &&
    !ts.isCaseBlock(binding.scope) &&
    ownerOf(ts, declaration) === ownerOf(ts, at);
  return isInitialised ? binding : undefined;
}

/** Whether the expression is a variable that the site's loop may read any number of times, in place of a copy. */
export function isConstantVariable(context: FileContext, expression: ts.Expression, site: ts.Node): boolean {
  const binding = readableBinding(context, unwrap(context.ts, expression), site);
  return binding !== undefined && !binding.isReassigned;
}

/** Whether evaluating the expression after `moved`, instead of before it, makes no difference. */
export function commutesWith(context: FileContext, expression: ts.Expression, moved: ts.Node): boolean {
  const { ts } = context;
  const node = unwrap(ts, expression);
  if (
    ts.isStringLiteralLike(node) ||
    ts.isNumericLiteral(node) ||
    ts.isFunctionExpression(node) ||
    ts.isArrowFunction(node)
  ) {
    return true;
  }
  const { TrueKeyword, FalseKeyword, NullKeyword, ThisKeyword } = ts.SyntaxKind;
  if ([TrueKeyword, FalseKeyword, NullKeyword].includes(node.kind)) return true;
  // Before `super()`, reading `this` throws.
  if (node.kind === ThisKeyword) return !ts.findAncestor(node, ts.isConstructorDeclaration);

  const owner = ownerOf(ts, node);
  const binding = readableBinding(context, node);
  if (!binding) return false;
  if (!binding.isReassigned) return true;
  if (binding.kind === 'function' || soleWriterOf(ts, binding) !== owner) return false;
  const { writes } = binding;
  const next = writes[countWhile(writes, (write) => write.node.pos < moved.pos)];
  return !next || !contains(moved, next.node);
}

const soleWriters = new WeakMap<Binding, ts.Node | undefined>();

/** The function that declares the variable, if no other assigns it. */
function soleWriterOf(ts: Compiler, binding: Binding): ts.Node | undefined {
  if (!soleWriters.has(binding)) {
    const owner = ownerOf(ts, binding.identifier);
    soleWriters.set(
      binding,
      binding.writes.every(({ node }) => ownerOf(ts, node) === owner) ? owner : undefined,
    );
  }
  return soleWriters.get(binding);
}
