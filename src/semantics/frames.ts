// What ties code to the function that it is written in.
import type { Compiler, ts } from '../syntax/compiler.ts';
import { returnsIn } from '../syntax/jumps.ts';
import { findNode, findSuspension, isDirective, keywordOf, ownerOf } from '../syntax/tree.ts';

/** Names that mean something else, or are not allowed, in another kind of function. `this` is TypeScript's parameter. */
const FRAME_NAMES = new Set(['arguments', 'await', 'yield', 'let', 'this']);

/** The function, class field or file that gives `this` its value at `node`. */
export function receiverOf(ts: Compiler, node: ts.Node): ts.Node {
  const owner = ownerOf(ts, node);
  return ts.isArrowFunction(owner) ? receiverOf(ts, owner) : owner;
}

/** Whether the code cannot move into an arrow function, which can neither pause its caller nor make its `this`. */
export function needsItsFunction(ts: Compiler, code: ts.Node): boolean {
  const callsSuper = (node: ts.Node): boolean =>
    ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword;
  return !!findSuspension(ts, code) || !!findNode(code, callsSuper);
}

/** Why the function's body cannot stand as a block in its caller, in words that follow "it". A method's `this` is let by. */
export function frameUseOf(ts: Compiler, fn: ts.FunctionLikeDeclaration): string | undefined {
  if (fn.asteriskToken) return 'is a generator';
  if (ts.canHaveDecorators(fn) && ts.getDecorators(fn)) return 'has a decorator';
  const [first] = fn.body && ts.isBlock(fn.body) ? fn.body.statements : [];
  if (first && isDirective(ts, first)) return 'has a directive';

  const usesFrame = (node: ts.Node): boolean => {
    if (ts.isIdentifier(node)) {
      const isProperty = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
      if (isProperty || !FRAME_NAMES.has(node.text)) return false;
      return node.text !== 'arguments' || receiverOf(ts, node).pos <= fn.pos;
    }
    const isOwnThis = node.kind === ts.SyntaxKind.ThisKeyword && !ts.isMethodDeclaration(fn);
    if (isOwnThis || ts.isMetaProperty(node)) return receiverOf(ts, node) === fn;
    return node.kind === ts.SyntaxKind.SuperKeyword;
  };
  const use = findNode(fn, usesFrame);
  if (use) return `uses \`${use.getText()}\``;
  // A block has one variable for its result, and a `return` there may be cancelled after it has overwritten that.
  const returnsAgain = (node: ts.Node): boolean =>
    ts.isTryStatement(node) && !!node.finallyBlock && returnsIn(ts, node.finallyBlock).length > 0;
  if (findNode(fn, (node) => returnsAgain(node) && ownerOf(ts, node) === fn))
    return 'returns from a `finally`';
  // TypeScript compiles an enum to a `var`.
  if (findNode(fn, ts.isEnumDeclaration)) return 'declares an enum';
  const leavesItsBlock = (node: ts.Node): boolean =>
    (ts.isFunctionDeclaration(node) ||
      (ts.isVariableDeclarationList(node) && keywordOf(ts, node) === 'var')) &&
    ownerOf(ts, node) === fn;
  return findNode(fn, leavesItsBlock) && 'declares a function or a `var`';
}
