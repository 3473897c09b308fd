import type { FileContext } from '../ir/file-context.ts';
import type { RewriteSite } from '../recognise/chain.ts';
import { copiesOf, isArgument, packedVariablesOf, partsOf } from '../recognise/parts.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import type { Recognised } from '../recognise/statuses.ts';

/** Makes the copies of functions and callbacks that the sites bring a part of the file. */
export function attachCopies(context: FileContext, sites: readonly RewriteSite[]): void {
  const { copies, rewrites, dismantled } = context;
  for (const site of sites) {
    context.movesCode ||= site.kind === 'assignment' || partsOf(site).callees.length > 0;
    if (isArgument(site)) continue;
    for (const node of partsOf(site).dismantled) dismantled.add(node);
    for (const copy of copiesOf(context, site)) copies.attach(copy, site.node, rewrites);
    for (const { binding } of packedVariablesOf(site)) copies.attach(binding.identifier, site.node, rewrites);
  }
}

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
