// One process: `node --expose-gc long-streams.js <stream> <length> [file]` prints how its heap grew.
import { createReadStream } from 'node:fs';
import { AsyncSeq, Seq } from 'seqfuse';

const SAMPLES = 20;
const [stream, lengthText, file] = process.argv.slice(2);
const length = Number(lengthText);

const live = [];
let count = 0;
function watch() {
  if (++count % (length / SAMPLES) !== 0) return;
  // Buffers are freed on another thread. The second collection waits for the first to have freed them.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  live.push(heapUsed + external);
}

function* numbers() {
  for (let i = 0; i < length; i++) yield i;
}

const lines = () => AsyncSeq.from(createReadStream(file)).lines().tap(watch);

const streams = {
  generator: () =>
    Seq.from(numbers())
      .tap(watch)
      .filter((x) => x % 2 === 0)
      .map((x) => x % 10)
      .chunks(100)
      .flatMap((chunk) => chunk)
      .sum(),
  lines: () =>
    lines()
      .filter((line) => line !== '')
      .map((line) => line.length)
      .sum(),
  concurrent: () =>
    lines()
      .mapConcurrent(async (line) => line.length, { concurrency: 8 })
      .sum(),
};

const result = await streams[stream]();
console.log(JSON.stringify({ result, count, first: live[0], most: Math.max(...live) }));
