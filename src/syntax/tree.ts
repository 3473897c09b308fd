import { countWhile } from './bisect.ts';
import type { Compiler, ts } from './compiler.ts';
import type { Span } from './edits.ts';

/** Visits `root` and its descendants in source order. Return `false` to pass over a node's children. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  // A stack of our own: a long `a + b + …` parses, but is too deep to recurse over.
  const pending = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => void children.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    node.forEachChild(collect);
    while (children.length > 0) pending.push(children.pop()!);
  }
}

/** The first node that passes `test`, `root` included. Nodes for which `enters` is false are not opened. */
export function findNode(
  root: ts.Node,
  test: (node: ts.Node) => boolean,
  enters: (node: ts.Node) => boolean = () => true,
): ts.Node | undefined {
  let found: ts.Node | undefined;
  walk(root, (node) => {
    if (!found && test(node)) found = node;
    return !found && enters(node);
  });
  return found;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}

type Wrapper =
  ts.ParenthesizedExpression | ts.AssertionExpression | ts.SatisfiesExpression | ts.NonNullExpression;

/** Parentheses and type assertions, which do nothing when the program runs. */
export function isWrapper(ts: Compiler, node: ts.Node): node is Wrapper {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  );
}

export function unwrap(ts: Compiler, expression: ts.Expression): ts.Expression {
  let inner = expression;
  while (isWrapper(ts, inner)) inner = inner.expression;
  return inner;
}

/** The expression together with the wrappers around it: the node that its real parent holds. */
export function wrapped(ts: Compiler, expression: ts.Expression): ts.Expression {
  let outer = expression;
  while (isWrapper(ts, outer.parent) && outer.parent.expression === outer) outer = outer.parent;
  return outer;
}

/** Whether the code inside `node` runs at another time than the code around it. */
export function isClosure(ts: Compiler, node: ts.Node): boolean {
  return ts.isFunctionLike(node) || ts.isPropertyDeclaration(node) || ts.isClassStaticBlockDeclaration(node);
}

/** The function, class field, static block or file whose run evaluates `node`. */
export function ownerOf(ts: Compiler, node: ts.Node): ts.Node {
  let child = node;
  while (child.parent && !(isClosure(ts, child.parent) && isInside(ts, child))) child = child.parent;
  return child.parent ?? child;
}

/** A member's computed name and decorators are written inside it, but evaluated outside. */
export function isInside(ts: Compiler, child: ts.Node): boolean {
  return !ts.isComputedPropertyName(child) && !ts.isDecorator(child);
}

export function hasModifier(ts: Compiler, node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (
    ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) ?? false)
  );
}

export function isAsyncFunction(ts: Compiler, node: ts.Node): boolean {
  return hasModifier(ts, node, ts.SyntaxKind.AsyncKeyword);
}

export type FunctionLiteral = ts.ArrowFunction | ts.FunctionExpression;

export function isFunctionLiteral(ts: Compiler, node: ts.Node): node is FunctionLiteral {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

/** Such a function or class takes its `name` from the variable that it is assigned to. */
export function isAnonymousFunction(ts: Compiler, expression: ts.Expression): boolean {
  const inner = unwrap(ts, expression);
  return (
    ts.isArrowFunction(inner) ||
    ((ts.isFunctionExpression(inner) || ts.isClassExpression(inner)) && !inner.name)
  );
}

/** The identifiers that a name or a destructuring pattern declares. */
export function boundNames(ts: Compiler, name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) =>
    ts.isBindingElement(element) ? boundNames(ts, element.name) : [],
  );
}

/** Whether the node itself suspends its function: `await`, `yield`, `for await` or `await using`. */
export function pauses(ts: Compiler, node: ts.Node): boolean {
  return (
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    (ts.isVariableDeclarationList(node) &&
      (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing) ||
    (ts.isForOfStatement(node) && node.awaitModifier !== undefined)
  );
}

/** The first `await` or `yield` that would suspend the function in which `root` runs. */
export function findSuspension(ts: Compiler, root: ts.Node): ts.Node | undefined {
  const owner = ownerOf(ts, root);
  return findNode(root, (node) => pauses(ts, node) && ownerOf(ts, node) === owner);
}

/** Whether the node compiles to a call of the JSX factory. */
export function isJsx(ts: Compiler, node: ts.Node): boolean {
  return ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node);
}

export function spanOf(node: ts.Node): Span {
  return { start: node.getStart(), end: node.end };
}

/** A string as a statement, which at the top of a file or function is a directive. */
export function isDirective(ts: Compiler, node: ts.Node): boolean {
  return ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
}

/** The same node in another parse of the same text. */
export function twinIn(file: ts.SourceFile, node: ts.Node): ts.Node | undefined {
  const around = (child: ts.Node | undefined): ts.Node | undefined =>
    child && contains(child, node) ? child : undefined;
  const among = (children: ts.NodeArray<ts.Node>): ts.Node | undefined =>
    around(children[countWhile(children, ({ end }) => end < node.end)]);
  let twin: ts.Node | undefined = file;
  while (twin && !(twin.kind === node.kind && twin.pos === node.pos && twin.end === node.end)) {
    twin = twin.forEachChild(around, among);
  }
  return twin;
}

/** The parameters that take arguments: all but TypeScript's `this`. */
export function parametersOf({ parameters }: ts.SignatureDeclaration): readonly ts.ParameterDeclaration[] {
  return parameters.filter(({ name }) => (name as ts.Identifier).text !== 'this');
}

/** The statements of a block, or else the statement itself. */
export function statementsOf(ts: Compiler, statement: ts.Statement | undefined): readonly ts.Statement[] {
  if (!statement) return [];
  return ts.isBlock(statement) ? statement.statements : [statement];
}

/** An `await using` counts as `using`. */
export function keywordOf(ts: Compiler, { flags }: ts.Node): 'var' | 'let' | 'const' | 'using' {
  const kind = flags & ts.NodeFlags.BlockScoped;
  if (kind === 0) return 'var';
  return kind === ts.NodeFlags.Let ? 'let' : kind === ts.NodeFlags.Const ? 'const' : 'using';
}

/** The elements of an array literal that has no spread and no hole. */
export function elementsOf(ts: Compiler, expression: ts.Expression): readonly ts.Expression[] | undefined {
  const node = unwrap(ts, expression);
  const isPlain = (element: ts.Node): boolean =>
    !ts.isSpreadElement(element) && !ts.isOmittedExpression(element);
  return ts.isArrayLiteralExpression(node) && node.elements.every(isPlain) ? node.elements : undefined;
}
