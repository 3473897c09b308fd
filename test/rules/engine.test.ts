import { describe, expect, test } from 'vitest';
import typescript6 from 'typescript';
import typescript5 from 'typescript-5';
import { adapterModuleText, inlineAdapterText } from '../../codemods/engine/adapters.ts';
import { analyse, supplyAdapters } from '../../codemods/engine/analyse.ts';
import { isFault, localEdits } from '../../codemods/engine/finding.ts';
import { rules as allRules } from '../../codemods/rules/index.ts';
import { ADAPTER_NAMES } from '../../src/syntax/adapter-module.ts';
import { applyEdits } from '../../src/syntax/edits.ts';
import { ParseError } from '../../src/syntax/parse.ts';
import { makeProject } from '../support/project.ts';
import { findingsOf, migrated, run, sourceOf } from '../support/rules.ts';
import { SOURCES, used } from './programs.ts';

const rules = [
  'manual-cursor-loop',
  'manual-iterator-loop',
  'misordered-iterate',
  'unchecked-next',
  'unawaited-has-next',
  'copy-before-seq',
].map((name) => allRules.find((rule) => rule.name === name));
const JS = { path: 'main.js', types: false, rules };
const LOOP = 'for (let c = open(); c.hasNext(); ) use(c.next());';
const FIXED = 'for (const item of fromCursor(open())) use(item);';
const IMPORT = "import { fromCursor } from 'seqfuse';";

describe('analyse', () => {
  test('parses only a file that a rule wants, and then says where it is broken', () => {
    expect(findingsOf('let = = 1', JS)).toEqual([]);
    expect(() => findingsOf(`${LOOP}\nlet = = 1`, JS)).toThrow(ParseError);
  });

  test('asks for no types in plain JavaScript', () => {
    const source = sourceOf(`${LOOP}\nlist.iterator().next();`, JS);
    source.environment.types = () => expect.unreachable();
    expect(analyse(source, JS)).toHaveLength(1);
  });

  test.each([
    ['// seqfuse-ignore', 0],
    ['// seqfuse-ignore manual-cursor-loop', 0],
    ['/* seqfuse-ignore unchecked-next, manual-cursor-loop */', 0],
    ['// seqfuse-ignore -- a well-known hot path', 0],
    ['// seqfuse-ignore unchecked-next', 1],
    ['// seqfuse-ignore\n', 1],
  ])('%j leaves %i findings', (comment, count) =>
    expect(findingsOf(`${comment}\n${LOOP}`, JS)).toHaveLength(count),
  );

  test('a fix is complete, and tells its import apart without showing that in JSON', () => {
    const [{ fix }] = findingsOf(LOOP, JS);
    expect(applyEdits(LOOP, fix.edits)).toBe(`${IMPORT}\n\n${FIXED}`);
    expect(applyEdits(LOOP, localEdits(fix))).toBe(FIXED);
    expect(fix.adapters.names).toEqual(['fromCursor']);
    expect(Object.keys(JSON.parse(JSON.stringify(fix)))).toEqual(['kind', 'edits']);
  });

  test('a refused loop is no fault', () => {
    expect(findingsOf(`${LOOP}\ndo c.next(); while (c.hasNext());`, JS).map(isFault)).toEqual([true, false]);
  });
});

describe('rewrite', () => {
  const NESTED = `// two\nfor (let a = open(); a.hasNext(); )\n  for (let b = a.next(); b.hasNext(); ) use(b.next());\ndo d.next(); while (d.hasNext());`;
  const places = (findings) =>
    findings.map(({ line, column, endLine, endColumn }) => [line, column, endLine, endColumn]);

  test('finishes overlapping fixes, and gives places in the original text', () => {
    const { text, applied, left } = migrated(NESTED, JS);
    expect(text).toContain('for (const item2 of fromCursor(item)) use(item2);');
    expect(places([...applied, ...left])).toEqual(places(findingsOf(NESTED, JS)));
  });

  test('asks once about each fix, and leaves what is declined', () => {
    const asked = [];
    const { text, left } = migrated(NESTED, { ...JS, accept: ({ line }) => (asked.push(line), line === 2) });
    expect(asked).toEqual([2, 3]);
    expect(text).toContain('for (let b = item; b.hasNext(); )');
    expect(left.map(({ line }) => line)).toEqual([3, 4]);
  });

  test('goes on to a loop that a bugfix made fit', () => {
    const code =
      'const c = { async hasNext() {} };\nasync function f() {\n  while (c.hasNext()) use(await c.next());\n}';
    const { text, applied } = migrated(code, JS);
    expect(text).toContain('for await (const item of fromAsyncCursor(c))');
    expect(applied.map(({ rule, line, column }) => [rule, line, column])).toEqual([
      ['manual-cursor-loop', 3, 3],
      ['unawaited-has-next', 3, 10],
    ]);
  });
});

