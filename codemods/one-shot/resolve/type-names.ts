// Types by the names that the table of libraries gives them: from annotations, and from the type checker.
import { isSeqfuseModule } from '../../../src/syntax/adapter-module.ts';
import { importOf } from '../../../src/semantics/imports.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { qualified } from '../../../src/semantics/libraries/table.ts';
import { elementKey, keyOf, unionParts } from '../../../src/syntax/nodes.ts';
import type { Resolver } from './resolver.ts';
import { shownNames } from './shown-types.ts';

/** The name of each type in a union, but for `null` and `undefined`. A type of the user's own has the name ''. */
export type TypeNames = readonly string[];

const PACKAGE_FOLDER = /.*\/node_modules\/(?:@types\/)?((?:@[^/]+\/)?[^/]+)\//;

export function annotationOf(declaration: ts.Node): ts.TypeNode | undefined {
  const { type } = declaration as { type?: ts.TypeNode };
  if (type || !(declaration.flags & ts.NodeFlags.JavaScriptFile)) return type;
  return ts.isFunctionLike(declaration) ? ts.getJSDocReturnType(declaration) : ts.getJSDocType(declaration);
}

/** What an annotation says, from syntax alone. It sees through the file's own aliases and type parameters. */
export function namesInAnnotation(resolver: Resolver, type: ts.TypeNode): TypeNames {
  return resolver.remember('annotation', type, () => [...new Set(namesInType(resolver, type))]) ?? [''];
}

function namesInType(resolver: Resolver, type: ts.TypeNode): TypeNames {
  const inner = (node: ts.TypeNode): TypeNames => namesInAnnotation(resolver, node);
  if (ts.isParenthesizedTypeNode(type) || ts.isJSDocOptionalType(type) || ts.isJSDocNullableType(type)) {
    return inner(type.type);
  }
  if (ts.isTypeOperatorNode(type) && type.operator === ts.SyntaxKind.ReadonlyKeyword) return inner(type.type);
  if (ts.isUnionTypeNode(type)) return type.types.flatMap(inner);
  if (ts.isArrayTypeNode(type) || ts.isTupleTypeNode(type)) return ['Array'];
  if (type.kind === ts.SyntaxKind.StringKeyword) return ['String'];
  if (type.kind === ts.SyntaxKind.UndefinedKeyword || type.kind === ts.SyntaxKind.AnyKeyword) return [];
  if (ts.isLiteralTypeNode(type) && type.literal.kind === ts.SyntaxKind.NullKeyword) return [];
  if (!ts.isTypeReferenceNode(type)) return [''];

  const local = ts.isIdentifier(type.typeName) && localType(type, type.typeName.text);
  if (!local) return [referencedName(resolver, type.typeName)];
  const meaning = ts.isTypeParameterDeclaration(local)
    ? local.constraint
    : (local as ts.TypeAliasDeclaration).type;
  return meaning ? inner(meaning) : [nameInPackage(resolver, local)];
}

function referencedName(resolver: Resolver, reference: ts.EntityName): string {
  const [root, member] = ts.isIdentifier(reference) ? [reference] : [reference.left, reference.right.text];
  if (!ts.isIdentifier(root)) return '';
  const scopes = resolver.scopesAt(root);
  const binding = scopes.lookup(root.text, root);
  if (!binding) return member ? listed(resolver, `${root.text}.${member}`) : root.text;
  const imported = importOf(ts, scopes, binding);
  if (!imported) return member ? '' : nameInPackage(resolver, binding.declaration);
  const name = member ?? imported.name ?? '';
  return isSeqfuseModule(imported.module) ? name : listed(resolver, qualified(imported.module, name));
}

/** The table's name for a class or interface that a package declares. */
function nameInPackage(resolver: Resolver, declaration: ts.Node): string {
  const isAmbient = (node: ts.Node): boolean => ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name);
  const ambient = ts.findAncestor(declaration, isAmbient);
  const module = ambient ? keyOf(ambient) : PACKAGE_FOLDER.exec(declaration.getSourceFile().fileName)?.[1];
  return module ? listed(resolver, qualified(module, keyOf(declaration) ?? '')) : '';
}

function listed({ library }: Resolver, name: string): string {
  return library.hasType(name) ? name : '';
}

