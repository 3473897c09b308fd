// Operators that turn each element into at most one.
import { bind, block, js, lines, plain } from '../ir/code.ts';
import { negate } from '../ir/expressions.ts';
import type { Stream } from '../ir/plan.ts';
import { lazy } from './definition.ts';
import { stage } from './stage.ts';

const ONE_FOR_ONE = { name: 'map' } as const;

export const map = lazy(['callback'], (lowering, upstream, transform) => {
  const { input, state, steps, value } = lowering.inspect(upstream, transform);
  return stage(upstream, { input, state, steps, output: plain(value), operation: ONE_FOR_ONE });
});

export const filter = lazy(['callback'], (lowering, upstream, predicate) => {
  const { input, state, steps, value } = lowering.inspect(upstream, predicate);
  return stage(upstream, { input, state, steps, passesIf: value });
});

export const tap = lazy(['callback'], (lowering, upstream, effect) => {
  const { input, state, steps, args } = lowering.receive(upstream, effect);
  return stage(upstream, {
    input,
    state,
    steps: lines(steps, lowering.run(effect, args)),
    operation: ONE_FOR_ONE,
  });
});

export const take = lazy(['count'], (_, upstream, count) => ({ kind: 'take', upstream, count }));

export const takeWhile = lazy(['callback'], (lowering, upstream, predicate) => {
  const { input, state, steps, value } = lowering.inspect(upstream, predicate);
  return stage(upstream, { input, state, steps, goesOnIf: value });
});

export const drop = lazy(['count'], (lowering, upstream, count) => {
  const toDrop = lowering.fresh('toDrop');
  return stage(upstream, {
    input: lowering.element(upstream),
    state: [{ name: toDrop, value: count.value, isMutable: true }],
    passesIf: js`${toDrop} === 0 || ${toDrop}-- === 0`,
    operation: { name: 'drop', count: count.value },
  });
});

export const dropWhile = lazy(['callback'], (lowering, upstream, predicate) => {
  const { input, state, steps, value } = lowering.inspect(upstream, predicate);
  const hasBegun = lowering.fresh('hasBegun');
  return stage(upstream, {
    input,
    state: [...state, { name: hasBegun, value: js`false`, isMutable: true }],
    steps: js`if (!${hasBegun}) ${block(steps, js`${hasBegun} = ${negate(lowering.ts, value)};`)}`,
    passesIf: [hasBegun],
  });
});

export const scan = lazy(['callback', 'value'], (lowering, upstream, combine, seed) => {
  const accumulator = lowering.fresh('accumulator');
  const { input, state, steps, value } = lowering.inspect(upstream, combine, accumulator);
  return stage(upstream, {
    input,
    state: [...state, { name: accumulator, value: seed, isMutable: true }],
    steps: lines(steps, js`${accumulator} = ${value};`),
    output: plain(accumulator),
    operation: ONE_FOR_ONE,
  });
});

export const distinct = lazy(['key?'], (lowering, upstream, key) => {
  const { input, state, steps, value } = lowering.inspect(upstream, key);
  const seen = lowering.fresh('seen');
  const identity = key ? lowering.fresh('key') : input;
  return stage(upstream, {
    input,
    state: [...state, { name: seen, value: js`new ${lowering.global('Set')}()` }],
    steps: lines(steps, bind(identity, value)),
    passesIf: js`!${seen}.has(${identity})`,
    output: { steps: js`${seen}.add(${identity});`, value: [input] },
  });
});

export const chunks = lazy(['size'], (lowering, upstream, size) => {
  const [input, filling, full] = [
    lowering.element(upstream),
    lowering.fresh('filling'),
    lowering.fresh('chunk'),
  ];
  return stage(upstream, {
    input,
    state: [{ name: filling, value: js`[]`, isMutable: true }],
    passesIf: js`${filling}.push(${input}) === ${size}`,
    output: { steps: lines(`const ${full} = ${filling};`, `${filling} = [];`), value: [full] },
    flush: { when: js`${filling}.length > 0`, value: [filling] },
    operation: { name: 'chunks', size },
  });
});

export const windows = lazy(['size'], (lowering, upstream, size) => {
  const [input, recent, full] = [
    lowering.element(upstream),
    lowering.fresh('recent'),
    lowering.fresh('window'),
  ];
  return stage(upstream, {
    input,
    state: [{ name: recent, value: js`[]` }],
    passesIf: js`${recent}.push(${input}) === ${size}`,
    output: { steps: lines(`const ${full} = ${recent}.slice();`, `${recent}.shift();`), value: [full] },
    operation: { name: 'windows', size },
  });
});

export const zipWith = lazy(['iterable', 'callback'], (lowering, left, right, combine) => {
  const sides = [
    lowering.element(left, combine, 0, 'left'),
    lowering.element(right, combine, 1, 'right'),
  ] as const;
  const index = lowering.count(combine, 2);
  const { steps, value } = lowering.call(combine, [
    ...sides.map((name) => ({ name, isConstant: true })),
    ...index.args,
  ]);
  const pairs: Stream = { kind: 'zip', left, right, sides };
  return stage(pairs, {
    input: undefined,
    state: index.state,
    steps: lines(index.steps, steps),
    output: plain(value),
    operation: ONE_FOR_ONE,
  });
});
