import { type Evaluated, evaluatedBefore } from '../../src/semantics/order.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { labelled } from '../../src/syntax/jumps.ts';
import { contains, unwrap } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { commutesWith } from './stability.ts';

/**
 * The statement, or arrow body, just before which `expression` may run instead: it is evaluated exactly
 * once there, and nothing that it would overtake can tell. `isHoisted` knows what has moved there already.
 */
export function hoistingPoint(
  context: FileContext,
  expression: ts.Expression,
  isHoisted: (node: ts.Node) => boolean,
): ts.Node | undefined {
  const { ts, scopes } = context;
  const mayOvertake = ({ node, as }: Evaluated): boolean =>
    (as === 'value' || as === 'callee') &&
    (isHoisted(unwrap(ts, node as ts.Expression)) || commutesWith(context, node, expression));

  for (let node: ts.Node = expression; ; node = node.parent) {
    const { parent } = node;
    if (context.dismantled.has(parent)) return undefined;
    if (ts.isArrowFunction(parent)) return parent.body === node ? node : undefined;
    if (!evaluatedBefore(ts, node)?.every(mayOvertake)) return undefined;
    if (!ts.isStatement(parent)) continue;
    const usesLoopVariable = scopes
      .declaredIn(parent)
      .some(({ references }) => references.some((reference) => contains(node, reference.node)));
    return usesLoopVariable || context.isAtSharedTop(parent) ? undefined : labelled(ts, parent);
  }
}
