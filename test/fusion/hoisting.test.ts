// A loop goes before its statement together with the reads of properties that come before it there.
import { expect, test } from 'vitest';
import { COMPILERS, IMPORT, load, throughText, transpile, unfused } from './support/hosts.ts';
import { observe } from './support/tracer.ts';

/** Each read of `box.a` or `box.b` is logged, and gives what the chains so far have counted. */
const moduleOf = (statements) => `
function total(items) { return items.sum(); }
exports.run = (t) => {
  let seen = 0;
  const xs = [1, 2, 3];
  const box = { get a() { return t.see('a', seen); }, get b() { return t.see('b', seen); }, list: [], inner: {} };
  const list = (...values) => values;
  ${statements.replaceAll('CHAIN', "Seq.from(xs).map((x) => t.see('x', (seen += x)))")}
};`;

async function expectSame(statements) {
  const body = moduleOf(statements);
  const { code } = throughText(body);
  const original = load(unfused(body)).run;
  for (const { run } of [load(code), load(transpile(`${IMPORT}\n${body}`, COMPILERS[1].options))]) {
    for (const failures of [[], [0], [1], [4]])
      expect(await observe(run, failures)).toEqual(await observe(original, failures));
  }
  return code;
}

test.each([
  'return { a: box.a, sum: CHAIN.sum(), b: box.b, count: CHAIN.count(), last: box.a };',
  'return [box.a, [(box.b), box?.a, CHAIN.sum()]];',
  'return box.a - list(box.b, total(CHAIN));',
  'box.inner.sum = CHAIN.sum(); return box.inner;',
  'if (xs.length) return box.a + CHAIN.sum();',
  'return Seq.of(box).map((each) => ({ a: each.a, sum: CHAIN.sum() })).toArray();',
  'return Seq.of(box).filter((one) => one).map((each) => [each.a, CHAIN.sum()]).map(([a, sum]) => a - sum).first();',
])('%s needs no function', async (statements) => {
  expect(await expectSame(statements)).not.toContain('})()');
});

test.each([
  'box.list.push(box.a, CHAIN.sum()); return box.list;',
  '(box.list.push)(CHAIN.sum()); return box.list;',
  'return [box.a, t.see("call", seen), CHAIN.sum()];',
  'return [box.a, seen, CHAIN.sum()];',
  'return box.a && [box.b, CHAIN.sum()];',
  'box.inner.sum = 1; box.inner.sum += CHAIN.tap(() => box.inner.sum++).sum(); return box.inner;',
  'box.inner.n = 2; (box.inner.n) *= total(CHAIN); return box.inner;',
])('%s keeps its order', async (statements) => {
  await expectSame(statements);
});
