// What the compiler knows of a value in a loop, and forgets in a callback.
import { isAlike } from '../../../src/semantics/expressions.ts';
import { isReference } from '../../../src/syntax/identifiers.ts';
import { isAccess, isThis } from '../../../src/syntax/nodes.ts';
import { contains, findNode, ownerOf, twinIn, walk } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Types } from '../../engine/environment.ts';
import type { RuleContext } from '../../engine/rule.ts';
import { hasCompiledWrites, isOpenToOthers } from './stability.ts';

/** Whether `code` relies on a test or an assignment that would not count in a callback at the place of `loop`. */
export function losesNarrowing(
  context: RuleContext,
  { program, file }: Types,
  loop: ts.Node,
  code: ts.Expression,
): boolean {
  const checker = program.getTypeChecker();
  const typeAt = (node: ts.Node): ts.Type => checker.getTypeAtLocation(twinIn(file, node)!);
  const typeAtFirst = (mention: ts.Expression, root: ts.Node): ts.Type =>
    typeAt(findNode(root, (node) => isMention(node) && isAlike(node, mention)) ?? mention);

  function typeInCallback(mention: ts.Expression): ts.Type | undefined {
    if (staysNarrowed(context, loop, mention)) return typeAtFirst(mention, loop);
    // No symbol tells the declared type of an indexed member.
    if (ts.isElementAccessExpression(mention)) return typeAtFirst(mention, ownerOf(ts, loop));
    const symbol = ts.isShorthandPropertyAssignment(mention.parent)
      ? checker.getShorthandAssignmentValueSymbol(twinIn(file, mention.parent))
      : checker.getSymbolAtLocation(twinIn(file, mention)!);
    return symbol && checker.getTypeOfSymbol(symbol);
  }

  return firstMentionsIn(code).some((mention) => {
    const [wide, narrow] = [typeInCallback(mention), typeAt(mention)];
    if (!wide || wide === narrow) return false;
    // A `let` with no type is `any`, and takes that of its last value only in its own function.
    return !!(wide.flags & ts.TypeFlags.Any) || !checker.isTypeAssignableTo(wide, narrow);
  });
}

/** `this` and a constant keep in a callback the type that they have where the callback is made. */
function staysNarrowed(context: RuleContext, loop: ts.Node, mention: ts.Expression): boolean {
  if (!ts.isIdentifier(mention)) return isThis(mention);
  const binding = context.scopes.resolve(mention);
  if (!binding || contains(loop, binding.identifier)) return false;
  if (binding.kind === 'const') return true;
  const isLocal = !hasCompiledWrites(context, mention) && !isOpenToOthers(context, mention, loop);
  return isLocal && binding.kind !== 'var' && !binding.isReassigned;
}

function isMention(node: ts.Node): node is ts.Expression {
  if (ts.isIdentifier(node)) return isReference(ts, node);
  return isThis(node) || isAccess(node);
}

/** A later mention may be narrowed by `code` itself, which moves with it. */
function firstMentionsIn(code: ts.Expression): ts.Expression[] {
  const mentions: ts.Expression[] = [];
  walk(code, (node) => {
    if (ts.isTypeNode(node)) return false;
    if (isMention(node) && !mentions.some((earlier) => isAlike(earlier, node))) mentions.push(node);
    return true;
  });
  return mentions;
}
