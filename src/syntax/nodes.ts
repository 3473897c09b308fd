// Small questions about nodes of the bundled compiler. The fuser, which takes its compiler as a value, uses tree.ts.
import { returnsIn } from './jumps.ts';
import { perObject } from './once.ts';
import { hasModifier, isAsyncFunction, isClosure, unwrap, walk, wrapped } from './tree.ts';
import { ts } from './typescript.js';

/** A function that has a body. */
export type FunctionWithBody = ts.FunctionLikeDeclaration & { readonly body: ts.ConciseBody };
export type Call = ts.CallExpression | ts.NewExpression;
/** What has members. */
export type ClassOrLiteral = ts.ClassLikeDeclaration | ts.ObjectLiteralExpression;

export function isFunctionWithBody(node: ts.Node): node is FunctionWithBody {
  return ts.isFunctionLike(node) && 'body' in node && node.body !== undefined;
}

export function isAsync(node: ts.Node): boolean {
  return isAsyncFunction(ts, node);
}

export function isThis(node: ts.Node): boolean {
  return node.kind === ts.SyntaxKind.ThisKeyword;
}

export function isLoop(node: ts.Node): node is ts.IterationStatement {
  return ts.isIterationStatement(node, false);
}

/** A loop or a function, whose code may run many times. */
export function isRepeater(node: ts.Node): boolean {
  return isLoop(node) || isClosure(ts, node);
}

/** The variable or pattern that a `for…of` or a `for…in` declares. */
export function loopVariableOf({ initializer }: ts.ForInOrOfStatement): ts.BindingName | undefined {
  return ts.isVariableDeclarationList(initializer) ? initializer.declarations[0]?.name : undefined;
}

export function testOf(loop: ts.IterationStatement): ts.Expression | undefined {
  if (ts.isForStatement(loop)) return loop.condition;
  return ts.isWhileStatement(loop) || ts.isDoStatement(loop) ? loop.expression : undefined;
}

/** A binary expression with one of these operators. */
export function isBinary(node: ts.Node, ...operators: string[]): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && operators.includes(ts.tokenToString(node.operatorToken.kind)!);
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  return isBinary(node, '=');
}

/** The operand of `!`. */
export function negated(expression: ts.Node): ts.Expression | undefined {
  const node = unwrap(ts, expression as ts.Expression);
  const isNot = ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
  return isNot ? node.operand : undefined;
}

/** The operands of a run of these operators: `a`, `b` and `c` for `a && (b && c)`. */
export function operandsOf(expression: ts.Expression, ...operators: string[]): ts.Expression[] {
  const node = unwrap(ts, expression);
  return isBinary(node, ...operators)
    ? [node.left, node.right].flatMap((each) => operandsOf(each, ...operators))
    : [node];
}

/** The nearest of `node` and its ancestors that passes the test, below `limit`. */
export function ancestorBelow(
  limit: ts.Node,
  node: ts.Node | undefined,
  test: (outer: ts.Node) => boolean,
): ts.Node | undefined {
  return ts.findAncestor(node, (outer) => (outer === limit ? 'quit' : test(outer)));
}

/** Visits what runs as part of `root`, and not the functions written inside it. */
export function walkOwn(root: ts.Node, visit: (node: ts.Node) => void): void {
  walk(root, (node) => {
    visit(node);
    return node === root || !isClosure(ts, node);
  });
}

export function collect<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  walk(root, (node) => void (test(node) && found.push(node)));
  return found;
}

export function returnedBy({ body }: FunctionWithBody): ts.Expression[] {
  return ts.isBlock(body) ? returnsIn(ts, body).flatMap(({ expression }) => expression ?? []) : [body];
}

/** The value of a function that does nothing but return it. */
export function soleResult({ body }: FunctionWithBody): ts.Expression | undefined {
  if (!ts.isBlock(body)) return unwrap(ts, body);
  const [only, more] = body.statements;
  return only && !more && ts.isReturnStatement(only) && only.expression
    ? unwrap(ts, only.expression)
    : undefined;
}

export const ITERATOR = '[Symbol.iterator]';
export const ASYNC_ITERATOR = '[Symbol.asyncIterator]';

function symbolKey(expression: ts.Expression): string | undefined {
  if (ts.isStringLiteralLike(expression)) return expression.text;
  return ts.isPropertyAccessExpression(expression) &&
    ts.isIdentifier(expression.expression) &&
    expression.expression.text === 'Symbol'
    ? `[Symbol.${expression.name.text}]`
    : undefined;
}

/** The name of a member, or of the member that an expression accesses. */
export function keyOf(node: ts.Node): string | undefined {
  if (ts.isElementAccessExpression(node)) return symbolKey(node.argumentExpression);
  const { name } = node as { name?: ts.Node };
  return name && textOfName(name);
}

