import { defineConfig } from 'vitest/config';

const shared = {
  setupFiles: ['test/support/environment.ts'],
  // Many tests start a real compiler or bundler; the limits only guard against a hang.
  testTimeout: 300_000,
  hookTimeout: 300_000,
};

// These start real bundlers and compilers many times, so they run with the projects, and `npm test` stays quick.
const withRealTools = [
  'test/end-to-end/builds.test.ts',
  'test/end-to-end/jscodeshift.test.ts',
  'test/eslint/plugin.test.ts',
  'test/fusion/bundlers.test.ts',
  'test/fusion/ts-patch.test.ts',
  'test/runtime/package.test.ts',
];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        test: {
          ...shared,
          name: 'checkout',
          include: ['test/**/*.test.ts'],
          exclude: ['test/install/**', 'test/projects/**', ...withRealTools],
        },
      },
      {
        test: {
          ...shared,
          name: 'projects',
          include: ['test/projects/*.test.ts', ...withRealTools],
          testTimeout: 900_000,
          hookTimeout: 900_000,
        },
      },
      { test: { ...shared, name: 'install', include: ['test/install/*.test.ts'] } },
    ],
  },
});
