import { findingsOf } from '../support/rules.ts';
import { expect, test } from 'vitest';
import { checksFor } from './faults.ts';

const { found, silent, mended } = checksFor(
  'split-character',
  `import { exec, spawn } from 'node:child_process';
import http from 'node:http';
import https from 'node:https';
import fs from 'node:fs';
import { Readable } from 'node:stream';
const bytes = Buffer.from('naïve');
const parts = () => [bytes.subarray(0, 3), bytes.subarray(3)];
const web = () => ReadableStream.from(parts());
export let text = '';
`,
);
const reading = (body) =>
  `const reader = web().getReader();
while (true) {
  const { done, value } = await reader.read();
  if (done) break;
  ${body}
}
`;
const DECODER = 'const decoder = new TextDecoder();\n';

// prettier-ignore
test.each([
  ['one decoder', DECODER + reading('text += decoder.decode(value);')],
  ['a decoder for each chunk', reading(`text += new TextDecoder('utf-8').decode(value, { stream: true });`)],
  ['a decoder that the loop declares', reading(`${DECODER}const piece = decoder.decode(value); text += piece;`)],
  ['a result in a variable', `${DECODER}const reader = web().getReader(); let step;
    while (!(step = await reader.read()).done) text += decoder.decode(step.value);`],
  ['an assigned pattern', `${DECODER}const reader = web().getReader(); let done, value;
    while (!done) { ({ done, value } = await reader.read()); text += decoder.decode(value); }`],
  ['a function that reads on', `async function all(reader) { ${DECODER}
    const pump = () => reader.read().then(({ done, value }) => { if (done) return; text += decoder.decode(value); return pump(); });
    await pump(); }
    await all(web().getReader());`],
  ['a callback that reads on', `${DECODER}const reader = web().getReader();
    await reader.read().then(function next(step) { if (step.done) return; text += decoder.decode(step.value); return reader.read().then(next); });`],
  ['a chunk that is copied', `${DECODER}for await (let chunk of web()) { chunk = Buffer.from(chunk); text += decoder.decode(chunk); }`],
  ['for await', `${DECODER}for await (const chunk of web()) text += decoder.decode(chunk);`],
  ['a sink', `${DECODER}await web().pipeTo(new WritableStream({ write(chunk) { text += decoder.decode(chunk); } }));`],
  ['a request', `const body = (req) => new Promise((end) => req.on('data', (chunk) => (text += chunk)).on('end', end));
    await body(Readable.from(parts(), { objectMode: false }));`],
  ['a listener from a factory', `const adding = () => (chunk) => { text += chunk.toString(); };
    const body = (req) => new Promise((end) => req.on('data', adding()).on('end', end));
    await body(Readable.from(parts(), { objectMode: false }));`],
  ['a list of texts', `const all = []; async function body(req) { for await (const chunk of req) all.push(chunk.toString()); }
    await body(Readable.from(parts())); text += all.join('');`],
  ['a loop over a request', `async function body(req) { for await (const chunk of req) text = text + chunk.toString('utf8'); }
    await body(Readable.from(parts()));`],
  ['a response', `function read(reply, end) { if (reply.statusCode !== 404) reply.on('data', (chunk) => (text += chunk)).on('end', end); }
    await new Promise((end) => read(Readable.from(parts(), { objectMode: false }), end));`],
])('mends %s', (_, code) => mended(`${code}\nconsole.log(text);`, 'naïve'));

test('two streams at once do not come to share a decoder', () =>
  mended(
    `${DECODER}async function all() { let own = ''; ${reading('own += decoder.decode(value);')} return own; }
    console.log(...(await Promise.all([all(), all()])));`,
    'naïve naïve',
  ));

// prettier-ignore
test.each([
  ['a reader of Buffers', `const response = await fetch(url); const reader = response.body.getReader();
    for (;;) { const { value } = await reader.read(); text += Buffer.from(value).toString(); }`],
  ['a rest that is carried over', `Lines.prototype._transform = function (data) { this.rest = (this.rest + data.toString()).split(',').pop(); };`],
  ['a transform', `new Transform({ transform(chunk, _, done) { text += chunk.toString(); done(); } });`],
  ['chunks that are also counted', `spawn('ls').stdout.on('data', (chunk) => { size += chunk.length; text += chunk; });`],
  ['a buffer that is filled again', `const buffer = Buffer.alloc(64); let size; while ((size = fs.readSync(file, buffer)) > 0) text += buffer.subarray(0, size).toString();`],
  ['a paused stream', `for (let chunk; (chunk = process.stdin.read()) !== null; ) { text += chunk; }`],
  ['a rest that a helper keeps', `function take(state, chunk) { state.rest = (state.rest ?? '') + chunk.toString(); state.push(state.rest.slice(0, 9)); }
    new Transform({ transform(chunk) { take(this, chunk); } });`],
  ['a helper that decodes', `const toText = (part) => new TextDecoder().decode(part, { stream: true }); ${reading('text += toText(value);')}`],
  ['a helper that collects', `function add(part) { text += part.toString(); } input.on('data', (chunk) => add(chunk));`],
  ['a method of a class', `class Lines { add(part) { text += part.toString(); } } const lines = new Lines(); input.on('data', (chunk) => lines.add(chunk));`],
  ['a method that other files feed', `export class Lines { add(part) { this.rest += part.toString(); this.rest = this.rest.split(',').pop(); } }`],
  ['a parameter that gets the rest too', `Lines.prototype._transform = function (data) { data = this.rest + data.toString(); this.rest = data.split(',').pop(); };`],
  ['a sink that cuts records', `class Lines { _write(chunk) { chunk = chunk.toString(); this.rest += chunk; this.rest = this.rest.split(',').pop(); } }`],
  ['Buffers that are joined', `const all = []; fs.createReadStream(path).on('data', (chunk) => all.push(chunk)).on('end', () => done(all.join('')));`],
])('has no fix for %s', (_, code) => expect(found(code).fix).toBeNull());

