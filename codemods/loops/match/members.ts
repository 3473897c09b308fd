// What the types say about a cursor's members.
import { returnsIn } from '../../../src/syntax/jumps.ts';
import { isAsync, isNonPublic, unionParts } from '../../../src/syntax/nodes.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { isTypeScriptPath } from '../../../src/syntax/parse.ts';
import { twinIn } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Types } from '../../engine/environment.ts';
import type { RuleContext } from '../../engine/rule.ts';
import { analysisOf } from '../../one-shot/analysis.ts';
import { shownNames } from '../../one-shot/resolve/shown-types.ts';
import type { MemberUse } from './cursor.ts';

/** Whether the check surely gives a promise. */
export function givesPromise(context: RuleContext, check: MemberUse): boolean {
  if (!mayMeetPromises(context.file)) return false;
  if (isListedAsAsync(context, check)) return true;
  const types = knownTypes(context);
  const checker = types.program.getTypeChecker();
  const member = checker.getTypeAtLocation(counterpart(types, check.access));
  const isThenable = (type: ts.Type): boolean =>
    type.isUnion() ? type.types.every(isThenable) : !!type.getProperty('then');
  if (!check.isCall) return isThenable(member);
  const signatures = member
    .getNonNullableType()
    .getCallSignatures()
    .filter(({ parameters }) => parameters.every(isOptional));
  return (
    signatures.length > 0 &&
    signatures.every((each) => isThenable(each.getReturnType()) || isDeclaredAsync(each))
  );
}

/**
 * The check of a cursor whose `next()` cannot say "there is none" by its result. `undefined` if the types show no
 * such cursor. Without `askProject`, only this file is read.
 */
export function requiredCheck(
  context: RuleContext,
  take: MemberUse,
  askProject: boolean,
): { name: string; isCall: boolean } | undefined {
  const types = (askProject ? context.types() : undefined) ?? typesOfFileAlone(context.file);
  const checker = types.program.getTypeChecker();
  const access = counterpart(types, take.access);
  const cursor = checker.getTypeAtLocation(access.expression);
  const member = context.protocols
    .filter(({ next }) => next === take.name)
    .map(({ hasNext }) => cursor.getProperty(hasNext))
    .find(Boolean);
  const signatures = checker.getTypeAtLocation(access).getCallSignatures();
  if (!member || signatures.length === 0 || signatures.some((each) => signalsEnd(checker, each)))
    return undefined;
  return { name: member.name, isCall: checker.getTypeOfSymbol(member).getCallSignatures().length > 0 };
}

export interface DeclaredCall {
  readonly checker: ts.TypeChecker;
  /** In the checker's own tree. */
  readonly cursor: ts.Expression;
  readonly signatures: readonly ts.Signature[];
}

/** What the types say of a call. `undefined` in JavaScript that is not checked, where types decide nothing. */
export function declaredCall(context: RuleContext, use: MemberUse): DeclaredCall | undefined {
  const { fileName, text } = context.file;
  return isTypeScriptPath(fileName) || text.includes('@ts-check') ? callIn(context, use) : undefined;
}

/** The project's types, or else those that the file shows. */
export function knownTypes(context: RuleContext): Types {
  return context.types() ?? typesOfFileAlone(context.file);
}

/** Whether this member of the cursor is `private` or `protected`, so that no adapter's type can ask for it. */
export function hidesMember(context: RuleContext, use: MemberUse, name = use.name): boolean {
  const call = declaredCall(context, use);
  const member = call?.checker.getTypeAtLocation(call.cursor).getProperty(name)?.valueDeclaration;
  return !!member && isNonPublic(member);
}

export function callIn(context: RuleContext, use: MemberUse): DeclaredCall {
  const types = knownTypes(context);
  const checker = types.program.getTypeChecker();
  const access = counterpart(types, use.access);
  const signatures = checker.getTypeAtLocation(access).getCallSignatures();
  return { checker, cursor: access.expression, signatures };
}

/** The types that a call may give, once awaited. JavaScript has them from what it imports of its own project. */
export function declaredResult(context: RuleContext, take: MemberUse): readonly ts.Type[] {
  const call = /['"]\.\.?\//.test(context.file.text) ? callIn(context, take) : declaredCall(context, take);
  return (call?.signatures ?? []).flatMap((signature) => {
    const result = call!.checker.getAwaitedType(signature.getReturnType()) ?? signature.getReturnType();
    return unionParts(result);
  });
}

/** The table of libraries knows a driver's cursor where its types are not installed. */
function isListedAsAsync(context: RuleContext, { isCall, access, name }: MemberUse): boolean {
  const { resolver } = analysisOf(context);
  const types = (isCall && shownNames(resolver, access.expression)) || [];
  return types.length > 0 && types.every((type) => resolver.library.member(type, name)?.async);
}

/** A type checker is dear, and JavaScript that never speaks of promises has next to no chance of a finding. */
const mayMeetPromises = perObject(
  ({ fileName, text }: ts.SourceFile) =>
    isTypeScriptPath(fileName) || /\b(?:async|await|Promise|then\()/.test(text),
);

function isOptional({ valueDeclaration: node }: ts.Symbol): boolean {
  return !!node && ts.isParameter(node) && !!(node.questionToken ?? node.initializer ?? node.dotDotDotToken);
}

/** Holds even where `Promise` itself is unknown. */
function isDeclaredAsync({ declaration }: ts.Signature): boolean {
  if (!declaration) return false;
  const type = declaration.type && ts.isTypeReferenceNode(declaration.type) ? declaration.type : undefined;
  return isAsync(declaration) || /^Promise(?:Like)?$/.test(type?.typeName.getText() ?? '');
}

function signalsEnd(checker: ts.TypeChecker, signature: ts.Signature): boolean {
  const result = signature.getReturnType();
  const element = checker.getAwaitedType(result) ?? result;
  const nothing = ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void;
  if (unionParts(element).some((type) => type.flags & nothing || type.getProperty('done'))) return true;
  // Without strictNullChecks, only the declaration still shows a null.
  const { declaration } = signature;
  if (!declaration) return false;
  if (declaration.type) return /\b(?:null|undefined|IteratorResult)\b/.test(declaration.type.getText());
  const { body } = declaration as ts.FunctionLikeDeclaration;
  const results = body
    ? returnsIn(ts, body).map(({ expression }) => expression?.getText() ?? 'undefined')
    : [];
  return results.some((text) => /\b(?:null|undefined)\b/.test(text));
}

/** The same node in the program's own tree. */
function counterpart({ file }: Types, access: ts.PropertyAccessExpression): ts.PropertyAccessExpression {
  return twinIn(file, access) as ts.PropertyAccessExpression;
}

/** What one file shows, with no imports and no library: whatever it does not declare is `any`. */
export const typesOfFileAlone = perObject(({ fileName, text }: ts.SourceFile): Types => {
  const name = `/file.${isTypeScriptPath(fileName) ? 'ts' : 'js'}${fileName.endsWith('x') ? 'x' : ''}`;
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  const options = {
    allowJs: true,
    noLib: true,
    noResolve: true,
    strict: true,
    types: [],
    target: ts.ScriptTarget.Latest,
  };
  const program = ts.createProgram([name], options, {
    getSourceFile: (wanted) => (wanted === name ? file : undefined),
    fileExists: (wanted) => wanted === name,
    readFile: () => undefined,
    writeFile: () => undefined,
    getDefaultLibFileName: () => 'lib.d.ts',
    getCurrentDirectory: () => '/',
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => '\n',
  });
  return { program, file };
});
