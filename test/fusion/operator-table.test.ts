import { expect, test } from 'vitest';
import { AsyncSeq, Seq } from '../../src/runtime/index.ts';
import { isRest, METHODS, STATICS } from '../../src/semantics/operators.ts';
import { LAZY, SOURCES, TERMINALS } from '../../transforms/operators/index.ts';

const NOT_MEMBERS = ['length', 'name', 'prototype', 'constructor'];
/** Those of the protocol, for fused code. */
const INTERNAL = [
  'open',
  'openPipelineRuns',
  'asList',
  'withRuns',
  'pulledRuns',
  'openTraversal',
  'withStep',
];

const membersOf = (owner) =>
  Object.getOwnPropertyNames(owner).filter((name) => ![...NOT_MEMBERS, ...INTERNAL].includes(name));
const rowsFor = (Api, table) =>
  Object.entries(table).filter(([, row]) => Api === AsyncSeq || !row.isAsyncOnly);

const pair = () => [0, 0];
const GOOD = {
  value: 1,
  values: 1,
  number: 2,
  count: 1,
  limit: 1,
  size: 1,
  skipped: 1,
  undersized: 'only-full',
  callback: pair,
  key: () => 0,
  comparator: pair,
  sortKeys: pair,
  expander: pair,
  gatherer: { start: pair, step: pair },
  iterable: [],
  iterables: [],
  cursor: {},
  protocol: {},
  options: { concurrency: 1 },
};
const BAD = { protocol: { next: 1 } };
const kindOf = (parameter) => parameter.replace('?', '');

test.each([
  ['Seq', Seq],
  ['AsyncSeq', AsyncSeq],
])('the table has the members of %s, with their kinds and parameters', async (className, Api) => {
  for (const [table, owner, receiver] of [
    [STATICS, Api, Api],
    [METHODS, Api.prototype, Api.of(pair())],
  ]) {
    const rows = rowsFor(Api, table);
    expect(rows.map(([name]) => name).sort()).toEqual(membersOf(owner).sort());
    for (const [name, { kind, parameters }] of rows) {
      const args = parameters.map((parameter) => GOOD[kindOf(parameter)]);
      const required = parameters.filter((parameter) => !parameter.endsWith('?')).length;
      for (const given of [args, args.slice(0, required)]) {
        const result = await receiver[name](...given);
        expect(result instanceof Seq || result instanceof AsyncSeq, name).toBe(
          kind === 'source' || kind === 'lazy',
        );
      }

      // Each checked parameter is where the table has it. Only `AsyncSeq` takes options.
      for (const [at, parameter] of parameters.entries()) {
        if (/^(value|options)/.test(parameter)) continue;
        const bad = args.with(at, BAD[kindOf(parameter)] ?? NaN);
        expect(() => receiver[name](...bad), name).toThrow(`${className}.${name}: expected`);
        if (isRest(parameter)) expect(() => receiver[name](...args, NaN), name).toThrow('expected');
      }
    }
  }
});

test('the fuser has a definition for each row, but for those that need the runtime', () => {
  const lacking = (table, kind, definitions) => {
    for (const [name, { parameters }] of definitions)
      expect(table[name], name).toMatchObject({ kind, parameters });
    return Object.keys(table).filter((name) => table[name].kind === kind && !definitions.has(name));
  };
  expect(lacking(STATICS, 'source', SOURCES)).toEqual(['defer', 'merge']);
  expect(lacking(METHODS, 'lazy', LAZY)).toEqual(['mapConcurrent', 'lines', 'cache', 'toAsync']);
  expect(lacking(METHODS, 'terminal', TERMINALS)).toEqual([]);
});
