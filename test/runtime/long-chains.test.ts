import { describe, expect, test } from 'vitest';
import { AsyncSeq, Seq } from '../../src/runtime/index.ts';

const PARTS = 100_000;

function repeatedly(times, first, grow) {
  let seq = first;
  for (let n = 0; n < times; n++) seq = grow(seq, n);
  return seq;
}

describe.each([
  ['Seq', Seq],
  ['AsyncSeq', AsyncSeq],
])('a %s that is built in a loop', (_, Api) => {
  test.each([
    ['appended', (seq, n) => seq.concat([n]), (at) => at],
    ['appended by the static method', (seq, n) => Api.concat(Api.from(seq), [n]), (at) => at],
    ['prepended', (seq, n) => Api.of(n).concat(seq), (at) => PARTS - 1 - at],
  ])('may have 100,000 parts that are %s', async (_, grow, expected) => {
    const seq = repeatedly(PARTS, Api.empty(), grow);
    expect(await seq.count((value, at) => value === expected(at))).toBe(PARTS);
    expect(await seq.first()).toBe(expected(0));
  });

  test('looks only at the parts that it reads', async () => {
    const doubled = repeatedly(200, Api.of(1, 2), (seq) => seq.concat(seq));
    expect(await doubled.take(3).toArray()).toEqual([1, 2, 1]);
  });

  test.each([
    ['map', (seq) => seq.map((n) => n)],
    ['flatMap', (seq) => seq.flatMap((n) => [n])],
    ['chunks and flat', (seq, n) => (n % 2 ? seq.flat() : seq.chunks(2))],
    ['sorted', (seq) => seq.sorted()],
    ['gather', (seq) => seq.gather({ start() {}, step: (_, n) => [n], finish() {} })],
  ])('may have 1,000 of %s', async (_, grow) => {
    expect(await repeatedly(1000, Api.of(1, 2), grow).toArray()).toEqual([1, 2]);
  });
});