describe('the import', () => {
  const REQUIRE = "const { fromCursor } = require('seqfuse');";
  test.each([
    ['#!/usr/bin/env node\n', `#!/usr/bin/env node\n${IMPORT}\n\n`],
    ['// Copyright someone\n', `// Copyright someone\n${IMPORT}\n\n`],
    ['/// <reference types="node" />\n', `/// <reference types="node" />\n${IMPORT}\n\n`],
    ["// @ts-nocheck\n'use client';\n", `// @ts-nocheck\n'use client';\n${IMPORT}\n\n`],
    [
      '/** @jsx h */\n/** Draws. */\nfunction f() {}\n',
      `/** @jsx h */\n${IMPORT}\n\n/** Draws. */\nfunction f() {}\n`,
    ],
    ["// @ts-expect-error\nimport a from 'a';\n", `${IMPORT}\n// @ts-expect-error\nimport a from 'a';\n`],
    ["/** Draws. */\nimport a from 'a';\n", `/** Draws. */\n${IMPORT}\nimport a from 'a';\n`],
    ['import a from "a"\r\na()\r\n', 'import { fromCursor } from "seqfuse"\r\nimport a from "a"\r\na()\r\n'],
    ["import { Seq } from 'seqfuse';\n", "import { Seq, fromCursor } from 'seqfuse';\n"],
    ["import {\n  Seq,\n} from 'seqfuse';\n", "import {\n  Seq,\n  fromCursor,\n} from 'seqfuse';\n"],
    [
      "import type { Seq } from 'seqfuse';\n",
      `${IMPORT}\nimport type { Seq } from 'seqfuse';\n`,
      { path: 'main.ts' },
    ],
    [`${IMPORT}\n`, `${IMPORT}\n`],
    ["'use strict';\n", `'use strict';\n${REQUIRE}\n\n`, { system: 'commonjs' }],
    [
      "const { Seq } = require('seqfuse');\n",
      "const { Seq, fromCursor } = require('seqfuse');\n",
      { system: 'commonjs' },
    ],
    [
      "go();\nconst { Seq } = require('seqfuse');\n",
      `${REQUIRE}\n\ngo();\nconst { Seq } = require('seqfuse');\n`,
      { system: 'commonjs' },
    ],
    ['', '', { system: 'script', adapter: { kind: 'shared' } }],
  ])('after %j', (start, expected, options = {}) => {
    expect(migrated(start + LOOP, { ...JS, ...options }).text).toBe(expected + FIXED);
  });

  const OWN = "import { fromCursor } from './seqfuse-adapters.js';\n";
  test.each([
    ["import a from 'a'; // why\n", '\n'],
    ["import a from 'a';\nimport b from '@b/c';\n\n", "// @ts-expect-error\nimport c from './c.js';\n"],
    ["import a from 'node:a';\n", "import b from '@/b';\nimport c from 'c';\n"],
  ])('of an adapter file follows the packages of %j, and precedes %j', (packages, rest) => {
    const adapter = { kind: 'import', specifier: './seqfuse-adapters.js' };
    expect(migrated(packages + rest + LOOP, { ...JS, adapter }).text).toBe(packages + OWN + rest + FIXED);
  });

  test('uses a namespace that is there, and makes one in CommonJS TypeScript', () => {
    expect(migrated(`import * as lib from 'seqfuse';\n${LOOP}`, JS).text).toContain('of lib.fromCursor(');
    expect(migrated(LOOP, { ...JS, path: 'main.cts', system: 'commonjs' }).text).toBe(
      `import seqfuse = require('seqfuse');\n\n${FIXED.replace('from', 'seqfuse.from')}`,
    );
  });

  test('a script stays a script, with one inline adapter for all its runs', () => {
    const options = { ...JS, system: 'script', adapter: { kind: 'import', specifier: 'seqfuse' } };
    const { text } = migrated(`${LOOP}\n${migrated(LOOP, options).text}`, options);
    expect(text).toBe(`${FIXED}\n${FIXED}\n\n${inlineAdapterText('fromCursor', 'js', 'fromCursor', 'loop')}`);
    expect(supplyAdapters(sourceOf(text, options), ['fromCursor'])).toEqual([]);
  });
});

