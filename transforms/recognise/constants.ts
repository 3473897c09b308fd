import type { ts } from '../../src/syntax/compiler.ts';
import { unwrap } from '../../src/syntax/tree.ts';
import { literalNumber } from '../ir/expressions.ts';
import type { FileContext } from '../ir/file-context.ts';

/** The 3 of `const SIZE = 3`, for a use of `SIZE`. The use must still be evaluated: it may come too early, and throw. */
export function constantNumber({ ts, scopes }: FileContext, expression: ts.Expression): number | undefined {
  const node = unwrap(ts, expression);
  const binding = ts.isIdentifier(node) ? scopes.resolve(node) : undefined;
  const declaration = binding?.kind === 'const' ? binding.declaration : undefined;
  if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer) return undefined;
  // An export may be compiled to a property, which other code can assign.
  const isExported = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export;
  return isExported ? undefined : literalNumber(ts, declaration.initializer);
}
