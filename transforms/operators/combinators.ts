// Operators that change the shape of the loop.
import { lazy } from './definition.ts';

export const flatMap = lazy('flatMap', (_, upstream, expand) => expand(upstream));

export const flat = lazy('flat', (lowering, upstream) => lowering.flatten(upstream));

export const concat = lazy('concat', (_, first, rest) => ({ kind: 'concat', parts: [first, ...rest] }));

export const zip = lazy('zip', (lowering, left, right) => ({
  kind: 'zip',
  left,
  right,
  sides: [lowering.fresh('left'), lowering.fresh('right')],
}));