describe('generated adapters', () => {
  const inline = (language, use) =>
    ADAPTER_NAMES.map((name) => inlineAdapterText(name, language, name, use)).join('\n');
  const forms = ['ts', 'js'].flatMap((language) =>
    ['esm', 'commonjs'].map((format) => ({ language, format })),
  );
  const USES = `
const c = cursor(1, 2, 3), once = fromCursor(c);
for (const x of once) { use(x); break; }
try { [...once]; } catch (error) { use(error.name); }
use([...fromCursor(c, { hasNext: (k) => k.index < 2 })], [...fromCursor(c, { next: (k) => -k.next() })]);
for await (const x of fromAsyncCursor(slow(1, 2), { next: async (k) => -(await k.next()) })) use(x);
const bare = fromIterator(iterator(1, 2));
for (const x of bare) break;
try { [...bare]; } catch (error) { use(error.name); }
for await (const x of fromAsyncIterator(iterator(1, 2))) { use(x); break; }
for await (const x of fromReader(reader(1, 2))) use(x);
const f = feed(1, 0, 0, null, 2, 0);
use([...fromReads(() => f.next())], [...fromReads(() => f.next(), (x) => x !== null)]);
for await (const x of fromAsyncReads(async () => f.next())) use(x);
${SOURCES}`;
  const importing = (module) => `import { ${ADAPTER_NAMES} } from '${module}';${USES}`;

  test.each(forms)('$language, $format: behave as the runtime does, and have no findings', async (form) => {
    const text = adapterModuleText(form);
    const path = `seqfuse-adapters.${form.language}`;
    const expected = await run(importing('seqfuse'));
    expect(expected).toContain('use AlreadyConsumedError');
    expect(await run(importing('./seqfuse-adapters'), { files: { [path]: text } })).toBe(expected);
    expect(await run(USES + inline(form.language))).toBe(expected);
    expect([...findingsOf(text, { path }), ...findingsOf(inline(form.language), { path })]).toEqual([]);
  });

  test.each(['ts', 'js'])('%s: the short forms do the same in the head of a loop', async (language) => {
    const loops = USES.replace(/^try .*/gm, '');
    expect(await run(loops + inline(language, 'loop'))).toBe(await run(loops + inline(language)));
    const plain = loops.replace(/, \{ (?:hasNext|next): .*? \}/g, '');
    expect(await run(plain + inline(language, 'plain loop'))).toBe(await run(plain + inline(language)));
  });

  test("a module's inline adapter has no protocol until a loop needs one", async () => {
    const options = { ...JS, adapter: { kind: 'inline' } };
    const first = migrated(LOOP, options).text;
    expect(first.split('\n').length).toBeLessThanOrEqual(11);
    const other =
      'for (let c = { hasNext: () => left-- > 0, getNext: () => 7 }; c.hasNext(); ) use(c.getNext());';
    const { text } = migrated(`let left = 1; const open = () => cursor(1);\n${other}\n${first}`, options);
    expect(used(await run(text + SOURCES)), text).toBe('7,1');
  });

  test('an inline adapter of format 1 is used as it is', () => {
    const old = '// seqfuse adapter fromCursor, format 1.\nfunction fromCursor(cursor, protocol) {}';
    expect(migrated(`${LOOP}\n${old}`, { ...JS, system: 'script' }).text).toBe(`${FIXED}\n${old}`);
  });

  test.each([typescript5, typescript6].map((ts) => [ts.version, ts]))(
    'compile under TypeScript %s for ES2015',
    (_, ts) => {
      const files = {};
      for (const form of forms) {
        const [name, letter] = [`${form.language}-${form.format}`, form.format === 'esm' ? 'm' : 'c'];
        files[`${name}.${letter}${form.language}`] = adapterModuleText(form);
        files[`use-${name}.${letter}ts`] = `import { ${ADAPTER_NAMES} } from './${name}.${letter}js';
declare const c: { hasNext(): boolean; next(): number; read(): string }, loose: any;
for (const x of fromCursor(c)) x.toFixed();
for (const x of fromCursor(c, { next: (k) => k.read() })) x.trim();
for (const x of fromCursor(c, { hasNext: (k) => k.hasNext() })) x.toFixed();
for (const x of fromCursor(loose)) x.anything();
for (const x of fromCursor(loose, { next: (k) => k.read() })) x.anything();
for (const x of fromIterator([1].values())) x.toFixed();
for (const x of fromIterator(loose)) x.anything();
export async function f() { for await (const x of fromAsyncCursor(c, { next: async (k) => k.read() })) x.trim(); }
for (const x of fromReads(() => c.read() || null)) x.trim();
export async function g(all: AsyncIterator<number>, r: { read(): Promise<{ done: false; value: string } | { done: true; value?: undefined }> }) {
  for await (const x of fromAsyncIterator(all)) x.toFixed();
  for await (const x of fromReader(r)) x.trim();
  for await (const x of fromReader(loose)) x.anything();
  for await (const x of fromAsyncReads(async () => c.read() || null, (x): x is string => x !== null)) x.trim();
}
// @ts-expect-error The elements are numbers.
for (const x of fromCursor(c)) x.trim();`;
      }
      for (const language of ['ts', 'js']) {
        for (const use of ['loop', 'plain loop'])
          files[`${use}-${language}.m${language}`] = `${inline(language, use)}\nexport { ${ADAPTER_NAMES} };`;
      }
      const project = makeProject(files);
      const settings = {
        strict: true,
        checkJs: true,
        allowJs: true,
        noUnusedLocals: true,
        target: 'es2015',
        lib: ['es2015'],
        module: 'nodenext',
        types: [],
        noEmit: true,
      };
      const { options } = ts.convertCompilerOptionsFromJson(settings, project.dir);
      const errors = ts.getPreEmitDiagnostics(
        ts.createProgram(Object.keys(files).map(project.path), options),
      );
      expect(
        errors.map(
          ({ file, messageText }) =>
            `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
        ),
      ).toEqual([]);
    },
  );
});
