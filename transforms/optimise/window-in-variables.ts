// A small window slides through variables, and no array is copied from one to the next.
import { js, lines, plain, textOf } from '../ir/code.ts';
import { mutable } from '../ir/plan.ts';
import { replaceStreams, type Optimisation } from './rewrite.ts';

const LARGEST = 16;

export const windowInVariables: Optimisation = (plan, { names }) =>
  replaceStreams(plan, (stream) => {
    if (stream.kind !== 'stage' || stream.operation?.name !== 'windows') return undefined;
    const size = Number(textOf(stream.operation.size));
    if (!Number.isInteger(size) || size < 1 || size > LARGEST) return undefined;

    const members = Array.from({ length: size }, () => names.fresh('member'));
    const missing = names.fresh('missing');
    return {
      ...stream,
      // Starting with numbers lets the engine keep the variables unboxed.
      state: [...members.map((name) => mutable(name, js`0`)), mutable(missing, [String(size - 1)])],
      steps: lines(...members.map((name, at) => `${name} = ${members[at + 1] ?? stream.input};`)),
      passesIf: js`${missing} === 0 || ${missing}-- === 0`,
      output: plain(`[${members.join(', ')}]`),
      members,
    };
  });
