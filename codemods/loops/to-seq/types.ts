// Whether a loop that the compiler checks has the same types as a chain.
import { readsTypesOfJavaScript } from '../../../src/workspace/declarations.ts';
import { nodesIn } from '../../../src/semantics/file-facts.ts';
import { isTypeScriptPath } from '../../../src/syntax/parse.ts';
import { contains, twinIn } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Types } from '../../engine/environment.ts';
import type { RuleContext } from '../../engine/rule.ts';
import { losesNarrowing } from '../safety/narrowing.ts';
import { type SeqChain, chainsIn, expressionsOf, type Goal } from './chain.ts';
import { needsContext, statedTypeOf } from './stored-value.ts';
import type { ResultVariable } from './variable.ts';

/** What must be assumed of the types; `undefined` if they would differ. */
export function typeAssumptions(
  context: RuleContext,
  loop: ts.Node,
  chain: SeqChain,
  goal: Goal,
  results: readonly ResultVariable[],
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
  const isMisread = ({ head }: SeqChain): boolean => {
    const type = checker.getTypeAtLocation(twin(head.source));
    return ((checker.getBaseConstraintOfType(type) ?? type).flags & misleading) !== 0;
  };
  const moved = [
    ...expressionsOf(chain)
      .slice(1)
      .map(({ code }) => code),
    ...(goal.value ? [goal.value] : []),
    // Each branch of a partition may narrow the element.
    ...(goal.terminal === 'partition' ? context.scopes.bindingOf(goal.value!)!.reads.slice(-1) : []),
  ];
  if (chainsIn(chain).some(isMisread) || moved.some((code) => losesNarrowing(context, types, loop, code)))
    return undefined;
  const { value } = goal;
  const isStated =
    !!statedTypeOf(goal, results[0]) && expressionsOf(chain).some(({ code }) => code === value);
  if (value && !isStated && needsContext(types, value)) return undefined;
  return results.every((result) => keepsItsType(types, result, goal)) ? [] : undefined;
}

/** Without an annotation, the variable would get the type of the chain. */
function keepsItsType({ program, file }: Types, result: ResultVariable, goal: Goal): boolean {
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

/** Whether the chain has the very type that the variable is declared with, and so needs no annotation. */
export function isTypeOfChain(
  context: RuleContext,
  { declaration }: ResultVariable,
  { terminal, key, value, spreads }: Goal,
): boolean {
  const types = context.types();
  if (!types || spreads || terminal === 'find') return false;
  const checker = types.program.getTypeChecker();
  const typeAt = (node: ts.Node | undefined): ts.Type =>
    node ? checker.getTypeAtLocation(twinIn(types.file, node)!) : checker.getNumberType();
  const declared = typeAt(declaration.name);
  const collection = COLLECTIONS[terminal];
  if (!collection) return declared === checker.getNumberType() || declared === checker.getBooleanType();
  if (declared.symbol?.name !== collection) return false;
  const [first, second] = checker.getTypeArguments(declared as ts.TypeReference);
  if (collection !== 'Map') return first === typeAt(value);
  const isList =
    terminal === 'groupBy' && !!second && checker.isArrayType(second) && second.symbol.name === 'Array';
  return first === typeAt(key) && (isList ? second.getNumberIndexType() : second) === typeAt(value);
}

/** Whether a type would be left imported or declared for nothing, were these declarations to go. */
export function isLastUseOfType(...declarations: ts.VariableDeclaration[]): boolean {
  const names = nodesIn(declarations[0]!.getSourceFile()).filter(ts.isIdentifier);
  const goes = (name: ts.Node): boolean => declarations.some((declaration) => contains(declaration, name));
  const isDeclaring = (name: ts.Node): boolean => (name.parent as ts.NamedDeclaration).name === name;
  return names
    .filter((name) => goes(name) && ts.isTypeReferenceNode(name.parent))
    .map(({ text }) => names.filter((other) => other.text === text && !goes(other)))
    .some((others) => others.length > 0 && others.every(isDeclaring));
}

const COLLECTIONS: Partial<Record<Goal['terminal'], string>> = {
  toArray: 'Array',
  partition: 'Array',
  toSet: 'Set',
  toMap: 'Map',
  groupBy: 'Map',
  countBy: 'Map',
  reduceBy: 'Map',
};

/** The annotation that keeps the variable's type: its own, or that of `new Set<T>()`. */
export function annotationOf({ type, initializer }: ts.VariableDeclaration): string | undefined {
  if (type || !initializer || !ts.isNewExpression(initializer) || !initializer.typeArguments)
    return type?.getText();
  return `${initializer.expression.getText()}<${initializer.typeArguments.map((each) => each.getText()).join(', ')}>`;
}
