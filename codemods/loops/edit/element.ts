// How the body of a rewritten loop gets its element.
import { bindingOf } from '../../../src/semantics/expressions.ts';
import type { TextEdit } from '../../../src/syntax/edits.ts';
import { namesIn } from '../../../src/syntax/names.ts';
import {
  boundNames,
  contains,
  findNode,
  keywordOf,
  spanOf,
  twinIn,
  wrapped,
} from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { DRAWBACKS } from '../drawbacks.ts';
import { withParentheses } from '../match/cursor.ts';
import { knownTypes } from '../match/members.ts';
import { assignmentOf, bodyOf } from '../match/statements.ts';
import { Harmless } from '../safety/order.ts';
import { hasCompiledWrites } from '../safety/stability.ts';
import type { AdapterCall } from './adapter-call.ts';
import { elementName } from './element-name.ts';
import { commentsIn, removeDeclaration, removeStatement, replaceWithName } from './text.ts';

export interface ElementBinding {
  /** What stands before `of`. */
  readonly binding: string;
  readonly type?: string | undefined;
  /** Why the body's own variable stays there, where that reads worse. */
  readonly drawback?: string | undefined;
  /** In the body. */
  readonly edits: readonly TextEdit[];
}

export interface ElementRequest {
  readonly loop: ts.IterationStatement;
  readonly call: AdapterCall;
  /** The expression that the new head evaluates. */
  readonly source: ts.Expression;
  /** The first statement that remains in the body. */
  readonly first: ts.Statement | undefined;
  /** The expressions that stand for the element. */
  readonly reads: readonly ts.Expression[];
  /** A variable that the rewrite removes, and whose name would suit the element. */
  readonly freed?: ts.BindingName | undefined;
  /** Whether `first` is all that the body has, and so must stay. */
  readonly isAlone: boolean;
}

/** Moves the body's own variable into the head where that changes nothing, and otherwise makes a new one. */
export function bindElement(context: RuleContext, request: ElementRequest): ElementBinding {
  const { loop, call, source, reads, freed } = request;
  const only = reads.length === 1 ? reads[0] : undefined;
  const emptiesBody = (node: ts.Node): boolean => request.isAlone && isJust(request.first, node);
  const mayMove = only && !emptiesBody(only);
  const own = mayMove && (fromDeclaration(context, request, only) ?? fromAssignment(context, request, only));
  const isTooTall = !!own && `${own.binding}${own.type}`.includes('\n');
  if (own && !isTooTall) return own;
  const holder = only && wrapped(ts, only).parent;
  const discarded = holder && ts.isExpressionStatement(holder) ? holder : undefined;
  const isUsed = reads.length > 0 && !discarded;
  const inherits = isUsed && freed && !hidesHead(freed, call, source);
  const hint =
    call.adapter === 'fromReader' ? 'chunk' : holder && ts.isAwaitExpression(holder) ? 'pending' : undefined;
  const name = inherits ? freed.getText() : elementName(context, loop, call.cursor, isUsed, hint);
  const edits = discarded ? [removeStatement(discarded)] : reads.map((read) => replaceWithName(read, name));
  const isTypedCopy =
    !!holder && ts.isVariableDeclaration(holder) && /@type\b/.test(commentAbove(holder.parent));
  const drawback = isTooTall ? DRAWBACKS.tallHead : isTypedCopy ? DRAWBACKS.typedInComment : undefined;
  return { binding: `const ${name}`, edits, drawback };
}

/** Whether the statement would go if the variable that receives `read` moved to the head. */
function isJust(statement: ts.Statement | undefined, read: ts.Node): boolean {
  if (!statement || !contains(statement, read)) return false;
  return !ts.isVariableStatement(statement) || statement.declarationList.declarations.length === 1;
}

/** Whether a body does nothing but evaluate `read`, which the head will do. */
export function onlyDrains(work: readonly ts.Statement[], read?: ts.Expression): boolean {
  return work.every(
    (statement) =>
      ts.isEmptyStatement(statement) ||
      (ts.isBlock(statement) && onlyDrains(statement.statements, read)) ||
      (!!read && wrapped(ts, read).parent === statement && ts.isExpressionStatement(statement)),
  );
}

/** A `for…of` variable is in scope in the head, where it would hide these names. */
export function hidesHead(name: ts.BindingName, call: AdapterCall, source: ts.Expression): boolean {
  const used = namesIn(ts, source).add(call.callee.split('.')[0]!);
  return boundNames(ts, name).some(({ text }) => used.has(text));
}

