import { expect, test } from 'vitest';
import { REFUSALS } from '../../codemods/loops/refusals.ts';
import { beforeAndAfter, findingsOf } from '../support/rules.ts';

const LOOPS = { path: 'main.js', rules: ['manual-cursor-loop', 'manual-iterator-loop'], types: false };
const CHAINS = { ...LOOPS, rules: ['loop-to-seq'], needs: { dependsOnSeqfuse: true } };
const SOURCES = `
function cursor(...xs) { return { hasNext: () => xs.length > 0, next: () => xs.shift() }; }
function reader(...xs) { return { read: () => xs.shift() }; }`;

async function outcome(code, options, printed) {
  const { before, after, applied } = await beforeAndAfter(code + SOURCES, options);
  expect([before, after]).toEqual([printed, printed]);
  return applied.length;
}

test.each([
  [
    'a keyword after the element',
    `const c = cursor('a'); while (c.hasNext()) console.log(c.next()in{ a: 1 });`,
    'true',
  ],
  [
    'a keyword before it',
    `const c = cursor('a'); while (c.hasNext()) console.log(typeof(c).next());`,
    'string',
  ],
  [
    'a bracket after the last variable of a list',
    `const c = reader(1)\nlet log = console.log, x\n(() => log('first'))()\nwhile ((x = c.read())) log(x)`,
    'first\n1',
  ],
  [
    'a bracket after two removed statements',
    `const it = [1].values();\nlet log = console.log\nlet r;\nr = it.next();\n[0];\nwhile (!r.done) { log(r.value); r = it.next(); }`,
    '1',
  ],
  [
    'a class that is named after the cursor',
    `for (const c = class { static i = 0; static hasNext() { return this.i < 1; } static next() { return this.name + this.i++; } }; c.hasNext(); ) console.log(c.next());`,
    'c0',
  ],
])('a loop is rewritten with %s', async (_, code, printed) =>
  expect(await outcome(code, LOOPS, printed)).toBe(1),
);

test.each([
  [
    'a keyword beside the element',
    `function f(c) { let n = 0; while (c.hasNext()) if (c.next()in{ a: 1 }) n++; return n; }\nconsole.log(f(cursor('a', 'b')));`,
    '1',
  ],
  [
    'a string that must not become a directive',
    `function f() {\n  let n = 0;\n  'use strict';\n  for (const x of new Set([1, 2])) if (x) n += x;\n  return n;\n}\nconsole.log(f(), /{\\s*.use strict/.test(f));`,
    '3 false',
  ],
])('a chain is written with %s', async (_, code, printed) =>
  expect(await outcome(code, CHAINS, printed)).toBe(1),
);

test('a comment that ends in a semicolon does not close the work at the end', async () => {
  const loop = `while (true) {\n  const x = c.read()\n  if (!x) {\n    console.log('end') // was: flush();\n    break\n  }\n  console.log(x)\n}`;
  await outcome(`const c = reader(1)\n${loop}\n[2].forEach((y) => console.log(y))`, LOOPS, '1\nend\n2');
});

test('a key that is a function keeps its name', async () => {
  const loop = 'for (const x of new Set([1])) { const k = () => x; m.set(k, (m.get(k) ?? 0) + 1); }';
  await outcome(
    `function f() { const m = new Map(); ${loop} return m; }\nconsole.log([...f().keys()][0].name);`,
    CHAINS,
    'k',
  );
});

test('a result that is also a parameter stays assigned', () => {
  const loop = 'var r = it.next(); while (!r.done) { use(r.value); r = it.next(); }';
  const code = `function f(r, it) { ${loop} return arguments[0]; }`;
  expect(findingsOf(code, LOOPS).map(({ refusal }) => refusal)).toEqual([REFUSALS.resultShared]);
});

test('a counter that reads a variable above its declaration still throws after the step', () => {
  const loop = 'let r = it.next(); while (!r.done) { use(r.value); r = it.next(); n += k; }';
  const kinds = (code) =>
    findingsOf(`function f(it) { let n = 0; ${code} }`, LOOPS).map(({ fix }) => fix?.kind);
  expect(kinds(`const k = 1; ${loop}`)).toEqual(['safe']);
  expect(kinds(`${loop} const k = 1;`)).not.toContain('safe');
});
