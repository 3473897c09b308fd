// Small questions about nodes of the bundled compiler. The fuser, which takes its compiler as a value, uses tree.ts.
import { returnsIn } from './jumps.ts';
import { perObject } from './once.ts';
import { hasModifier, isClosure, unwrap, walk, wrapped } from './tree.ts';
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
  return hasModifier(ts, node, ts.SyntaxKind.AsyncKeyword);
}

export function isThis(node: ts.Node): boolean {
  return node.kind === ts.SyntaxKind.ThisKeyword;
}

export function isLoop(node: ts.Node): node is ts.IterationStatement {
  return ts.isIterationStatement(node, false);
}

export function testOf(loop: ts.IterationStatement): ts.Expression | undefined {
  if (ts.isForStatement(loop)) return loop.condition;
  return ts.isWhileStatement(loop) || ts.isDoStatement(loop) ? loop.expression : undefined;
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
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

export function methodCall(node: ts.Node): { receiver: ts.Expression; name: string } | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const callee = unwrap(ts, node.expression);
  const name = isAccess(callee) ? keyOf(callee) : undefined;
  return name !== undefined && isAccess(callee)
    ? { receiver: unwrap(ts, callee.expression), name }
    : undefined;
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

/** Each `this.field` of a shape. */
export function fieldUses(shape: ClassOrLiteral, field: string): ts.Expression[] {
  return selvesIn(shape)
    .map((self) => self.parent)
    .filter(isAccess)
    .filter((access) => keyOf(access) === field);
}

/** The last name in a call's callee: `save` for `save()` and for `db.rows.save()`. */
export function calleeName(call: Call): string {
  const callee = unwrap(ts, call.expression);
  return (ts.isIdentifier(callee) ? callee.text : isAccess(callee) && keyOf(callee)) || '';
}
