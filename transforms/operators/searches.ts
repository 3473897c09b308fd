// Terminals that stop at the first element that settles the answer.
import { block, type Code, js, lines } from '../ir/code.ts';
import { negate } from '../ir/expressions.ts';
import type { Consumer, Variable } from '../ir/plan.ts';
import { terminal } from './definition.ts';
import type { Toolkit } from './toolkit.ts';

interface Search {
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
  { input, state = [], steps, settlesIf, answer, otherwise }: Search,
): Consumer {
  const result = lowering.fresh(hint);
  const body = (stop: Code): Code => {
    const settle = lines(`${result} = ${answer};`, stop);
    return lines(steps, settlesIf ? js`if (${settlesIf}) ${block(settle)}` : settle);
  };
  return {
    ...lowering.consumer(input, body),
    state: [...state, { name: result, value: [otherwise], isMutable: true }],
    result: [result],
  };
}

export const first = terminal([], (lowering, upstream) => {
  const input = lowering.element(upstream);
  const otherwise = lowering.global('undefined');
  return { ...search(lowering, 'first', { input, answer: input, otherwise }), operation: { name: 'first' } };
});

export const isEmpty = terminal([], (lowering, upstream) =>
  search(lowering, 'isEmpty', { input: lowering.element(upstream), answer: 'false', otherwise: 'true' }),
);

export const find = terminal(['callback'], (lowering, upstream, predicate) => {
  const visit = lowering.inspect(upstream, predicate);
  const otherwise = lowering.global('undefined');
  return search(lowering, 'found', { ...visit, settlesIf: visit.value, answer: visit.input, otherwise });
});

export const some = terminal(['callback'], (lowering, upstream, predicate) => {
  const visit = lowering.inspect(upstream, predicate);
  return search(lowering, 'some', { ...visit, settlesIf: visit.value, answer: 'true', otherwise: 'false' });
});

export const every = terminal(['callback'], (lowering, upstream, predicate) => {
  const visit = lowering.inspect(upstream, predicate);
  const settlesIf = negate(lowering.ts, visit.value);
  return search(lowering, 'every', { ...visit, settlesIf, answer: 'false', otherwise: 'true' });
});

export const includes = terminal(['value'], (lowering, upstream, wanted) => {
  const input = lowering.element(upstream);
  const settlesIf = js`${input} === ${wanted} || (${input} !== ${input} && ${wanted} !== ${wanted})`;
  return {
    ...search(lowering, 'includes', { input, settlesIf, answer: 'true', otherwise: 'false' }),
    operation: { name: 'includes', wanted },
  };
});
