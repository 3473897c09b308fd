// Fixes for a class that is its own iterator.
import { applyEdits, indentAt, type TextEdit } from '../../../src/syntax/edits.ts';
import { callsIn, freeName } from '../../../src/semantics/file-facts.ts';
import { isReference, isWritten } from '../../../src/syntax/identifiers.ts';
import { FreshNames } from '../../../src/syntax/names.ts';
import { contains, findNode } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { insertAt, suggest } from '../../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../../engine/rule.ts';
import { quoted } from '../../engine/style.ts';
import { analysisOf } from '../analysis.ts';
import {
  collect,
  fieldsIn,
  fieldUses,
  type FunctionWithBody,
  isAccess,
  isAsync,
  isThis,
  keyOf,
} from '../../../src/syntax/nodes.ts';
import type { Opener } from '../sources/self-iterating.ts';
import { declaredNames } from '../resolve/type-names.ts';
import { insertBefore, replace } from './remedy.ts';

const UNFIT_NAMES = new Set(['done', 'in', 'do', 'new']);

export function mendIteratorClass(
  context: RuleContext,
  owner: ts.ClassLikeDeclaration,
  { method }: Opener,
): FixOrRefusal {
  if (!ts.isMethodDeclaration(method) || method.parent !== owner)
    return 'the iterator method is not a plain method';
  return split(context, owner, method) ?? guard(context, owner, method);
}

/** The fields that `next` changes: the position of a traversal. */
export function positionFields(owner: ts.ClassLikeDeclaration, next: FunctionWithBody): string[] {
  const written = fieldsIn(owner).filter((access) => contains(next, access) && isWritten(ts, access));
  return [...new Set(written.flatMap((access) => keyOf(access) ?? []))];
}

