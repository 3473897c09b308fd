// Collects a parameter once, before the function first uses it.
import { bindingOf } from '../../../src/semantics/expressions.ts';
import { indentAt, type TextEdit } from '../../../src/syntax/edits.ts';
import { freeName } from '../../../src/semantics/file-facts.ts';
import { singular } from '../../../src/syntax/names.ts';
import type { Binding } from '../../../src/semantics/binding.ts';
import { contains, findNode, isClosure, isDirective } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { insertAt, suggest, surround } from '../../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../../engine/rule.ts';
import { analysisOf } from '../analysis.ts';
import { type FunctionWithBody, isAsync, unionParts } from '../../../src/syntax/nodes.ts';
import type { Read } from '../trace/reads.ts';
import type { Resolver } from '../resolve/resolver.ts';
import type { Tracked } from '../tracked.ts';
import { annotationOf, declaredNames, checkedNames } from '../resolve/type-names.ts';
import { misfitOf } from './fit.ts';
import { ENDLESS, hasArray, insertBefore, prefixed, replaceUse } from './remedy.ts';

const FIXED_TYPE = 'the type of the parameter does not allow for a copy';

export function collectParameter(
  context: RuleContext,
  { origin, source, async, field, reread }: Tracked,
): FixOrRefusal {
  const { resolver } = analysisOf(context);
  const parameter = ts.findAncestor(origin, ts.isParameter)!;
  const fn = parameter.parent as FunctionWithBody;
  const binding = bindingOf((origin as ts.NamedDeclaration).name!);
  if (field || !binding) return 'the value is a field of an object that the caller owns';
  if (mayBeEndless(context, parameter, [reread!.first, reread!.second])) return ENDLESS;
  const uses = binding.reads;
  const isProperty = ts.isParameterPropertyDeclaration(parameter, fn);
  if (!hasArray(context, fn.body) || !uses.every((use) => contains(fn.body, use)) || (async && isProperty)) {
    return 'there is no place in the function at which to collect it';
  }
  if (async && !isAsync(fn)) return 'only an async function can collect an async source';

  const { name } = binding;
  const names = declaredNames(resolver, origin);
  const types = (names?.includes('') === false ? names : checkedNames(resolver, binding.identifier)) ?? [''];
  const isOptional = mayBeMissing(resolver, origin);
  const isIterable = (type: string): boolean => resolver.library.is(type, 'iterable', 'array', 'set');
  if (!source && !types.every(isIterable))
    return 'the parameter may also be something that is not a collection';
  const copy = `${isOptional ? `${name} && ` : ''}Array.from(${name})`;
  const before = (statements: string[]): TextEdit[] => insertAtFirstUse(context, fn, uses, statements);

  if (isProperty) {
    return source ? FIXED_TYPE : suggest(...before([`this.${name} = ${name} = ${copy}`]));
  }
  const canAssign = !source && !isGeneric(context, origin);
  if (!async && canAssign) return suggest(...before([`${name} = ${copy}`]));

  const all = freeName(context.file, prefixed('all', name));
  const renames = uses.map((use) => replaceUse(use, all));
  const isRebound = binding.writes.length > 0;
  if (!async) {
    if (isRebound) return 'the parameter may be missing or replaced';
    const misfit = uses.map((use) => misfitOf(resolver, use, 'Array')).find(Boolean);
    return misfit ?? suggest(...before([`const ${all} = ${copy}`]), ...renames);
  }
  if (isOptional || isRebound) return 'the parameter may be missing or replaced';
  return collectAsync(context, origin, binding, all, canAssign, before);
}

function collectAsync(
  context: RuleContext,
  origin: ts.Node,
  binding: Binding,
  all: string,
  canAssign: boolean,
  before: (statements: string[]) => TextEdit[],
): FixOrRefusal {
  const { name, references } = binding;
  const { type } = origin as ts.ParameterDeclaration;
  const elementType = type && elementTypeOf(analysisOf(context).resolver, type);
  const isTypeScript = !(origin.flags & ts.NodeFlags.JavaScriptFile);
  if (isTypeScript && !elementType) return 'the type of the elements is not written out';
  const element = freeName(context.file, singular(name) ?? 'element');
  const statements = [
    `const ${all}${elementType ? `: Array<${elementType}>` : ''} = []`,
    `for await (const ${element} of ${name}) ${all}.push(${element})`,
  ];
  if (references.every(({ node }) => ts.isForOfStatement(node.parent) || ts.isYieldExpression(node.parent))) {
    return suggest(...before(statements), ...references.map(({ node }) => replaceUse(node, all)));
  }
  const replay = `${name} = { async *[Symbol.asyncIterator]() { yield* ${all}${context.style.semicolon} } }`;
  return canAssign ? suggest(...before([...statements, replay])) : FIXED_TYPE;
}

