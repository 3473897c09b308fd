import { describe, expect, test } from 'vitest';
import { check } from '../../api/index.ts';
import { expectFound, expectMended, expectSilent } from '../support/flow.ts';
import { makeProject } from '../support/project.ts';
import { checksFor } from './faults.ts';

const RULE = 'async-for-each';
const within = (code) =>
  `const got = []; async function keep(value) { await 0; await 0; got.push(value); }\nasync function main() {\n  ${code}\n  show('got', ...got);\n}\nawait main();`;
const typed = (code) =>
  within(code).replace('got = []', 'got: unknown[] = []').replace('(value)', '(value: unknown)');

describe('is found and mended', () => {
  // prettier-ignore
  test.each([
    ['an expression body', `[1, 2].forEach(async (n) => keep(n));`, '1 2'],
    ['a map whose result is dropped', `[1, 2].map(async (n) => { await keep(n); });`, '1 2'],
    ['a named function', `[1, 2].forEach(keep);`, '1 2'],
    ['an index', `['a'].forEach(async (letter, index) => { await keep(letter + index); });`, 'a0'],
    ['a Map', `new Map([['a', 1]]).forEach(async (value, key) => { await keep(key + value); });`, 'a1'],
    ['the values of a Map', `new Map([['a', 1]]).forEach(async function (value) { await keep(value); });`, '1'],
    ['returns', `[1, 2, 3].forEach(async (n) => { if (n === 1) return; if (n === 2) return keep('two'); return keep(n); });`, 'two 3'],
    ['an element that is assigned', `new Set([1]).forEach(async (n) => { n++; await keep(n); });`, '2'],
    ['an optional chain', `const xs = [1] as number[] | undefined; xs?.forEach(async (n) => { await keep(n); });`, '1'],
    ['an awaited forEach', `await Seq.of(1, 2).forEach(async (n) => { await keep(n); });`, '1 2'],
  ])('%s', (_, code, got) => expectMended(RULE, typed(code), 'got', `got ${got}`));

  test('in JavaScript, from what the callers pass', () => {
    const code = within(
      `await (async () => save([1]))(); async function save(xs) { xs.forEach(async (x) => { await 0; await keep(x); await 0; }); }`,
    );
    return expectMended(
      RULE,
      code.replace('await 0; await keep', 'await new Promise((go) => setTimeout(go)); await keep'),
      'got',
      'got 1',
      { path: 'main.js', types: false },
    );
  });
});

// prettier-ignore
test.each([
  ['not async', `function f(xs: number[]) { xs.forEach(async (x) => { show(await x); }); show('done'); }`],
  ['not known to be iterable', `export async function f(xs: any) { xs.forEach(async (x: number) => { await x; }); }`],
  ['also used to reach', `export async function f(node: { all: number[] }) { node.all.forEach(async (node) => { await node; }); }`],
  ['inner loop', `export async function f(xs: number[][]) { xs.forEach(async (ys) => { for (const y of ys) if (await y) return; }); }`],
  ['its own this', `export async function f(xs: number[]) { xs.forEach(async function (this: any) { await this; }); }`],
  ['more than a loop can give', `export async function f(xs: number[]) { xs.forEach(async (x, i, all) => { await all; }); }`],
  ['comment', `export async function f(xs: number[]) { xs.forEach(/* why */ async (x) => { await x; }); }`],
  ['wider type', `export async function f(xs: number[]) { xs.forEach(async (x: number | string) => { await (x === 'a'); }); }`],
])('has no fix, and says why: %s', (reason, code) => {
  expect(expectFound(RULE, code)).toMatchObject({ fix: null, refusal: expect.stringContaining(reason) });
});

// prettier-ignore
test.each([
  ['AsyncSeq', `await AsyncSeq.of(1).forEach(async (n) => { await n; }); show('done');`],
  ['a forEach of one\'s own', `declare const pool: { forEach(run: () => Promise<void>): void }; async function f() { pool.forEach(async () => { await 0; }); }`],
  ['an unknown receiver whose result is awaited', `async function f(stream: any) { await stream.forEach(async () => { await 0; }); }`],
  ['a callback that never waits', `[1].forEach(async (n) => { show(n); }); show('done');`],
  ['a map whose promises are kept', `await Promise.all([1].map(async (n) => { await n; })); show('done');`],
  ['void', `void [1].forEach(async (n) => { await n; }); show('started');`],
  ['background work that handles its failures', `function f() { [1].forEach(async (n) => { try { await n; } catch {} }); show('started'); }`],
])('stays silent for %s', (_, code) => expectSilent(code));

