// node bench/run.js modules [--only paging,zip] [--rounds 3]
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { rows } from '../modules/rows.js';
import { choose, FULL_YOUNG_GENERATION, fusedCopy, toRounds } from '../support/contenders.js';
import { fromRoot, runForJson } from '../support/process.js';
import { geometricMean, printTable, verdict } from '../support/report.js';

const inSuite = (path) => fromRoot(`bench/modules/${path}`);

export default function modules(args) {
  const { values } = parseArgs({ args, options: { only: { type: 'string' }, rounds: { type: 'string' } } });
  const names = choose('only', values.only, Object.keys(rows));
  const rounds = toRounds(values.rounds ?? 3);
  const fused = join(fusedCopy(inSuite('contenders/seq'), 'modules-fused', ['--strict']), 'index.js');

  // Fused and unfused code would share the runtime's call sites, so each has processes of its own.
  const ratiosOf = (file) => {
    const command = [
      ...FULL_YOUNG_GENERATION,
      inSuite('measure.js'),
      names.join(),
      inSuite('contenders/hand.js'),
      file,
    ];
    const runs = Array.from({ length: rounds }, () => runForJson(command));
    const best = (name, at) => Math.min(...runs.map((run) => run[name][at]));
    return names.map((name) => ({ hand: best(name, 0), ratio: best(name, 1) / best(name, 0) }));
  };
  const [withPlugin, without] = [ratiosOf(fused), ratiosOf(inSuite('contenders/seq/index.js'))];
  const results = names.map((name, at) => ({ name, ...withPlugin[at], unfused: without[at].ratio }));

  const meanOf = (key) => geometricMean(results.map((result) => result[key]));
  printTable(
    ['Row', 'hand loop, µs', 'fused ÷ hand loop', 'unfused ÷ hand loop'],
    [
      ...results.map(({ name, hand, ratio, unfused }) => [
        name,
        (hand * 1000).toFixed(1),
        ratio.toFixed(2),
        unfused.toFixed(2),
      ]),
      ['geometric mean', '', meanOf('ratio').toFixed(2), meanOf('unfused').toFixed(2)],
    ],
  );
  const worst = results.reduce((most, next) => (next.ratio > most.ratio ? next : most));
  const slower = results.filter(({ ratio, unfused }) => ratio > unfused).map(({ name }) => name);
  console.log();
  printTable(
    ['Target', 'Measured', ''],
    [
      ['fused ÷ hand loop, geometric mean ≤ 2.0', meanOf('ratio').toFixed(2), verdict(meanOf('ratio') <= 2)],
      [
        'fused ÷ hand loop, worst ≤ 3.5',
        `${worst.ratio.toFixed(2)} (${worst.name})`,
        verdict(worst.ratio <= 3.5),
      ],
      ['rows slower than unfused', slower.join(', ') || 'none', verdict(slower.length === 0)],
    ],
  );
  console.log(`\nThe best of ${rounds} processes.`);
}
