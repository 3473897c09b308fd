// SEQFUSE_CHAINS=100000 makes the long run; SEQFUSE_SEED picks other programs.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { diceOf } from '../support/dice.ts';
import { COMPILERS, IMPORT, load, unfused } from '../support/hosts.ts';
import { fuseNative, transpileNative } from './hosts.ts';
import { observe, RECEIVERS } from './inputs.ts';
import { PRELUDE, randomNativePrograms } from './programs.ts';

const PROGRAMS = Number(process.env.SEQFUSE_CHAINS ?? 800);
const SEED = Number(process.env.SEQFUSE_SEED ?? 1);
const BATCH = 50;
const OTHER_RECEIVERS = 5;

// The programs throw a great deal.
const { stackTraceLimit } = Error;
beforeAll(() => void (Error.stackTraceLimit = 0));
afterAll(() => void (Error.stackTraceLimit = stackTraceLimit));

/** The stated difference: an error in a merged callback may be another or, after an early end, not happen. */
function isAllowed({ isLazy, endsEarly }, expected, actual) {
  if (isLazy || expected.error === undefined || expected.error.startsWith('failure')) return false;
  // The programs throw this one on purpose, so it must not vanish.
  if (expected.error === 'RangeError' && actual.error === undefined) return false;
  if (endsEarly) return expected.events.every((event, at) => event === actual.events[at]);
  return (
    actual.error !== undefined &&
    JSON.stringify({ ...actual, error: expected.error }) === JSON.stringify(expected)
  );
}

function compare(isLazy, count) {
  const nextProgram = randomNativePrograms(SEED);
  const { below, pick } = diceOf(SEED);
  const receivers = Object.keys(RECEIVERS);
  const tally = { chains: 0, fused: 0, runs: 0, finished: 0, allowed: 0 };

  function expectSame(program, original, fused, receiver, failsAt) {
    const [expected, actual] = [original, fused].map((run) => observe(run, program.type, receiver, failsAt));
    tally.runs++;
    if (expected.error === undefined) tally.finished++;
    if (JSON.stringify(actual) === JSON.stringify(expected)) return expected;
    if (isAllowed(program, expected, actual)) return (tally.allowed++, expected);
    expect(
      actual,
      `on ${receiver} of ${program.type}, failing at ${failsAt}:\n${program.text}\n${fused}`,
    ).toEqual(expected);
  }

  for (let batch = 0; batch * BATCH < count; batch++) {
    const programs = Array.from({ length: BATCH }, () => nextProgram(isLazy));
    const body = [PRELUDE, ...programs.map(({ text }, at) => `exports[${at}] = ${text};`)].join('\n');
    const { code, chains } = fuseNative(unfused(body));
    const native = chains.filter((chain) => chain.isAdvisory);
    tally.chains += native.length;
    tally.fused += native.filter((chain) => chain.fused).length;

    // The compilers are slow, so they take turns at every tenth batch.
    const compiler = COMPILERS[(batch % 20) / 10];
    const original = load(unfused(body));
    for (const fused of [
      code,
      ...(compiler ? [transpileNative(`${IMPORT}\n${body}`, compiler.options)] : []),
    ].map(load)) {
      for (const [at, program] of programs.entries()) {
        for (const receiver of [
          'plain',
          'holes',
          ...Array.from({ length: OTHER_RECEIVERS }, () => pick(receivers)),
        ]) {
          const { events } = expectSame(program, original[at], fused[at], receiver);
          if (events.length > 0)
            expectSame(program, original[at], fused[at], receiver, 1 + below(events.length));
        }
      }
    }
  }
  console.info(`${count} programs: ${JSON.stringify(tally)}`);
  return tally;
}

test('random chains of Array methods behave the same fused and as written', { timeout: 0 }, () => {
  const { chains, fused, runs, finished } = compare(false, PROGRAMS * 0.75);
  expect(fused / chains).toBeGreaterThan(0.5);
  expect(finished / runs).toBeGreaterThan(0.3);
});

test.runIf(globalThis.Iterator)(
  "random chains of Iterator Helpers behave as the engine's own",
  { timeout: 0 },
  () => {
    const { chains, fused, runs, finished } = compare(true, PROGRAMS * 0.25);
    expect(fused / chains).toBeGreaterThan(0.9);
    expect(finished / runs).toBeGreaterThan(0.2);
  },
);
