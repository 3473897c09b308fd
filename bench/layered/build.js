// Bundles src/main.ts of the working directory with esbuild. The argument is the plugin's options, or `null` for none.
// With a file as the second argument, it then edits that file and builds again, as in watch mode.
import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { context } from 'esbuild';

const [options, edited] = [JSON.parse(process.argv[2]), process.argv[3]];
const plugins = options ? [(await import('seqfuse/esbuild')).default(options)] : [];
const build = await context({
  entryPoints: ['src/main.ts'],
  bundle: true,
  minify: true,
  // So that seqfuse is in node_modules, as it is once installed.
  preserveSymlinks: true,
  write: false,
  plugins,
});
const { outputFiles } = await build.rebuild();

let rebuildSeconds = Infinity;
const original = edited && readFileSync(edited, 'utf8');
for (let edit = 0; edited && edit < 3; edit++) {
  writeFileSync(edited, `${original}// ${edit}\n`);
  const start = performance.now();
  await build.rebuild();
  rebuildSeconds = Math.min(rebuildSeconds, (performance.now() - start) / 1000);
}
if (edited) writeFileSync(edited, original);
await build.dispose();
console.log(JSON.stringify({ gzipped: gzipSync(outputFiles[0].contents).length, rebuildSeconds }));
