// node bench/run.js operators [--only countBy,topTen] [--rounds 3]
// The operators for reports: fused against hand loops, and unfused against other libraries.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { rows } from '../operators/rows.js';
import { choose, FULL_YOUNG_GENERATION, fusedCopy, toRounds } from '../support/contenders.js';
import { fromRoot, runForJson } from '../support/process.js';
import { geometricMean, printTable, verdict } from '../support/report.js';

const contender = (path) => fromRoot(`bench/operators/contenders/${path}`);

export default function operators(args) {
  const { values } = parseArgs({ args, options: { only: { type: 'string' }, rounds: { type: 'string' } } });
  const names = choose('only', values.only, Object.keys(rows));
  const rounds = toRounds(values.rounds ?? 5);
  const files = [
    contender('hand.js'),
    join(fusedCopy(contender('seq'), 'operators-fused'), 'index.js'),
    ...['seq/index.js', 'remeda.js', 'es-toolkit.js'].map(contender),
  ];

  const runs = Array.from({ length: rounds }, () =>
    runForJson([...FULL_YOUNG_GENERATION, fromRoot('bench/operators/measure.js'), names.join(), ...files]),
  );
  const results = names.map((name) => {
    const [hand, fused, seq, ...libraries] = files.map((_, at) =>
      Math.min(...runs.map((run) => run[name][at])),
    );
    return { name, hand, ratios: [fused / hand, seq / hand, ...libraries.map((time) => time && seq / time)] };
  });
  const column = (at) => results.map(({ ratios }) => ratios[at]).filter(Boolean);
  const means = results[0].ratios.map((_, at) => geometricMean(column(at)));
  const cells = (ratios) => ratios.map((ratio) => (ratio ? ratio.toFixed(2) : '-'));
  printTable(
    [
      'Row',
      'hand loop, µs',
      'fused ÷ hand loop',
      'unfused ÷ hand loop',
      'unfused ÷ remeda',
      'unfused ÷ es-toolkit',
    ],
    [
      ...results.map(({ name, hand, ratios }) => [name, (hand * 1000).toFixed(1), ...cells(ratios)]),
      ['geometric mean', '', ...cells(means)],
    ],
  );

  const target = (label, figure, limit) => [
    `${label} ≤ ${limit.toFixed(2)}`,
    figure.toFixed(2),
    verdict(figure <= limit),
  ];
  console.log();
  printTable(
    ['Target', 'Measured', ''],
    [
      target('fused ÷ hand loop, geometric mean', means[0], 1.2),
      target('fused ÷ hand loop, worst', Math.max(...column(0)), 1.6),
      target('unfused ÷ remeda, geometric mean', means[2], 1),
      target('unfused ÷ es-toolkit, geometric mean', means[3], 1),
    ],
  );
  console.log(`\nThe best of ${rounds} processes.`);
}