function fromDeclaration(
  context: RuleContext,
  request: ElementRequest,
  read: ts.Expression,
): ElementBinding | undefined {
  const { loop, call, source, first } = request;
  const outer = withParentheses(read);
  const cast = ts.isAssertionExpression(outer.parent) ? outer.parent : undefined;
  const declaration = withParentheses(cast ?? outer).parent;
  if (!ts.isVariableDeclaration(declaration) || !ts.isVariableDeclarationList(declaration.parent))
    return undefined;
  const { name, parent: list } = declaration;
  const statement = list.parent;
  const keyword = keywordOf(ts, list);
  if (!ts.isVariableStatement(statement) || list.declarations[0] !== declaration || keyword === 'using')
    return undefined;
  if (statement !== first && !mayRise(context, request, declaration)) return undefined;
  if (hidesHead(name, call, source) || readsBody(name, loop) || hasOwnComments(statement, declaration))
    return undefined;
  const isCompiled = boundNames(ts, name).some((each) => hasCompiledWrites(context, each));
  if (keyword === 'var' && (isCompiled || redeclaresCatch(name, loop))) return undefined;

  if (cast && (declaration.type || ts.isConstTypeReference(cast.type))) return undefined;
  if (declaration.type && isNarrowedBy(context, declaration.type, read)) return undefined;
  const type = cast?.type ?? declaration.type;
  if (type && (!call.keepsType || namesBodyType(type, loop))) return undefined;
  return {
    binding: `${keyword} ${name.getText()}`,
    type: type?.getText(),
    edits: [removeDeclaration(declaration)],
  };
}

/** A variable that is declared as a union starts with the narrower type of its value; a cast does not. */
function isNarrowedBy(context: RuleContext, annotation: ts.TypeNode, value: ts.Expression): boolean {
  if (ts.isUnionTypeNode(annotation)) return true;
  const { program, file } = knownTypes(context);
  const [declared, given] = [annotation, value].map((node) =>
    program.getTypeChecker().getTypeAtLocation(twinIn(file, node)!),
  );
  return declared!.isUnion() && !program.getTypeChecker().isTypeAssignableTo(declared, given!);
}

/** Whether a variable that is not the first of the body may get its value before the code above it. */
function mayRise(
  context: RuleContext,
  { loop, first }: ElementRequest,
  { name, parent: list }: ts.VariableDeclaration,
): boolean {
  const statement = list.parent;
  // A pattern runs code where it stands.
  if (!ts.isIdentifier(name) || statement.parent !== loop.statement) return false;
  if (keywordOf(ts, list) !== 'var') return true;
  // Code above a `var` can read the last element from it, or leave it as it was.
  const harmless = new Harmless(context, loop);
  return bodyOf(loop)
    .filter(({ pos, end }) => pos >= first!.pos && end <= statement.pos)
    .every((above) => harmless.statement(above) && !namesIn(ts, above).has(name.text));
}

/** Whether the type speaks of something that only the body can see. */
function namesBodyType(type: ts.TypeNode, loop: ts.IterationStatement): boolean {
  const names = namesIn(ts, type);
  const declares = (node: ts.Node): boolean =>
    (ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node)) && names.has(node.name.text);
  return !!findNode(loop.statement, declares) || readsBody(type, loop);
}

function fromAssignment(
  context: RuleContext,
  { loop, first }: ElementRequest,
  read: ts.Expression,
): ElementBinding | undefined {
  if (!first || !ts.isExpressionStatement(first) || first === loop.statement) return undefined;
  const assignment = assignmentOf(first.expression);
  if (assignment?.right !== read || !ts.isIdentifier(assignment.left) || hasOwnComments(first, first))
    return undefined;
  const { text } = assignment.left;
  if (hasCompiledWrites(context, assignment.left)) return undefined;
  const { scope } = context.scopes.resolve(assignment.left)!;
  // `for (async of …)` and `for (let of …)` do not parse.
  if (text === 'async' || text === 'let' || contains(loop, scope)) return undefined;
  return { binding: text, edits: [removeStatement(first)] };
}

/** Whether code that moves to the head, such as a pattern's default value, uses a variable of the loop. */
function readsBody(moved: ts.Node, loop: ts.IterationStatement): boolean {
  const isOfBody = (node: ts.Node): boolean => {
    const binding = bindingOf(node);
    return !!binding && contains(loop, binding.scope) && !contains(moved, binding.identifier);
  };
  return findNode(moved, isOfBody) !== undefined;
}

/** Comments that would be lost with the line: those inside it, and a JSDoc type above it. */
function hasOwnComments(statement: ts.Statement, moved: ts.Node): boolean {
  const { text } = statement.getSourceFile();
  return (
    /@(?:type|satisfies|ts)\b/.test(commentAbove(statement)) || commentsIn(text, spanOf(moved)).length > 0
  );
}

function commentAbove(node: ts.Node): string {
  return node.getSourceFile().text.slice(node.pos, node.getStart());
}

/** `var e` may repeat the name of `catch (e)`, but not in the head of a `for…of`. */
function redeclaresCatch(name: ts.BindingName, loop: ts.Node): boolean {
  const names = boundNames(ts, name).map(({ text }) => text);
  const catches = (node: ts.Node): boolean =>
    ts.isCatchClause(node) && names.includes(node.variableDeclaration?.name.getText() ?? '');
  return ts.findAncestor(loop, catches) !== undefined;
}