const replying = (end, get = 'https.get') =>
  `${get}(url, (reply) => { let body = ''; reply.on('data', (chunk) => (body += chunk)); reply.on('end', () => { ${end} }); });`;

test.each([
  replying('resolve(body);'),
  replying('show(JSON.parse(body).title);'),
  replying('reply.body = body;', 'http.request'),
  `const client = isSecure ? https : http; ${replying('done(JSON.parse(body.trim()));', 'client.get')}`,
])('finds a reply that is kept as data: %s', (code) => expect(found(code).fix).not.toBeNull());

test.each([
  replying('console.log(`got ${body}`);'),
  replying(`reject(new Error('failed: ' + body.slice(0, 99)));`),
  replying('resolve(JSON.parse(body).success === true);'),
  replying('const { version } = JSON.parse(body); resolve(version);'),
  replying(`resolve(body.includes('ok'));`),
  replying('const image = JSON.parse(body); if (image.error) next(image); else resolve(image.base64);'),
  replying('resolve(body);', 'terminal.open'),
])('is silent on a reply whose characters do not matter, or may be text: %s', (code) => silent(code));

// prettier-ignore
test.each([
  ['a streaming decoder', DECODER + reading('text += decoder.decode(value, { stream: !done });')],
  ['an encoding of single bytes', `const decoder = new TextDecoder('latin1');${reading('text += decoder.decode(value);')}`],
  ['a log', DECODER + reading('console.log(decoder.decode(value));')],
  ['a look at the first chunk', `${DECODER}let seen = false; ${reading('if (!seen) { seen = true; text += decoder.decode(value); }')}`],
  ['a prompt', `${DECODER}for (;;) { const typed = new Uint8Array(99); await Deno.stdin.read(typed); run(decoder.decode(typed)); }`],
  ['one read', `${DECODER}const { value } = await web().getReader().read(); text = decoder.decode(value);`],
  ['another kind of decoder', reading('text += codec.decode(value);')],
  ['an encoding that is set', `const child = spawn('ls'); child.stdout.setEncoding('utf8'); child.stdout.on('data', (d) => (text += d.toString()));`],
  ['a file with an encoding', `fs.createReadStream(path, 'utf8').on('data', (chunk) => (text += chunk));`],
  ['the output of exec', `const child = exec('ls'); child.stdout.on('data', (chunk) => (text += chunk));`],
  ['a fixed command', `const child = spawn('node', ['-v']); child.stdout.on('data', (chunk) => (text += chunk));`],
  ['text that nothing reads', `let log = ''; child.stdout.on('data', (chunk) => (log += chunk));`],
  ['a stream of whole strings', `const own = new ReadableStream({ start: (out) => out.enqueue(encoder.encode(word)) });
    for await (const chunk of own) text += new TextDecoder().decode(chunk);`],
  ['whole strings from a function', `const open = async () => new ReadableStream({ start: (out) => out.enqueue(encoder.encode(word)) });
    const own = await open(); for await (const chunk of own) text += new TextDecoder().decode(chunk);`],
  ['whole strings through a transform', `const own = new ReadableStream({ start: (out) => out.enqueue(encoder.encode(word)) });
    const shout = new TransformStream({ transform(chunk) { text += new TextDecoder().decode(chunk); } }); own.pipeThrough(shout);`],
  ['a decoder that is made once, in a field', `export class Lines { text(part) { if (!this.decoder) this.decoder = new TextDecoder(); return this.decoder.decode(part, { stream: true }); }
    async all(reply) { for await (const chunk of reply.body) text += this.text(chunk); } }`],
  ['a loop that breaks lines too', DECODER + reading(`for (const line of decoder.decode(value).split('\\n')) JSON.parse(line);`)],
  ['a chunk that is replaced by its text', `child.stdout.on('data', (chunk) => { chunk = chunk.toString('ascii'); text += chunk; });`],
  ['diagnostics', `spawn('ls').stderr.on('data', (chunk) => (text += chunk.toString()));`],
  ['a stream that may give strings', 'for await (const token of answer) text += token;'],
  ['whole lines', `input.pipe(split()).on('data', (line) => (text += line.toString()));`],
  ['a test', `test('reads', async () => { ${DECODER}${reading('text += decoder.decode(value);')} });`],
  ['a report of a command', `let stdout = ''; child.stdout.on('data', (chunk) => (stdout += chunk)); child.on('close', () => done({ stdout, stderr }));`],
  ['chunks that are added only if they are strings', `for await (const chunk of reply.body) text += typeof chunk === 'string' ? chunk : other(chunk);`],
  ['a list that is joined as bytes', `const all = []; for await (const chunk of reply.body) all.push(chunk); done(isText ? all.join('') : Buffer.concat(all));`],
  ['events that become strings', 'for await (const event of answer) text += String(event);'],
  ['a sink that only collects', `new Writable({ write(chunk) { text += chunk.toString(); } });`],
  ['a method that only collects', `export class Page { add(part) { this.html += part.toString(); } }`],
])('is silent on %s', (_, code) => silent(code));

test('with the rule off, the loop is still not rewritten, and its finding names the rule', () => {
  const code = `export async function all(web) { let text = ''; ${reading('text += new TextDecoder().decode(value);')} return text; }`;
  expect(findingsOf(code, { path: 'main.mjs', types: false, rules: ['manual-iterator-loop'] })).toMatchObject(
    [{ fix: null, message: expect.stringContaining('--rule split-character') }],
  );
});
