// Terminals that read every element.
import { bind, block, type Code, js, lines } from '../ir/code.ts';
import type { Consumer, Stream } from '../ir/plan.ts';
import { type TerminalDefinition, terminal } from './definition.ts';
import { reducing } from './reducing.ts';
import type { Callback, Toolkit } from './toolkit.ts';

function folding(name: string, start: Code, isMutable: boolean, consume: (element: Code) => Code): Consumer {
  return { state: [{ name, value: start, isMutable }], consume, result: [name] };
}

function collect(lowering: Toolkit): Consumer {
  const array = lowering.fresh('array');
  return folding(array, js`[]`, false, (element) => js`${array}.push(${element});`);
}

export const toArray = terminal([], (lowering) => ({ ...collect(lowering), operation: { name: 'toArray' } }));

export const join = terminal(['value?'], (lowering, _, separator) => {
  const collected = collect(lowering);
  const joined = lowering.fresh('joined');
  return {
    ...collected,
    after: bind(joined, js`${collected.result}.join(${separator})`),
    result: [joined],
    operation: { name: 'join', separator },
  };
});

export const toSet = terminal([], (lowering) => {
  const set = lowering.fresh('set');
  return folding(set, js`new ${lowering.global('Set')}()`, false, (element) => js`${set}.add(${element});`);
});

export const sum = terminal([], (lowering) => {
  const total = lowering.fresh('sum');
  return folding(total, js`0`, true, (element) => js`${total} += ${element};`);
});

export const last = terminal([], (lowering) => {
  const latest = lowering.fresh('last');
  return {
    ...folding(latest, [lowering.global('undefined')], true, (element) => js`${latest} = ${element};`),
    operation: { name: 'last' },
  };
});

export const count = terminal([], (lowering, upstream) => {
  const total = lowering.fresh('count');
  const state = [{ name: total, value: js`0`, isMutable: true }];
  return {
    ...lowering.consumer(lowering.element(upstream), () => js`${total}++;`),
    state,
    result: [total],
    operation: { name: 'count' },
  };
});

export const forEach = terminal(['callback'], (lowering, upstream, effect) => {
  const { input, state, steps, args } = lowering.receive(upstream, effect);
  const body = lines(steps, lowering.run(effect, args));
  return { ...lowering.consumer(input, () => body), state };
});

export const reduce = reducing((lowering) => {
  const message = js`${lowering.operatorName} + ': the sequence is empty and there is no seed'`;
  return js`throw new ${lowering.global('TypeError')}(${message});`;
});

function extreme(hint: string, beats: (key: string, bestKey: string) => string): TerminalDefinition {
  return terminal(['key?'], (lowering, upstream, keyOf) => {
    const { input, state, steps, value } = lowering.inspect(upstream, keyOf);
    const [best, hasBegun] = [lowering.fresh(hint), lowering.fresh('hasBegun')];
    const [key, bestKey] = keyOf ? [lowering.fresh('key'), lowering.fresh(`${hint}Key`)] : [input, best];
    const replace = block(`${best} = ${input};`, keyOf && `${bestKey} = ${key};`, `${hasBegun} = true;`);
    const body = lines(steps, bind(key, value), js`if (!${hasBegun} || ${beats(key, bestKey)}) ${replace}`);
    return {
      ...lowering.consumer(input, () => body),
      state: [
        ...state,
        // Starting with a number lets the engine keep the variable unboxed.
        ...[...new Set([best, bestKey])].map((name) => ({ name, value: js`0`, isMutable: true })),
        { name: hasBegun, value: js`false`, isMutable: true },
      ],
      after: js`if (!${hasBegun}) ${best} = ${lowering.global('undefined')};`,
      result: [best],
    };
  });
}

export const min = extreme('min', (key, bestKey) => `${key} < ${bestKey}`);
export const max = extreme('max', (key, bestKey) => `${bestKey} < ${key}`);

/** A terminal that files each element in a `Map` under its key. */
function keyed(
  lowering: Toolkit,
  upstream: Stream,
  keyOf: Callback,
  file: (map: string, key: string, input: string) => Pick<Consumer, 'state'> & { steps: Code },
): Consumer {
  const { input, state, steps, value } = lowering.inspect(upstream, keyOf);
  const [map, key] = [lowering.fresh('map'), lowering.fresh('key')];
  const filing = file(map, key, input);
  return {
    ...lowering.consumer(input, () => lines(steps, bind(key, value), filing.steps)),
    state: [...state, ...filing.state, { name: map, value: js`new ${lowering.global('Map')}()` }],
    result: [map],
  };
}

export const toMap = terminal(['callback', 'key?'], (lowering, upstream, keyOf, valueOf) => {
  const consumer = keyed(lowering, upstream, keyOf, (map, key, input) => {
    if (!valueOf) return { state: [], steps: js`${map}.set(${key}, ${input});` };
    const index = lowering.count(valueOf, 1);
    const { steps, value } = lowering.call(valueOf, [{ name: input, isConstant: true }, ...index.args]);
    return { state: index.state, steps: lines(index.steps, steps, js`${map}.set(${key}, ${value});`) };
  });
  const seesWhole = (callback: Callback): boolean => {
    const parameter = callback.parameter(0);
    return !parameter || !lowering.ts.isArrayBindingPattern(parameter);
  };
  return { ...consumer, sharesInput: valueOf && (seesWhole(keyOf) || seesWhole(valueOf)) };
});

export const groupBy = terminal(['callback'], (lowering, upstream, keyOf) =>
  keyed(lowering, upstream, keyOf, (map, key, input) => {
    const group = lowering.fresh('group');
    const steps = lines(
      `const ${group} = ${map}.get(${key});`,
      `if (${group}) ${group}.push(${input});`,
      `else ${map}.set(${key}, [${input}]);`,
    );
    return { state: [], steps };
  }),
);
