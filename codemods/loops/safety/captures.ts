// Which other functions can reach a loop's variables.
import { perObject } from '../../../src/syntax/once.ts';
import type { Binding } from '../../../src/semantics/binding.ts';
import { contains, ownerOf, unwrap, walk } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { mentions } from '../match/cursor.ts';
import { constantValue } from './stability.ts';

const usersOf = perObject(
  ({ references }: Binding) => new Set(references.map(({ node }) => ownerOf(ts, node))),
);

/** Whether another function than that of `place` uses the variable. */
export function isCaptured(variable: Binding, place: ts.Node): boolean {
  const users = usersOf(variable);
  return users.size > (users.has(ownerOf(ts, place)) ? 1 : 0);
}

/** Whether the body calls, or passes on, a function of this file that uses the cursor's variable. */
export function isUsedThroughHelper(
  context: RuleContext,
  loop: ts.IterationStatement,
  cursor: ts.Expression,
): boolean {
  const name = unwrap(ts, cursor);
  const variable = ts.isIdentifier(name) ? context.scopes.resolve(name) : undefined;
  if (!variable || !isCaptured(variable, loop)) return false;
  const helpers = new Set<ts.Node>([loop.statement]);
  // The set grows while it is read: helpers call helpers.
  for (const code of helpers) {
    if (code !== loop.statement && mentions(context.scopes, code, cursor)) return true;
    walk(code, (node) => {
      if (!ts.isIdentifier(node)) return;
      const declared = constantValue(context, node) ?? context.scopes.resolve(node)?.declaration;
      if (declared && ts.isFunctionLike(declared) && !contains(declared, loop)) helpers.add(declared);
    });
  }
  return false;
}
