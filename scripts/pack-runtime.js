// Writes the tarball of `seqfuse-runtime`, which is this build's main entry and nothing else.
// Its arguments go to `npm pack`, and by default the tarball goes to the root of the checkout.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const { version, license, type, sideEffects, main, types, exports } = JSON.parse(
  readFileSync(join(root, 'package.json'), 'utf8'),
);

const manifest = {
  name: 'seqfuse-runtime',
  version,
  description: 'Seq, AsyncSeq and the cursor adapters of seqfuse, with no dependencies.',
  keywords: ['iterator', 'cursor', 'lazy', 'seqfuse'],
  license,
  type,
  // The oldest major version that the tests run on.
  engines: { node: '>=20' },
  sideEffects,
  main,
  types,
  exports: { '.': exports['.'], './package.json': './package.json' },
};

const README = `# seqfuse-runtime

\`Seq\`, \`AsyncSeq\` and the cursor adapters of seqfuse, with no dependencies.

\`\`\`js
import { Seq } from 'seqfuse-runtime';

Seq.range(4).map((n) => n * n).sum(); // 14
\`\`\`

It exports what the main entry of \`seqfuse\` exports, and values from the two packages work together.
[The reference](docs/runtime.md) lists every member. To compile chains into plain loops, add \`seqfuse\` to your
\`devDependencies\` and set up its plugin.
`;

const built = Object.values(exports['.']).flatMap(Object.values);
const folder = mkdtempSync(join(tmpdir(), 'seqfuse-runtime-'));
try {
  for (const path of [...built, 'LICENSE', 'docs/runtime.md']) cpSync(join(root, path), join(folder, path));
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
  writeFileSync(join(folder, 'README.md'), README);
  execFileSync('npm', ['pack', folder, ...process.argv.slice(2)], { cwd: root, stdio: 'inherit' });
} finally {
  rmSync(folder, { recursive: true, force: true });
}
