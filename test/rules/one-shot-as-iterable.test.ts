import { describe, expect, test } from 'vitest';
import { expectFound, expectMended, expectSilent } from '../support/flow.ts';

const RULE = 'one-shot-as-iterable';
const TWICE = ['1 2 3', '1 2 3 1 2 3'];
const BOTH = `function both(xs: Iterable<number>) { show(...xs, ...xs); }`;

describe('is found and mended', () => {
  // prettier-ignore
  test.each([
    ['an argument', `${BOTH} both(numbers());`, ...TWICE],
    ['a variable', `${BOTH} const xs = new Set([1, 2, 3]).values(); both(xs);`, ...TWICE],
    ['a call further down', `${BOTH} const relay = (xs: Iterable<number>) => both(xs); relay(numbers());`, ...TWICE],
    ['a Seq', `${BOTH} both(Seq.from(numbers()).filter(Boolean));`, /^throws/, TWICE[1]],
    ['an endless source', `function heads(xs: Iterable<number>) { const [a] = xs; const [b] = xs; show(a, b); } heads(naturals());`, '0 ', '0 0'],
    ['an async source', `async function f(xs: AsyncIterable<number>) { let n = 0; for (const _ of 'ab') for await (const x of xs) n += x; show(n); } const all = pages(); await f(all);`, '3', '6'],
    ['a wrapper that is returned', `function all(): Iterable<number> { const it = numbers(); return { [Symbol.iterator]: () => it }; } const xs = all(); show(...xs, ...xs);`, ...TWICE],
    ['a wrapper that is read twice', `function f(it: Iterator<number>) { const xs = { [Symbol.iterator]() { return it; } }; show(...xs, ...xs); } f(numbers());`, ...TWICE],
  ])('%s', (_, code, before, after) => expectMended(RULE, code, before, after));

  test('in plain JavaScript', () =>
    expectMended(RULE, `function both(xs) { show(...xs, ...xs); } both(numbers());`, ...TWICE, {
      path: 'main.js',
      types: false,
    }));
});

// prettier-ignore
test.each([
  ['a wrapper in a field', `class A { xs: Iterable<number>; constructor(it: Iterator<number>) { this.xs = { [Symbol.iterator]: () => it }; } }`],
  ['a wrapper that delegates to a generator', `const wrap = (it: Generator<number>) => ({ *[Symbol.iterator]() { yield* it; } });`],
  ['an exported wrapper', `const it = pages(); export const all = { [Symbol.asyncIterator]: () => it };`],
  ['a generator function that goes round', `function* cycle(xs: Iterable<number>) { for (;;) yield* xs; } const ring = cycle(numbers());`],
  ['an option', `function f({ xs }: { xs: Iterable<number> }) { show(...xs, ...xs); } f({ xs: numbers() });`],
])('finds %s', (_, code) => void expectFound(RULE, code));

// prettier-ignore
test.each([
  ['a wrapper fed to one loop', `function f(it: Iterator<number>) { for (const x of { [Symbol.iterator]: () => it }) show(x); }`],
  ['a wrapper that is collected', `const f = (it: Iterator<number>) => Array.from({ [Symbol.iterator]: () => it });`],
  ['a wrapper passed to one reader', `const size = (xs: Iterable<number>) => [...xs].length; const f = (it: Iterator<number>) => size({ [Symbol.iterator]: () => it });`],
  ['a wrapper around an iterator with no state', `const none = { next: () => ({ done: true as const, value: undefined }) }; export const empty = { [Symbol.iterator]: () => none };`],
  ['a callee that narrows first', `${BOTH} function f(xs: Iterable<number>) { if (Array.isArray(xs)) both(xs); } f(numbers());`],
  ['a supplier', `const f = () => ({ [Symbol.iterator]: () => numbers() });`],
  ['an honest iterator', `const f = (it: Iterator<number>) => ({ next: () => it.next(), [Symbol.iterator]: () => it });`],
  ['an array', `${BOTH} both([...numbers()]);`],
  ['a branch that the call switches off', `function f(xs: Iterable<number>, log = false) { if (log) show(...xs); show(...xs); } f(numbers()); f(numbers(), false);`],
  ['a callee that collects first', `function f(xs: Iterable<number>) { xs = [...xs]; show(...xs, ...xs); } f(numbers());`],
])('stays silent for %s', (_, code) => expectSilent(code, { rules: [RULE] }));

test('does not offer to collect a wrapped source that is endless', () => {
  const code = `const it = naturals(); it.next(); export const all = { [Symbol.iterator]: () => it };`;
  expect(expectFound(RULE, code)).toMatchObject({ fix: null, refusal: expect.stringContaining('endless') });
});

test("a test's stand-in for a stream may leave its function", () =>
  expectSilent(`declare function it(title: string, run: () => void): void;
  it('reads', () => { const rows = [1].values(); show({ [Symbol.iterator]: () => rows }); });`));
