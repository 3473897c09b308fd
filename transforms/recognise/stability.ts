// Which variables a fused loop may read at another time than the chain does.
import type { Binding } from '../../src/semantics/binding.ts';
import { effectsIn } from '../../src/semantics/effects.ts';
import { importOf } from '../../src/semantics/imports.ts';
import { countWhile } from '../../src/syntax/bisect.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { contains, ownerOf } from '../../src/syntax/tree.ts';
import { literalNumber } from '../ir/expressions.ts';
import type { FileContext } from '../ir/file-context.ts';

/** The value of a `const` that is not exported. A read of it may still come too early, and throw. */
export function privateConstant(binding: Binding | undefined): ts.Expression | undefined {
  return binding?.kind === 'const' && !binding.isExported ? binding.initializer : undefined;
}

/** The 3 of `const SIZE = 3`, for a use of `SIZE`. */
export function constantNumber({ ts, scopes }: FileContext, expression: ts.Expression): number | undefined {
  const value = privateConstant(scopes.bindingOf(expression));
  return value && literalNumber(ts, value);
}

/** The variable that `node` reads, if a read at `at` cannot throw and only code in this file can change it. */
function readableBinding({ ts, scopes, file }: FileContext, node: ts.Node, at: ts.Node): Binding | undefined {
  const binding = scopes.bindingOf(node);
  if (!binding?.isInitialisedAt(node) || importOf(ts, scopes, binding)) return undefined;
  if (binding.kind === 'function') return contains(binding.scope, at) ? binding : undefined;
  // In sloppy mode a write to `arguments` changes the parameter.
  const isAliased =
    binding.kind === 'parameter' && !ts.isExternalModule(file) && scopes.globals.has('arguments');
  const isLocal = ['const', 'let', 'parameter'].includes(binding.kind) && binding.owner === ownerOf(ts, at);
  return isLocal && !isAliased && !binding.isExported && binding.isInitialisedAt(at) ? binding : undefined;
}

/** Whether the expression is a variable that the site's loop may read any number of times, in place of a copy. */
export function isConstantVariable(context: FileContext, expression: ts.Expression, site: ts.Node): boolean {
  return readableBinding(context, expression, site)?.isReassigned === false;
}

/** Whether evaluating `code` after `moved`, instead of before it, makes no difference. */
export function commutesWith(context: FileContext, code: ts.Node, moved: ts.Node): boolean {
  const { ts } = context;
  return effectsIn(ts, code).every(({ kind, node }) => {
    if (kind !== 'read') return false;
    // Before `super()`, reading `this` throws.
    if (!ts.isIdentifier(node)) return !ts.findAncestor(node, ts.isConstructorDeclaration);
    const binding = readableBinding(context, node, node);
    if (!binding?.isReassigned) return !!binding;
    const { writes, writers, owner } = binding;
    if (binding.kind === 'function' || writers.size > 1 || !writers.has(owner)) return false;
    const next = writes[countWhile(writes, (write) => write.node.pos < moved.pos)];
    return !next || !contains(moved, next.node);
  });
}
