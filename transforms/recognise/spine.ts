import type { ts } from '../../src/syntax/compiler.ts';
import { unwrap } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';

export interface MemberCall {
  readonly call: ts.CallExpression;
  readonly name: string;
  readonly receiver: ts.Expression;
}

export function memberCallOf({ ts }: FileContext, node: ts.Node): MemberCall | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const callee = unwrap(ts, node.expression);
  return ts.isPropertyAccessExpression(callee)
    ? { call: node, name: callee.name.text, receiver: callee.expression }
    : undefined;
}
