// What was written against each release. These inputs stand for users' files: add to them, and never change them.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { makeProject } from '../support/project.ts';

const ADAPTERS = readFileSync(new URL('../project/fixtures/released/esm.js', import.meta.url), 'utf8');

const SETTINGS = {
  rules: { 'copy-before-seq': false },
  ignorePatterns: ['vendor'],
  protocols: [{ hasNext: 'more', next: 'read' }],
  adapter: 'src/util/seqfuse-adapters.js',
  project: 'tsconfig.build.json',
};

const ROWS = `const items = ['A', 'B'];
const rows = { more: () => items.length > 0, read: () => items.shift() };
while (rows.more()) {
  const row = rows.read();
  console.log(row);
}
export {};
`;

const RULES = [
  'manual-cursor-loop',
  'manual-iterator-loop',
  'misordered-iterate',
  'unchecked-next',
  'unawaited-has-next',
  'copy-before-seq',
  'one-shot-reuse',
  'one-shot-as-iterable',
  'multiple-iteration',
  'iterator-as-iterable',
  'async-for-each',
];

const PROGRAM = `import { createRequire } from 'node:module';
import { AlreadyConsumedError, AsyncSeq, fromAsyncCursor, fromCursor, fromIterator, Seq, toCursor } from 'seqfuse';
import { check, fuse, isFault, migrate, UsageError } from 'seqfuse/api';
import eslint from 'seqfuse/eslint';

const read = [...fromCursor(toCursor('ab')), ...fromIterator([1].values())];
for await (const item of fromAsyncCursor(toCursor('c'))) read.push(item);
const once = Seq.from([3, 1, 2].values());
read.push(once.sorted().drop(1).join('<'), await AsyncSeq.range(4).sum());
read.push((await once.toAsync().count().catch((error) => error)) instanceof AlreadyConsumedError);

const require = createRequire(import.meta.url);
const plugins = [];
for (const name of ['vite', 'rollup', 'rolldown', 'esbuild', 'webpack', 'rspack']) {
  const options = { explain: false, strict: true, include: ['src/**'], exclude: /vendor/ };
  const loaded = [(await import('seqfuse/' + name)).default, require('seqfuse/' + name)];
  plugins.push(...loaded.map((plugin) => typeof plugin(options)));
}

const checked = await check({ paths: ['src', 'vendor'] });
const migrated = await migrate({ paths: ['src'], safeOnly: true });
const fused = await fuse({ paths: ['src/rows.js'] });
console.log(JSON.stringify({
  read,
  plugins: [...new Set(plugins)],
  hosts: ['transformer', 'jscodeshift'].map((name) => typeof require('seqfuse/' + name)),
  rules: Object.keys(eslint.configs.recommended.rules),
  isFault: isFault(checked.findings[0]),
  isUsageError: (await check({ rules: ['none'] }).catch((error) => error)) instanceof UsageError,
  checked,
  migrated,
  fused,
}));
`;

test('a program, a settings file and an adapter file of the first release work', () => {
  const project = makeProject(
    {
      'package.json': { type: 'module' },
      'seqfuse.config.json': SETTINGS,
      'tsconfig.build.json': { compilerOptions: { allowJs: true, module: 'nodenext', noEmit: true } },
      'src/util/seqfuse-adapters.js': ADAPTERS,
      'src/rows.js': ROWS,
      'vendor/rows.js': ROWS,
      'program.js': PROGRAM,
    },
    { links: ['seqfuse'] },
  );
  const place = { file: 'src/rows.js', line: 3, column: 1, endLine: 3 };
  const finding = { rule: 'manual-cursor-loop', ...place, fix: { kind: 'safe', edits: expect.any(Array) } };
  expect(JSON.parse(project.output('program.js'))).toMatchObject({
    read: ['a', 'b', 1, 'c', '2<3', 6, true],
    plugins: ['object'],
    hosts: ['function', 'function'],
    rules: expect.arrayContaining(RULES.map((name) => `seqfuse/${name}`)),
    isFault: true,
    isUsageError: true,
    checked: { findings: [finding], errors: [], fileCount: expect.any(Number) },
    migrated: {
      changes: [{ file: 'src/rows.js', before: ROWS, applied: [finding] }],
      left: [],
      dropped: [],
      errors: [],
    },
    fused: {
      chains: [{ file: 'src/rows.js', fused: true }],
      changes: [{ code: expect.any(String) }],
      faults: [],
      warnings: [],
    },
  });
  expect(project.read('src/util/seqfuse-adapters.js')).toBe(ADAPTERS);
  expect(project.read('src/rows.js')).toContain('./util/seqfuse-adapters.js');
  expect(project.output('src/rows.js')).toBe('A\nB');
});

