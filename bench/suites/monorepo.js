// Eighty tiny packages with a tsconfig each, against the same files under one. Words: `runs=<n>` (3).
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromRoot, timeCommand } from '../support/process.js';
import { median, printTable, verdict } from '../support/report.js';
import { tsconfigText } from '../support/tsconfig.js';

const LIMIT = 3;
const PACKAGES = 80;

const tsconfig = (include) => tsconfigText(include, { paths: { '~/*': ['./src/*'] } });

const LIBRARY = `export interface Cursor { hasNext(): boolean; next(): number }
export function* amounts(): Generator<number> {
  yield 1;
}
`;
/** It has a loop to migrate, and a fault that only types show. */
const MAIN = `import { amounts, type Cursor } from './library';

export function total(cursor: Cursor): number {
  let sum = 0;
  while (cursor.hasNext()) sum += cursor.next();
  return sum;
}

export function twice(): number[] {
  const all = amounts();
  return [...all, ...all];
}
`;

function writeMonorepo(folder, hasTsconfigEach) {
  for (let n = 0; n < PACKAGES; n++) {
    const home = join(folder, 'packages', `package${n}`);
    mkdirSync(join(home, 'src'), { recursive: true });
    writeFileSync(join(home, 'package.json'), '{}');
    writeFileSync(join(home, 'src/library.ts'), LIBRARY);
    writeFileSync(join(home, 'src/main.ts'), MAIN);
    if (hasTsconfigEach) writeFileSync(join(home, 'tsconfig.json'), tsconfig(['src']));
  }
  writeFileSync(join(folder, 'package.json'), '{}');
  if (!hasTsconfigEach) writeFileSync(join(folder, 'tsconfig.json'), tsconfig(['packages']));
  symlinkSync(fromRoot('node_modules'), join(folder, 'node_modules'), 'junction');
  return folder;
}

/** Each command, and how to count the packages in which it did its work. */
const COMMANDS = {
  check: {
    words: ['check', 'packages', '--format', 'json'],
    done: (output) => JSON.parse(output).findings.filter(({ rule }) => rule === 'one-shot-reuse').length,
  },
  migrate: {
    words: ['migrate', 'packages', '--dry'],
    done: (output) => output.match(/^-\s+while \(cursor/gm)?.length,
  },
};

function measure(folder, { words, done }) {
  const result = timeCommand(folder, [fromRoot('dist/cli.mjs'), ...words]);
  if (done(result.stdout) !== PACKAGES) throw new Error(`${words[0]} did not do its work:\n${result.stderr}`);
  return result;
}

export default async function run(words) {
  const runs = Number(words.find((word) => word.startsWith('runs='))?.slice(5) ?? 3);
  const root = mkdtempSync(join(tmpdir(), 'seqfuse-bench-'));
  try {
    const folders = [writeMonorepo(join(root, 'one'), false), writeMonorepo(join(root, 'each'), true)];
    const rows = Object.entries(COMMANDS).map(([name, command]) => {
      // In turns, so that a busy moment does not fall on one side only.
      const pairs = Array.from({ length: runs }, () => folders.map((folder) => measure(folder, command)));
      const medians = (key) => [0, 1].map((side) => median(pairs.map((pair) => pair[side][key])));
      const [one, each] = medians('seconds');
      const memory = medians('mebibytes').map((size) => size.toFixed(0));
      const ratio = each / one;
      return [
        name,
        one.toFixed(2),
        each.toFixed(2),
        `${ratio.toFixed(2)}×`,
        ...memory,
        verdict(ratio <= LIMIT),
      ];
    });
    const head = ['command', 'one tsconfig s', `${PACKAGES} s`, 'time', 'one MiB', `${PACKAGES} MiB`];
    printTable([...head, `at most ${LIMIT}×`], rows);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
