// One process: `node measure.js <row,row,…> <contender file>...` prints, as JSON, each contender's best time for one
// call of each row. The contenders take turns, so that a busy moment of the machine falls on all of them.
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';

const PRELUDE = { size: 400, milliseconds: 5 };
const WARM_UP_MILLISECONDS = 60;
const SAMPLE_MILLISECONDS = 1;
const SAMPLES = 40;

/** The mean time of a call, over as many calls as fill `milliseconds`. */
async function sample(program, args, milliseconds) {
  const start = performance.now();
  for (let calls = 1; ; calls++) {
    globalThis.result = program(...args);
    if (globalThis.result instanceof Promise) await globalThis.result;
    const elapsed = performance.now() - start;
    if (elapsed >= milliseconds) return elapsed / calls;
  }
}

/**
 * Each of `rows` gives, for a size, the arguments of the contenders' functions of its name. Results must be equal once
 * `comparable` has converted them, which is not timed.
 */
export async function measureRows(rows, fullSize, comparable = (result) => result) {
  const [chosen, ...files] = process.argv.slice(2);
  const names = chosen.split(',');
  const contenders = await Promise.all(files.map((file) => import(pathToFileURL(file))));

  /** In the order of the contenders, with `null` for one that lacks the row. The first gives the right result. */
  async function time(name) {
    const args = rows[name](fullSize);
    const programs = contenders.map((contender) => contender[name]);
    const expected = comparable(await programs[0](...args));
    for (const [at, program] of programs.entries()) {
      if (!program) continue;
      if (!isDeepStrictEqual(comparable(await program(...args)), expected))
        throw new Error(`${name}: ${files[at]} and ${files[0]} give different results.`);
      await sample(program, args, WARM_UP_MILLISECONDS);
    }
    const best = programs.map((program) => (program ? Infinity : null));
    for (let turn = 0; turn < SAMPLES; turn++) {
      for (const [at, program] of programs.entries())
        if (program) best[at] = Math.min(best[at], await sample(program, args, SAMPLE_MILLISECONDS));
    }
    return best;
  }

  // As in a real program, each contender has run the other rows before the one that is timed.
  for (const name of names) {
    const args = rows[name](PRELUDE.size);
    for (const contender of contenders)
      if (contender[name]) await sample(contender[name], args, PRELUDE.milliseconds);
  }

  const times = {};
  for (const name of names) times[name] = await time(name);
  console.log(JSON.stringify(times));
}
