import { type Code, join, js, lines, plain, textOf } from '../ir/code.ts';
import type { Buffered } from '../ir/plan.ts';
import { lazy } from './definition.ts';
import { ONE_FOR_ONE, sharesElement, stage } from './stage.ts';

export const sorted = lazy('sorted', (lowering, upstream, compare) => {
  const buffer = lowering.fresh('sorted');
  const ascending = '(a, b) => (a < b ? -1 : b < a ? 1 : 0)';
  const comparator = compare ? js`${compare} || (${ascending})` : js`${ascending}`;
  return { kind: 'buffered', upstream, buffer, order: { given: compare, comparator } };
});

/** Sorts records that hold each element with its keys. As in the runtime, a missing key is `NaN`, and comes last. */
export const sortedBy = lazy('sortedBy', (lowering, upstream, rules) => {
  const input = lowering.element(upstream, rules[0]!.keyOf);
  const keys = rules.map(() => lowering.fresh('key'));
  const evaluations = rules.map(({ keyOf }, at) => {
    const { steps, value } = lowering.call(keyOf, [{ name: input, isConstant: true }]);
    const key = keys[at]!;
    return lines(
      steps,
      js`let ${key} = ${value};`,
      `if (${key} == null) ${key} = ${lowering.global('NaN')};`,
    );
  });
  const records = stage(upstream, {
    input,
    steps: lines(...evaluations),
    output: plain(`{ element: ${input}, ${keys.join(', ')} }`),
    sharesInput: sharesElement(
      lowering,
      rules.map(({ keyOf }) => keyOf.parameter(0)),
    ),
    operation: ONE_FOR_ONE,
  });

  /** The order of two records, given what comes before the name of each one's keys. */
  const comparison = (left: string, right: string): Code =>
    join(
      rules.map(({ sign }, at) => {
        const [a, b] = [left + keys[at], right + keys[at]];
        const opposite = textOf(sign) === '-1' ? '1' : js`-${sign}`;
        return js`(${a} < ${b} ? ${opposite} : ${b} < ${a} ? ${sign} : +(${a} !== ${a}) - +(${b} !== ${b}))`;
      }),
      ' || ',
    );
  const ordered: Buffered = {
    kind: 'buffered',
    upstream: records,
    buffer: lowering.fresh('sorted'),
    order: {
      given: undefined,
      comparator: js`(a, b) => ${comparison('a.', 'b.')}`,
      comesBefore: (record) => js`(${comparison('', `${record}.`)}) < 0`,
    },
  };
  const record = lowering.fresh('record');
  return stage(ordered, { input: record, output: plain(`${record}.element`), operation: ONE_FOR_ONE });
});
