// Which manual loops are rewritten, which are only suggested, and whether each refusal gives the real reason.
import { describe, expect, test } from 'vitest';
import { DRAWBACKS } from '../../codemods/loops/drawbacks.ts';
import { REFUSALS } from '../../codemods/loops/refusals.ts';
import { fuseText } from '../../transforms/index.ts';
import { findingsOf, migrated, run, typeErrors } from '../support/rules.ts';
import { expectSafeRewrite, fixture, outcomeOf, SOURCES, used } from './programs.ts';

const rules = ['manual-cursor-loop', 'manual-iterator-loop'];
const JS = { rules, path: 'main.js', types: false };
const verdicts = (code, options = {}) =>
  findingsOf(code, { ...JS, ...options }).map(
    ({ fix, refusal, drawback }) => refusal ?? drawback ?? fix.kind,
  );
const inFunction = (body) =>
  `async function f(it, other) {\n${body}\n}\nawait f(iterator(1, 2), iterator(3));`;

test.each([
  ['broken-layout.ts', [DRAWBACKS.tallHead, DRAWBACKS.tallHead], 'const message = item as\n      | Alpha'],
  ['comma-test.js', ['safe', 'safe'], 'let sum = 0;\n  for (const item of fromIterator(it)) sum += item;'],
  ['counter-after-next.js', ['safe', 'safe'], 'fromIterator(it)) {\n    visit(item, n);\n    n++;\n  }'],
  [
    'guarded-do-while.js',
    ['suggestion'],
    '[];\n  for (const item of fromIterator(it)) {\n    out.push(item);\n  }\n  return',
  ],
  ['own-execute.js', ['safe'], 'for await (const value of fromReader(reader)) {\n        emit(value);'],
  [
    'reads-worse.js',
    [DRAWBACKS.pendingElement, DRAWBACKS.inStep, 'safe'],
    'visit) {\n  for await (const row of fromAsyncCursor(cursor)) {\n    visit(row);',
  ],
  [
    'reused-variable.js',
    ['safe', 'safe', 'safe'],
    'out) {\n  for (const item of fromIterator(a)) out.push(item);',
  ],
  ['unlisted.js', [REFUSALS.longerTest, REFUSALS.firstStepDiffers], 'while (!signal.aborted)'],
])('%s', (path, expected, rewritten) => {
  const code = fixture(`loops/${path}`);
  expect(verdicts(code, { path })).toEqual(expected);
  expect(migrated(code, { ...JS, path, kinds: ['safe', 'suggestion'] }).text).toContain(rewritten);
});

describe('rewrites', () => {
  test.each([
    [
      'var r = it.next(); while (!r.done) { use(r.value); r = it.next(); }\nr = other.next(); while (!r.done) { use(r.value); r = other.next(); }',
      '{\nfor (const item of fromIterator(it)) { use(item); }\nfor',
    ],
    [
      'for (var r = it.next(); !r.done; r = it.next()) use(r.value);\nfor (var r = other.next(); !r.done; r = other.next()) use(r.value);',
      'of fromIterator(other)',
    ],
    [
      'let r = it.next(); while (!r.done) { use(r.value); r = it.next(); }\nr = 5; use(r);',
      'let r; for (const item',
    ],
    ['let r = use(0); while (!(r = it.next()).done) use(r.value);', 'let r = use(0); for (const item'],
    [
      'const s = feed(1, null, 2); let x; while ((x = s.next())) use(x); while ((x = s.next())) use(-x);',
      'let x; for (x of fromReads(() => s.next())) use(x); for (x of',
    ],
    [
      'const s = { getNext: feed(0, null).next }; let x; while ((x = s.getNext()) !== null) use(x);',
      'fromReads(() => s.getNext(), (x) => x !== null)',
    ],
    [
      'const s = feed(1, 2); let x; do { x = s.next(); if (x) use(x); } while (x);',
      'for (const x of fromReads(() => s.next())) { use(x); }',
    ],
    [
      'const s = feed(1, 2); let x; do { x = s.next(); if (x == null) break; use(x); } while (x != null);\nuse(0);',
      '(x) => x != null)) { use(x); }\nuse(0);',
    ],
    [
      'while (true) {\n  const { done, value } = it.next(); // one\n  if (done) {\n    use(0);\n    break;\n  } else {\n    // two\n    use(value);\n  }\n}',
      'for (const value of fromIterator(it)) {\n  // one\n  // two\n  use(value);\n}\nuse(0);',
    ],
  ])('%s', (body, expected) => expectSafeRewrite(inFunction(body), expected, { rules }));
});

