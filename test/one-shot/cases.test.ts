import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { flowRules } from '../support/flow.ts';
import { ROOT } from '../support/project.ts';
import { beforeAndAfter } from '../support/rules.ts';

test.each([
  ['break-destroys-stream.mjs', 'one-shot-reuse'],
  ['cursor-for-each-in-loop.mjs', 'one-shot-reuse'],
  ['destructuring-closes.ts', 'one-shot-reuse'],
  ['index-loop-over-iterator.mjs', 'iterator-as-array'],
  ['lazy-filter-in-options.ts', 'one-shot-reuse'],
  ['stream-read-twice.ts', 'one-shot-reuse'],
])('%s is found by %s, and prints what is right once it is mended', async (path, rule) => {
  const text = readFileSync(join(ROOT, 'test/one-shot/fixtures', path), 'utf8');
  const stated = (key: string) => new RegExp(`^// ${key}: (.*)`, 'm').exec(text)![1];
  // TypeScript's namespaces are resolved by its checker.
  const options = { path, rules: flowRules, kinds: ['suggestion'], types: text.includes('namespace') };
  const { applied, left, before, after } = await beforeAndAfter(text, options);
  expect(applied.map((finding) => finding.rule)).toEqual([rule]);
  expect(left).toEqual([]);
  expect([before, after.replaceAll('\n', ', ')]).toEqual([stated('prints'), stated('right')]);
});
