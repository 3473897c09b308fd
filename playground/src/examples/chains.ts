import { Seq } from 'seqfuse';

// The source and the consumer are both here.
export const squares = Seq.range(100)
  .filter((n) => n % 2 === 1)
  .map((n) => n * n)
  .take(5)
  .toArray();

// This one starts from a parameter.
export function longest(words: Seq<string>) {
  return words.map((word) => word.length).max();
}

// seqfuse-no-fuse
export const plain = Seq.of(1, 2, 3).sum();