test.each([
  ['let r; while (!(r = it.next()).done) use(r.value); if (other) r = 0; use(r);', 'resultOutside'],
  ['let r; for (const x of other) { use(r); while (!(r = it.next()).done) use(r.value); }', 'resultOutside'],
  ['let r; try { while (!(r = it.next()).done) use(r.value); r = 0; } catch { use(r); }', 'resultOutside'],
  ['let r; while (!(r = it.next()).done) use(r.value); other.log?.((r = 0)); use(r);', 'resultOutside'],
  [
    'let r; while (!(r = it.next()).done) use(r.value); const [a = (r = 0)] = other; use(r);',
    'resultOutside',
  ],
  ['let r, a; while (!(r = it.next()).done) use(r.value); [a = (r = 0)] = other; use(r);', 'resultOutside'],
  ['let r; while (!(r = it.next()).done) use(r.value); use({ [r.done]() {} });', 'resultOutside'],
  ['let x; while ((x = it.next()) && (x = x.trim())) use(x);', 'longerTest'],
  ['while (true) { let r = it.next(); if ((r = use(r)).done) break; use(r.value); }', 'longerTest'],
  ['let r = it.next(); while (!(r = it.next()).done) { use(r.value); r = it.next(); }', 'longerTest'],
  ['for (let r = it.next(); !(r = it.next()).done; ) use(r.value);', 'initializer'],
  ['for (let x = use(0); (x = it.next()); ) use(x);', 'initializer'],
  ['let r; later(() => r); while (!(r = it.next()).done) use(r.value);', 'resultShared'],
  ['for (var r = it.next(); !r.done; r = it.next()) use(r.value); r = 0;', 'resultReused'],
  ['let r = it.next(); while (!r.done) { use(r.value); r = it.next(); use(0); }', 'effectAfterNext'],
  [
    'let r = it.next(); while (!r.done) { if (other) r = it.next(); use(r.value); r = it.next(); }',
    'advancedInBody',
  ],
  ['for (let r = it.next(), i = 0; !r.done; r = it.next(), i++) use(r.value);', 'updateDoesMore'],
  ['let r; do { r = it.next(); use(r.value); } while (!r.done);', 'doWhileOnResults'],
  ['let x; do { x = it.next(); if (x) x = use(x); } while (x);', 'elementAssigned'],
  ['while (true) { use(0); const r = it.next(); if (r.done) break; use(r.value); }', 'codeBeforeNext'],
  ['while (true) { const r = it.next(); use(r.value); if (r.done) break; }', 'otherShape'],
  ['while (true) { try { const r = it.next(); if (r.done) break; use(r.value); } catch {} }', 'nextInTry'],
  ['let r; while (!(r = it.next()).done) use(r.value); page.execute(f);', 'serialised'],
])('refuses `%s` as %s', (body, refusal) => expect(verdicts(inFunction(body))).toEqual([REFUSALS[refusal]]));

test.each([
  'let x; while (x !== null && (x = it.next()) !== undefined) use(x);',
  'let x; do { const x = it.next(); if (x) use(x); } while (x);',
  'let done = true; do { const { done, value } = it.next(); if (done) break; use(value); } while (!done);',
])('a test of another value is not taken for one of the next element: %s', (body) => {
  expect(verdicts(inFunction(body))).not.toContain('safe');
});

test.each([
  ['while (it.hasMoreResults()) use(await it.fetchNext());', DRAWBACKS.pendingElement],
  [
    'while (it.hasNext()) {\n/** @type {Row} */\nconst row = it.next();\nuse(row); }',
    DRAWBACKS.typedInComment,
  ],
  ['let r; while (!(r = it.next()).done) use(r.value, other.next());', DRAWBACKS.inStep],
  [
    `for (;;) { const { done, value } = it.next(); if (done) { use(0); break; }${'\nuse(value);'.repeat(50)} }`,
    DRAWBACKS.distantExit,
  ],
  [`for (;;) { const { done, value } = it.next(); if (done) break;${'\nuse(value);'.repeat(50)} }`, 'safe'],
  ['while (it.hasNext()) { const cells = it.next(); use(cells.next()); }', 'safe'],
])('judges how well it reads %#', (body, verdict) => expect(verdicts(inFunction(body))).toEqual([verdict]));

test('a type that the branch declares stays out of the head', () => {
  const code = `type Row = number;
    export function f(it: Iterator<any>) {
      while (true) { const r = it.next(); if (!r.done) { const row: Row = r.value; type Row = string; if (row) return row; } else break; }
    }`;
  expect(migrated(code, { rules, path: 'main.ts' }).text).toContain('const row: Row = item;');
});

