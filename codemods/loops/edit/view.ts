import { labelled } from '../../../src/syntax/jumps.ts';
import { contains } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { isPath } from '../match/cursor.ts';
import type { SteppedLoop } from '../match/stepped-loop.ts';
import { viewedBy } from '../safety/origins.ts';
import { hasCompiledWrites, isSharedScope } from '../safety/stability.ts';

/** `const it = map.values();` just above the loop and for it alone, whose value can move into the head. */
export function viewForLoop(
  context: RuleContext,
  { loop, take, machinery, between }: SteppedLoop,
): ts.VariableDeclaration | undefined {
  const value = context.scopes.constantValue(take.cursor);
  const collection = viewedBy(context, value);
  const declaration = value?.parent;
  if (!collection || !isPath(collection) || !declaration || !ts.isVariableDeclaration(declaration))
    return undefined;
  const { name, type, parent: list } = declaration;
  const statement = list.parent;
  if (!ts.isIdentifier(name) || type || !ts.isVariableStatement(statement)) return undefined;
  const variable = context.scopes.resolve(name)!;
  const isMachinery = (node: ts.Node): boolean => machinery.some((part) => contains(part, node));
  const isPassed = (node: ts.Node): boolean => isMachinery(node) || between.includes(node);
  const { statements } = labelled(ts, loop).parent as Partial<ts.Block>;
  const isJustAbove =
    statements?.includes(statement) &&
    statement.end <= loop.pos &&
    statements
      .filter(({ pos, end }) => pos >= statement.end && end <= labelled(ts, loop).pos)
      .every((node) =>
        ts.isVariableStatement(node)
          ? node.declarationList.declarations.every(isPassed)
          : ts.isExpressionStatement(node) && isPassed(node.expression),
      );
  const isPrivate = !hasCompiledWrites(context, name) && !isSharedScope(context, variable.scope);
  const isAlone = statement.declarationList.declarations.length === 1;
  return isJustAbove && isPrivate && isAlone && variable.references.every(({ node }) => isMachinery(node))
    ? declaration
    : undefined;
}
