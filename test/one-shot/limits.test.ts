// Each of these programs takes some 2^40 steps in an analysis that follows every path, so to finish is the test.
import { expect, test } from 'vitest';
import { findingsOf } from '../support/rules.ts';

const levels = (line, count = 40) => Array.from({ length: count }, (_, n) => line(n + 1, n)).join('\n');
const nested = (open, inner, close) => `${`${open}\n`.repeat(40)}${inner}${`\n${close}`.repeat(40)}`;
const rulesIn = (code) => [...new Set(findingsOf(code, { types: false }).map(({ rule }) => rule))].sort();

const GENERATOR = 'function* g() { yield 1; }';
const DRAIN = 'function h0(it) { for (const x of it) log(x); }';
const TWICE = 'log([...it], [...it]);';
const CURSOR = 'if (c.hasNext()) { log(c.next().a, c.next().b); }';

// prettier-ignore
test.each([
  ['helpers that each call the next twice', `${DRAIN} ${levels((n, m) => `function h${n}(it) { h${m}(it); h${m}(it); }`)} h40(g());`, 'one-shot-as-iterable'],
  ['a precedence parser', `function h0(it) { return it.next().value === '(' ? h40(it) : 0; } ${levels((n, m) => `function h${n}(it) { let a = h${m}(it); while (it.next().value) a += h${m}(it); return a; }`)} const it = g(); h40(it); ${TWICE}`, 'one-shot-reuse'],
  ['helpers that each return the next twice', `const f0 = () => g(); ${levels((n, m) => `function f${n}() { if (a) return f${m}(); if (b) return f${m}(); return f${m}(); }`)} const it = f40(); ${TWICE}`, 'one-shot-reuse'],
  ['aliases of unions', `type T0 = Iterable<1>; ${levels((n, m) => `type T${n} = T${m} | T${m} | T${m};`)} function f(it: T40) { ${TWICE} }`, 'multiple-iteration'],
  ['objects that each hold the last twice', `const o0 = g(); ${levels((n, m) => `const o${n} = { a: o${m}, b: o${m} };`)} JSON.stringify(o40);`, 'iterator-as-array'],
  ['nested loops', `const it = g(); ${nested('while (a()) {', 'log([...it]);', '}')}`, 'one-shot-reuse'],
  ['nested try blocks', `const it = g(); ${nested('try { if (a()) throw 1;', TWICE, '} finally { b(); }')}`, 'one-shot-reuse'],
  ['nested finally blocks', `function f() { const it = g(); ${nested('try { if (a()) return; it.next(); } finally {', TWICE, '}')} }`, 'one-shot-reuse'],
  ['a cursor under loops and finally blocks', `while (c.hasNext()) { ${nested('for (;a();) try { if (b()) continue; } finally {', CURSOR, '}')} }`, 'misdriven-cursor'],
])('finds the bug behind %s', (_, code, rule) => expect(rulesIn(`${GENERATOR}\n${code}`)).toContain(rule));

test('says so when it follows a value no further', () => {
  const code = `${GENERATOR} ${DRAIN} ${levels((n, m) => `function h${n}(it) { h${m}(it); }`, 400)} h400(g());`;
  expect(() => rulesIn(code)).toThrow('a value passes through over 300 steps');
});
