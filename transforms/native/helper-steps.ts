// The steps of a chain of Iterator Helpers. They are lazy, so the loop makes the same calls in the same order.
import { block, type Code, join, js } from '../ir/code.ts';
import type { FileContext } from '../ir/file-context.ts';
import { calledCallback } from '../lower/callback.ts';
import type { Bound, Definition, TerminalDefinition } from '../operators/definition.ts';
import { forEach, toArray, toSet } from '../operators/folds.ts';
import { every, find, some } from '../operators/searches.ts';
import { drop, filter, map, take } from '../operators/stages.ts';
import type { Callback, Toolkit } from '../operators/toolkit.ts';
import type { Count, Stream } from '../ir/plan.ts';
import type { Step } from '../recognise/chain.ts';
import type { Guard } from './guard.ts';
import { callsBack } from './links.ts';
import { flatMapIterator, reduceIterator, rejectUnless, toMap, toNumber } from './operators.ts';
import type { MergedCall, MergedLoop } from './runs.ts';
import { argumentsOf, type Steps, stepOf } from './steps.ts';
import { isIndexable } from './run-time-tests.ts';
import { functionOf } from './values.ts';

const STAGES: Record<string, Definition<Stream, Stream>> = {
  filter,
  map,
  flatMap: flatMapIterator,
  take,
  drop,
};
const TERMINALS: Record<string, TerminalDefinition> = {
  reduce: reduceIterator,
  some,
  every,
  find,
  forEach,
  toArray,
  'new Set': toSet,
  'new Map': toMap,
};

export function helperSteps(context: FileContext, { root, links }: MergedLoop, guard: () => Guard): Steps {
  /** What the loop reads: the guard's source, or nothing if a `take(0)` has closed that. */
  let source: Code;
  const limits: Code[] = [];
  const mayTakeNothing = links.some(
    (link) => link.name === 'take' && !(Number(link.args[0]!.getText()) >= 1),
  );

  function open(lowering: Toolkit): Stream {
    source = mayTakeNothing ? [lowering.fresh('items')] : guard().source;
    const isArrayIf = isIndexable(lowering, source);
    return {
      kind: 'iterable',
      source,
      isArrayLiteral: false,
      isIterator: root.kind === 'iterator',
      isArrayIf,
    };
  }

  /** Comes after the last argument, as the first pull does. */
  function closeIfUnread(lowering: Toolkit): void {
    if (!mayTakeNothing) return;
    const iterator = guard().source;
    const tests = limits.map((limit) => js`${limit} === 0`);
    const close = block(js`if (${source}.return) ${source}.return();`, js`${source} = [];`);
    lowering.check(js`let ${source} = ${iterator};\nif (${join(tests, ' || ')}) ${close}`);
  }

  function toCount(lowering: Toolkit, helper: string, { value, literal }: Bound): Count {
    let count = value;
    if (!Number.isInteger(literal) || literal! < 0) {
      const number = toNumber(lowering, value, guard().source);
      const call = { iterator: guard().source, helper, value: number };
      rejectUnless(lowering, js`${number} > -1`, call, 'RangeError');
      count = lowering.hold('limit', js`${lowering.global('Math')}.trunc(${number})`);
    }
    if (helper === 'take') limits.push(count);
    return { value: count, mayBeZero: helper === 'drop' };
  }

  function toCallback(lowering: Toolkit, { name, args }: MergedCall, given: Callback | Code): Callback {
    if ('apply' in given) return given;
    const call = { iterator: guard().source, helper: name, value: given };
    if (!functionOf(context, args[0]!))
      rejectUnless(lowering, js`typeof ${given} === 'function'`, call, 'TypeError');
    return calledCallback(given);
  }

  const step = <Output>(
    link: MergedCall,
    definition: Definition<Stream, Output>,
    isLast: boolean,
  ): Step<Stream, Output> =>
    stepOf(argumentsOf(context, link), (lowering, upstream: Stream, [first, ...rest]) => {
      const lowered = callsBack(link)
        ? toCallback(lowering, link, first as Callback | Code)
        : first && toCount(lowering, link.name, first as Bound);
      if (isLast) closeIfUnread(lowering);
      return definition.lower(lowering, upstream, [lowered, ...rest]);
    });

  const last = links.at(-1)!;
  const ending = TERMINALS[last.name];
  const stages = links.slice(0, -1);
  return {
    source: stepOf([], open),
    steps: stages.map((link) => step(link, STAGES[link.name]!, !ending && link === stages.at(-1))),
    terminal: ending && step(last, ending, true),
  };
}
