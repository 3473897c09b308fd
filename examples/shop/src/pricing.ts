import { Seq } from 'seqfuse';
import { pricesBelow } from './catalogue.js';

/** How many pairs of a main item and an extra a customer can afford. */
export function affordableBundles(mains: number[], extras: number[], budget: number): number {
  return pricesBelow(mains, budget)
    .flatMap((main) => Seq.from(extras).map((extra) => main + extra))
    .filter((price) => price <= budget)
    .count();
}