const SECOND_ADAPTERS = readFileSync(
  new URL('../project/fixtures/released/format-2-esm.js', import.meta.url),
  'utf8',
);

const SECOND_SETTINGS = {
  ...SETTINGS,
  rules: { 'async-for-each': false, 'loop-to-seq': false, 'misread-result': true },
  libraries: [
    { module: 'my-db', type: 'Rows', is: 'cursor' },
    { module: 'my-db', name: 'scan', gives: 'my-db:Rows' },
    { module: 'my-db', type: 'Rows', name: 'all each', receiver: 'drains' },
    { module: 'my-db', name: 'insertInto', argument: 'drains', position: 1 },
  ],
  preferOwnIterators: true,
};

const SECOND_RULES = [
  ...RULES,
  'iterator-as-array',
  'one-shot-in-render',
  'loop-to-seq',
  'misdriven-cursor',
  'misread-result',
  'unsupported-iterator-helper',
  'late-traversal',
];

const SECOND_PROGRAM = `import { createRequire } from 'node:module';
import { AsyncSeq, fromAsyncIterator, fromAsyncReads, fromReader, fromReads, Seq } from 'seqfuse';
import { check, FailsAlready, fuse, migrate } from 'seqfuse/api';
import eslint from 'seqfuse/eslint';

const reading = (...items) => () => items.shift();
const read = [...fromReads(reading('a'))];
for await (const item of fromAsyncReads(reading('b'))) read.push(item);
for await (const item of fromAsyncIterator(AsyncSeq.of('c')[Symbol.asyncIterator]())) read.push(item);
for await (const bytes of fromReader(new Response('d').body.getReader())) read.push(bytes.length);
read.push(Seq.range(5).chunks(2).join('|'), Seq.range(3).windows(2).join('|'));

const require = createRequire(import.meta.url);
const checked = await check({ paths: ['src/twice.js'] });
const refused = await migrate({ paths: ['src'], verify: 'exit 1' }).catch((error) => error);
const migrated = await migrate({ paths: ['src/rows.js'], verify: 'node src/rows.js' });
console.log(JSON.stringify({
  read,
  hosts: ['babel', 'bun', 'loader'].map((name) => typeof require('seqfuse/' + name)),
  rules: Object.keys(eslint.rules),
  failsAlready: refused instanceof FailsAlready,
  checked,
  migrated,
  fused: await fuse({ paths: ['src/native.js'], native: true, sourceMap: true }),
}));
`;

test('a program, a settings file and an adapter file of the second release work', () => {
  const project = makeProject(
    {
      'package.json': { type: 'module', seqfuse: SECOND_SETTINGS },
      'tsconfig.build.json': { compilerOptions: { allowJs: true, module: 'nodenext', noEmit: true } },
      'src/util/seqfuse-adapters.js': SECOND_ADAPTERS,
      'src/rows.js': ROWS,
      'src/twice.js': `import { insertInto, scan } from 'my-db';\nconst rows = scan();\nrows.all();\ninsertInto('log', rows);\n`,
      'src/native.js': `export const total = (list) => [...list].filter((n) => n > 1).map((n) => n * 2);\n`,
      'program.js': SECOND_PROGRAM,
    },
    { links: ['seqfuse'] },
  );
  expect(JSON.parse(project.output('program.js'))).toMatchObject({
    read: ['a', 'b', 'c', 1, '0,1|2,3|4', '0,1|1,2'],
    hosts: ['function', 'function', 'function'],
    rules: expect.arrayContaining(SECOND_RULES),
    failsAlready: true,
    checked: { findings: [{ rule: 'one-shot-reuse', line: 4 }], errors: [], skipped: [], warnings: [] },
    migrated: {
      changes: [{ file: 'src/rows.js', before: ROWS }],
      verification: { passed: true, restored: [], runs: expect.any(Number) },
    },
    fused: { chains: [{ file: 'src/native.js', line: 1, fused: true }], faults: [] },
  });
  expect(project.read('src/util/seqfuse-adapters.js')).toBe(SECOND_ADAPTERS);
  expect(project.read('src/rows.js')).toContain('./util/seqfuse-adapters.js');
  expect(project.output('src/rows.js')).toBe('A\nB');
});
