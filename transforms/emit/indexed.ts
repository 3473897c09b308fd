import { type Code, js, plain } from '../ir/code.ts';
import type { Producer } from '../ir/plan.ts';
import type { Emission } from './emission.ts';

/** Reads an array as `for…of` does: the length anew before each element. */
export function indexedProducer(
  { names, isAsync }: Emission,
  array: Code,
  awaits: boolean = isAsync,
): Producer {
  const index = names.fresh('index');
  return {
    kind: 'producer',
    isCounting: true,
    state: [{ name: index, value: js`0`, isMutable: true }],
    test: plain(js`${index} < ${array}.length`),
    element: plain(js`${awaits && 'await '}${array}[${index}]`),
    elementThenUpdate: plain(js`${awaits && 'await '}${array}[${index}++]`),
    update: plain(`${index}++`),
  };
}
