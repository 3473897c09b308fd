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
