import { expect, test } from 'vitest';
import { checksFor } from './faults.ts';

const { found, silent, mended } = checksFor(
  'unreleased-reader',
  `import { fromReader } from 'seqfuse';
const feed = new ReadableStream({ pull: (out) => out.enqueue(1), cancel: () => console.log('cancelled') });
`,
);
const LOOP = 'for await (const value of fromReader(reader)) yield value;';
const generator = (body, stream = 'stream') =>
  `async function* all(stream) {\n  const reader = ${stream}.getReader();\n  ${body}\n}\n`;
const LEAVE = 'for await (const value of all(feed)) break;\n';

test('releases a stream that is passed in', () =>
  mended(`${generator(LOOP)}${LEAVE}console.log(feed.locked);`, 'false'));

test('cancels a stream that the generator opened', () =>
  mended(
    `const get = async () => ({ body: feed });\n${generator(LOOP, '(await get()).body')}${LEAVE}`,
    'cancelled',
  ));

test("is silent on a blob's stream", () => silent(generator(LOOP, 'stream.blob.stream()')));

test('does not add a second release', () =>
  expect(found(generator(`${LOOP} reader.releaseLock();`)).fix).toBeNull());

test.each([
  `try { ${LOOP} } finally { reader.releaseLock(); }`,
  `try { ${LOOP} } finally { controller.abort(); }`,
  `signal.onabort = () => reader.cancel(); ${LOOP}`,
  `this.reader = reader; ${LOOP}`,
  'const { value } = await reader.read(); reader.releaseLock(); yield value;',
])('is silent on %s', (body) => silent(generator(body)));

const iterable = (more = '') =>
  `const all = { [Symbol.asyncIterator]() { const reader = feed.getReader(); return { next: () => reader.read(), ${more} }; } };`;

test('finds a hand-written iterator with no return()', () =>
  expect(found(iterable()).message).toContain('has no `return` method'));

test.each(['return: () => reader.cancel()', '...closing'])('is silent on an iterator with %s', (more) =>
  silent(iterable(more)),
);