describe('whether anything relies on the work', () => {
  const head = 'type Tile = { url: string }; declare function load(url: string): Promise<string>;\n';
  const start = 'tiles.forEach(async (tile) => { show(await load(tile.url)); });';

  // prettier-ignore
  test.each([
    ['nothing follows', `export function paint(tiles: Tile[]) { ${start} }`],
    ['nothing follows in the module', `declare const tiles: Tile[]; ${start}`],
    ['only a declaration follows', `function paint(tiles: Tile[]) { tiles.forEach(one); async function one(tile: Tile) { await load(tile.url); } }`],
    ['the result owes nothing to the work', `function paint(tiles: Tile[]) { ${start} return { tiles }; }`],
    ['what follows is on another path', `function paint(tiles: Tile[]) { if (tiles.length) { ${start} return; } show('empty'); }`],
    ['an async function is only started', `const paint = async (tiles: Tile[]) => { ${start} }; setTimeout(() => { paint([]); });`],
    ['a React component', `declare const Component: any; export class Board extends Component { async componentDidMount(tiles: Tile[]) { ${start} } }`],
    ['a listener', `declare function on(run: (tiles: Tile[]) => void): void; on(async (tiles: Tile[]) => { ${start} }); show('listening');`],
    ['a method that nothing in sight awaits', `export class Board { async paint(tiles: Tile[]) { ${start} } }`],
    ['only more background work follows', `function paint(tiles: Tile[]) { ${start} ${start} }`],
    ['the function runs later', `function paint(tiles: Tile[]) { setTimeout(() => { ${start} }); show('planned'); }`],
    ['only a log line follows', `function paint(tiles: Tile[]) { ${start} console.log('painted'); }`],
    ['what follows has nothing to do with it', `declare function hide(): void; function paint(tiles: Tile[]) { ${start} hide(); }`],
    ['a notification', `declare const mailer: any; export async function tell(tiles: Tile[], res: any) { tiles.forEach(async (tile) => { await mailer.sendNotice(await load(tile.url)); }); res.json({}); }`],
    ['a view that is told of each result', `declare const store: any; export async function fill(tiles: Tile[]) { tiles.forEach(async (tile) => { store.dispatch(await store.enrich(tile)); }); }`],
    ['failures that are swallowed', `export async function warm(tiles: Tile[]) { tiles.forEach(async (tile) => { try { await load(tile.url); } catch {} }); }`],
    ['a count that is taken before the first pause', `function paint(tiles: Tile[]) { let n = 0; tiles.forEach(async (tile) => { n++; await load(tile.url); }); return n; }`],
    ['another step that is awaited', `declare function redraw(): Promise<void>; async function paint(tiles: Tile[]) { ${start} await redraw(); }`],
    ['work that is done at once', `async function draw(tile: Tile) { show(tile.url); } export async function paint(tiles: Tile[]) { tiles.forEach(async (tile) => { await draw(tile); }); }`],
    ['a namespace that nothing awaits', `export namespace Board { export async function paint(tiles: Tile[]) { ${start} } }`],
    ['a function that nothing calls', `async function paint(tiles: Tile[]) { ${start} }`],
  ])('background work is no fault: %s', (_, code) => expectSilent(head + code));

  // prettier-ignore
  test.each([
    ['a base class', `declare const Plugin: any; export class Board extends Plugin { async start(tiles: Tile[]) { ${start} } }`],
    ['an exit, though failures are caught', `function warm(tiles: Tile[], db: any) { tiles.forEach(async (tile) => { try { await load(tile.url); } catch {} }); db.close(); }`],
    ['a later statement', `function paint(tiles: Tile[]) { if (tiles.length) { ${start} } show('painted'); }`],
    ['a finally', `function paint(tiles: Tile[]) { try { ${start} } finally { show('closed'); } }`],
    ['a result that it fills', `function paint(tiles: Tile[]) { const all: string[] = []; tiles.forEach(async ({ url }) => { all.push(await load(url)); }); return all; }`],
    ['elements that it changes', `function paint(tiles: Tile[]) { tiles.forEach(async (tile) => { tile.url = await load(tile.url); }); return tiles; }`],
    ['a caller that awaits', `const paint = (tiles: Tile[]) => { ${start} }; await paint([]);`],
    ['the callers of an exported async function', `export async function paint(tiles: Tile[]) { ${start} } void paint([]);`],
    ['the callers of an async function that is exported later', `async function paint(tiles: Tile[]) { ${start} } export { paint }; void paint([]);`],
    ['a caller that goes on', `async function paint(tiles: Tile[]) { ${start} } paint([]); show('painted');`],
    ['a test', `import { it as check } from 'vitest'; declare const tiles: Tile[]; check('paints', async () => { ${start} });`],
    ['an awaited call that is given the function', `declare const rows: Tile[][]; await Promise.all(rows.map(async (tiles: Tile[]) => { ${start} }));`],
    ['a method that keeps the promise', `class Board { async paint(tiles: Tile[]) { ${start} } open() { return Promise.all([this.paint([])]); } }`],
    ['a method that awaits', `class Board { paint(tiles: Tile[]) { ${start} } async open() { await this.paint([]); } }`],
    ['what follows an outer forEach', `function paint(rows: Tile[][]) { rows.forEach((tiles: Tile[]) => { ${start} }); show('painted'); }`],
    ['the next step of a promise', `function paint(all: Promise<Tile[]>) { return all.then((tiles: Tile[]) => { ${start} }).then(() => show('painted')); }`],
    ['a reply', `function paint(tiles: Tile[], res: any) { ${start} res.status(201).json({}); }`],
    ['a reply, after a write that is announced', `function add(tiles: Tile[], db: any, bus: any, res: any) { tiles.forEach(async (tile) => { await db.create(tile).catch(show); bus.emit('added'); }); res.json({}); }`],
    ['the end of a transaction', `function paint(tiles: Tile[], db: any) { ${start} db.commit(); }`],
    ['an await of the call itself', `async function paint(tiles: any) { await tiles.forEach(async (tile: Tile) => { await load(tile.url); }); }`],
  ])('it is relied on by %s', (_, code) => void expectFound(RULE, head + code));

  test('a method is relied on by a caller in another file', () => {
    const code = `${head}export class Board { async paint(tiles: Tile[]) { ${start} } }`;
    const caller = (call) => ({
      files: { 'app.ts': `import { Board } from './main.ts'; const other = { async paint() {} }; ${call};` },
    });
    expect(expectFound(RULE, code, caller('await new Board().paint([])')).related[1].file).toMatch(
      /app\.ts$/,
    );
    expectSilent(code, caller('new Board().paint([]); await other.paint(); await (other as any).paint()'));
  });

  test("a component's event handler is reported only if it goes on", async () => {
    const component = (rest) =>
      `<script setup>\nconst tiles = [];\nasync function paint() { ${start} ${rest} }\n</script>\n<template><a @click="paint" /></template>`;
    const { dir } = makeProject({ 'Ends.vue': component(''), 'GoesOn.vue': component(`show('painted');`) });
    expect((await check({ cwd: dir })).findings).toMatchObject([{ file: 'GoesOn.vue', rule: RULE }]);
  });
});

