// SEQFUSE_CHAINS=100000 makes the long run; SEQFUSE_SEED picks other programs.
import { expect, test, vi } from 'vitest';
import * as runtime from '../../src/runtime/index.ts';
import { fuseText } from '../../transforms/index.ts';
import { expectSame } from './support/compare.ts';
import { diceOf } from './support/dice.ts';
import { IMPORT, transpile, unfused } from './support/hosts.ts';
import { randomPrograms } from './support/random-chains.ts';
import { cutter, makeLinks, typesOf } from './support/random-modules.ts';

const PROGRAMS = Number(process.env.SEQFUSE_CHAINS ?? 300);
const SEED = Number(process.env.SEQFUSE_SEED ?? 1);
const BATCH = 10;

/** What the fused texts must have between them, for each way of crossing a boundary. */
const FORMS = [
  '.withRuns(',
  '.pulledRuns(',
  '.asList()',
  'runsOf(',
  '.withStep(',
  '.openTraversal(',
  'traversalOf(',
];

/** Runs the modules, each on its copy of the runtime, and gives the exports of the last. */
function link(texts, runtimes) {
  const [linked, exports] = [makeLinks(), {}];
  texts.forEach((text, at) =>
    new Function('require', 'exports', 'linked', text)(() => runtimes[at], exports, linked),
  );
  return exports;
}

/** For the message of a failure: the program, and the functions of other modules that it reaches. */
function withParts(program, bodies) {
  const parts = bodies.flatMap((body) => body.split(/^(?=linked\.part\d+ =)/m));
  const reached = (text) => parts.filter((part) => text.includes(`${part.split(' ')[0]}(`));
  const all = (text) => [text, ...reached(text).flatMap(all)];
  return { toString: () => all(program).join('\n') };
}

test('random programs behave the same however they are cut into modules', { timeout: 0 }, async () => {
  vi.resetModules();
  const otherCopy = await import('../../src/runtime/index.ts');
  const { oneIn } = diceOf(SEED + 1);
  const { cuts, take } = cutter();
  const nextProgram = randomPrograms(SEED, cuts);
  const statuses = { loop: 0, piece: 0, runtime: 0 };
  const unseen = new Set(FORMS);

  function fuse(body, isModule) {
    const text = isModule ? `${IMPORT}\n${body}` : unfused(body);
    const { code, chains, warning } = fuseText(text, {
      path: 'program.js',
      typedSource: () => typesOf(text),
    });
    expect(warning, body).toBeUndefined();
    for (const { form = 'runtime' } of chains) statuses[form]++;
    for (const form of unseen) if (code.includes(form)) unseen.delete(form);
    return isModule ? transpile(code, { fuse: false, fileName: 'program.js' }) : code;
  }

  for (let batch = 0; batch * BATCH < PROGRAMS; batch++) {
    const programs = Array.from({ length: BATCH }, nextProgram);
    const bodies = [...take(), programs.map((program, at) => `exports[${at}] = ${program};`).join('\n')];
    const runtimes = bodies.map(() => (oneIn(5) ? otherCopy : runtime));
    const original = link(bodies.map(unfused), runtimes);
    const texts = bodies.map((body) => (oneIn(4) ? unfused(body) : fuse(body, oneIn(20))));
    const fused = link(texts, runtimes);
    for (const [at, program] of programs.entries()) {
      await expectSame(withParts(program, bodies), original[at], fused[at]);
    }
  }

  console.info(`${PROGRAMS} programs; chains by what became of them:`, statuses);
  expect(otherCopy.Seq).not.toBe(runtime.Seq);
  expect([...unseen]).toEqual([]);
  expect(statuses.runtime / statuses.piece).toBeLessThan(0.1);
});
