// Turns a site's statements into something that can stand where the chain stood.
import type { ts } from '../../src/syntax/compiler.ts';
import { findSuspension } from '../../src/syntax/tree.ts';
import { block, type Code, js, lines } from '../ir/code.ts';
import type { FileContext } from '../ir/file-context.ts';
import { isVariable, type Setup } from '../ir/plan.ts';
import { declare } from './emission.ts';

export function returning(statements: Code, result: Code | undefined): Code {
  return lines(statements, result && js`return ${result};`);
}

/** An expression for the place of `node`, which runs `setup` and then `body`. */
export function calledAtOnce(context: FileContext, node: ts.Node, setup: Setup, body: Code): Code {
  const { ts } = context;
  const call = asExpression(context, setup, body);
  // `new` would take the call's arguments for its own.
  return ts.findAncestor(node, ts.isNewExpression) ? js`(${call})` : call;
}

/**
 * An expression that runs `setup` and then `body`. An argument with `await` or `yield` in it cannot move
 * into a function, so it is passed to one: `(a => { check(a); return b => { … }; })(await x)(await y)`.
 */
function asExpression({ ts }: FileContext, setup: Setup, body: Code): Code {
  const suspends = (code: Code | undefined): boolean =>
    !!code?.some((part) => typeof part !== 'string' && part.kind === 'hole' && findSuspension(ts, part.node));

  let statements = body;
  let calls: Code = [];
  let outermost: Code | undefined;
  for (const item of setup.filter((part) => isVariable(part) || part.code.length > 0).toReversed()) {
    if (outermost) statements = js`return ${outermost};`;
    outermost = undefined;
    if (isVariable(item) && suspends(item.value)) {
      outermost = js`(${item.name}) => ${block(statements)}`;
      calls = js`(${item.value})${calls}`;
    } else {
      statements = lines(declare([item]), statements);
    }
  }
  return outermost ? js`(${outermost})${calls}` : js`(() => ${block(statements)})()${calls}`;
}