function textOfName(name: ts.Node): string | undefined {
  if (ts.isComputedPropertyName(name)) return symbolKey(name.expression);
  return ts.isMemberName(name) || ts.isStringLiteral(name) ? name.text : undefined;
}

/** The property that an element of an object pattern takes. */
export function elementKey({ propertyName, name }: ts.BindingElement): string | undefined {
  return textOfName(propertyName ?? name);
}

/** The values that an object literal lists. */
export function valuesIn({ properties }: ts.ObjectLiteralExpression): ts.Expression[] {
  return properties.flatMap((each) => {
    if (ts.isShorthandPropertyAssignment(each)) return [each.name];
    return ts.isPropertyAssignment(each) ? [each.initializer] : [];
  });
}

export function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  node.forEachChild((child) => void children.push(child));
  return children;
}

export function isAccess(node: ts.Node): node is ts.PropertyAccessExpression | ts.ElementAccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** The call of which `callee` is the callee. */
export function callOf(callee: ts.Expression): ts.CallExpression | undefined {
  const node = wrapped(ts, callee);
  return ts.isCallExpression(node.parent) && node.parent.expression === node ? node.parent : undefined;
}

export interface MethodCall {
  readonly call: ts.CallExpression;
  readonly receiver: ts.Expression;
  readonly name: string;
  readonly args: readonly ts.Expression[];
}

export function methodCall(call: ts.Node): MethodCall | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  const callee = unwrap(ts, call.expression);
  const name = isAccess(callee) ? keyOf(callee) : undefined;
  if (name === undefined || !isAccess(callee)) return undefined;
  return { call, receiver: unwrap(ts, callee.expression), name, args: call.arguments };
}

export function membersOf(shape: ClassOrLiteral): readonly ts.Node[] {
  return ts.isObjectLiteralExpression(shape) ? shape.properties : shape.members;
}

/** The function that a declaration is, or is initialised with. */
export function functionDeclaredBy(declaration: ts.Node): FunctionWithBody | undefined {
  if (isFunctionWithBody(declaration)) return ts.isAccessor(declaration) ? undefined : declaration;
  const holdsValue =
    ts.isVariableDeclaration(declaration) ||
    ts.isPropertyDeclaration(declaration) ||
    ts.isPropertyAssignment(declaration);
  const value = holdsValue && declaration.initializer && unwrap(ts, declaration.initializer);
  return value && isFunctionWithBody(value) ? value : undefined;
}

/** What a class extends. */
export function baseOf({ heritageClauses }: ts.ClassLikeDeclaration): ts.Expression | undefined {
  return heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]?.expression;
}

export function constructorOf(shape: ClassOrLiteral): FunctionWithBody | undefined {
  return membersOf(shape).filter(ts.isConstructorDeclaration).find(isFunctionWithBody) as
    FunctionWithBody | undefined;
}

/** The member in which `this` gets the meaning that it has at `node`. */
export function memberAround(node: ts.Node): ts.Node | undefined {
  const member = ts.findAncestor(node.parent, (outer) => isClosure(ts, outer) && !ts.isArrowFunction(outer));
  return member && (ts.isClassLike(member.parent) || ts.isObjectLiteralExpression(member.parent))
    ? member
    : undefined;
}

export function isStatic(member: ts.Node): boolean {
  return hasModifier(ts, member, ts.SyntaxKind.StaticKeyword) || ts.isClassStaticBlockDeclaration(member);
}

/** Each `this` that means an instance of the shape. */
export const selvesIn = perObject((shape: ClassOrLiteral): readonly ts.Expression[] =>
  collect(shape, (node): node is ts.Expression => {
    const member = isThis(node) ? memberAround(node) : undefined;
    return member?.parent === shape && !isStatic(member);
  }),
);

/** Each `this.…` of a shape. */
export function fieldsIn(shape: ClassOrLiteral): ts.AccessExpression[] {
  return selvesIn(shape).flatMap(({ parent }) => (isAccess(parent) ? parent : []));
}

export function fieldUses(shape: ClassOrLiteral, field: string): ts.Expression[] {
  return fieldsIn(shape).filter((access) => keyOf(access) === field);
}

/** The last name in a call's callee: `save` for `save()` and for `db.rows.save()`. */
export function calleeName(call: Call): string {
  const callee = unwrap(ts, call.expression);
  return (ts.isIdentifier(callee) ? callee.text : isAccess(callee) && keyOf(callee)) || '';
}

/** A `private` or `protected` member. */
export function isNonPublic(member: ts.Declaration): boolean {
  return (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;
}

/** The members of a union, or else the type itself. */
export function unionParts(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}
