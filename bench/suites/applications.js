// node bench/run.js applications [--only paging,tpchQ1] [--rounds 3]
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { GROUPS, rows } from '../applications/rows.js';
import { choose, FULL_YOUNG_GENERATION, fusedCopy, toRounds } from '../support/contenders.js';
import { fromRoot, runForJson } from '../support/process.js';
import { geometricMean, printTable, verdict } from '../support/report.js';

const inSuite = (path) => fromRoot(`bench/applications/${path}`);

function summary(results) {
  const worst = results.reduce((most, next) => (next.ratio > most.ratio ? next : most));
  const mean = geometricMean(results.map(({ ratio }) => ratio));
  return [
    String(results.length),
    mean.toFixed(2),
    verdict(mean <= 1.1),
    `${worst.ratio.toFixed(2)} (${worst.name})`,
    verdict(worst.ratio <= 1.5),
  ];
}

export default function applications(args) {
  const { values } = parseArgs({ args, options: { only: { type: 'string' }, rounds: { type: 'string' } } });
  const names = choose('only', values.only, Object.keys(rows));
  const rounds = toRounds(values.rounds ?? 7);
  const files = [
    inSuite('contenders/hand/index.js'),
    join(fusedCopy(inSuite('contenders/seq'), 'applications-fused'), 'index.js'),
    inSuite('contenders/one-pass.js'),
  ];

  const runs = Array.from({ length: rounds }, (_, round) => {
    console.error(`round ${round + 1} of ${rounds}`);
    return runForJson([...FULL_YOUNG_GENERATION, inSuite('measure.js'), names.join(), ...files]);
  });
  const results = names.map((name) => {
    const [hand, fused, onePass] = files.map((_, at) => Math.min(...runs.map((run) => run[name][at])));
    return { name, hand, ratio: fused / hand, toOnePass: onePass ? fused / onePass : undefined };
  });

  printTable(
    ['Row', 'hand loop, µs', 'fused ÷ hand loop', 'fused ÷ one pass'],
    results.map(({ name, hand, ratio, toOnePass }) => [
      name,
      (hand * 1000).toFixed(1),
      ratio.toFixed(2),
      toOnePass?.toFixed(2) ?? '',
    ]),
  );
  console.log();
  printTable(
    ['Fused ÷ hand loop', 'rows', 'geometric mean', '≤ 1.10', 'worst row', '≤ 1.50'],
    Object.entries(GROUPS).flatMap(([group, members]) => {
      const inGroup = results.filter(({ name }) => members.includes(name));
      return inGroup.length === 0 ? [] : [[group, ...summary(inGroup)]];
    }),
  );
  console.log(
    `\nThe best of ${rounds} processes. "One pass" is a hand loop that also merges the program's passes.`,
  );
}
