// Terminals that file each element in a `Map`.
import { bind, block, type Code, js, lines } from '../ir/code.ts';
import type { Consumer, Stream, Variable } from '../ir/plan.ts';
import { terminal } from './definition.ts';
import { addToGroup, sharesElement } from './stage.ts';
import type { Callback, Toolkit } from './toolkit.ts';

const newMap = (lowering: Toolkit, name: string): Variable => ({
  name,
  value: js`new ${lowering.global('Map')}()`,
});

function keyed(
  lowering: Toolkit,
  upstream: Stream,
  keyOf: Callback,
  file: (map: string, key: string, input: string) => { state?: readonly Variable[]; steps: Code },
): Consumer {
  const { input, state, steps, value } = lowering.inspect(upstream, keyOf);
  const [map, key] = [lowering.fresh('map'), lowering.fresh('key')];
  const filing = file(map, key, input);
  return {
    ...lowering.consumer(input, () => lines(steps, bind(key, value), filing.steps)),
    state: [...state, ...(filing.state ?? []), newMap(lowering, map)],
    result: [map],
  };
}

function mapOfPairs(lowering: Toolkit, upstream: Stream): Consumer {
  const [map, pair] = [lowering.fresh('map'), lowering.element(upstream, undefined, 0, 'pair')];
  // The helper is asked for late: the optimiser may do away with the pair.
  const add = (): Code =>
    lines(
      `if (typeof ${pair} !== 'object' || ${pair} === null) ${lowering.helper('checkPair')}(${pair}, ${lowering.operatorName});`,
      `${map}.set(${pair}[0], ${pair}[1]);`,
    );
  return {
    ...lowering.consumer(pair, add),
    state: [newMap(lowering, map)],
    result: [map],
    operation: { name: 'toMap' },
  };
}

export const toMap = terminal('toMap', (lowering, upstream, keyOf, valueOf) => {
  if (!keyOf) return mapOfPairs(lowering, upstream);
  const consumer = keyed(lowering, upstream, keyOf, (map, key, input) => {
    if (!valueOf) return { steps: js`${map}.set(${key}, ${input});` };
    const index = lowering.count(valueOf, 1);
    const { steps, value } = lowering.call(valueOf, [{ name: input, isConstant: true }, ...index.args]);
    return { state: index.state, steps: lines(index.steps, steps, js`${map}.set(${key}, ${value});`) };
  });
  return {
    ...consumer,
    sharesInput: valueOf && sharesElement(lowering, [keyOf.parameter(0), valueOf.parameter(0)]),
  };
});

export const groupBy = terminal('groupBy', (lowering, upstream, keyOf) =>
  keyed(lowering, upstream, keyOf, (map, key, input) => ({ steps: addToGroup(lowering, map, key, input) })),
);

export const countBy = terminal('countBy', (lowering, upstream, keyOf) =>
  keyed(lowering, upstream, keyOf, (map, key) => ({
    steps: js`${map}.set(${key}, (${map}.get(${key}) || 0) + 1);`,
  })),
);

export const reduceBy = terminal('reduceBy', (lowering, upstream, keyOf, combine, seed) => {
  const consumer = keyed(lowering, upstream, keyOf, (map, key, input) => {
    const before = lowering.fresh('accumulator');
    const isNew = lowering.fresh('isNew');
    const after = lowering.fresh('result');
    const first = lowering.call(seed, [{ name: key, isConstant: true }]);
    const combined = lowering.call(combine, [
      { name: before, isConstant: false },
      { name: input, isConstant: true },
    ]);
    const steps = lines(
      `let ${before} = ${map}.get(${key});`,
      `const ${isNew} = ${before} === ${lowering.global('undefined')} && !${map}.has(${key});`,
      js`if (${isNew}) ${block(first.steps, js`${before} = ${first.value};`)}`,
      combined.steps,
      bind(after, combined.value),
      // An object that was changed in place is there already.
      `if (${isNew} || typeof ${after} !== 'object' || ${after} !== ${before}) ${map}.set(${key}, ${after});`,
    );
    return { steps };
  });
  return { ...consumer, sharesInput: sharesElement(lowering, [keyOf.parameter(0), combine.parameter(1)]) };
});
