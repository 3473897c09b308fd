import type { ts } from '../../src/syntax/compiler.ts';
import { isInType, isReference } from '../../src/syntax/identifiers.ts';
import { ownerOf, walk } from '../../src/syntax/tree.ts';
import { type Code, hole, join, js } from '../ir/code.ts';
import type { FileContext } from '../ir/file-context.ts';
import { isConstantVariable } from '../recognise/stability.ts';
import type { Run } from './runs.ts';

/**
 * The chain, with none of the changes that made its callbacks part of a loop, and with the evaluated `receiver` in
 * its place. Call it once the loop is lowered. Changes that a site around it makes later still apply.
 */
export function asWritten(
  context: FileContext,
  chain: ts.Node,
  { links }: Run,
  receiver: ReadonlyMap<ts.Node, Code>,
): Code {
  const overrides = new Map<ts.Node, Code | undefined>([[chain, undefined], ...receiver]);
  const captured = new Map<string, ts.Identifier>();
  for (const argument of links.flatMap(({ args }) => args)) {
    walk(argument, (node) => {
      if (context.rewrites.has(node)) overrides.set(node, undefined);
      if (isCapturedConstant(context, node, chain)) captured.set(node.text, node);
    });
  }
  const code: Code = [{ kind: 'hole', node: chain, isStatement: false, overrides }];
  if (captured.size === 0) return code;
  // A variable that a closure captures lives on the heap, also for the loop. So the closures get copies.
  return js`((${[...captured.keys()].join(', ')}) => ${code})(${join([...captured.values()].map(hole), ', ')})`;
}

function isCapturedConstant(context: FileContext, node: ts.Node, chain: ts.Node): node is ts.Identifier {
  const { ts, scopes, file } = context;
  if (!ts.isIdentifier(node) || !isReference(ts, node) || isInType(ts, node)) return false;
  const owner = ownerOf(ts, chain);
  return (
    owner !== file &&
    ownerOf(ts, node) !== owner &&
    scopes.resolve(node)?.kind !== 'function' &&
    isConstantVariable(context, node, chain)
  );
}
