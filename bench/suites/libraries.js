// node bench/run.js libraries [--only paging,tpchQ1] [--rounds 3]
// Unfused Seq against other libraries, on the programs of the applications suite.
import { parseArgs } from 'node:util';
import { rows } from '../applications/rows.js';
import { choose, FULL_YOUNG_GENERATION, toRounds } from '../support/contenders.js';
import { fromRoot, runForJson } from '../support/process.js';
import { geometricMean, median, printTable } from '../support/report.js';

const LIBRARIES = { 'lazy.js': 'lazy', remeda: 'remeda', 'es-toolkit': 'es-toolkit' };
const FILES = [
  fromRoot('bench/applications/contenders/seq/index.js'),
  ...Object.values(LIBRARIES).map((name) => fromRoot(`bench/libraries/${name}.js`)),
];

/** The median comes first: one row on which a library is far behind can carry the mean. */
const SUMMARIES = {
  median,
  'geometric mean': geometricMean,
  'worst row': (ratios) => Math.max(...ratios),
};

/** Groups of about `size`, dealt like cards, so that each has programs of several kinds. */
function deal(names, size) {
  const count = Math.max(1, Math.round(names.length / size));
  return Array.from({ length: count }, (_, group) => names.filter((_, at) => at % count === group));
}

/** For each row, Seq's best time over each library's, with `undefined` where a library lacks the row. */
function ratios(groups, rounds) {
  const measure = (names) =>
    runForJson([...FULL_YOUNG_GENERATION, fromRoot('bench/applications/measure.js'), names.join(), ...FILES]);
  const runs = Array.from({ length: rounds }, () => Object.assign({}, ...groups.map(measure)));
  return (name) => {
    const [seq, ...others] = FILES.map((_, at) => Math.min(...runs.map((run) => run[name][at])));
    return others.map((time) => (time ? seq / time : undefined));
  };
}

export default function libraries(args) {
  const { values } = parseArgs({ args, options: { only: { type: 'string' }, rounds: { type: 'string' } } });
  const names = choose('only', values.only, Object.keys(rows));
  const rounds = toRounds(values.rounds ?? 5);
  const processes = { 'after five': ratios(deal(names, 5), rounds), 'after all': ratios([names], rounds) };

  const table = names.map((name) => Object.values(processes).flatMap((ratiosOf) => ratiosOf(name)));
  const columns = table[0].map((_, at) => table.map((row) => row[at]).filter(Boolean));
  const cells = (row) => row.map((ratio) => ratio?.toFixed(2) ?? '-');
  printTable(
    [
      'Time of Seq ÷',
      ...Object.keys(processes).flatMap((kind) =>
        Object.keys(LIBRARIES).map((library) => `${library}, ${kind}`),
      ),
    ],
    [
      ...names.map((name, at) => [name, ...cells(table[at])]),
      ...Object.entries(SUMMARIES).map(([name, summarise]) => [
        name,
        ...cells(columns.map((column) => (column.length > 0 ? summarise(column) : undefined))),
      ]),
    ],
  );
  console.log(`\nThe best of ${rounds} processes, each of which has run about five of the programs, or all.`);
}
