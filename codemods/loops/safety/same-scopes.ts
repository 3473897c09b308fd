import { keywordOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { bodyOf } from '../match/statements.ts';
import { REFUSALS } from '../refusals.ts';
import { isReactiveStatement } from './components.ts';
import { type Proof, PROVEN } from './proof.ts';
import { pathTo } from './order.ts';

/** A `for…of` calls `next()` outside its body, so the manual call must lie in no `try` or `using` of that body. */
export const sameScopes: Proof = (context, rewrite) => {
  const { loop, take } = rewrite;
  const hasOuterParts = rewrite.kind !== 'cursor' || (ts.isForStatement(loop) && !!loop.initializer);
  if (hasOuterParts && isReactiveStatement(context, loop)) return { refusal: REFUSALS.reactiveStatement };
  const disposesAtEnd = bodyOf(loop).some(
    (node) => ts.isVariableStatement(node) && isUsing(node.declarationList),
  );
  if (rewrite.kind === 'cursor') {
    if (pathTo(take.node, loop.statement).some(({ parent }) => ts.isTryStatement(parent)))
      return { refusal: REFUSALS.nextInTry };
    // The update moves the other way, into the body.
    return disposesAtEnd && ts.isForStatement(loop) && loop.incrementor
      ? { refusal: REFUSALS.updateStays }
      : PROVEN;
  }
  const { stepsInBody, declaration } = rewrite.stepped;
  return (stepsInBody && disposesAtEnd) || isUsing(declaration.parent as ts.VariableDeclarationList)
    ? { refusal: REFUSALS.nextInUsing }
    : PROVEN;
};

function isUsing(list: ts.VariableDeclarationList): boolean {
  return keywordOf(ts, list) === 'using';
}
