// `seqfuse check` with every rule against `tsc --noEmit`. Words: the projects to run (all), and `runs=<n>` (3).
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromRoot, timeCommand } from '../support/process.js';
import { median, printTable, verdict } from '../support/report.js';
import { tsconfigText } from '../support/tsconfig.js';

const LIMIT = 1.5;
const MODULES = 100;

/** Every flow rule wants this module, and its values cross into the one before. It has one fault. */
const moduleText = (n) => `${n ? `import { rows${n - 1}, total${n - 1} } from './module${n - 1}';` : ''}
export interface Row${n} { id: number; name: string; tags: string[]; amount: number }
export interface Cursor${n} { hasNext(): boolean; next(): Row${n} }

export function* rows${n}(count: number): Generator<Row${n}> {
  for (let id = 0; id < count; id++) yield { id, name: \`row \${id}\`, tags: [], amount: id * ${n} };
}

export function total${n}(rows: Iterable<{ amount: number }>): number {
  let sum = 0;
  for (const row of rows) sum += row.amount;
  return sum;
}

export function mean${n}(rows: Iterable<Row${n}>): number {
  return total${n}(rows) / [...rows].length;
}

export class Table${n} implements Iterable<Row${n}> {
  private readonly byId = new Map<number, Row${n}>();

  load(cursor: Cursor${n}): this {
    while (cursor.hasNext()) {
      const row = cursor.next();
      this.byId.set(row.id, row);
    }
    return this;
  }

  [Symbol.iterator](): Iterator<Row${n}> {
    return this.byId.values();
  }

  tags(): Map<string, number> {
    const counts = new Map<string, number>();
    const rows = this.byId.values();
    for (const row of rows) row.tags.forEach((tag) => counts.set(tag, (counts.get(tag) ?? 0) + 1));
    return counts;
  }

  async save(write: (line: string) => Promise<void>): Promise<number> {
    const lines = [...this].filter((row) => row.amount > 0).map((row) => [row.id, row.name].join());
    for (const line of lines) await write(line);
    return lines.length;
  }
}

export function report${n}(table: Table${n}, verbose: boolean): string {
  const earlier = rows${Math.max(n - 1, 0)}(10);
  const sum = verbose ? total${Math.max(n - 1, 0)}(earlier) : total${n}(table);
  const names = Array.from(table, ({ name }) => name.toUpperCase()).sort((a, b) => a.localeCompare(b));
  return JSON.stringify({ sum, names, tags: Object.fromEntries(table.tags()) });
}
`;

const generated = (count) => (src) => {
  mkdirSync(src);
  for (let n = 0; n < count; n++) writeFileSync(join(src, `module${n}.ts`), moduleText(n));
  return count;
};
const published = (name) => (src) =>
  void cpSync(fromRoot(`node_modules/${name}/src`), src, {
    recursive: true,
    filter: (path) => !/tsconfig/.test(path),
  });

/** Each writes its sources, and gives the number of faults in them if that is known. */
const PROJECTS = {
  small: generated(MODULES),
  tenfold: generated(10 * MODULES),
  rxjs: published('rxjs'),
  ix: published('ix'),
  effect: published('effect'),
};

function compare(name, runs) {
  const folder = mkdtempSync(join(tmpdir(), 'seqfuse-bench-'));
  try {
    const faults = PROJECTS[name](join(folder, 'src'));
    writeFileSync(join(folder, 'package.json'), '{}');
    writeFileSync(join(folder, 'tsconfig.json'), tsconfigText(['src']));
    symlinkSync(fromRoot('node_modules'), join(folder, 'node_modules'), 'junction');

    // In turns, so that a busy moment does not fall on one side only.
    const pairs = Array.from({ length: runs }, () => ({
      check: timeCommand(folder, [
        fromRoot('dist/cli.mjs'),
        'check',
        'src',
        '--all-bug-rules',
        '--format',
        'json',
      ]),
      tsc: timeCommand(folder, [fromRoot('node_modules/typescript/bin/tsc'), '--noEmit']),
    }));
    const { findings, errors } = JSON.parse(pairs[0].check.stdout);
    const found = findings.filter(({ rule }) => rule === 'multiple-iteration').length;
    if (errors.length > 0 || found !== (faults ?? found))
      throw new Error(`check did not do its work on ${name}`);
    const middle = (tool, key) => median(pairs.map((pair) => pair[tool][key]));
    const medians = (tool) => ({ seconds: middle(tool, 'seconds'), mebibytes: middle(tool, 'mebibytes') });
    return { name, check: medians('check'), tsc: medians('tsc') };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export default async function run(words) {
  const runs = Number(words.find((word) => word.startsWith('runs='))?.slice(5) ?? 3);
  const named = words.filter((word) => !word.startsWith('runs='));
  const unknown = named.find((name) => !Object.hasOwn(PROJECTS, name));
  if (unknown)
    throw new Error(`No project is called ${unknown}. There are: ${Object.keys(PROJECTS).join(', ')}.`);
  const results = (named.length > 0 ? named : Object.keys(PROJECTS)).map((name) => compare(name, runs));

  printTable(
    ['project', 'check s', 'tsc s', 'time', 'check MiB', 'tsc MiB', 'memory', `at most ${LIMIT}×`],
    results.map(({ name, check, tsc }) => {
      const [time, memory] = [check.seconds / tsc.seconds, check.mebibytes / tsc.mebibytes];
      return [
        name,
        check.seconds.toFixed(2),
        tsc.seconds.toFixed(2),
        `${time.toFixed(2)}×`,
        check.mebibytes.toFixed(0),
        tsc.mebibytes.toFixed(0),
        `${memory.toFixed(2)}×`,
        verdict(time <= LIMIT && memory <= LIMIT),
      ];
    }),
  );
  const [small, tenfold] = ['small', 'tenfold'].map((name) => results.find((each) => each.name === name));
  if (!small || !tenfold) return;
  const growth = (tool, key) => `${(tenfold[tool][key] / small[tool][key]).toFixed(2)}×`;
  console.log(
    `\nFrom ${MODULES} to ${10 * MODULES} generated modules, check takes ${growth('check', 'seconds')} the time and ` +
      `${growth('check', 'mebibytes')} the memory; tsc takes ${growth('tsc', 'seconds')} and ${growth('tsc', 'mebibytes')}.`,
  );
}
