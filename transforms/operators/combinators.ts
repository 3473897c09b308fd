// Operators that change the shape of the loop.
import { js } from '../ir/code.ts';
import { lazy } from './definition.ts';

export const flatMap = lazy(['expander'], (_, upstream, expand) => expand(upstream));

export const concat = lazy(['iterables'], (_, first, rest) => ({ kind: 'concat', parts: [first, ...rest] }));

export const zip = lazy(['iterable'], (lowering, left, right) => ({
  kind: 'zip',
  left,
  right,
  sides: [lowering.fresh('left'), lowering.fresh('right')],
}));

export const sorted = lazy(['comparator?'], (lowering, upstream, compare) => {
  const buffer = lowering.fresh('sorted');
  const ascending = '(a, b) => (a < b ? -1 : b < a ? 1 : 0)';
  const comparator = compare ? js`${compare} || (${ascending})` : js`${ascending}`;
  return { kind: 'gather', upstream, buffer, order: { given: compare, comparator } };
});
