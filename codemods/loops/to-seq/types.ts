// Whether a loop that the compiler checks has the same types as a chain.
import { readsTypesOfJavaScript } from '../../../src/workspace/declarations.ts';
import { isTypeScriptPath } from '../../../src/syntax/parse.ts';
import { twinIn } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Types } from '../../engine/environment.ts';
import type { RuleContext } from '../../engine/rule.ts';
import { losesNarrowing } from '../safety/narrowing.ts';
import { type Chain, chainsIn, expressionsOf, type Goal } from './chain.ts';
import { needsContext, statedTypeOf } from './stored-value.ts';
import type { Result } from './variable.ts';

/** What must be assumed of the types; `undefined` if they would differ. */
export function typeAssumptions(
  context: RuleContext,
  loop: ts.Node,
  chain: Chain,
  goal: Goal,
  result: Result | undefined,
): string[] | undefined {
  const { fileName, text } = context.file;
  const types = context.types();
  const isChecked = isTypeScriptPath(fileName) || text.includes('@ts-check');
  if (!isChecked && !(types && readsTypesOfJavaScript(types.program))) return [];
  if (!types) return ['no type is narrowed by a test that the chain moves into a callback'];
  const checker = types.program.getTypeChecker();
  const twin = (node: ts.Node): ts.Node => twinIn(types.file, node)!;

  // From a union of lists a chain infers the element of only one, and in TypeScript `unknown` from `any`.
  const misleading = ts.TypeFlags.Union | (isTypeScriptPath(fileName) ? ts.TypeFlags.Any : 0);
  const isMisread = ({ head }: Chain): boolean => {
    const type = checker.getTypeAtLocation(twin(head.source));
    return ((checker.getBaseConstraintOfType(type) ?? type).flags & misleading) !== 0;
  };
  const moved = [
    ...expressionsOf(chain)
      .slice(1)
      .map(({ code }) => code),
    ...(goal.value ? [goal.value] : []),
  ];
  if (chainsIn(chain).some(isMisread) || moved.some((code) => losesNarrowing(context, types, loop, code)))
    return undefined;
  const { value } = goal;
  const isStated = !!statedTypeOf(goal, result) && expressionsOf(chain).some(({ code }) => code === value);
  if (value && !isStated && needsContext(types, value)) return undefined;
  return !result || keepsItsType(types, result, goal) ? [] : undefined;
}

/** Without an annotation, the variable would get the type of the chain. */
function keepsItsType({ program, file }: Types, result: Result, goal: Goal): boolean {
  const { type, initializer } = result.declaration;
  const declaration = twinIn(file, result.declaration)!;
  const checker = program.getTypeChecker();
  if (type ?? ts.getJSDocType(declaration)) {
    // A search may find nothing, which a variable that is merely unassigned need not admit.
    return (
      goal.terminal !== 'find' ||
      checker.isTypeAssignableTo(checker.getUndefinedType(), checker.getTypeAtLocation(declaration))
    );
  }
  if (!initializer || ts.isIdentifier(initializer)) return false;
  if (ts.isNewExpression(initializer)) return !!initializer.typeArguments;
  if (!ts.isArrayLiteralExpression(initializer)) return true;
  // `[]` takes the type of what is pushed, but widened: `string` for `'a' | 'b'`. More may be added later.
  const given = checker.getTypeAtLocation(twinIn(file, goal.value!)!);
  const pushed = goal.spreads ? given.getNumberIndexType() : given;
  const { noImplicitAny, strict } = program.getCompilerOptions();
  return (
    (noImplicitAny ?? strict ?? false) &&
    !!pushed &&
    (ts.isLiteralExpression(goal.value!) ||
      checker.isTypeAssignableTo(checker.getBaseTypeOfLiteralType(pushed), pushed)) &&
    !result.laterUses.some(({ node, writes }) => writes || isAddedTo(node))
  );
}

function isAddedTo({ parent }: ts.Node): boolean {
  if (ts.isElementAccessExpression(parent)) return true;
  return ts.isPropertyAccessExpression(parent) && ['push', 'unshift'].includes(parent.name.text);
}

/** The annotation that keeps the variable's type: its own, or that of `new Set<T>()`. */
export function annotationOf({ type, initializer }: ts.VariableDeclaration): string | undefined {
  if (type || !initializer || !ts.isNewExpression(initializer) || !initializer.typeArguments)
    return type?.getText();
  return `${initializer.expression.getText()}<${initializer.typeArguments.map((each) => each.getText()).join(', ')}>`;
}
