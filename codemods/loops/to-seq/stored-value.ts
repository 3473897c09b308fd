// In a loop, a value takes its type from where it goes. A callback has to state that type.
import { isBinary } from '../../../src/syntax/nodes.ts';
import { twinIn } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Types } from '../../engine/environment.ts';
import type { Goal } from './chain.ts';
import type { ResultVariable } from './variable.ts';

/** Whether the type of `value` depends on where it goes, as that of `{ kind: 'a' }` or `[key, value]` does. */
export function needsContext({ program, file }: Types, value: ts.Expression): boolean {
  const checker = program.getTypeChecker();
  const isContextual = (node: ts.Expression): boolean => {
    if (ts.isParenthesizedExpression(node)) return isContextual(node.expression);
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].some(isContextual);
    if (ts.isBinaryExpression(node))
      return isBinary(node, '??', '||', '&&', ',') && [node.left, node.right].some(isContextual);
    if (ts.isCallOrNewExpression(node)) {
      const callee = checker.getTypeAtLocation(node.expression);
      const signatures = ts.isNewExpression(node)
        ? callee.getConstructSignatures()
        : callee.getCallSignatures();
      const infers = !node.typeArguments && signatures.some(({ typeParameters }) => typeParameters);
      return infers && (!node.arguments?.length || node.arguments.some(isContextual));
    }
    if (ts.isTemplateExpression(node)) return !fits(checker.getStringType(), node);
    // A callback's result is widened from a single value, such as `1` or a member of an enum.
    const type = checker.getTypeAtLocation(node);
    if (type.flags & ts.TypeFlags.Unit) return !fits(checker.getBaseTypeOfLiteralType(type), node);
    return ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node) || ts.isFunctionLike(node);
  };
  const fits = (type: ts.Type, place: ts.Expression): boolean => {
    const wanted = checker.getContextualType(place);
    return !wanted || checker.isTypeAssignableTo(type, wanted);
  };
  const twin = twinIn(file, value) as ts.Expression;
  return !fits(checker.getUnknownType(), twin) && isContextual(twin);
}

/** The type that the declaration gives to what is stored: `T` of `T[]`, `Set<T>` and `Map<K, T>`. */
export function statedTypeOf(
  { terminal, spreads }: Goal,
  result: ResultVariable | undefined,
): string | undefined {
  if (!result || spreads) return undefined;
  const { type, initializer } = result.declaration;
  if (terminal === 'find') return type?.getText();
  if (type && ts.isArrayTypeNode(type)) return type.elementType.getText();
  const holder = type ?? initializer;
  if (!holder || !(ts.isTypeReferenceNode(holder) || ts.isNewExpression(holder))) return undefined;
  const name = (ts.isNewExpression(holder) ? holder.expression : holder.typeName).getText();
  return ['Array', 'Set', 'Map'].includes(name) ? holder.typeArguments?.at(-1)?.getText() : undefined;
}
