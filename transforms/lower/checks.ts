import { type Code, js } from '../ir/code.ts';
import { iterableOf, type IterableSource } from '../ir/plan.ts';
import type { Lowering } from './lowering.ts';

/** Throws what the runtime throws for a bad argument. */
export function rejectUnless(
  lowering: Lowering,
  isValid: Code,
  fault: 'TypeError' | 'RangeError',
  expected: string,
  value: Code,
  checks?: IterableSource,
): void {
  if (!lowering.operator) return;
  const details = js`${lowering.global(fault)}, ${lowering.operatorName}, '${expected}', ${value}`;
  lowering.check(js`if (!(${isValid})) ${lowering.helper('rejectArgument')}(${details});`, checks);
}

export function hasIteratorMethod(lowering: Lowering, value: Code): Code {
  const has = (symbol: string): Code =>
    js`typeof ${value}[${lowering.global('Symbol')}.${symbol}] === 'function'`;
  return lowering.isAsync ? js`(${has('asyncIterator')} || ${has('iterator')})` : has('iterator');
}

export function checkIterable(lowering: Lowering, iterable: IterableSource): void {
  const source = iterableOf(iterable);
  const isIterable = js`${source} != null && ${hasIteratorMethod(lowering, source)}`;
  rejectUnless(lowering, isIterable, 'TypeError', 'an iterable', source, iterable);
}
