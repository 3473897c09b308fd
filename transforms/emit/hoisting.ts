// In `{ id: order.id, total: <chain> }` the loop may go before the statement if `order.id` goes there first.
// The other way, a function that is called at once, makes the engine box `order` for every element.
import type { ts } from '../../src/syntax/compiler.ts';
import { isWritten } from '../../src/syntax/identifiers.ts';
import type { FreshNames } from '../../src/syntax/names.ts';
import { unwrap, wrapped } from '../../src/syntax/tree.ts';
import { bind } from '../ir/code.ts';
import type { FileContext } from '../ir/file-context.ts';
import { hoistingPoint } from '../recognise/position.ts';

/**
 * The place before which `expression` may run, if there is one. The reads of properties that it would overtake
 * are moved there, and added to `hoisted`.
 */
export function makeWay(
  context: FileContext,
  names: FreshNames,
  expression: ts.Expression,
  hoisted: Set<ts.Node>,
): ts.Node | undefined {
  const { rewrites } = context;
  const reads: ts.Node[] = [];
  const point = hoistingPoint(context, expression, (earlier) => {
    if (hoisted.has(earlier)) return true;
    const canMove = isPropertyRead(context, earlier) && !rewrites.has(earlier);
    if (canMove) reads.push(earlier);
    return canMove;
  });
  if (!point) return undefined;
  for (const read of reads.sort((a, b) => a.pos - b.pos)) {
    const name = names.fresh('value');
    rewrites.wrapExpression(read, (code) => {
      rewrites.hoist(point, bind(name, code));
      return [name];
    });
    hoisted.add(read);
  }
  return point;
}

/** `a.b.c` or `this.a`, but for the target of `+=` and a method that is about to be called, which need their object. */
function isPropertyRead({ ts }: FileContext, node: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(node) || isWritten(ts, node)) return false;
  const outer = wrapped(ts, node);
  if (ts.isCallOrNewExpression(outer.parent) && outer.parent.expression === outer) return false;
  let root: ts.Expression = node;
  while (ts.isPropertyAccessExpression(root)) root = unwrap(ts, root.expression);
  return ts.isIdentifier(root) || root.kind === ts.SyntaxKind.ThisKeyword;
}
