// The recipe of docs/runtime.md for worker threads, against the same work on the main thread.
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { AsyncSeq, Seq } from 'seqfuse';
import { printTable } from '../support/report.js';
import { countDivisors } from '../threads/divisors.js';

const ROUNDS = 3;
const [START, END] = [10_000_000, 10_300_000];
const CHUNK_SIZES = [10, 100, 1000];
const THREADS = availableParallelism();

/** Starting and stopping the pool is part of the time. */
async function onThreads(size) {
  const filename = new URL('../threads/divisors.js', import.meta.url).href;
  const pool = new Piscina({ filename, minThreads: THREADS, maxThreads: THREADS });
  try {
    return await AsyncSeq.range(START, END)
      .chunks(size)
      .mapConcurrent((numbers) => pool.run(numbers), { concurrency: 2 * THREADS })
      .flat()
      .sum();
  } finally {
    await pool.close();
  }
}

export default async function threads() {
  const jobs = [
    { name: 'the main thread', run: () => Seq.range(START, END).sum(countDivisors) },
    ...CHUNK_SIZES.map((size) => ({
      name: `${THREADS} threads, chunks of ${size}`,
      run: () => onThreads(size),
    })),
  ].map((job) => ({ ...job, seconds: Infinity }));
  let expected;
  for (let round = 0; round < ROUNDS; round++) {
    for (const job of jobs) {
      const start = performance.now();
      const result = await job.run();
      job.seconds = Math.min(job.seconds, (performance.now() - start) / 1000);
      if (result !== (expected ??= result)) throw new Error(`${job.name}: got ${result}, not ${expected}.`);
    }
  }
  printTable(
    [`The divisors of ${END - START} numbers, on`, 'seconds', 'times as fast'],
    jobs.map(({ name, seconds }) => [name, seconds.toFixed(2), (jobs[0].seconds / seconds).toFixed(2)]),
  );
  console.log(`\nThe best of ${ROUNDS} rounds.`);
}
