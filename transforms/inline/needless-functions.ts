import type { ts } from '../../src/syntax/compiler.ts';
import type { FileContext } from '../ir/file-context.ts';
import { partsOf } from '../recognise/parts.ts';
import type { Recognised } from '../recognise/statuses.ts';

/** Removes each function whose every call is inlined, or only its body if its name is still read. */
export function dropNeedlessFunctions(context: FileContext, { sites, usage }: Recognised): void {
  const { ts, rewrites } = context;
  const inlined = sites.flatMap((site) => partsOf(site).callees);
  const stillRead = new Set(
    inlined.filter(({ mayBeMissing }) => mayBeMissing).map(({ callee }) => callee.node),
  );
  for (const { node, binding } of usage.needless) {
    const statement = binding && !stillRead.has(node) && removableStatementOf(context, binding.identifier);
    if (statement) rewrites.replaceStatement(statement, []);
    else if (!ts.isBlock(node.body)) rewrites.replaceExpression(node.body, ['null']);
    else for (const inner of node.body.statements) rewrites.replaceStatement(inner, []);
  }
}

function removableStatementOf({ ts }: FileContext, { parent }: ts.Identifier): ts.Statement | undefined {
  const statement = ts.isFunctionDeclaration(parent) ? parent : parent.parent.parent;
  const isAlone =
    ts.isFunctionDeclaration(statement) ||
    (ts.isVariableStatement(statement) && statement.declarationList.declarations.length === 1);
  return isAlone ? statement : undefined;
}
