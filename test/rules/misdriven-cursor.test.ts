import { describe, expect, test } from 'vitest';
import { checksFor } from './faults.ts';

const { found, silent, mended, endsOnceMended } = checksFor(
  'misdriven-cursor',
  `function files(...names) {
  return {
    hasNext: () => names.length > 0,
    peek: () => names[0],
    next() {
      if (names.length === 0) throw new Error('nothing left');
      return names.shift();
    },
  };
}
const rows = (...all) => ({ hasNext: async () => all.length > 0, next: async () => all.shift() ?? null });
`,
);

describe('a check that is not called', () => {
  test.each([
    [`const c = files('a', 'b');\nwhile (c.hasNext) console.log(c.next());`, 'a b'],
    [`const c = files();\nconsole.log(c.hasNext ? c.next() : 'none');`, 'none'],
    [`const c = files('a');\nfor (;;) { if (!c.hasNext) break; else console.log(c.next()); }`, 'a'],
    [`const c = files('a');\nwhile (true) {\n  if (!c.hasNext) break;\n  console.log(c.next());\n}`, 'a'],
  ])('%s', (code, right) => mended(code, right));

  test('an async one is awaited too', () =>
    endsOnceMended(
      `async function all() { const c = rows(1); while (c.hasNext) console.log(await c.next()); }\nawait all();`,
      '1',
    ));

  test.each([
    `const c = DriveApp.getFilesByName('a'); while (c.hasNext) use(c.next());`,
    `const c = db.collection('a').find({}); while (await c.hasNext) use(await c.next());`,
    `function all(c) { if (!c.hasNext()) return; while (c.hasNext) use(c.next()); }`,
  ])('needs no types: %s', (code) => expect(found(code).message).toMatch('is not called'));

  test.each([
    `function all(c) { while (c.hasNext) use(c.next()); }`,
    `const c = { get hasNext() { return false; }, next() {} }; while (c.hasNext) use(c.next());`,
    `const c = files(); while (c.hasNext && c.hasNext()) use(c.next());`,
    `const c = files(); if (c.hasNext) wrap(c);`,
  ])('silent: %s', (code) => silent(code));
});

describe('a check whose answer is dropped', () => {
  const serve = (c) =>
    `const c = ${c};\nconsole.log(await c.hasNext().then(() => c.next()).then((row) => \`200 \${row}\`).catch(() => '404'));`;

  test('a chain with a catch rejects when there is nothing', async () => {
    await mended(serve('rows()'), '404');
    await endsOnceMended(serve('rows(7)'), '200 7');
  });

  test('as a statement', () =>
    expect(found(`const c = files(); c.hasNext(); use(c.next());`).refusal).toMatch('only the author'));

  test.each([
    `const c = rows(); c.hasNext().then((more) => more && c.next());`,
    `const c = rows(); c.hasNext().then(() => c.next()).then((row) => (row ? 200 : 404));`,
    `const c = rows(); await c.hasNext(); const row = await c.next(); if (row === null) fail();`,
    `const c = rows(); await c.hasNext(); const change = await c.next(); expect(change);`,
    `class Lines { take() { this.hasNext(); return this.next(); } }`,
  ])('silent: %s', (code) => silent(code));
});

describe('two next() calls for one check', () => {
  const loop = (body) => `const c = files('a', 'bb', 'ccc');\nwhile (c.hasNext()) ${body}`;

  test.each([
    ['{\n  console.log(c.next().length, c.next());\n}', '1 a 2 bb 3 ccc'],
    ['console.log(c.next().length, c.next());', '1 a 2 bb 3 ccc'],
    ['{\n  if (/b|c/.test(c.next())) console.log(c.next());\n}', 'bb ccc'],
    ['{\n  if (c.next().length > 1) console.log(c.next());\n}', 'bb ccc'],
    [
      '{\n  console.log(c.next());\n  const name = c.next();\n  console.log(name.length);\n}',
      'a 1 bb 2 ccc 3',
    ],
    ['{\n  const name = c.next();\n  console.log(name, c.next().length);\n}', 'a 1 bb 2 ccc 3'],
  ])('%s', (body, right) => mended(loop(body), right));

  test('under an if', () =>
    mended(`const c = files('bb');\nif (c.hasNext()) console.log(c.next().length, c.next());`, '2 bb'));

  test.each([
    '{ const key = c.next(); const value = c.next(); use(key, value); }',
    'map.set(c.next(), c.next());',
    '{ if (isSame(c.next(), c.next())) pairs++; }',
    'map.set(c.next().trim(), c.next());',
    'points.push({ x: c.next().value, y: c.next().value });',
    '{ use(c.next().length); c.next(); }',
    `{ if (c.next() === '--out') out = c.next(); }`,
    '{ use(c.next().length); if (c.hasNext()) use(c.next()); }',
    '{ if (wide) use(c.next().length); else use(c.next()); }',
    '{ if (wide) use(c.next().length); if (!wide) use(c.next()); }',
  ])('silent: %s', (body) => silent(loop(body)));
});

describe('a path that never ends', () => {
  const loop = (body) =>
    `function list(verbose) {\n  const c = files('a', 'b');\n  let n = 0;\n  while (c.hasNext()) ${body}\n  return n;\n}\nconsole.log(list(false));`;

  test.each([
    ['{\n    if (verbose) console.log(c.next());\n  }', '0'],
    ['{\n    if (n >= 1) continue;\n    console.log(c.next());\n    n++;\n  }', 'a 1'],
    ['n++;', '2'],
    ['{\n    const name = c.next;\n    console.log(name);\n  }', 'a b 0'],
  ])('%s', (body, right) => endsOnceMended(loop(body), right));

  test('a continue that skips the next result', () =>
    endsOnceMended(
      `const it = [1, 2, 3].values();\nlet step = it.next();\nwhile (!step.done) {\n  if (step.value === 2) continue;\n  console.log(step.value);\n  step = it.next();\n}`,
      '1 3',
    ));

  test.each([
    loop(`{ if (c.peek() === 'a') use(c.next()); }`),
    `const c = files('a'); const file = c.next(); while (c.hasNext()) { names.push(file.getName()); }`,
  ])('with no plain fix: %s', (code) => expect(found(code).fix).toBeNull());

  test.each([
    '{ if (verbose) use(c.next()); else break; }',
    '{ if (verbose) use(c.next()); if (!verbose) c.next(); }',
    '{ if (n === 0) { n = 1; continue; } use(c.next()); }',
    '{ if (++n > 3) c.next(); }',
    '{ if (ready()) use(c.next()); }',
    '{ if (verbose) c.next(); else skip(c); }',
    '{ switch (n) { case 0: c.next(); } }',
    '{ for (let i = 0; i < 3 && c.hasNext(); i++) c.next(); }',
    '{ try { if (verbose) continue; use(n); } finally { c.next(); } }',
    '{ try { use(c.next()); } catch { continue; } }',
    'use(c.current);',
    'step();',
  ])('silent: %s', (body) => silent(loop(body)));
});
