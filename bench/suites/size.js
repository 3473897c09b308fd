// What one import costs a user: bundled and minified by esbuild, then gzipped.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { fromRoot } from '../support/process.js';
import { printTable, verdict } from '../support/report.js';

/** In bytes. Seq includes AsyncSeq, which `toAsync` needs. */
const LIMITS = { fromCursor: 500, fromAsyncCursor: 500, Seq: 10_000, AsyncSeq: 10_000, '*': 10_000 };

export default async function size() {
  const rows = [];
  for (const [name, limit] of Object.entries(LIMITS)) {
    const { outputFiles } = await build({
      stdin: {
        contents: `export ${name === '*' ? name : `{ ${name} }`} from 'seqfuse';`,
        resolveDir: fromRoot(''),
      },
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
    });
    const minified = outputFiles[0].contents;
    const gzipped = gzipSync(minified, { level: 9 }).length;
    rows.push([name, String(minified.length), String(gzipped), `< ${limit}`, verdict(gzipped < limit)]);
  }
  printTable(['Import', 'minified, bytes', 'gzipped', 'target', ''], rows);
}
