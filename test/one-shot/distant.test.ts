// Faults whose two halves lie as far apart as they do in real programs, and correct code that looks like a fault.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rules as allRules } from '../../codemods/rules/index.ts';
import { findingsOf, migrated, run } from '../support/rules.ts';

const FIXTURES = join(import.meta.dirname, 'fixtures');
const read = (...path: string[]) => readFileSync(join(FIXTURES, ...path), 'utf8');
const rules = allRules.filter(({ category }) => category === 'bug');
const compilerOptions = { types: ['node'] };
const VUE = 'export const computed = (get) => ({ value: get() });';

test.each([
  ['awaited-foreach.js', 'async-for-each', undefined],
  ['computed-helper/list.ts', 'one-shot-in-render', '2 2'],
  ['foreach-last-statement.js', 'async-for-each', '2'],
  ['generator-in-field.ts', 'one-shot-as-iterable', '2 2'],
  ['injected-fetch.js', 'one-shot-reuse', 'gateway down'],
  ['interceptor-reads-body.js', 'one-shot-reuse', '{ ok: 1 }'],
  ['json-catch-text.ts', 'one-shot-reuse', 'plain words'],
  ['last-page-recursive.js', 'misordered-iterate', '[ 1, 2, 3 ]'],
  ['readline-through-seq.mjs', 'late-traversal', "[ 'a', 'b' ]"],
  ['retry-closure-param.ts', 'one-shot-reuse', undefined],
  ['retry-recursive-stream.ts', 'one-shot-reuse', undefined],
])('%s is found by %s', async (name, rule, right) => {
  const text = read('distant', name);
  const files = { 'lazy.ts': read('distant/computed-helper/lazy.ts'), 'vue.js': VUE };
  const options = { path: name.split('/').at(-1), files, rules, compilerOptions, kinds: ['suggestion'] };
  const line = text.split('\n').findIndex((each) => each.includes('// FAULT')) + 1;
  const { applied, left, text: fixed } = migrated(text, options);
  expect([...applied, ...left]).toMatchObject([{ rule, line }]);
  if (right) expect(await run(fixed.replace("'vue'", "'./vue'"), options), fixed).toBe(right);
  else expect(left[0].refusal).toBeDefined();
});

test.each(readdirSync(join(FIXTURES, 'false-alarms')))('%s gets no bug finding', (path) => {
  for (const types of [true, false])
    expect(findingsOf(read('false-alarms', path), { path, rules, types })).toEqual([]);
});

const rulesIn = (code, path = 'main.ts') =>
  findingsOf(`${code}\nexport {};`, { path, rules, types: false }).map(({ rule }) => rule);
const BOTH = 'try { return await reply.json(); } catch { return await reply.text(); }';
const LINES = `import { createInterface } from 'node:readline'; import { AsyncSeq } from 'seqfuse'; const lines = createInterface({ input: open() });`;
const LOGGED =
  'async function logged(url) { const reply = await fetch(url); if (!reply.ok) log(await reply.text()); return reply; }';
const STORE = `import type { Readable } from 'node:stream'; async function store(job: { body: Readable }) { try { await fetch('/', { body: job.body }); } catch {`;

// prettier-ignore
test.each([
  ['a fetch in a field', `class A { constructor(o) { this.send = o.fetch ?? fetch.bind(globalThis); } async get() { const reply = await this.send('/'); ${BOTH} } }`],
  ['a fetch in a parameter property', `class A { constructor(private send: typeof fetch) {} async get() { const reply = await this.send('/'); ${BOTH} } }`],
  ['a fetch with a fallback', `async function f(o) { const reply = await (o.fetch ?? fetch)('/'); ${BOTH} }`],
  ['a fetch that is a parameter', `async function f(send = fetch) { const reply = await send('/'); ${BOTH} }`],
  ['a fetch that is a typed option', `async function f(o: { send: typeof fetch }) { const reply = await o.send('/'); ${BOTH} }`],
  ['an awaited promise', `async function f(pending: Promise<Response>) { const reply = await pending; ${BOTH} }`],
  ['a replacement of fetch', `const real = window.fetch; window.fetch = async (url) => { const reply = await real(url); log(await reply.text()); return reply; };`],
  ['one that uses then', `const real = fetch; globalThis.fetch = (url) => real(url).then((reply) => { reply.json().then(log); return reply; });`],
  ['a wrapper that reads a failure', `${LOGGED} log(await (await logged('/')).json());`],
  ['a method that calls itself again', `import type { Readable } from 'node:stream'; class A { async put(body: Readable, n) { try { await this.api.put({ body }); } catch { return this.put(body, n - 1); } } }`],
  ['a copy of the options', `${STORE} await store({ ...job }); } }`],
])('a second read is found through %s', (_, code) => expect(rulesIn(code)).toEqual(['one-shot-reuse']));

// prettier-ignore
test.each([
  ['misordered-iterate', `async function list(token, all) { const page = await get(token); if (page.nextPageToken) { all.push(...page.items); return list(page.nextPageToken, all); } return all; }`],
  ['misordered-iterate', `async function list(token, all) { const page = await get(token); if (!page.NextToken) return all; all.push(...page.items); return list(page.NextToken, all); }`],
  ['late-traversal', `${LINES} const rows = AsyncSeq.from(lines); await pause(); for await (const row of rows) log(row);`],
  ['late-traversal', `${LINES} await pause(); log(await AsyncSeq.from(lines).count());`],
  ['one-shot-reuse', `function* g() { yield 1; } class A { xs: Iterable<1> = []; load() { this.xs = g(); } draw() { return [...this.xs]; } start() { setInterval(() => this.draw()); } }`],
  ['one-shot-as-iterable', `function* g() { yield 1; } interface Tile { xs: Iterable<1> } function load(tile: Tile) { tile.xs = g(); } function draw(tile: Tile) { return [...tile.xs]; } for (;;) draw(shown);`],
])('%s finds %s', (rule, code) => expect(rulesIn(code)).toContain(rule));

// prettier-ignore
test.each([
  ['a caller that reads only what the wrapper did not', `${LOGGED} const reply = await logged('/'); if (reply.ok) log(await reply.json());`],
  ['a caller that wants only the status', `${LOGGED} log((await logged('/')).status);`],
  ['a wrapper that reads a clone', `const real = fetch; window.fetch = async (url) => { const reply = await real(url); log(await reply.clone().text()); return reply; };`],
  ['a test of bodyUsed', `const reply = await fetch('/'); if (a) await reply.json(); if (!reply.bodyUsed) await reply.text();`],
  ['a retry with a new stream', `${STORE} await store({ ...job, body: open() }); } }`],
  ['a closure that takes one chunk', `async function f(input: NodeJS.ReadableStream) { const next = () => readChunk(input); await next(); await next(); }`],
  ['a client that is not fetch', `async function f({ request }) { const reply = await request('/'); log(await reply.text(), await reply.json()); }`],
  ['a list whose last node is left out on purpose', `async function walk(id) { const node = await get(id); if (node.next) log(...node.links, node.next); }`],
  ['a field that is filled before each use', `function* g() { yield 1; } class A { xs: Iterable<1> = []; load() { this.xs = g(); } draw() { return [...this.xs]; } start() { for (;;) { this.load(); this.draw(); } } }`],
])('is silent on %s', (_, code) => expect(rulesIn(code)).toEqual([]));
