import { exitsOf } from '../../../src/syntax/jumps.ts';
import { unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { bindingOf, isInfinite } from '../../../src/semantics/expressions.ts';
import {
  collect,
  isLoop,
  keyOf,
  methodCall,
  returnedBy,
  type FunctionWithBody,
  testOf,
  walkOwn,
} from '../../../src/syntax/nodes.ts';
import type { Resolver } from '../resolve/resolver.ts';

/** Whether a generator, or an iterator's `next`, may never say that it is done. */
export function isEndless(fn: FunctionWithBody, neverEnds: (source: ts.Expression) => boolean): boolean {
  if (!fn.asteriskToken) return returnedBy(fn).every(isNotDone);
  let endless = false;
  walkOwn(fn.body, (node) => {
    if (endless) return;
    if (ts.isYieldExpression(node) && node.asteriskToken && node.expression) {
      endless = neverEnds(node.expression) || (callsItself(node.expression, fn) && isUnconditional(node, fn));
    } else if (isLoop(node) && !exitsOf(ts, node).length) {
      endless = ts.isForOfStatement(node) ? neverEnds(node.expression) : hasNoTest(node, fn);
    }
  });
  return endless;
}

/** Whether an expression gives a `Seq` with no end, by its root and the operators after it. */
export function isEndlessSeq(
  resolver: Resolver,
  node: ts.Expression,
  neverEnds: (source: ts.Expression) => boolean,
): boolean {
  const declaration = ts.isIdentifier(node) ? resolver.declarationOf(node) : undefined;
  if (declaration && ts.isVariableDeclaration(declaration) && declaration.initializer)
    return neverEnds(declaration.initializer);
  if (!ts.isCallExpression(node)) return false;
  const { endlessUpTo } = resolver.factsOf(node);
  if (endlessUpTo !== undefined)
    return node.arguments.length <= endlessUpTo || node.arguments.some(isInfinite);
  const method = methodCall(node);
  return (
    method !== undefined &&
    resolver.library.member('Seq', method.name)?.receiver === 'views' &&
    neverEnds(method.receiver)
  );
}

function isNotDone(result: ts.Expression): boolean {
  const literal = unwrap(ts, result);
  if (!ts.isObjectLiteralExpression(literal)) return false;
  const done = literal.properties.find((each) => keyOf(each) === 'done');
  return (
    !done ||
    (ts.isPropertyAssignment(done) && unwrap(ts, done.initializer).kind === ts.SyntaxKind.FalseKeyword)
  );
}

function callsItself(expression: ts.Expression, fn: FunctionWithBody): boolean {
  if (!ts.isCallExpression(expression)) return false;
  return bindingOf(expression.expression)?.declarations.some(({ parent }) => parent === fn) === true;
}

function isUnconditional(node: ts.Node, fn: FunctionWithBody): boolean {
  return node.parent.parent === fn.body && collect(fn.body, ts.isReturnStatement).length === 0;
}

export function isAlwaysTrue(test: ts.Expression | undefined): boolean {
  return !test || test.kind === ts.SyntaxKind.TrueKeyword || (ts.isNumericLiteral(test) && test.text !== '0');
}

function hasNoTest(loop: ts.IterationStatement, fn: FunctionWithBody): boolean {
  if (ts.isForInStatement(loop)) return false;
  const test = testOf(loop);
  if (!test || !ts.isBinaryExpression(test)) return isAlwaysTrue(test);
  const declaration = bindingOf(test.right)?.declaration;
  const fallback = fn.parameters.find((each) => each === declaration)?.initializer;
  return isInfinite(fallback ?? test.right);
}