/** `Iterable<T>`, `Generator<T>` and their kin. */
function isSequenceType(resolver: Resolver, type: ts.TypeNode): type is ts.TypeReferenceNode {
  if (!ts.isTypeReferenceNode(type) || !ts.isIdentifier(type.typeName)) return false;
  return resolver.library.is(type.typeName.text, 'iterable', 'iterator', 'generator');
}

function elementTypeOf(resolver: Resolver, type: ts.TypeNode): string | undefined {
  const written = (ts.isUnionTypeNode(type) ? type.types : [type]).map((each) =>
    isSequenceType(resolver, each) ? each.typeArguments?.[0]?.getText() : undefined,
  );
  return new Set(written).size === 1 ? written[0] : undefined;
}

/** A function that may stop both traversals early works on endless sources. */
function mayBeEndless(
  context: RuleContext,
  parameter: ts.ParameterDeclaration,
  reads: readonly Read[],
): boolean {
  if (reads.every(({ extent }) => extent !== 'all')) return true;
  const { resolver, sources } = analysisOf(context);
  return resolver.argumentsFor(parameter).some((argument) => sources.neverEnds(argument));
}

function mayBeMissing(resolver: Resolver, origin: ts.Node): boolean {
  const { questionToken, initializer } = origin as ts.ParameterDeclaration;
  const type = annotationOf(origin);
  if (type && isSequenceType(resolver, type)) {
    const isBracketed =
      ts.isParameter(origin) && ts.getJSDocParameterTags(origin).some((tag) => tag.isBracketed);
    return !initializer && (questionToken !== undefined || isBracketed);
  }
  const isSure = resolver.ask((origin as ts.NamedDeclaration).name!, (checker, twin) => {
    const found = checker.getTypeAtLocation(twin);
    return checker.isTypeAssignableTo(found, checker.getNonNullableType(found)) && !questionToken;
  });
  return isSure !== true;
}

/** No array can be assigned to a `T extends Iterable<…>`. */
function isGeneric(context: RuleContext, origin: ts.Node): boolean {
  const type = annotationOf(origin);
  const { resolver } = analysisOf(context);
  if (!type || isSequenceType(resolver, type)) return false;
  const isParameter = resolver.ask(origin, (checker, twin) => {
    const found = checker.getNonNullableType(checker.getTypeAtLocation(twin));
    return unionParts(found).some((each) => each.flags & ts.TypeFlags.Instantiable);
  });
  return isParameter ?? !ts.isUnionTypeNode(type);
}

function insertAtFirstUse(
  context: RuleContext,
  { body }: FunctionWithBody,
  uses: readonly ts.Node[],
  statements: string[],
): TextEdit[] {
  if (!ts.isBlock(body))
    return surround(body, `{ ${statements.join('; ')}; return `, `${context.style.semicolon} }`);
  const isSuper = (node: ts.Node): boolean =>
    node.kind === ts.SyntaxKind.SuperKeyword && ts.isCallExpression(node.parent);
  const mustStayFirst = (statement: ts.Statement): unknown =>
    isDirective(ts, statement) || findNode(statement, isSuper, (node) => !isClosure(ts, node));
  const start = body.statements.findLastIndex(mustStayFirst) + 1;
  const users = body.statements.filter((each) => uses.some((use) => contains(each, use)));
  // A function declaration may be called from above, and a constructor's fields are read from anywhere.
  const isEarly = users.some(ts.isFunctionDeclaration) || statements[0]!.startsWith('this.');
  const next = isEarly ? body.statements[start] : users[0];
  if (next) return [insertBefore(context, next, statements)];
  const last = body.statements.at(-1);
  const { semicolon, newline } = context.style;
  const text = statements.join('; ') + semicolon;
  if (!last) return [insertAt(body.getStart() + 1, ` ${text} `)];
  const gap = body.getText().includes('\n') ? newline + indentAt(context.file.text, last.getStart()) : ' ';
  return [insertAt(last.end, `${last.getText().endsWith(';') || gap !== ' ' ? '' : ';'}${gap}${text}`)];
}
