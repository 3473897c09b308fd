// Operators that turn each element into at most one.
import { bind, block, type Code, js, lines, plain, textOf } from '../ir/code.ts';
import { negate } from '../ir/expressions.ts';
import { mutable, type Stage, type Stream } from '../ir/plan.ts';
import { lazy } from './definition.ts';
import { ONE_FOR_ONE, sameValueZero, stage } from './stage.ts';
import type { Toolkit } from './toolkit.ts';

export const map = lazy('map', (lowering, upstream, transform) => {
  const { input, state, steps, value } = lowering.inspect(upstream, transform);
  return stage(upstream, { input, state, steps, output: plain(value), operation: ONE_FOR_ONE });
});

export const filter = lazy('filter', (lowering, upstream, predicate) => {
  const { input, state, steps, value } = lowering.inspect(upstream, predicate);
  return stage(upstream, { input, state, steps, passesIf: value });
});

export const nonNullable = lazy('nonNullable', (lowering, upstream) => {
  const input = lowering.element(upstream);
  return stage(upstream, {
    input,
    passesIf: js`${input} !== null && ${input} !== ${lowering.global('undefined')}`,
  });
});

export const tap = lazy('tap', (lowering, upstream, effect) => {
  const { input, state, steps, args } = lowering.receive(upstream, effect);
  return stage(upstream, {
    input,
    state,
    steps: lines(steps, lowering.run(effect, args)),
    operation: ONE_FOR_ONE,
  });
});

export const take = lazy('take', (_, upstream, count) => ({ kind: 'take', upstream, count }));

export const takeWhile = lazy('takeWhile', (lowering, upstream, predicate) => {
  const { input, state, steps, value } = lowering.inspect(upstream, predicate);
  return stage(upstream, { input, state, steps, goesOnIf: value });
});

export const drop = lazy('drop', (lowering, upstream, count) => {
  const toDrop = lowering.fresh('toDrop');
  return stage(upstream, {
    input: lowering.element(upstream),
    state: [mutable(toDrop, count.value)],
    passesIf: js`${toDrop} === 0 || ${toDrop}-- === 0`,
    operation: { name: 'drop', count: count.value },
  });
});

export const dropWhile = lazy('dropWhile', (lowering, upstream, predicate) => {
  const { input, state, steps, value } = lowering.inspect(upstream, predicate);
  const hasBegun = lowering.fresh('hasBegun');
  return stage(upstream, {
    input,
    state: [...state, mutable(hasBegun, js`false`)],
    steps: js`if (!${hasBegun}) ${block(steps, js`${hasBegun} = ${negate(lowering.ts, value)};`)}`,
    passesIf: [hasBegun],
  });
});

export const scan = lazy('scan', (lowering, upstream, combine, seed) => {
  const accumulator = lowering.fresh('accumulator');
  const { input, state, steps, value } = lowering.inspect(upstream, combine, accumulator);
  return stage(upstream, {
    input,
    state: [...state, mutable(accumulator, seed)],
    steps: lines(steps, js`${accumulator} = ${value};`),
    output: plain(accumulator),
    operation: ONE_FOR_ONE,
  });
});

export const distinct = lazy('distinct', (lowering, upstream, key) => {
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

export const chunks = lazy('chunks', (lowering, upstream, size) => {
  const input = lowering.element(upstream);
  const filling = lowering.fresh('filling');
  const full = lowering.fresh('chunk');
  return stage(upstream, {
    input,
    state: [mutable(filling, js`[]`)],
    passesIf: js`${filling}.push(${input}) === ${size}`,
    output: { steps: lines(`const ${full} = ${filling};`, `${filling} = [];`), value: [full] },
    flush: { when: js`${filling}.length > 0`, value: [filling] },
    operation: { name: 'chunks', size },
  });
});

export const chunkBy = lazy('chunkBy', (lowering, upstream, keyOf) => {
  const { input, state, steps, value } = lowering.inspect(upstream, keyOf);
  const [filling, full] = [lowering.fresh('filling'), lowering.fresh('run')];
  const [key, runKey] = [lowering.fresh('key'), lowering.fresh('runKey')];
  return stage(upstream, {
    input,
    state: [...state, mutable(filling, js`null`), mutable(runKey, js`0`)],
    steps: lines(
      steps,
      bind(key, value),
      `let ${full} = null;`,
      js`if (${filling} !== null && (${sameValueZero([key], [runKey])})) ${filling}.push(${input});`,
      js`else ${block(`${full} = ${filling};`, `${filling} = [${input}];`, `${runKey} = ${key};`)}`,
    ),
    passesIf: js`${full} !== null`,
    output: plain(full),
    flush: { when: js`${filling} !== null`, value: [filling] },
  });
});

/** With `mayBePartial`, a test, too few elements give one short window. */
function sliding(lowering: Toolkit, upstream: Stream, size: Code, mayBePartial?: Code): Stage {
  const input = lowering.element(upstream);
  const recent = lowering.fresh('recent');
  const full = lowering.fresh('window');
  const owesWindow = mayBePartial && lowering.fresh('owesWindow');
  const slide = lines(
    `const ${full} = ${recent}.slice();`,
    `${recent}.shift();`,
    owesWindow && `${owesWindow} = false;`,
  );
  return stage(upstream, {
    input,
    state: [
      { name: recent, value: js`[]` },
      ...(owesWindow ? [{ name: owesWindow, value: mayBePartial }] : []),
    ],
    passesIf: js`${recent}.push(${input}) === ${size}`,
    output: { steps: slide, value: [full] },
    ...(owesWindow
      ? { flush: { when: js`${owesWindow} && ${recent}.length > 0`, value: [recent] } }
      : { operation: { name: 'windows', size } }),
  });
}

export const windows = lazy('windows', (lowering, upstream, size, mayBePartial) =>
  sliding(
    lowering,
    upstream,
    size,
    mayBePartial && textOf(mayBePartial) === 'false' ? undefined : mayBePartial,
  ),
);

export const pairs = lazy('pairs', (lowering, upstream) => sliding(lowering, upstream, js`2`));

export const zipWith = lazy('zipWith', (lowering, left, right, combine) => {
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
