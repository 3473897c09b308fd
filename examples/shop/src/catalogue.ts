import { Seq } from 'seqfuse';

export function pricesBelow(prices: number[], limit: number): Seq<number> {
  return Seq.from(prices).filter((price) => price < limit);
}
