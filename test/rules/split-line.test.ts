import { expect, test } from 'vitest';
import { checksFor } from './faults.ts';

const { found, silent, mended } = checksFor(
  'split-line',
  `const response = new Response(ReadableStream.from(['data: 1\\n\\ndata: 2', '3\\n\\n'].map((text) => Buffer.from(text))));
const decoder = new TextDecoder();
`,
);
const reading = (body, before = '') =>
  `const reader = response.body.getReader();
${before}
while (true) {
  const { done, value } = await reader.read();
  if (done) break;
  const text = decoder.decode(value, { stream: true });
  ${body}
}
`;
const USE = `if (line.startsWith('data: ')) console.log(JSON.parse(line.slice(6)));`;

// prettier-ignore
test.each([
  ['lines in a variable', reading(`const lines = text.split('\\n');\n  for (const line of lines) ${USE}`)],
  ['a filter', reading(`const lines = text.split(/\\r?\\n/).filter(Boolean);\n  lines.forEach((line) => { ${USE} });`)],
  ['events, by index', reading(`const all = text.split('\\n\\n'); for (let i = 0; i < all.length; i++) { const line = all[i].trim(); ${USE} }`)],
  ['a whole text that is kept too', reading(`whole += text; for (const line of text.split('\\n')) ${USE}`, `let whole = '';`)],
  ['a decoded stream', `for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
    for (const line of text.split('\\n')) ${USE} }`],
])('mends %s', (_, code) => mended(code, '1 23'));

// prettier-ignore
test.each([
  ['JSON lines', reading(`use(text.trim().split('\\n').map((line) => JSON.parse(line)));`)],
  ['a parser of another file', reading(`for (const line of text.split('\\n')) use(safeJsonParse(line));`)],
  ['a handler of lines', reading(`for (const line of text.split('\\n')) options.onLine(line);`)],
  ['a helper', reading('handle(text);', `function handle(chunk) { for (const line of chunk.split('\\n')) ${USE} }`)],
  ['a helper that returns lines', reading(`for (const line of linesOf(text)) ${USE}`, `const linesOf = (chunk) => chunk.split('\\n');`)],
  ['a chunk that is parsed whole', reading('use(JSON.parse(text));')],
  ['a listener', `child.stdout.on('data', (data) => rows.push(...data.toString().split('\\n')));`],
  ['a buffer that is parsed whole', reading(`rest += text; try { use(JSON.parse(rest)); rest = ''; } catch {}`, `let rest = '';`)],
  ['a method', `class Feed { take(text) { for (const line of text.split('\\n')) ${USE} } open() { child.stdout.on('data', this.take.bind(this)); } }`],
])('finds %s, and has no fix', (_, code) => expect(found(code).fix).toBeNull());

// prettier-ignore
test.each([
  ['a buffer', reading(`rest += text; const lines = rest.split('\\n'); rest = lines.pop(); for (const line of lines) ${USE}`, `let rest = '';`)],
  ['a first line that is completed', reading(`const lines = text.split('\\n'); lines[0] = rest + lines[0]; rest = lines.pop(); for (const line of lines) ${USE}`, `let rest = '';`)],
  ['a retry after a failed parse', reading(`for (const line of text.split('\\n')) { try { use(JSON.parse(line)); } catch { rest += line; } }`, `let rest = '';`)],
  ['a chunk that is added to', reading(`let all = text; all = rest + all; for (const line of all.split('\\n')) ${USE}`, `let rest = '';`)],
  ['lines that are only logged', reading(`for (const line of text.split('\\n')) console.log(line);`)],
  ['what a function makes of a stream', `for await (const event of eventsOf(response)) for (const line of event.toString().split('\\n')) ${USE}`],
  ['an emitter of lines', `command.stdout.on('data', (line) => use(JSON.parse(line)));`],
  ['messages', `socket.on('data', (message) => use(JSON.parse(message.toString())));`],
  ['a stream of whole events', `for await (const text of response.body.pipeThrough(events())) for (const line of text.split('\\n')) ${USE}`],
  ['a chunk that is only tried as JSON', reading('try { fail(JSON.parse(text)); } catch {} parser.feed(text);')],
  ['a buffer that is parsed at the end of a line', reading(`rest += text; if (rest.endsWith('}')) { use(JSON.parse(rest)); rest = ''; }`, `let rest = '';`)],
])('is silent on %s', (_, code) => silent(code));
