import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ts } from 'ts-morph';
import { describe, expect, test } from 'vitest';
import { check, migrate } from '../../api/index.ts';
import { analyse } from '../../codemods/engine/analyse.ts';
import { checkWith } from '../../review/checking.ts';
import { nodesIn } from '../../src/semantics/file-facts.ts';
import { scriptsOf } from '../../src/syntax/scripts.ts';
import { drain, filesIn } from '../support/programs.ts';
import { makeProject } from '../support/project.ts';

const rules = ['manual-cursor-loop'];

describe('the scripts of a component', () => {
  test.each([
    [
      'a.vue',
      '<!-- <script>no</script> --><script generic="T extends A<B>" lang=ts>yes</script>',
      ['ts yes'],
    ],
    [
      'a.vue',
      '<template><template v-if="a>b"><script>no</script></template></template><script>yes</script>',
      ['js yes'],
    ],
    [
      'a.vue',
      '<template><p>{{ "<b>" }} it\'s<br></template><docs><script>no</script></docs><script>yes</script>',
      ['js yes'],
    ],
    [
      'a.vue',
      '<template lang="pug">p <template></template><script>one</script><script setup lang="tsx">two</script>',
      ['tsx one ;two'],
    ],
    ['a.vue', '<script src="./a.ts" /><style>a{}</style>', []],
    [
      'a.svelte',
      '<svelte:head><script>no</script></svelte:head>{@html "<script>no</script>"}<script>yes</script>',
      ['js yes'],
    ],
    [
      'a.svelte',
      '{#if a < b}<script>no</script>{/if}<a on:click={() => a > `}`} /><script lang="ts">yes</script >',
      ['ts yes'],
    ],
    ['a.astro', "---\nlet a = `\n---\n`\n---\n<p>it's</p><script>b</script>", ['ts let a = ` --- `', 'ts b']],
    [
      'a.astro',
      '{on && <script is:inline>a</script>}<script type="application/ld+json">{}</script>',
      ['js a'],
    ],
    [
      'a.vue',
      '<template><p v-pre>{{ </p></template><script>yes</script><style>a{b{c:d}}</style>',
      ['js yes'],
    ],
    ['a.svelte', '<p>one<p>two</p><script module>yes</script>', ['js yes']],
    ['a.astro', '<p>{"<script>no</script>"}</p>', []],
    ['a.svelte', `${'{'.repeat(50_000)}<script>yes</script>`, ['js yes']],
    ['a.astro', '<Code code={`<script>no</script>`} />\n---\nno\n---', []],
  ])('%s %#', (path, text, expected) => {
    const shown = scriptsOf(path, text).map((each) => `${each.path.split('.').at(-1)} ${each.text}`);
    expect(shown.map((each) => each.replace(/\s+/g, ' ').trim())).toEqual(expected);
  });

  test('one in another language is counted in a warning', async () => {
    const { dir } = makeProject({
      'a.vue': '<script lang="coffee">rows.next() while rows.hasNext()</script>',
    });
    expect(await check({ cwd: dir })).toMatchObject({ errors: [], warnings: [{ files: ['a.vue'] }] });
  });

  test('a syntax error has its true place', async () => {
    const { dir } = makeProject({ 'a.svelte': '<p>🙂</p>\r\n<p>🙂</p><script>let = = 1;</script>' });
    expect((await check({ cwd: dir, paths: ['a.svelte'] })).errors[0].message).toMatch(
      /^line 2, column 24: /,
    );
  });
});

test('check and review find a bug in a Vue component', async () => {
  const text = readFileSync(join(import.meta.dirname, 'fixtures/vue/Save.vue'), 'utf8');
  const { dir } = makeProject({ 'Save.vue': text, 'Walk.vue': `<script>\n${drain('walk')}</script>` });
  const bug = { file: 'Save.vue', rule: 'async-for-each', line: 4 };
  expect((await check({ cwd: dir })).findings).toMatchObject([bug, { file: 'Walk.vue', line: 3, column: 3 }]);
  const { report, missingAdapters } = await checkWith({ cwd: dir })(['Save.vue', 'Walk.vue']);
  expect(report.findings[0]).toMatchObject(bug);
  expect([...missingAdapters]).toMatchObject([['Walk.vue', { path: 'seqfuse-adapters.js' }]]);
});

