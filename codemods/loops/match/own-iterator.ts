// Cursors whose types show that a for…of can read them as they are.
import { isRepeater } from '../../../src/syntax/nodes.ts';
import { contains, ownerOf, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { hasCompiledWrites } from '../safety/stability.ts';
import type { MemberUse } from './cursor.ts';
import { callIn, declaredCall } from './members.ts';

/** Packages whose iterators give something else than `next()` does, or start from the first page again. */
const KNOWN_TO_DIFFER = /\/node_modules\/@azure\/(?:cosmos|core-paging)\//;

/**
 * Whether the cursor has an iterator for the elements that `take` gives, and would not be missed if that closed it.
 * With `isResult`, `take` gives `{ done, value }`.
 */
export function hasOwnIterator(
  context: RuleContext,
  loop: ts.IterationStatement,
  take: MemberUse,
  machinery: readonly ts.Node[],
  isResult = false,
): boolean {
  if (take.name === 'read' || !endsWith(context, loop, take.cursor, machinery)) return false;
  // Drivers, which are async, bring their types to JavaScript too.
  const call = take.awaited ? callIn(context, take) : declaredCall(context, take);
  if (!call) return false;
  const { checker, cursor, signatures } = call;
  const key = take.awaited ? '__@asyncIterator@' : '__@iterator@';
  const own = checker
    .getTypeAtLocation(cursor)
    .getProperties()
    .find(({ escapedName }) => String(escapedName).startsWith(key));
  if (!own || own.declarations?.some((node) => KNOWN_TO_DIFFER.test(node.getSourceFile().fileName)))
    return false;
  if (isResult) return true;

  const settled = (type: ts.Type): ts.Type => (take.awaited && checker.getAwaitedType(type)) || type;
  const resultOf = (method: ts.Symbol | undefined): ts.Type | undefined =>
    method && checker.getTypeOfSymbol(method).getCallSignatures()[0]?.getReturnType();
  const step = resultOf(resultOf(own)?.getProperty('next'));
  const results = step ? settled(step) : undefined;
  const yielded = results?.isUnion()
    ? results.types.find(({ symbol }) => symbol?.name === 'IteratorYieldResult')
    : results;
  const value = yielded?.getProperty('value');
  return (
    !!value &&
    signatures.some((each) =>
      checker.isTypeAssignableTo(checker.getTypeOfSymbol(value), settled(each.getReturnType())),
    )
  );
}

/** Whether the loop runs once for its variable, and makes the last use of it. */
function endsWith(
  context: RuleContext,
  loop: ts.Node,
  cursor: ts.Expression,
  machinery: readonly ts.Node[],
): boolean {
  const name = unwrap(ts, cursor);
  const variable = ts.isIdentifier(name) && !hasCompiledWrites(context, name) && context.scopes.resolve(name);
  if (!variable || variable.kind === 'import') return false;
  const repeats = ts.findAncestor(loop.parent, isRepeater);
  const isPast = (node: ts.Node): boolean => node.end <= loop.pos && ownerOf(ts, node) === ownerOf(ts, loop);
  return (
    (!repeats || contains(repeats, variable.identifier)) &&
    variable.references.every(({ node }) => isPast(node) || machinery.some((part) => contains(part, node)))
  );
}
