// Arguments whose functions are written inside a literal: a gatherer, and a sort key with its direction.
import type { Compiler, ts } from '../../src/syntax/compiler.ts';
import { elementsOf, unwrap } from '../../src/syntax/tree.ts';
import type { InlineFunction } from './callbacks.ts';
import type { Argument } from './chain.ts';

type ReadInline = (node: ts.Expression) => InlineFunction | undefined;

/** The functions of a gatherer, if it has nothing else and all of them can be inlined. If not, it is a value. */
export function gathererMembers(
  ts: Compiler,
  node: ts.Expression,
  readInline: ReadInline,
): Argument['members'] {
  const literal = unwrap(ts, node);
  if (!ts.isObjectLiteralExpression(literal)) return undefined;
  const members = literal.properties.map((property) => {
    const name = property.name && ts.isIdentifier(property.name) ? property.name.text : '';
    const fn = (ts.isPropertyAssignment(property) ? property.initializer : property) as ts.Expression;
    return { name, kind: 'callback', node: fn, inline: readInline(fn) } as const;
  });
  const names = members.map(({ name }) => name).sort();
  return /^(finish,)?start,step$/.test(names.join()) && members.every(({ inline }) => inline)
    ? members
    : undefined;
}

/** The two parts of `[fn, direction]`. */
export function sortKeyParts(ts: Compiler, node: ts.Expression): readonly ts.Expression[] | undefined {
  const parts = elementsOf(ts, node);
  return parts?.length === 2 ? parts : undefined;
}
