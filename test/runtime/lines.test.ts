import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AsyncSeq } from '../../src/runtime/index.ts';

const linesOf = (pieces) => AsyncSeq.from(pieces).lines().toArray();

/** The lines of a whole text. */
function expectedLines(text) {
  const lines = text.split(/\r?\n/);
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}

function cut(whole, places) {
  const ends = [0, ...places.map((at) => at % (whole.length + 1)).sort((a, b) => a - b), whole.length];
  return ends.slice(1).map((end, at) => whole.slice(ends[at], end));
}

test('the lines are the same however the bytes or the text are cut', async () => {
  const letters = ['a', '\n', '\r', '\r\n', 'é', '€', '😀', '\u2028', '\ufeff'].map((text) => [
    ...Buffer.from(text),
  ]);
  const bytes = fc.array(fc.constantFrom(...letters, [0xff], [0xe2, 0x82]), { maxLength: 30 });
  const property = fc.asyncProperty(bytes, fc.array(fc.nat(), { maxLength: 40 }), async (units, places) => {
    const whole = Uint8Array.from(units.flat());
    const text = new TextDecoder().decode(whole);
    expect(await linesOf(cut(whole, places))).toEqual(expectedLines(text));
    expect(await linesOf(cut(text, places))).toEqual(expectedLines(text));
  });
  await fc.assert(property, { seed: 11, numRuns: 2000 });
});

test.each([
  ['', []],
  ['\n', ['']],
  ['a\n\nb', ['a', '', 'b']],
  ['a\r\nb\rc\r', ['a', 'b\rc\r']],
  ['\ufeffa\n', ['a']],
])('the lines of %j', async (text, lines) => {
  expect(await linesOf([Buffer.from(text)])).toEqual(lines);
});

test('it reads no further than the lines that are asked for, and closes the stream', async () => {
  let reads = 0;
  const stream = new Readable({ highWaterMark: 4, read: () => (reads++, stream.push('ab\ncd')) });
  expect(await AsyncSeq.from(stream).lines().take(2).toArray()).toEqual(['ab', 'cdab']);
  expect([stream.destroyed, reads < 10]).toEqual([true, true]);
});

test('it reads a web stream, and each traversal starts afresh', async () => {
  const lines = AsyncSeq.defer(() => new Response('a\nb').body).lines();
  expect([await lines.first(), await lines.toArray()]).toEqual(['a', ['a', 'b']]);
});

test('a buffer that is given as the source itself is refused', async () => {
  await expect(linesOf(Buffer.from('h'))).rejects.toThrow(
    new TypeError('AsyncSeq.lines: expected bytes or a string, got 104'),
  );
});
