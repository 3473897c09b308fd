// Calls that never return.
import { importedBy } from '../../../src/semantics/imports.ts';
import { returnsIn } from '../../../src/syntax/jumps.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Resolver } from '../resolve/resolver.ts';
import { annotationOf } from '../resolve/type-names.ts';

/** Whether a statement is, or may well be, a call that throws or ends the program. */
export function endsTheRun(resolver: Resolver, statement: ts.Node): boolean {
  if (!ts.isExpressionStatement(statement)) return false;
  const { expression, parent } = statement;
  const call = ts.isAwaitExpression(expression) ? expression.expression : expression;
  // Nobody writes code after such a call.
  const isLast = ts.isBlock(parent) ? parent.statements.at(-1) === statement : !ts.isSourceFile(parent);
  if (!isLast || !ts.isCallExpression(call)) return false;
  if (resolver.roleOf(call) === 'exits') return true;
  if (resolver.factsOf(call).argument) return false;
  return resolver.remember('exits', call, () => neverReturns(resolver, call)) === true;
}

function neverReturns(resolver: Resolver, call: ts.CallExpression): boolean {
  const callee = resolver.calleeOf(call);
  const declaration = callee ?? resolver.declarationOf(call.expression);
  if (!declaration) {
    // What a package that is not installed does at the end of a branch, nobody can say.
    const branch = ts.findAncestor(call, ts.isStatement)!.parent;
    const isInBranch = ts.isIfStatement(ts.isBlock(branch) ? branch.parent : branch);
    return isInBranch && importedBy(ts, resolver.scopesAt(call), call.expression) !== undefined;
  }
  if (annotationOf(declaration)?.kind === ts.SyntaxKind.NeverKeyword) return true;
  if (!callee || !ts.isBlock(callee.body) || callee.asteriskToken) return false;
  const last = callee.body.statements.at(-1);
  const throws = last !== undefined && (ts.isThrowStatement(last) || endsTheRun(resolver, last));
  return throws && returnsIn(ts, callee.body).length === 0;
}