const typesDeclaredIn = perObject(({ statements }: ts.SourceFile) => {
  const declared = statements.filter(
    (each) => ts.isTypeAliasDeclaration(each) || ts.isInterfaceDeclaration(each),
  );
  return new Map(declared.map((each) => [each.name.text, each]));
});

function localType(place: ts.Node, name: string): ts.Node | undefined {
  for (let outer = place; outer.parent; outer = outer.parent) {
    const { typeParameters } = outer as { typeParameters?: readonly ts.TypeParameterDeclaration[] };
    const parameter = typeParameters?.find((each) => each.name.text === name);
    if (parameter) return parameter;
  }
  const file = place.getSourceFile();
  // The standard library declares the very names that are looked for.
  if (file.isDeclarationFile && !ts.isExternalModule(file)) return undefined;
  return typesDeclaredIn(file).get(name);
}

export function declaredNames(resolver: Resolver, declaration: ts.Node): TypeNames | undefined {
  const type = annotationOf(declaration);
  if (type) return namesInAnnotation(resolver, type);
  if (!ts.isBindingElement(declaration) || !ts.isObjectBindingPattern(declaration.parent)) return undefined;
  const member = declaredMember(declaration.parent.parent, elementKey(declaration));
  return member && declaredNames(resolver, member);
}

/** The `T` of a function that is declared to return `Promise<T>`. */
export function promisedNames(resolver: Resolver, declaration: ts.Node): TypeNames | undefined {
  const type = annotationOf(declaration);
  const promised = type && ts.isTypeReferenceNode(type) && type.typeArguments?.[0];
  return promised && namesInAnnotation(resolver, type)[0] === 'Promise'
    ? namesInAnnotation(resolver, promised)
    : undefined;
}

/** The members of the object type with which something is declared, where the file itself lists them. */
export function declaredMembers(declaration: ts.Node): readonly ts.TypeElement[] {
  let type: ts.Node | undefined = annotationOf(declaration);
  if (type && ts.isTypeReferenceNode(type) && ts.isIdentifier(type.typeName))
    type = localType(type, type.typeName.text);
  if (type && ts.isTypeAliasDeclaration(type)) type = type.type;
  return type && (ts.isTypeLiteralNode(type) || ts.isInterfaceDeclaration(type)) ? type.members : [];
}

export function declaredMember(declaration: ts.Node, key: string | undefined): ts.Node | undefined {
  return declaredMembers(declaration).find(
    (member) => ts.isPropertySignature(member) && keyOf(member) === key,
  );
}

/**
 * The type of an expression: what the file shows, or else what the checker infers, or else what the callers pass.
 * `undefined` if nobody knows.
 */
export function typeNamesOf(resolver: Resolver, expression: ts.Expression): TypeNames | undefined {
  const shown = shownNames(resolver, expression);
  if (shown && !shown.includes('')) return shown;
  return checkedNames(resolver, expression) ?? shown ?? shownNames(resolver, expression, 'and callers');
}

export function checkedNames(resolver: Resolver, node: ts.Node): TypeNames | undefined {
  return resolver.ask(node, (checker, twin) =>
    namesOfType(resolver, checker, checker.getTypeAtLocation(twin)),
  );
}

export function namesOfType(
  resolver: Resolver,
  checker: ts.TypeChecker,
  found: ts.Type,
): TypeNames | undefined {
  const type = checker.getNonNullableType(checker.getBaseConstraintOfType(found) ?? found);
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never)) return undefined;
  return unionParts(type).map((each) => {
    if (each.flags & ts.TypeFlags.StringLike) return 'String';
    if (checker.isArrayType(each) || checker.isTupleType(each)) return 'Array';
    const symbol = each.getSymbol();
    const declaration = symbol?.declarations?.[0];
    if (!symbol || !declaration) return '';
    const isSeq =
      resolver.library.is(symbol.name, 'seq') && each.getProperty('cache') && each.getProperty('zipWith');
    const home = declaration.getSourceFile();
    const isGlobal = home.isDeclarationFile && !ts.isExternalModule(home) && declaration.parent === home;

    return isSeq || isGlobal ? symbol.name : nameInPackage(resolver, declaration);
  });
}
