// Streams far larger than the heap limit. Live memory is sampled after a collection, twenty times in each.
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromRoot, runForJson } from '../support/process.js';
import { printTable, verdict } from '../support/report.js';

const HEAP_LIMIT_MB = 32;
const GROWTH_LIMIT_MB = 2;
const ELEMENTS = 100_000_000;
const LINES = 2_000_000;
const LINE = 'x'.repeat(199);
const LINES_PER_WRITE = 10_000;

const megabytes = (bytes) => bytes / 1e6;

function measure(label, expected, stream, length, ...file) {
  const flags = ['--expose-gc', `--max-old-space-size=${HEAP_LIMIT_MB}`];
  const script = fromRoot('bench/runtime/long-streams.js');
  const { result, count, first, most } = runForJson([...flags, script, stream, String(length), ...file]);
  if (result !== expected || count !== length)
    throw new Error(`${label}: got ${result} from ${count} elements.`);
  const isConstant = megabytes(most - first) <= GROWTH_LIMIT_MB;
  return [label, megabytes(first).toFixed(1), megabytes(most).toFixed(1), verdict(isConstant)];
}

export default async function memory() {
  const folder = mkdtempSync(join(tmpdir(), 'seqfuse-bench-'));
  const file = join(folder, 'lines.txt');
  try {
    const block = `${LINE}\n`.repeat(LINES_PER_WRITE);
    for (let written = 0; written < LINES; written += LINES_PER_WRITE) appendFileSync(file, block);
    const lines = `lines() of a ${megabytes(LINES * (LINE.length + 1))} MB file`;
    printTable(
      [`With a ${HEAP_LIMIT_MB} MB heap`, 'live MB at 5%', 'most live MB', `grows ≤ ${GROWTH_LIMIT_MB} MB`],
      [
        measure(`${ELEMENTS / 1e6} million elements from a generator`, ELEMENTS * 2, 'generator', ELEMENTS),
        measure(lines, LINES * LINE.length, 'lines', LINES, file),
        measure(`${lines}, mapConcurrent`, LINES * LINE.length, 'concurrent', LINES, file),
      ],
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
