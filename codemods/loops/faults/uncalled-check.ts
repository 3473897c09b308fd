// `while (c.hasNext)`, where `hasNext` is a method.
import { isTested } from '../../../src/semantics/conditions.ts';
import { alwaysLeaves } from '../../../src/semantics/paths.ts';
import { contains, findNode, ownerOf, twinIn } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { insertAt, suggest } from '../../engine/edits.ts';
import type { Report, RuleContext } from '../../engine/rule.ts';
import { analysisOf } from '../../one-shot/analysis.ts';
import { isAsync, testOf } from '../../../src/syntax/nodes.ts';
import { typeNamesOf } from '../../one-shot/resolve/type-names.ts';
import { callsMember, checksIn, findTake, type MemberUse, shown } from '../match/cursor.ts';
import { givesPromise, knownTypes } from '../match/members.ts';
import { isTestedLoop } from '../match/statements.ts';
import { fillOf, WHOLE } from './result-variables.ts';
import { isDriveSearch } from './surroundings.ts';

export function judgeUncalledCheck(context: RuleContext, check: MemberUse): Report | undefined {
  if (check.isCall || !isTested(check.node)) return undefined;
  const statement = ts.findAncestor(check.node, ts.isStatement);
  if (!statement) return undefined;
  const test = isTestedLoop(statement) ? testOf(statement) : undefined;
  const endsLoop = !!test && contains(test, check.node);
  const callsToo = (node: ts.Node): boolean => callsMember(node, check.cursor, check.name);
  // Elsewhere, as in `c.hasNext && c.hasNext()`, the question may be whether this is a cursor at all.
  const isGuard = ts.isIfStatement(statement) && alwaysLeaves(ts, statement.thenStatement);
  if (!endsLoop && !findTake(context, isGuard ? statement.parent : statement, check)) return undefined;
  if (findNode(endsLoop ? test : ownerOf(ts, statement), callsToo)) return undefined;

  const known = knownCursor(context, check);
  const isMethod =
    isMethodByType(context, check) ?? (!!known || (endsLoop && checksIn(context).some(callsToo)));
  if (!isMethod) return undefined;

  const edits = [insertAt(check.access.end, '()')];
  const isPromise = known?.isAsync || givesPromise(context, { ...check, isCall: true });
  if (isPromise && !check.awaited && isAsync(ownerOf(ts, check.node)))
    edits.unshift(insertAt(check.node.getStart(), 'await '));
  return {
    at: check.access,
    message: `${shown(check)} is a method and is not called, so it always counts as true and the code reads past the end. Call it.`,
    fix: suggest(...edits),
  };
}

/** `const row = c.next;`, in a loop that has no other `next`. */
export function judgeUncalledTake(context: RuleContext, take: MemberUse): Report | undefined {
  const isStored = fillOf(take.node)?.key === WHOLE;
  if (!isStored || !(isMethodByType(context, take) ?? knownCursor(context, take))) return undefined;
  return {
    at: take.access,
    message: `${shown(take)} is a method and is not called, so the cursor does not advance and the loop never ends. Call it.`,
    fix: suggest(insertAt(take.access.end, '()')),
  };
}

/** `undefined` if the type is not known. An optional method is tested for being there. */
function isMethodByType(context: RuleContext, { access }: MemberUse): boolean | undefined {
  const { program, file } = knownTypes(context);
  const checker = program.getTypeChecker();
  const twin = twinIn(file, access)!;
  const type = checker.getTypeAtLocation(twin);
  if (type.flags & ts.TypeFlags.Any) return undefined;
  const isOptional = (checker.getSymbolAtLocation(twin)?.flags ?? 0) & ts.SymbolFlags.Optional;
  return !isOptional && type.getCallSignatures().length > 0;
}

/** The cursors of libraries whose check is a method, for code that has no types to ask. */
function knownCursor(context: RuleContext, { cursor, name }: MemberUse): { isAsync: boolean } | undefined {
  if (isDriveSearch(context, context.scopes.constantValue(cursor) ?? cursor)) return { isAsync: false };
  const { resolver } = analysisOf(context);
  const type = typeNamesOf(resolver, cursor)?.find((each) => resolver.library.member(each, name));
  return type === undefined ? undefined : { isAsync: !!resolver.library.type(type).async };
}
