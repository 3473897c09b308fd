// Vite, the compiler and seqfuse itself come from the checkout around this folder.
import { fileURLToPath } from 'node:url';

const standIn = (name) => fileURLToPath(new URL(`src/worker/browser/${name}.ts`, import.meta.url));

export default {
  base: './',
  resolve: {
    alias: [
      { find: './load-compiler.ts', replacement: standIn('load-compiler') },
      { find: /^node:(fs|module)$/, replacement: standIn('node') },
      { find: 'node:path', replacement: fileURLToPath(import.meta.resolve('pathe')) },
    ],
  },
  // The worker holds the TypeScript compiler, so it is large.
  build: { chunkSizeWarningLimit: 6000, reportCompressedSize: false },
  worker: { format: 'es' },
};
