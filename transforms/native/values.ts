// What syntax and scopes show of a value: which built-in it is, its kind, or the function that it names.
import type { PlainFunction } from '../../src/semantics/scopes.ts';
import { givesPrimitive } from '../../src/semantics/effects.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { isWritten } from '../../src/syntax/identifiers.ts';
import { perObject } from '../../src/syntax/once.ts';
import type { Reference } from '../../src/semantics/binding.ts';
import { contains, parametersOf, unwrap, wrapped } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { CONSTRUCTORS, FUNCTIONS, isPrimitiveKind, type ValueKind, METHODS } from './built-ins.ts';
import { privateConstant } from '../recognise/stability.ts';

/** Whether the variable or one of its properties is assigned here. */
export function isWrittenThrough({ ts }: FileContext, { node, writes }: Reference): boolean {
  const use = wrapped(ts, node);
  const { parent } = use;
  const isAccess = ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
  return writes || (isAccess && parent.expression === use && isWritten(ts, parent));
}

const patchedGlobals = perObject((context: FileContext) => {
  const patched = [...context.scopes.globals].filter(([, uses]) =>
    uses.some((use) => isWrittenThrough(context, use)),
  );
  return new Set(patched.map(([name]) => name));
});

/** `Math.abs` for that expression, unless the file hides `Math` or assigns to it. */
export function globalNameOf(context: FileContext, expression: ts.Expression): string | undefined {
  const { ts, scopes } = context;
  const node = unwrap(ts, expression);
  if (ts.isIdentifier(node))
    return patchedGlobals(context).has(node.text) ? undefined : scopes.globalOf(node);
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  const owner = globalNameOf(context, node.expression);
  return owner && `${owner}.${node.name.text}`;
}

/** The function that is written here, or that this name always means. */
export function functionOf(
  { ts, scopes, file }: FileContext,
  expression: ts.Expression,
): PlainFunction | undefined {
  const binding = scopes.bindingOf(expression);
  // Another script can replace what a script declares at its top, but for a `const`.
  const isScript =
    !ts.isExternalModule(file) && !['require', 'module', 'exports'].some((name) => scopes.globals.has(name));
  const isShared = isScript && binding?.scope === file && binding.kind !== 'const';
  // A `var` may still be undefined.
  return isShared || binding?.kind === 'var' ? undefined : scopes.functionOf(expression);
}

/** How many of its arguments a harmless callback can see. */
export function arityOf(context: FileContext, callback: ts.Expression): number {
  const { ts, scopes } = context;
  const declaration = functionOf(context, callback);
  if (!declaration) return 1;
  const parameters = parametersOf(declaration);
  const readsArguments = scopes.globals.get('arguments')?.some(({ node }) => contains(declaration, node));
  if (readsArguments || parameters.some(({ dotDotDotToken }) => dotDotDotToken)) return Infinity;
  const isUsed = ({ name, initializer }: ts.ParameterDeclaration): boolean =>
    !ts.isIdentifier(name) || !!initializer || scopes.resolve(name)!.references.length > 0;
  return parameters.findLastIndex(isUsed) + 1;
}

/** The kind of the expression's value, given that each method call in it is tested to be the built-in one. */
export function kindOf(context: FileContext, expression: ts.Expression, depth = 0): ValueKind | undefined {
  const { ts, scopes } = context;
  const node = unwrap(ts, expression);
  if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node) || ts.isTypeOfExpression(node))
    return 'string';
  if (ts.isNumericLiteral(node)) return 'number';
  if (givesPrimitive(ts, node)) return 'primitive';
  if (ts.isRegularExpressionLiteral(node)) return 'regexp';
  if (ts.isArrayLiteralExpression(node)) return 'array';
  if (ts.isNewExpression(node)) return CONSTRUCTORS.get(globalNameOf(context, node.expression) ?? '')?.gives;
  if (ts.isCallExpression(node)) return ts.isOptionalChain(node) ? undefined : kindOfResult(context, node);
  if (!ts.isIdentifier(node) || depth > 0) return undefined;

  // Only a primitive stays what it was. A call outside the chain has no test on it.
  const initializer = privateConstant(scopes.resolve(node));
  const kind = initializer && !ts.isCallExpression(initializer) ? kindOf(context, initializer, 1) : undefined;
  return isPrimitiveKind(kind) ? kind : undefined;
}

function kindOfResult(context: FileContext, call: ts.CallExpression): ValueKind | undefined {
  const { ts } = context;
  const builtIn = FUNCTIONS.get(globalNameOf(context, call.expression) ?? '');
  const callee = unwrap(ts, call.expression);
  if (builtIn || !ts.isPropertyAccessExpression(callee)) return builtIn?.gives;
  const owners = ownersOf(callee.name.text, kindOf(context, callee.expression));
  const [kind, ...others] = owners.map((owner) => METHODS.get(owner)!.get(callee.name.text)!.gives);
  return others.every((other) => other === kind) ? kind : undefined;
}

/** The kinds that have a harmless method of this name: `known` alone, if it is one of them. */
export function ownersOf(method: string, known: ValueKind | undefined): ValueKind[] {
  const owners = [...METHODS.keys()].filter((kind) => METHODS.get(kind)!.has(method));
  return known && owners.includes(known) ? [known] : owners;
}

/** Whether the expression makes a new object, in which a write can run no code. */
export function isFresh(context: FileContext, expression: ts.Expression): boolean {
  const { ts } = context;
  const node = unwrap(ts, expression);
  if (ts.isNewExpression(node)) return kindOf(context, node) !== undefined;
  if (!ts.isObjectLiteralExpression(node)) return ts.isArrayLiteralExpression(node);
  return !node.properties.some(
    (property) => ts.isAccessor(property) || property.name?.getText().includes('__proto__'),
  );
}