describe('a lint suppression', () => {
  const rewritten = (body) => migrated(inFunction(body), JS).text;

  test.each([
    '// eslint-disable-next-line no-constant-condition\nwhile (true) {\n  // biome-ignore lint/style/a: b\n  const r = it.next();\n  if (r.done) break; // eslint-disable-line curly\n  use(r.value);\n}',
    'while (true) {\n  // @ts-ignore\n  const r = it.next();\n  // @ts-expect-error: no such member\n  if (r.done) break;\n  use(r.value);\n}',
    '/* eslint-disable-next-line prefer-const */\nlet r;\nwhile (!(r = it.next()).done) { // eslint-disable-line no-cond-assign\n  use(r.value);\n}',
  ])('goes with its line %#', (body) =>
    expect(rewritten(body)).toContain('other) {\nfor (const item of fromIterator(it)) {\n  use(item);\n}\n}'),
  );

  test('keeps the rules that the new head may still break', () => {
    const loop =
      '// eslint-disable-next-line no-await-in-loop, max-len\nwhile (await it.hasNext()) use(await it.next());';
    expect(rewritten(loop)).toContain('// eslint-disable-next-line max-len\nfor await');
    expect(rewritten(`for (const x of other) {\n${loop}\n}`)).toContain(
      'no-await-in-loop, max-len\nfor await',
    );
  });
});

describe('a protocol that many loops share', () => {
  const loops = (count) =>
    Array.from(
      { length: count },
      (_, n) => `for (const c = open(${n}); c.hasNext(); ) use(c.getNext() + 1);\n`,
    ).join('');
  const OPEN =
    'function open(n) { const c = cursor(n); return { hasNext: () => c.hasNext(), getNext: () => c.next() }; }\n';

  test.each([{ kind: 'import', specifier: 'seqfuse' }, { kind: 'inline' }])(
    'is spelled out once, with $kind',
    async (adapter) => {
      const { text, before, after } = await outcomeOf(OPEN + loops(10), { rules, adapter });
      expect([
        text.split('=> c.getNext()').length - 1,
        text.split('of fromGetNextCursor(').length - 1,
      ]).toEqual([1, 10]);
      expect(after).toBe(before);
      expect(migrated(loops(1) + text, { ...JS, adapter }).text.split('=> c.getNext()')).toHaveLength(2);
    },
  );

  test('keeps its types, and fuses', async () => {
    const typed = `declare function open(n: number): { hasNext(): boolean; getNext(): number };\ndeclare function use(n: number): void;\n`;
    expect(typeErrors(migrated(typed + loops(3), { rules }).text)).toEqual([]);
    const { code, chains } = fuseText(migrated(OPEN + loops(3) + SOURCES, JS).text, { path: 'main.js' });
    expect(new Set(chains.map(({ fused }) => fused))).toEqual(new Set([true]));
    expect(code).not.toContain('of fromGetNextCursor(');
    expect(used(await run(code, JS))).toBe('1,2,3');
  });

  test('stays at each of two', () =>
    expect(migrated(OPEN + loops(2), JS).text).not.toContain('fromGetNextCursor'));
});

describe('an inline adapter stays in the region of its loop', () => {
  const drain = (name) => `function ${name}(c) {\n  while (c.hasNext()) use(c.next());\n}\n`;

  test.each([
    ['script', `// [START a]\n${drain('a')}// [END a]\n\n// [START b]\n${drain('b')}// [END b]\n`],
    ['esm', `// #region a\n${drain('a')}// #endregion\n\n//#region b\n${drain('b')}//#endregion b\n`],
    [
      'esm',
      'function a(c) {\n  // [START a]\n  while (c.hasNext()) use(c.next());\n  // [END a]\n}\n' +
        `// [START b]\n${drain('b')}// [END b]\n`,
    ],
  ])('%s %#', async (system, code) => {
    const options = { rules, system, adapter: { kind: 'inline' } };
    const { text, before, after } = await outcomeOf(`${code}a(cursor(1));\nb(cursor(2));`, options);
    expect(after).toBe(before);
    const regions = [...text.matchAll(/(?:\[START|#region)[^]*?(?:\[END|#endregion)/g)].map(
      ([region]) => region,
    );
    expect(regions).toEqual(Array(2).fill(expect.stringMatching(/of (fromCursor\d?)\([^]*function \1\(/)));
    expect(text.split('// seqfuse adapter')).toHaveLength(3);
  });
});
