import type { ts } from '../../src/syntax/compiler.ts';
import { isInType, isReference } from '../../src/syntax/identifiers.ts';
import { ownerOf, walk, wrapped } from '../../src/syntax/tree.ts';
import { type Code, hole, join, js, lines, type Replacement } from '../ir/code.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { Frame } from '../lower/frame.ts';
import { isConstantVariable } from '../recognise/stability.ts';

/**
 * The chain, with none of the changes that made its callbacks part of a loop, and with the evaluated `receiver` in
 * its place. Call it once the loop is lowered. Changes that a site around it makes later still apply.
 */
export function asWritten(
  context: FileContext,
  chain: ts.Node,
  args: readonly ts.Node[],
  receiver: ReadonlyMap<ts.Node, Code>,
): Code {
  const overrides = new Map<ts.Node, Code | undefined>([[chain, undefined], ...receiver]);
  const captured = new Map<string, ts.Identifier>();
  for (const argument of args) {
    walk(argument, (node) => {
      // In a copy of a function, the new names of its variables hold everywhere.
      if (context.rewrites.has(node) && !context.copies.isRespelt(node)) overrides.set(node, undefined);
      if (isCapturedConstant(context, node, chain)) captured.set(node.text, node);
    });
  }
  const code: Code = [{ kind: 'hole', node: chain, isStatement: false, overrides }];
  if (captured.size === 0) return code;
  // A variable that a closure captures lives on the heap, also for the loop. So the closures get copies.
  return js`((${[...captured.keys()].join(', ')}) => ${code})(${join([...captured.values()].map(hole), ', ')})`;
}

/** The value of `node` from either branch. `choose` puts the fused statements and the others behind a test. */
export function eitherValue(
  { context: { ts }, names }: Frame,
  node: ts.Node,
  { statements, value }: Replacement,
  choose: (fused: Code, otherwise: () => Code) => Code,
  written: () => Code,
): Replacement {
  if (!value && ts.isExpressionStatement(wrapped(ts, node as ts.Expression).parent))
    return { statements: choose(statements, () => js`void ${written()};`), value };
  const result = names.pool.fresh('result');
  const fused = lines(statements, value && js`${result} = ${value};`);
  return {
    statements: lines(
      `let ${result};`,
      choose(fused, () => js`${result} = ${written()};`),
    ),
    value: [result],
  };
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
