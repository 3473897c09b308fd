import { expect, test } from 'vitest';
import { checksFor } from './faults.ts';

const { found, silent, endsOnceMended } = checksFor(
  'unsent-page-token',
  `const list = async ({ Marker }) => (Marker ? { names: ['b'] } : { names: ['a'], NextMarker: 'm' });
let token;
`,
);
const paging = (request, more = '') =>
  `do { const page = await ${request}; console.log(...page.names); token = page.NextMarker; ${more} } while (token);`;

test.each([
  paging('list({})'),
  `while (true) {
    const { names, NextMarker } = await list({ size: 1 });
    console.log(...names);
    token = NextMarker;
    if (token === undefined) break;
  }`,
])('mends %s', (code) => endsOnceMended(code, 'a b'));

test.each([
  'let more = true; while (more) { const page = await get(url); more = !!page.next_cursor; }',
  `const options = { Marker: token };${paging('list(options)')}`,
  paging('client.send(new ListCommand(options))'),
  'let reply; do { reply = await get(url); use(reply.data.items); } while (reply.data.next_cursor);',
])('has no fix for %s', (code) => expect(found(code).fix).toBeNull());

test.each([
  paging('list({ Marker: token })'),
  `const options = {};${paging('list(options)', 'options.Marker = token;')}`,
  `const options = {};${paging('list(options)', 'advance(options);')}`,
  `let number = 0;${paging('list({ number })', 'number++;')}`,
  paging('list({})', 'await deleteAll(page.names);'),
  paging('list({})', 'remember(page);'),
  paging('pager.nextPage()'),
  'do { token = (await login(user)).nextToken; } while (!token);',
])('is silent on %s', (code) => silent(code));

const keeping = (more = '') =>
  `do { const page = await list({ Marker: token }); console.log(...page.names); if (page.NextMarker) token = page.NextMarker; ${more} } while (token);`;

test.each([
  keeping(),
  `const query = {};
  for (;;) {
    const { names, NextMarker: next } = await list(query);
    console.log(...names);
    if (next) { query.Marker = next; }
    if (!query.Marker) break;
  }`,
])('clears the token in %s', (code) => endsOnceMended(code, 'a b'));

test.each([
  keeping('else token = undefined;'),
  keeping('if (!page.NextMarker) break;'),
  keeping('if (page.names.length < 9) token = null;'),
  `const stop = () => { token = null; };${keeping('check(stop);')}`,
])('lets a token stay where the loop can end otherwise: %s', (code) => silent(code));
