import type { ts } from '../../src/syntax/compiler.ts';
import { contains } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { type Refusal, refusals } from '../ir/refusals.ts';

/** In the head, the name means the loop's own variable, which has no value yet. */
export function loopVariableInHead({ scopes }: FileContext, loop: ts.ForOfStatement): Refusal | undefined {
  const used = scopes
    .declaredIn(loop)
    .find(({ references }) => references.some((reference) => contains(loop.expression, reference.node)));
  return used && refusals.loopVariableInHead(used.name);
}
