// `join` adds strings and numbers to its text as they come, which for a short text is faster than an array.
// From the first other element on it collects, because their `toString` may only run at the end.
import { bind, block, js, lines, textOf } from '../ir/code.ts';
import { mutable } from '../ir/plan.ts';
import type { Optimisation } from './rewrite.ts';

/** Beyond this many characters, a text of many pieces takes more memory than an array of them. */
const LONGEST_PIECED = 1024;

export const joinAsItGoes: Optimisation = (plan, { names }) => {
  const { operation, result } = plan.consumer;
  if (operation?.name !== 'join') return plan;
  const joined = textOf(result!)!;
  const [item, glue, rest] = [names.fresh('item'), names.fresh('glue'), names.fresh('rest')];
  const { separator } = operation;
  const isPlain = `typeof ${item} === 'string' || typeof ${item} === 'number'`;
  const append = block(`${joined} += ${glue} + ${item};`, js`${glue} = ${separator ?? "','"};`);
  return {
    ...plan,
    consumer: {
      state: [
        mutable(joined, js`''`),
        mutable(glue, js`''`),
        mutable(rest, js`${separator && js`typeof ${separator} !== 'string' ? [] : `}null`),
      ],
      input: item,
      consume: (element) =>
        lines(
          bind(item, element),
          `if (${rest} !== null) ${rest}.push(${item});`,
          js`else if ((${isPlain}) && ${joined}.length < ${String(LONGEST_PIECED)}) ${append} else ${rest} = [${item}];`,
        ),
      after: js`if (${rest} !== null) ${joined} += ${glue} + ${rest}.join(${separator});`,
      result,
    },
  };
};
