// What the plugin adds to an application's size and build time, and what types cost beside `tsc --noEmit`.
import { cpSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromRoot, timeCommand } from '../support/process.js';
import { printTable, verdict } from '../support/report.js';

const ROUNDS = 3;
const BUILD = fromRoot('bench/layered/build.js');
const application = (name) => fromRoot(`test/fusion/fixtures/layered/${name}`);

function projectAt(name, fill) {
  const folder = fromRoot(`.cache/layered-bench/${name}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(fromRoot(''), join(folder, 'node_modules/seqfuse'), 'junction');
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  fill(folder);
  return folder;
}

/** RxJS's sources stand for a larger application, in which one file uses `Seq`, or none does. */
function aroundRxjs(main) {
  return (folder) => {
    cpSync(fromRoot('node_modules/rxjs/src/internal'), join(folder, 'src/internal'), { recursive: true });
    cpSync(fromRoot('node_modules/rxjs/src/index.ts'), join(folder, 'src/index.ts'));
    writeFileSync(join(folder, 'src/main.ts'), `export * from './index';\n${main}\n`);
    const compilerOptions = {
      strict: true,
      target: 'es2022',
      module: 'preserve',
      types: [],
      skipLibCheck: true,
    };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['src/main.ts'] }));
  };
}

const copyOf = (name) => (folder) => cpSync(application(name), folder, { recursive: true });
const PROJECTS = {
  billing: { fill: copyOf('billing'), edited: 'src/services/revenue.ts' },
  logistics: { fill: copyOf('logistics'), edited: 'src/services/inventory.ts' },
  'RxJS with one chain': {
    fill: aroundRxjs(
      `import { Seq } from 'seqfuse';\nexport const sum = (numbers: Seq<number>) => numbers.sum();`,
    ),
    edited: 'src/main.ts',
  },
  'RxJS with none': { fill: aroundRxjs(''), edited: 'src/main.ts' },
};

function measure(name, { fill, edited }) {
  const folder = projectAt(name.replaceAll(' ', '-'), fill);
  const bundle = (...args) => {
    const { status, seconds, stdout, stderr } = timeCommand(folder, [BUILD, ...args]);
    if (status !== 0) throw new Error(stderr);
    return { seconds, ...JSON.parse(stdout) };
  };
  const jobs = {
    plain: () => bundle('null'),
    untyped: () => bundle('{ "types": false }'),
    typed: () => bundle('{}'),
    // Its time counts whether or not this version of TypeScript finds fault with RxJS.
    tsc: () => timeCommand(folder, [fromRoot('node_modules/typescript/bin/tsc'), '--noEmit']),
  };
  const best = {};
  for (let round = 0; round < ROUNDS; round++) {
    for (const [job, run] of Object.entries(jobs)) {
      const result = run();
      if (!best[job] || result.seconds < best[job].seconds) best[job] = result;
    }
  }
  return { name, ...best, rebuildSeconds: bundle('{}', edited).rebuildSeconds };
}

export default function layered() {
  const results = Object.entries(PROJECTS).map(([name, project]) => measure(name, project));
  printTable(
    ['Gzipped, bytes', 'no plugin', 'types: false', 'plugin'],
    results
      .slice(0, 2)
      .map(({ name, plain, untyped, typed }) => [
        name,
        ...[plain, untyped, typed].map(({ gzipped }) => String(gzipped)),
      ]),
  );
  console.log();
  printTable(
    ['Seconds', 'no plugin', 'types: false', 'plugin', 'rebuild', 'tsc --noEmit', 'types ÷ tsc ≤ 1', ''],
    results.map(({ name, plain, untyped, typed, tsc, rebuildSeconds }) => {
      const share = (typed.seconds - untyped.seconds) / tsc.seconds;
      const figures = [plain.seconds, untyped.seconds, typed.seconds, rebuildSeconds, tsc.seconds, share];
      return [name, ...figures.map((figure) => figure.toFixed(2)), verdict(share <= 1)];
    }),
  );
  console.log(
    `\nesbuild, minified. Whole processes, the best of ${ROUNDS}. A rebuild follows an edit of one file.`,
  );
}
