// Terminals that stop at the first element that settles the answer.
import { block, type Code, js, lines } from '../ir/code.ts';
import { negate } from '../ir/expressions.ts';
import { type Consumer, mutable, type Variable } from '../ir/plan.ts';
import { terminal } from './definition.ts';
import { sameValueZero } from './stage.ts';
import type { Toolkit } from './toolkit.ts';

interface Settling {
  readonly input: string | undefined;
  readonly state?: readonly Variable[];
  readonly steps?: Code;
  /** Absent when the first element settles it. */
  readonly settlesIf?: Code;
  readonly answer: string;
  readonly otherwise: string;
}

function search(
  lowering: Toolkit,
  hint: string,
  { input, state = [], steps, settlesIf, answer, otherwise }: Settling,
): Consumer {
  const result = lowering.fresh(hint);
  const body = (stop: Code): Code => {
    const settle = lines(`${result} = ${answer};`, stop);
    return lines(steps, settlesIf ? js`if (${settlesIf}) ${block(settle)}` : settle);
  };
  return {
    ...lowering.consumer(input, body),
    state: [...state, mutable(result, [otherwise])],
    result: [result],
  };
}

export const first = terminal('first', (lowering, upstream) => {
  const input = lowering.element(upstream);
  const otherwise = lowering.global('undefined');
  return { ...search(lowering, 'first', { input, answer: input, otherwise }), operation: { name: 'first' } };
});

export const isEmpty = terminal('isEmpty', (lowering, upstream) =>
  search(lowering, 'isEmpty', { input: lowering.element(upstream), answer: 'false', otherwise: 'true' }),
);

export const find = terminal('find', (lowering, upstream, predicate) => {
  const visit = lowering.inspect(upstream, predicate);
  const otherwise = lowering.global('undefined');
  return search(lowering, 'found', { ...visit, settlesIf: visit.value, answer: visit.input, otherwise });
});

export const some = terminal('some', (lowering, upstream, predicate) => {
  const visit = lowering.inspect(upstream, predicate);
  return search(lowering, 'some', { ...visit, settlesIf: visit.value, answer: 'true', otherwise: 'false' });
});

export const every = terminal('every', (lowering, upstream, predicate) => {
  const visit = lowering.inspect(upstream, predicate);
  const settlesIf = negate(lowering.ts, visit.value);
  return search(lowering, 'every', { ...visit, settlesIf, answer: 'false', otherwise: 'true' });
});

export const includes = terminal('includes', (lowering, upstream, wanted, skipped) => {
  const input = lowering.element(upstream);
  const isSame = sameValueZero([input], wanted);
  const toSkip = skipped && lowering.fresh('toSkip');
  const state = toSkip ? [mutable(toSkip, skipped)] : [];
  const settlesIf = toSkip ? js`(${toSkip} === 0 || ${toSkip}-- === 0) && (${isSame})` : isSame;
  return {
    ...search(lowering, 'includes', { input, state, settlesIf, answer: 'true', otherwise: 'false' }),
    operation: { name: 'includes', wanted, skipped },
  };
});
