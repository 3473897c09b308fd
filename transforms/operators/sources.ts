import { type Code, js, lines, plain, textOf } from '../ir/code.ts';
import { mutable, type Producer } from '../ir/plan.ts';
import { type Bound, source } from './definition.ts';
import type { Toolkit } from './toolkit.ts';

const EMPTY: Producer = {
  kind: 'producer',
  isCounting: true,
  state: [],
  test: plain('false'),
  element: plain('null'),
};

export const from = source('from', (_, iterable) => iterable);

export const of = source('of', (_, items) => ({ kind: 'iterable', source: items, isArrayLiteral: true }));

export const empty = source('empty', () => EMPTY);

export const concat = source('concat', (_, parts) => (parts.length > 0 ? { kind: 'concat', parts } : EMPTY));

export const repeat = source('repeat', (lowering, value, limit) => {
  const element = lowering.awaited(plain(value));
  if (!limit) return { kind: 'producer', isCounting: true, state: [], element };
  const remaining = lowering.fresh('remaining');
  return {
    kind: 'producer',
    isCounting: true,
    isSpentAtZero: true,
    size: limit,
    state: [mutable(remaining, limit)],
    test: plain(`${remaining} > 0`),
    element,
    update: plain(`${remaining}--`),
  };
});

export const generate = source('generate', (lowering, supply) => ({
  kind: 'producer',
  isCounting: false,
  state: [],
  element: lowering.awaited(supply.apply([])),
}));

export const iterate = source('iterate', (lowering, seed, second, third) => {
  const [condition, step] = third ? [second, third] : [undefined, second];
  const current = lowering.fresh('current');
  const argument = { name: current, isConstant: false };
  const settle = lowering.isAsync ? js`${current} = await ${current};` : [];
  const holds = condition && lowering.awaited(condition.apply([argument]));
  const following = step.apply([argument]);
  return {
    kind: 'producer',
    state: [{ name: current, value: seed }],
    test: holds && { steps: lines(settle, holds.steps), value: holds.value },
    element: { steps: holds ? [] : settle, value: [current] },
    update: { steps: following.steps, value: js`${current} = ${following.value}` },
    isCounting: false,
  };
});

const literal = (value: number): Bound => ({ value: [String(value)], literal: value });

export const range = source('range', countThrough, checkBounds);

function checkBounds(lowering: Toolkit, first: Bound, second?: Bound, third?: Bound): void {
  const [start, end] = second ? [first, second] : [literal(0), first];
  const step = third ?? literal(1);
  const hasValidStartAndStep =
    start.literal !== undefined && step.literal !== undefined && step.literal !== 0;
  if (hasValidStartAndStep && end.literal !== undefined) return;
  const bounds = js`${start.value}, ${end.value}, ${step.literal === undefined ? orOne(lowering, step) : step.value}`;
  // Only the end is left to doubt in the usual case, which an inner loop should settle without a call.
  const unlessNumber =
    hasValidStartAndStep && js`if (typeof ${end.value} !== 'number' || ${end.value} !== ${end.value}) `;
  lowering.check(js`${unlessNumber}${lowering.helper('checkRange')}(${bounds}, ${lowering.operatorName});`);
}

function countThrough(lowering: Toolkit, first: Bound, second?: Bound, third?: Bound): Producer {
  const [start, end] = second ? [first, second] : [literal(0), first];
  const step = third ? withDefault(lowering, third) : literal(1);
  const isBefore = (value: Code): Code => {
    const [up, down] = [js`${value} < ${end.value}`, js`${value} > ${end.value}`];
    return step.literal === undefined
      ? js`${step.value} > 0 ? ${up} : ${down}`
      : step.literal > 0
        ? up
        : down;
  };
  // Whole numbers add up exactly. Fractions are multiplied, as in the runtime, so that no error builds up.
  const isWhole =
    Number.isInteger(start.literal) &&
    Number.isInteger(step.literal) &&
    Math.abs(start.literal!) + Math.abs(step.literal!) < 2 ** 31;
  const counter = lowering.fresh(isWhole ? 'number' : 'index');
  const value = isWhole
    ? [counter]
    : js`${start.value} + ${counter}${step.literal !== 1 && js` * ${step.value}`}`;
  return {
    kind: 'producer',
    isCounting: true,
    isSpentAtZero: isWhole && end.literal === undefined && textOf(end.value) !== undefined,
    state: [{ name: counter, value: isWhole ? start.value : js`0` }],
    size: step.literal === 1 ? js`(${end.value} - ${start.value})` : undefined,
    test: plain(isBefore(value)),
    element: lowering.awaited(plain(value)),
    elementThenUpdate: isWhole && step.literal === 1 ? lowering.awaited(plain(`${counter}++`)) : undefined,
    update: plain(isWhole && step.literal !== 1 ? js`${counter} += ${step.value}` : `${counter}++`),
  };
}

function withDefault(lowering: Toolkit, step: Bound): Bound {
  return step.literal === undefined ? { value: lowering.hold('step', orOne(lowering, step)) } : step;
}

const orOne = (lowering: Toolkit, { value }: Bound): Code =>
  js`${value} === ${lowering.global('undefined')} ? 1 : ${value}`;
