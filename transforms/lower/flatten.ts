import { unwrap } from '../../src/syntax/tree.ts';
import { js } from '../ir/code.ts';
import type { Nest, Stream } from '../ir/plan.ts';
import type { Callback } from '../operators/toolkit.ts';
import type { InlineFunction } from '../recognise/callbacks.ts';
import { checkIterable, hasIteratorMethod, rejectUnless } from './checks.ts';
import type { Lowering } from './lowering.ts';

/** An inner loop over what the callback gives, or else over the element. The frame's setup becomes that loop's. */
export function nestIterable(
  lowering: Lowering,
  upstream: Stream,
  callback?: Callback,
  inline?: InlineFunction,
  givesSequence = false,
): Nest {
  const { ts, frame } = lowering;
  const { input, state, steps, value } = lowering.inspect(upstream, callback);
  frame.setup.push({ code: steps });
  const isArrayLiteral =
    inline?.result !== undefined && ts.isArrayLiteralExpression(unwrap(ts, inline.result));
  let source = lowering.hold('inner', value);
  if (!isArrayLiteral && lowering.isAsync) {
    rejectUnless(
      lowering,
      js`typeof ${source} !== 'string'`,
      'TypeError',
      'an iterable other than a string',
      source,
    );
    checkIterable(lowering, { kind: 'iterable', source, isArrayLiteral });
  } else if (!isArrayLiteral) {
    const isIterable = js`typeof ${source} === 'object' && ${source} !== null && ${hasIteratorMethod(lowering, source)}`;
    const converted = js`${lowering.helper('toFlattenable')}(${source}, ${lowering.operatorName})`;
    source = lowering.hold('source', js`${isIterable} ? ${source} : ${converted}`);
  }
  const inner: Stream = givesSequence
    ? lowering.sequence({ value: source, isTested: false })
    : { kind: 'iterable', source, isArrayLiteral };
  return { kind: 'nest', upstream, input, keepsInput: false, state, setup: frame.setup, inner };
}
