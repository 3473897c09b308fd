// `npm start`: migrates a copy of examples/shop to adapters and on to chains, builds it with the transformer,
// and runs it before and after.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const TOOLS = {
  seqfuse: join(root, 'dist/cli.mjs'),
  tsc: join(root, 'node_modules/typescript/bin/tsc'),
  tspc: join(root, 'node_modules/ts-patch/bin/tspc.js'),
};

const copy = mkdtempSync(join(tmpdir(), 'seqfuse-shop-'));

function heading(text) {
  console.log(`\n=== ${text}\n`);
}

function run(tool, ...args) {
  console.log(`$ ${[tool, ...args].join(' ')}`);
  execFileSync(process.execPath, [TOOLS[tool], ...args], { cwd: copy, stdio: 'inherit' });
}

/** Prints one function of the shop as it now stands in `file`. */
function show(file, name) {
  const [code] = new RegExp(`^export function ${name}\\b.*?^}$`, 'ms').exec(
    readFileSync(join(copy, file), 'utf8'),
  );
  console.log(`\n// ${file}\n${code}\n`);
}

/** Runs the built shop, and gives what it printed by label. */
function runShop() {
  console.log('$ node dist/main.js');
  const printed = execFileSync(process.execPath, ['dist/main.js'], { cwd: copy, encoding: 'utf8' });
  process.stdout.write(printed);
  return Object.fromEntries(
    printed
      .trim()
      .split('\n')
      .map((line) => line.split(': ')),
  );
}

try {
  for (const name of ['package.json', 'tsconfig.json', 'src']) {
    cpSync(join(root, 'examples/shop', name), join(copy, name), { recursive: true });
  }
  mkdirSync(join(copy, 'node_modules'));
  symlinkSync(root, join(copy, 'node_modules/seqfuse'), 'junction');

  heading('Before: the shop has three customers, A, B and C');
  run('tsc');
  const before = runShop();

  heading('Migrate');
  run('seqfuse', 'migrate', '--dry');
  console.log();
  run('seqfuse', 'migrate');

  heading('Go on from a loop to a chain');
  show('src/orders.ts', 'revenue');
  run('seqfuse', 'migrate', '--rule', 'loop-to-seq');
  show('src/orders.ts', 'revenue');

  heading('The hot chain starts in one file, and ends in another');
  show('src/catalogue.ts', 'pricesBelow');
  show('src/pricing.ts', 'affordableBundles');

  heading('After: seqfuse/transformer makes each chain a loop, or a piece where it crosses files');
  run('tspc');
  show('dist/orders.js', 'revenue');
  const after = runShop();

  heading('Result');
  const [slow, fast] = [before, after].map((printed) => parseFloat(printed['hot chain']));
  console.log(`Customers: ${before.customers} before, ${after.customers} after.`);
  console.log(
    `The hot chain, across two files: ${slow} ms before, ${fast} ms after, ${(slow / fast).toFixed(1)} times as fast.`,
  );
} finally {
  rmSync(copy, { recursive: true, force: true });
}
