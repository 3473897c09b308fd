// SEQFUSE_CHAINS=100000 makes the long run; SEQFUSE_SEED picks other programs.
import { expect, test } from 'vitest';
import { fuseText } from '../../transforms/index.ts';
import { OPTIMISATIONS } from '../../transforms/optimise/index.ts';
import { expectSame } from './support/compare.ts';
import { COMPILERS, IMPORT, load, throughBabel, transpile, unfused } from './support/hosts.ts';
import { randomPrograms } from './support/random-chains.ts';

const PROGRAMS = Number(process.env.SEQFUSE_CHAINS ?? 600);
const SEED = Number(process.env.SEQFUSE_SEED ?? 1);
const BATCH = 20;

/** Every program goes through the text host. These are slow, so each takes one batch in so many. */
const ROUND = PROGRAMS > 10_000 ? 50 : 10;
const OTHER_HOSTS = [
  ...[...COMPILERS, { options: { target: 'es2016' } }].map(
    ({ options }) =>
      (body) =>
        [false, true].map((fuse) => transpile(`${IMPORT}\n${body}`, { ...options, fuse })),
  ),
  (body) => [unfused(body), throughBabel(body)],
];

/** What a program must have for each way of spreading a chain out. */
const FEATURES = {
  functions: /[^#]helper\d\(/,
  methods: /\.#helper/,
  stored: /const stored\d/,
  conditional: /let stored\d/,
};

test('random chains behave the same fused and unfused', { timeout: 0 }, async () => {
  const nextProgram = randomPrograms(SEED);
  const fates = { all: 0, fused: 0 };
  const whollyFused = Object.fromEntries(Object.keys(FEATURES).map((name) => [name, 0]));
  const plain = { all: 0, fused: 0 };
  const fired = Object.fromEntries(OPTIMISATIONS.map((name) => [name, 0]));

  for (let batch = 0; batch * BATCH < PROGRAMS; batch++) {
    const programs = Array.from({ length: BATCH }, nextProgram);
    const body = programs.map((program, at) => `exports[${at}] = ${program};`).join('\n');
    const { code, chains, optimisations, warning } = fuseText(unfused(body), { path: 'program.js' });
    expect(warning, body).toBeUndefined();
    fates.all += chains.length;
    fates.fused += chains.filter((chain) => chain.fused).length;
    for (const name of optimisations) fired[name]++;

    const pairs = [[unfused(body), code], OTHER_HOSTS[batch % ROUND]?.(body)].filter(Boolean);
    const loaded = pairs.map((pair) => pair.map(load));
    for (const [at, program] of programs.entries()) {
      for (const [original, fused] of loaded) await expectSame(program, original[at], fused[at]);
      const isPlain = !/helper\d|stored\d/.test(program);
      plain.all += isPlain;
      if (/Seq\.\w+\(/.test(loaded[0][1][at])) continue;
      plain.fused += isPlain;
      for (const [name, pattern] of Object.entries(FEATURES)) whollyFused[name] += pattern.test(program);
    }
  }

  console.info(`${PROGRAMS} programs, ${fates.fused} of ${fates.all} chains fused`);
  console.info('Programs fused whole:', whollyFused, 'Batches changed by each optimisation:', fired);
  expect(plain.fused / plain.all).toBeGreaterThanOrEqual(0.95);
  // Some declarations are never used, and some are written so as to be refused.
  expect(fates.fused / fates.all).toBeGreaterThanOrEqual(0.75);
  expect(Object.entries({ ...whollyFused, ...fired }).filter(([, count]) => count === 0)).toEqual([]);
});
