// Terminals that read every element.
import { bind, block, type Code, js, lines } from '../ir/code.ts';
import { operand } from '../ir/expressions.ts';
import { type Consumer, mutable } from '../ir/plan.ts';
import { type TerminalDefinition, terminal } from './definition.ts';
import { reducing } from './reducing.ts';
import type { Toolkit } from './toolkit.ts';

function folding(name: string, start: Code, isMutable: boolean, consume: (element: Code) => Code): Consumer {
  return { state: [{ name, value: start, isMutable }], consume, result: [name] };
}

function collect(lowering: Toolkit): Consumer {
  const array = lowering.fresh('array');
  return folding(array, js`[]`, false, (element) => js`${array}.push(${element});`);
}

export const toArray = terminal('toArray', (lowering) => ({
  ...collect(lowering),
  operation: { name: 'toArray' },
}));

export const join = terminal('join', (lowering, _, separator) => {
  const collected = collect(lowering);
  const joined = lowering.fresh('joined');
  return {
    ...collected,
    after: bind(joined, js`${collected.result}.join(${separator})`),
    result: [joined],
    operation: { name: 'join', separator },
  };
});

export const toSet = terminal('toSet', (lowering) => {
  const set = lowering.fresh('set');
  return folding(set, js`new ${lowering.global('Set')}()`, false, (element) => js`${set}.add(${element});`);
});

export const sum = terminal('sum', (lowering, upstream, numberOf) => {
  const total = lowering.fresh('sum');
  if (!numberOf) return folding(total, js`0`, true, (element) => js`${total} += ${element};`);
  const { input, state, steps, value } = lowering.inspect(upstream, numberOf);
  return {
    ...lowering.consumer(input, () => lines(steps, js`${total} += ${value};`)),
    state: [...state, mutable(total, js`0`)],
    result: [total],
  };
});

export const average = terminal('average', (lowering, upstream, numberOf) => {
  const { input, state, steps, value } = lowering.inspect(upstream, numberOf);
  const [total, count, mean] = [lowering.fresh('sum'), lowering.fresh('count'), lowering.fresh('average')];
  return {
    ...lowering.consumer(input, () => lines(steps, js`${total} += ${value};`, `${count}++;`)),
    state: [...state, mutable(total, js`0`), mutable(count, js`0`)],
    after: bind(mean, js`${count} > 0 ? ${total} / ${count} : ${lowering.global('undefined')}`),
    result: [mean],
  };
});

export const last = terminal('last', (lowering) => {
  const latest = lowering.fresh('last');
  return {
    ...folding(latest, [lowering.global('undefined')], true, (element) => js`${latest} = ${element};`),
    operation: { name: 'last' },
  };
});

export const count = terminal('count', (lowering, upstream, predicate) => {
  const { input, state, steps, value } = lowering.inspect(upstream, predicate);
  const total = lowering.fresh('count');
  const passes = predicate?.isGiven ? js`!${predicate.isGiven} || ${operand(lowering.ts, value)}` : value;
  return {
    ...lowering.consumer(input, () => lines(steps, js`${predicate && js`if (${passes}) `}${total}++;`)),
    state: [...state, mutable(total, js`0`)],
    result: [total],
    operation: predicate ? undefined : { name: 'count' },
  };
});

export const partition = terminal('partition', (lowering, upstream, predicate) => {
  const { input, state, steps, value } = lowering.inspect(upstream, predicate);
  const passed = lowering.fresh('passed');
  const failed = lowering.fresh('failed');
  const sides = lowering.fresh('sides');
  const body = lines(steps, js`if (${value}) ${passed}.push(${input});`, `else ${failed}.push(${input});`);
  return {
    ...lowering.consumer(input, () => body),
    state: [...state, { name: passed, value: js`[]` }, { name: failed, value: js`[]` }],
    after: bind(sides, js`[${passed}, ${failed}]`),
    result: [sides],
  };
});

export const forEach = terminal('forEach', (lowering, upstream, effect) => {
  const { input, state, steps, args } = lowering.receive(upstream, effect);
  const body = lines(steps, lowering.run(effect, args));
  return { ...lowering.consumer(input, () => body), state };
});

export const reduce = reducing((lowering) => {
  const message = js`${lowering.operatorName} + ': the sequence is empty and there is no seed'`;
  return js`throw new ${lowering.global('TypeError')}(${message});`;
});

function extreme(hint: 'min' | 'max', beats: (key: string, bestKey: string) => string): TerminalDefinition {
  return terminal(hint, (lowering, upstream, keyOf) => {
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
        ...[...new Set([best, bestKey])].map((name) => mutable(name, js`0`)),
        mutable(hasBegun, js`false`),
      ],
      after: js`if (!${hasBegun}) ${best} = ${lowering.global('undefined')};`,
      result: [best],
    };
  });
}

export const min = extreme('min', (key, bestKey) => `${key} < ${bestKey}`);
export const max = extreme('max', (key, bestKey) => `${bestKey} < ${key}`);
