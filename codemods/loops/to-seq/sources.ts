import { isTypeScriptPath } from '../../../src/syntax/parse.ts';
import { twinIn, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';

/** A `collection` is another object that can be iterated. A host that has no types knows `nothing` of most values. */
export type SourceKind = 'array' | 'collection' | 'untyped' | 'nothing';

export function kindOfSource(context: RuleContext, source: ts.Expression): SourceKind {
  const types = context.types();
  if (!types) {
    const value = context.scopes.constantValue(source) ?? unwrap(ts, source);
    const isList =
      ts.isCallExpression(value) && /^Object\.(?:keys|values|entries)$/.test(value.expression.getText());
    return isList || ts.isArrayLiteralExpression(value) ? 'array' : 'nothing';
  }
  const checker = types.program.getTypeChecker();
  const given = checker.getTypeAtLocation(twinIn(types.file, source)!);
  const type = checker.getBaseConstraintOfType(given) ?? given;
  if (type.flags & ts.TypeFlags.Any) return 'untyped';
  // Typed arrays have these methods too.
  if (type.getProperty('findIndex')) return type.isUnion() ? 'nothing' : 'array';
  return type.flags & ts.TypeFlags.Object ? 'collection' : 'nothing';
}

/** A string is an `Iterable<string>` too. In JavaScript a type is only a guess, made from a default or a first value. */
export function isNeverString(context: RuleContext, source: ts.Expression): boolean {
  if (ts.isArrayLiteralExpression(unwrap(ts, source))) return true;
  if (!/array|collection/.test(kindOfSource(context, source))) return false;
  const types = context.types();
  if (!types) return true;
  if (!isTypeScriptPath(context.file.fileName)) return false;
  const checker = types.program.getTypeChecker();
  const given = checker.getTypeAtLocation(twinIn(types.file, source)!);
  return !checker.isTypeAssignableTo(
    checker.getStringType(),
    checker.getBaseConstraintOfType(given) ?? given,
  );
}