describe('migrate', () => {
  const outsideScripts = (text) => text.replace(/(<script[^>]*>|^---)[^]*?(<\/script>|---)/g, '$1$2');
  const MARKUP = '<p title="café">while (a.hasNext()) a.next()</p>\r\n';

  test.each([
    [
      'a.vue',
      `<template>${MARKUP}</template>\n<script>\n${drain('a')}</script>\n<script setup>\n${drain('b')}</script>`,
      1,
      0,
    ],
    [
      'a.svelte',
      `<script module>\n${drain('a')}</script>\n${MARKUP}<script>\n${drain('b')}  </script>\n`,
      1,
      0,
    ],
    ['a.astro', `---\n${drain('a', ': any')}---\n${MARKUP}<script>\n${drain('a')}</script>\n`, 2, 0],
    ['a.astro', `${MARKUP}<script is:inline>\n${drain('a')}${drain('b')}</script>\n${MARKUP}`, 0, 1],
  ])('leaves every other byte of %s', async (name, text, imports, inlined) => {
    const project = makeProject({ 'package.json': {}, [name]: text });
    expect(await migrate({ cwd: project.dir, rules })).toMatchObject({ errors: [], left: [], dropped: [] });
    const after = project.read(name);
    expect(outsideScripts(after)).toBe(outsideScripts(text));
    const times = (part) => after.split(part).length - 1;
    expect([' of fromCursor(', 'import { fromCursor }', 'function fromCursor'].map(times)).toEqual([
      2,
      imports,
      inlined,
    ]);
    expect((await migrate({ cwd: project.dir, rules })).changes).toEqual([]);
  });

  test.each([
    ['<template><from-cursor /></template>', 'fromCursor as fromCursor2'],
    ['<template lang="pug">from-cursor hello</template>', 'fromCursor as fromCursor2'],
    ['<template><seq>hello</seq></template>', 'Seq as Seq2'],
    ['<template><p>{{ row.seq }}</p></template>', '{ Seq, fromCursor }'],
  ])('adds no import that would capture a tag of %s', async (template, imported) => {
    const sum = 'function total(xs) {\n  let t = 0;\n  for (const x of xs) t += x;\n  return t;\n}\n';
    const project = makeProject({
      'package.json': { dependencies: { seqfuse: '*' } },
      'a.vue': `<script setup>\n${sum}${drain('a')}</script>\n${template}`,
    });
    await migrate({ cwd: project.dir, rules: [...rules, 'loop-to-seq'] });
    expect(project.read('a.vue')).toContain(imported);
  });

  test('does not put an inline adapter where the other block cannot see it', async () => {
    const text = `<script module>\n${drain('a')}</script>\n<script>\nlet b;\n</script>`;
    const project = makeProject({ 'a.svelte': text });
    const { left } = await migrate({ cwd: project.dir, rules, adapter: 'inline' });
    expect(left).toMatchObject([{ refusal: expect.stringContaining('other script block') }]);
    expect([filesIn(project.dir), project.read('a.svelte')]).toEqual([['a.svelte'], text]);
  });

  test('writes no `for await` at the top of a setup script, where Vue would not see it', async () => {
    const loop =
      '{ const rows = open(); while (await rows.hasNext()) { const row = await rows.next(); use(row); } }';
    const { dir } = makeProject({
      'a.vue': `<script setup>\n${loop}\nasync function load() ${loop}\n</script>`,
    });
    expect((await check({ cwd: dir, rules })).findings).toMatchObject([
      { line: 2, fix: null, refusal: expect.stringContaining('top-level await') },
      { line: 3, fix: { kind: 'safe' } },
    ]);
  });

  test('has types for a component, and checks its result with them', async () => {
    const script = (code) =>
      `<script setup lang="ts">\nimport { pages, odd } from './db';\n${code}\n</script>`;
    const { dir } = makeProject({
      'tsconfig.json': { files: [], references: [{ path: 'tsconfig.app.json' }] },
      'tsconfig.app.json': { compilerOptions: { strict: true, noEmit: true, lib: ['es2022'], types: [] } },
      'db.ts': `export declare const pages: { hasNext(): Promise<boolean>; next(): Promise<number> };
        export declare function odd(): { hasNext(): unknown; next(): number };`,
      'Bug.vue': script('async function any() { if (pages.hasNext()) return 1; }'),
      'Odd.vue': script(
        'function all() { const rows = odd(); while (rows.hasNext()) rows.next().toFixed(); }',
      ),
    });
    expect(await migrate({ cwd: dir, dry: true })).toMatchObject({
      changes: [{ file: 'Bug.vue', applied: [{ rule: 'unawaited-has-next', line: 3 }] }],
      dropped: [{ file: 'Odd.vue', refusal: expect.stringContaining('would not compile') }],
    });
  });
});

describe('what rules learn of a variable', () => {
  /** What the component says of each argument of `ask(…)`. */
  function answers(path, text) {
    const run = ({ file, environment: { component }, report }) => {
      const call = nodesIn(file).find((node) => ts.isCallExpression(node) && node.expression.text === 'ask');
      for (const at of call.arguments) {
        const facts = [
          component.isReactive(at) && 'reactive',
          component.isSharedWithTemplate(at) && 'shared',
        ];
        report({ at, message: facts.filter(Boolean).join(' ') || 'plain' });
      }
    };
    const options = { rules: [{ name: 'ask', wants: () => true, run }] };
    return analyse({ path, text, environment: {} }, options).map(({ message }) => message);
  }

  test.each([
    [
      'a.vue',
      '<script setup>let a, b, RowList; ask(a, b, RowList)</script><template><row-list @click="a = 1"/></template>',
      ['shared', 'plain', 'shared'],
    ],
    [
      'a.vue',
      '<script setup>const { a } = defineProps(); (b) => ask(a, b)</script><template>{{ b }}</template>',
      ['reactive', 'plain'],
    ],
    [
      'a.svelte',
      '<script>const a = $derived.by(f), { b } = $props(), c = f(); ask(a, b, c)</script>',
      ['reactive', 'reactive', 'plain'],
    ],
    [
      'a.svelte',
      '<script>let a; const c = f(); $: b = a; ask(a, b, $c, c, d)</script>{$c}',
      ['reactive', 'reactive', 'reactive shared', 'shared', 'plain'],
    ],
    ['a.svelte.ts', 'let a = $state(1), b = 1; ask(a, b)', ['reactive', 'plain']],
    ['a.astro', '---\nlet a, b; ask(a, b)\n---\n{a}', ['shared', 'plain']],
  ])('%s: %s', (path, text, expected) => expect(answers(path, text)).toEqual(expected));
});