/** Moves `next` and the position into the iterator method, if nothing else can be using them. */
function split(
  context: RuleContext,
  owner: ts.ClassLikeDeclaration,
  opener: ts.MethodDeclaration,
): FixOrRefusal | undefined {
  const { file, style } = context;
  const named = (key: string): ts.ClassElement[] => owner.members.filter((member) => keyOf(member) === key);
  const [next, overload] = named('next');
  if (!next || overload || !ts.isMethodDeclaration(next) || !next.body || !isOnlyIterated(context, owner))
    return undefined;
  if (named('return').length + named('throw').length > 0 || ts.getDecorators(next)) return undefined;
  const promised = declaredNames(analysisOf(context).resolver, opener)?.join();
  if (promised !== undefined && promised !== 'Iterator' && promised !== 'AsyncIterator') return undefined;
  if (findNode(next, ts.isTemplateLiteral)?.getText().includes('\n')) return undefined;

  const fields = positionFields(owner, next as FunctionWithBody).map((key) => named(key)[0]);
  const isMovable = (field: ts.ClassElement | undefined): field is ts.PropertyDeclaration =>
    field !== undefined &&
    ts.isPropertyDeclaration(field) &&
    field.initializer !== undefined &&
    !findNode(field.initializer, isThis) &&
    fieldUses(owner, keyOf(field)!).every((use) => contains(next, use)) &&
    collect(file, ts.isPropertyAccessExpression).every(
      (use) => keyOf(use) !== keyOf(field) || isThis(use.expression),
    );
  if (fields.length === 0 || !fields.every(isMovable)) return undefined;

  const names = new Map(fields.map((field) => [keyOf(field)!, localName(context, next, keyOf(field)!)]));
  const offset = next.body.getStart();
  const renames = [...names].flatMap(([key, text]) =>
    fieldUses(owner, key).map((use) => ({ start: use.getStart() - offset, end: use.end - offset, text })),
  );
  const body = applyEdits(next.body.getText(), renames);
  const outer = indentAt(file.text, opener.getStart());
  const line = (depth: number, text: string): string =>
    style.newline + outer + style.indent.repeat(depth) + text;
  const typed = ({ type }: { type?: ts.TypeNode }): string => (type ? `: ${type.getText()}` : '');
  const head = `${isAsync(next) ? 'async ' : ''}(${next.parameters.map((each) => each.getText()).join(', ')})${typed(next)}`;
  const variableFor = (field: ts.PropertyDeclaration): string =>
    `let ${names.get(keyOf(field)!)}${typed(field)} = ${field.initializer!.getText()}${style.semicolon}`;
  const text = [
    '{',
    ...fields.map((field) => line(1, variableFor(field))),
    line(1, 'return {'),
    ...commentsOf(next).map((comment) => line(2, comment)),
    line(2, `next: ${head} => ${body.replace(/\n(?=[^\r\n])/g, `\n${style.indent.repeat(2)}`)},`),
    line(1, `}${style.semicolon}`),
    line(0, '}'),
  ].join('');
  if ([...fields, opener.body!].some((node) => /\/[/*]/.test(node.getFullText()))) return undefined;
  const remove = (member: ts.Node): TextEdit => ({ start: member.pos, end: member.end, text: '' });
  return suggest(...[...fields, next].map(remove), replace(opener.body!, text));
}

function commentsOf(node: ts.Node): string[] {
  const { text } = node.getSourceFile();
  return (ts.getLeadingCommentRanges(text, node.pos) ?? []).map(({ pos, end }) => text.slice(pos, end));
}

function localName(context: RuleContext, next: ts.Node, key: string): string {
  const bare = key.replace(/^[#_]+/, '') || 'position';
  const isTaken = context.scopes.lookup(bare, next) !== undefined || context.scopes.globals.has(bare);
  const isUsed = collect(next, ts.isIdentifier).some((node) => node.text === bare && isReference(ts, node));
  const isDeclared = collect(next, ts.isVariableDeclaration).some((each) => keyOf(each) === bare);
  return isTaken || isUsed || isDeclared || UNFIT_NAMES.has(bare) ? freeName(context.file, bare) : bare;
}

/** Whether all code that could call the class's `next` is in sight, and none does. */
function isOnlyIterated(context: RuleContext, owner: ts.ClassLikeDeclaration): boolean {
  const { file, scopes } = context;
  const { resolver } = analysisOf(context);
  const binding = owner.name && scopes.resolve(owner.name);
  const heritage = owner.heritageClauses?.flatMap(({ types }) => types) ?? [];
  return (
    binding !== undefined &&
    !binding.isExported &&
    binding.references.every(({ node, inType }) => inType || ts.isNewExpression(node.parent)) &&
    heritage.every(({ expression }) =>
      resolver.library.is(resolver.libraryName(expression) ?? '', 'iterable'),
    ) &&
    !findNode(file, (node) => isAccess(node) && keyOf(node) === 'next') &&
    !callsIn(file).some((call) => resolver.roleOf(call) === 'adapter')
  );
}

/** Makes the second traversal an error. */
function guard(
  context: RuleContext,
  owner: ts.ClassLikeDeclaration,
  opener: ts.MethodDeclaration,
): FixOrRefusal {
  const { file, style } = context;
  const isTypeScript = !(owner.flags & ts.NodeFlags.JavaScriptFile);
  const taken = new Set(collect(owner, ts.isMemberName).map(({ text }) => text.replace('#', '')));
  const name = new FreshNames((each) => taken.has(each)).fresh('traversed');
  const field = isTypeScript ? name : `#${name}`;
  const message = quoted(`${owner.name?.text ?? 'This object'} can be traversed only once`, style);
  const statements = [`if (this.${field}) throw new Error(${message})`, `this.${field} = true`];
  const declaration = `${isTypeScript ? 'private ' : ''}${field} = false`;
  const first = owner.members[0]!;
  const startsLine = file.text.slice(first.pos, first.getStart()).includes('\n');
  const lead = startsLine ? style.newline + indentAt(file.text, first.getStart()) : ' ';
  // A computed name on the next line would index into `false`.
  const needsSemicolon = !startsLine || /^[[*]/.test(first.getText());
  return suggest(
    insertAt(first.pos, `${lead}${declaration}${needsSemicolon ? ';' : style.semicolon}`),
    insertBefore(context, opener.body!.statements[0]!, statements),
  );
}
