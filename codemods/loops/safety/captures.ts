// Which other functions can reach a loop's variables.
import { contains, walk } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { usesValue } from '../match/cursor.ts';

/** Whether the body calls, or passes on, a function of this file that uses the cursor's variable. */
export function isUsedThroughHelper(
  context: RuleContext,
  loop: ts.IterationStatement,
  cursor: ts.Expression,
): boolean {
  if (!context.scopes.bindingOf(cursor)?.isCapturedFrom(loop)) return false;
  const helpers = new Set<ts.Node>([loop.statement]);
  // The set grows while it is read: helpers call helpers.
  for (const code of helpers) {
    if (code !== loop.statement && usesValue(code, cursor)) return true;
    walk(code, (node) => {
      if (!ts.isIdentifier(node)) return;
      const declared = context.scopes.constantValue(node) ?? context.scopes.resolve(node)?.declaration;
      if (declared && ts.isFunctionLike(declared) && !contains(declared, loop)) helpers.add(declared);
    });
  }
  return false;
}