describe("a library's forEach", () => {
  const { found, silent, mended } = checksFor('async-for-each', 'const done = [];\n');
  const save = 'async (item) => {\n    await null;\n    done.push(item);\n  }';
  const restock = (head, call, shelf = "['tea', 'jam']") =>
    `${head}\nconst shelf = ${shelf};\nasync function restock() {\n  ${call};\n  console.log(...done);\n}\nawait restock();`;

  test.each(
    [
      [`import _ from 'lodash';`, `_.forEach(shelf, ${save})`],
      [`const { each } = require('lodash');`, `each(shelf, ${save})`],
      [`const visit = require('lodash/forEach');`, `visit(shelf, ${save})`],
      [`import { forEach } from 'lodash/fp';`, `forEach(${save}, shelf)`],
      [`import _ from 'lodash';`, `_.each(shelf, ${save})`, `{ a: 'tea', b: 'jam' }`],
    ].map(([head, call, shelf]) => [call.slice(0, 16), restock(head, call, shelf)]),
  )('%s', (_, code) => mended(code, 'tea jam'));

  test.each([`$.each(shelf, ${save})`, `_.forEachRight(shelf, ${save})`, `_.each(load(), ${save})`])(
    'no fix: %s',
    (call) => expect(found(restock('', call)).fix).toBeNull(),
  );

  test.each([`import { each } from 'async';`, `import { each } from 'bluebird';`])('%s waits', (head) =>
    silent(restock(head, `each(shelf, ${save})`)),
  );
});
