import fc from 'fast-check';
import { ts } from 'ts-morph';
import { expect, test } from 'vitest';
import { applyEdits } from '../../src/syntax/edits.ts';
import * as runtime from '../../src/runtime/index.ts';
import { findingsOf, migrated } from '../support/rules.ts';

const OPTIONS = {
  path: 'main.js',
  types: false,
  system: 'commonjs',
  kinds: ['safe'],
  rules: ['manual-cursor-loop', 'manual-iterator-loop'],
};

/** In these pieces `@` is the loop's cursor, `TAKE` and `CHECK` its two calls, and `BODY` the rest. */
const CURSOR_HEADS = [
  'for (let @ = open(); CHECK; ) BODY',
  'for (var @ = open(); CHECK; ) BODY',
  'for (let @ = open(), n = 0; CHECK; ) BODY',
  'for (let @ = open(x); CHECK; ) BODY',
  'for (let @ = open(); CHECK; count++) BODY',
  'for (let @ = open(), n = 0; CHECK; n += 2) BODY',
  '{\nlet @ = open();\nwhile (CHECK) BODY\nlog(@.at);\n}',
  '{\nlet @;\nfor (@ = open(); CHECK; ) BODY\n}',
  '{\nlet @ = open();\nturn = () => { @ = open(); };\nwhile (CHECK) BODY\n}',
  'if (flip()) for (let @ = open(); CHECK; ) BODY\nelse log(0);',
  'for (let @ = open(); CHECK && flip(); ) BODY',
];
/** Each with the path of its cursor, which other code may replace: by name, by key, or out of the program's sight. */
const FIELD_LOOP = 'async run() {\nWRITER\nwhile (CHECK) BODY\n}';
const HELD_HEADS = new Map([
  [`await new (class {\n#held = open();\n${FIELD_LOOP}\n})().run();`, 'this.#held'],
  [`await new (class {\nheld = open();\n${FIELD_LOOP}\n})().run();`, 'this.held'],
  [`await new (class {\nprivate held = open();\n${FIELD_LOOP}\n})().run();`, 'this.held'],
  ['{\nconst box = { held: open() };\nturn = () => meddle(box, open());\nwhile (CHECK) BODY\n}', 'box.held'],
  ['{\nturn = () => meddle(globalThis, open());\nturn();\nwhile (CHECK) BODY\n}', 'held'],
]);
const WRITERS = [
  '',
  '',
  'turn = () => { @ = open(); };',
  'turn = () => Object.assign(this, { held: open() });',
  "turn = (key = 'held') => { this[key] = open(); };",
  'turn = () => meddle(this, open());',
];
const ITERATOR_HEADS = [
  'for (let @ = open(), r = @.step(); !r.done; r = @.step()) BODY',
  '{\nlet @ = open();\nlet r = @.step();\nwhile (!r.done) {\nBODY\nr = @.step();\n}\n}',
  '{\nlet @ = open(), r;\nwhile (!(r = @.step()).done) BODY\n}',
  '{\nlet @ = open();\nlet r = @.step();\nwhile (!r.done) {\nBODY\nusing lock = guard();\nr = @.step();\n}\n}',
  'for (let @ = open(); ; ) {\nconst r = @.step();\nif (r.done) break;\nBODY\n}',
  '{\nconst @ = open();\nwhile (true) {\nconst { done, value } = @.step();\nif (done) break;\nBODY\n}\n}',
  '{\nconst @ = open();\nfor (;;) {\nconst r = @.step();\nif (r.done) {\nlog(3);\nbreak;\n}\nBODY\n}\n}',
  '{\nconst all = new Set([1, 2]);\nconst @ = all.values();\nfor (let r = @.step(); !r.done; r = @.step()) BODY\n}',
  '{\nlet @ = open(), r;\nwhile ((r = @.step(), !r.done)) BODY\n}',
  '{\nlet @ = open();\nlet r = @.step();\nwhile (!r.done) {\nBODY\nr = @.step();\ncount++;\n}\n}',
  '{\nlet @ = open();\nlet r = @.step();\nwhile (!r.done) {\nBODY\nr = @.step();\nlog(4);\n}\n}',
  '{\nlet @ = open(), r;\ndo {\nr = @.step();\nif (!r.done) BODY\n} while (!r.done);\n}',
  '{\nconst @ = new Set([1, 2]).values();\nlet r;\ndo {\nr = @.step();\nif (!r.done) BODY\n} while (!r.done);\n}',
  '{\nconst @ = open();\nwhile (true) {\nconst r = @.step();\nif (!r.done) BODY\nelse break;\n}\n}',
  '{\nconst @ = open();\nwhile (true) {\nconst { done, value } = @.step();\nif (done) {\nlog(3);\nbreak;\n} else BODY\n}\n}',
  '{\nlet @ = open(), r = {};\nwhile (!(r = @.step()).done) BODY\nwhile (!(r = @.step()).done) log(r.value);\n}',
  '{\nlet @ = open();\nlet r = @.step();\nwhile (!r.done) {\nBODY\nr = @.step();\n}\nif (flip()) r = {};\nlog(r.done);\n}',
  '{\nlet @ = open();\nlet r = @.step();\nwhile (!r.done) {\nBODY\nr = @.step();\n}\nr = {};\nlog(r.done);\n}',
].map((head) => head.replaceAll('open()', 'open().results').replaceAll('@.step()', 'STEP'));
/** `STEP` is the call, `GOES_ON` one of the tests below, and `STEPS_ON` both in one. */
const SENTINEL_HEADS = [
  'for (let @ = open().feed, r = STEP; GOES_ON; r = STEP) BODY',
  '{\nlet @ = open().feed;\nlet r = STEP;\nwhile (GOES_ON) {\nBODY\nr = STEP;\n}\n}',
  '{\nlet @ = open().feed, r;\nwhile (STEPS_ON) BODY\n}',
  'for (let @ = open().feed; ; ) {\nconst r = STEP;\nif (!(GOES_ON)) break;\nBODY\n}',
  '{\nlet @ = open().feed, r = [];\nwhile ((r = STEP, GOES_ON)) BODY\n}',
  '{\nlet @ = open().feed, r;\ndo {\nr = STEP;\nif (GOES_ON) BODY\n} while (GOES_ON);\n}',
  '{\nlet @ = open().feed, r = 5;\nlog(r);\nwhile (STEPS_ON) BODY\nr = 6;\nlog(r);\n}',
  '{\nlet @ = open().feed, r;\ntry {\nwhile (STEPS_ON) BODY\nr = 6;\n} finally {\nlog(r);\n}\n}',
];
const SENTINEL_TESTS = ['r', 'r !== null', 'r != null', 'undefined !== r', 'r !== null && r !== undefined'];
const TAKES = [
  'const x = TAKE;',
  'let y = TAKE, z = y;\ny++;\nlog(y, z);',
  'var v = TAKE;',
  'outer = TAKE;',
  'const { length = 7 } = TAKE;\nlog(length);',
  'log(TAKE);',
  'log(outer, v, TAKE);',
  'log(pulls, TAKE);',
  'log(@.at, TAKE);',
  'count += TAKE;',
  'log(`${count} ${TAKE}`);',
  'if ((TAKE) % 2) log(1);',
  'log(flip() && TAKE);',
  'try { log(TAKE); } catch { log(2); }',
  'TAKE;',
  'log(count++, TAKE);',
  'var w = [count];\nvar v = TAKE;\nlog(w);',
];
const WORK = [
  'log(x, outer, v);',
  'log(@.at);',
  'log(item);',
  'count++;',
  'later.push(() => [x, v, n]);',
  'n++;',
  'turn();',
  'if (flip()) @ = open();',
  'if (flip()) break;',
  'if (flip()) continue;',
  'if (flip()) continue LABEL;',
  'if (flip()) return;',
  'if (flip()) throw new Error("body");',
  'await 0;',
  'using guardN = guard();',
  'skip(@);',
];

const { loop } = fc.letrec((tie) => ({
  work: fc.oneof(
    { maxDepth: 3, depthIdentifier: 'loop' },
    { arbitrary: fc.constantFrom(...WORK), weight: 3 },
    { arbitrary: tie('loop'), weight: 1 },
  ),
  loop: fc.record({
    head: fc.constantFrom(...CURSOR_HEADS, ...HELD_HEADS.keys(), ...ITERATOR_HEADS, ...SENTINEL_HEADS),
    goesOn: fc.constantFrom(...SENTINEL_TESTS),
    writer: fc.constantFrom(...WRITERS),
    cursor: fc.constantFrom('it', 'rows'),
    awaits: fc.constantFrom('none', 'none', 'none', 'take', 'both'),
    isLabelled: fc.boolean(),
    before: fc.oneof(
      { arbitrary: fc.constant([]), weight: 4 },
      { arbitrary: fc.array(fc.constantFrom(...WORK, '{ }'), { maxLength: 1 }), weight: 1 },
    ),
    take: fc.oneof(
      { arbitrary: fc.constantFrom(...TAKES), weight: 6 },
      {
        arbitrary: fc.constant('for (let inner = open(TAKE); inner.hasNext(); ) log(inner.next());'),
        weight: 1,
      },
    ),
    after: fc.array(tie('work'), { maxLength: 3, depthIdentifier: 'loop' }),
  }),
}));

function write(piece, shadows, depth = 0) {
  if (typeof piece === 'string') return piece;
  const { head, writer, goesOn, awaits, isLabelled, before, take, after } = piece;
  // A `var` may not pass through a `let` of the same name.
  const cursor =
    HELD_HEADS.get(head) ?? (head.includes('var @') ? 'shared' : piece.cursor + (shadows ? '' : depth));
  const label = isLabelled ? `l${depth}` : '';
  const statements = [...before, take, ...after].map((each, at) =>
    write(each, shadows, depth + 1).replace('guardN', `guard${at}`),
  );
  const isBare = statements.length === 1 && /^(?:log|TAKE|count|outer)/.test(take);
  const isStepped = head.includes('STEP');
  const call =
    awaits === 'none' ? '@.next()' : `await @.${isStepped && awaits === 'take' ? 'read' : 'next'}()`;
  const element = SENTINEL_HEADS.includes(head) ? 'r' : head.includes('value }') ? 'value' : 'r.value';
  return head
    .replace('WRITER', writer)
    .replaceAll('open(', awaits === 'both' || (isStepped && awaits === 'take') ? 'openAsync(' : 'open(')
    .replace(/\b(?=for |while |do \{)/, label && `${label}: `)
    .replaceAll('GOES_ON', goesOn)
    .replace('STEPS_ON', goesOn.replace(/\br\b/, '(r = STEP)'))
    .replaceAll('STEP', head.includes('new Set') ? '@.next()' : call)
    .replace('BODY', () => (isBare ? statements[0] : `{\n${statements.join('\n')}\n}`))
    .replaceAll('LABEL', label)
    .replaceAll('CHECK', awaits === 'both' ? 'await @.hasNext()' : '@.hasNext()')
    .replaceAll('TAKE', isStepped ? element : call)
    .replaceAll('@', cursor);
}

/** Inside a `try`, the function's own variables can be read after a `next()` has thrown. */
const programOf = (
  loops,
  shadows,
  isGuarded,
) => `async function main({ source, log, flip, guard, meddle, skip }) {
  let x = 0, n = 0, outer = 0, count = 0, pulls = 0, item = 'mine', turn = () => {};
  var v = 0;
  const later = [];
  const open = (seed) => source(seed, () => pulls++);
  const openAsync = (seed) => open(seed).async;
  ${isGuarded ? 'try ' : ''}{
${loops.map((each) => write(each, shadows)).join('\n')}
  } ${isGuarded ? 'finally ' : ''}{
    log(x, n, outer, count, v, later.map((read) => read()));
  }
}
`;

const isTypeScript = (text) => /\bprivate |\busing /.test(text);
const optionsFor = (text, isInline) => ({
  ...OPTIONS,
  path: isTypeScript(text) ? 'main.ts' : 'main.js',
  system: isInline ? 'script' : 'commonjs',
});

function compile(text) {
  const code = isTypeScript(text) ? ts.transpile(text, { target: ts.ScriptTarget.ES2022 }) : text;
  return new Function('require', `${code}\nreturn main;`)(() => runtime);
}

/**
 * Every call that the program makes, and those before which a rival task got a turn. Call number `failAt` throws, and
 * so does every call from the 300th on.
 */
async function trace(main, failAt) {
  const calls = [];
  const pauses = new Set();
  const log = (...values) => {
    if (calls.push(JSON.stringify(values)) === failAt || calls.length > 300) throw new Error('failed');
  };
  let opened = 0;
  function source(seed, pulled) {
    const id = ++opened;
    log('open', id, seed);
    // Every other iterator has one result for all its steps, with a getter. The last result is plain, as is allowed.
    const shared = Object.defineProperty({ done: false }, 'value', {
      get: () => (log('value', id), shared.element),
    });
    const result = (element) => (id % 2 ? { value: element } : Object.assign(shared, { element }));
    const ends = [0, '', undefined, null];
    const cursor = {
      at: 0,
      hasNext: () => (log('hasNext', id), cursor.at < (id + 1) % 4),
      next: () => (log('next', id), pulled(), id * 10 + cursor.at++),
      results: {
        next: () => (cursor.hasNext() ? result(cursor.next()) : { done: true }),
        return: () => log('closed'),
      },
      feed: { next: () => (cursor.hasNext() ? cursor.next() : ends.shift()) },
    };
    const later = ({ next, ...rest }) => ({ ...rest, next: async () => next(), read: async () => next() });
    cursor.async = {
      ...later(cursor),
      hasNext: async () => cursor.hasNext(),
      results: later(cursor.results),
      feed: later(cursor.feed),
    };
    return cursor;
  }
  let isRunning = true;
  const rival = () => void (isRunning && (pauses.add(calls.length), Promise.resolve().then(rival)));
  Promise.resolve().then(rival);
  await main({
    source,
    log,
    flip: () => (log('flip'), calls.length % 3 === 0),
    guard: () => ({ [Symbol.dispose]: () => log('disposed') }),
    meddle: (owner, held) => Object.assign(owner, { held }),
    skip: (cursor) => void Promise.resolve(cursor.next()).catch(() => {}),
  }).catch((error) => calls.push(error.constructor.name));
  isRunning = false;
  delete globalThis.held;
  return { calls, pauses };
}

const programs = (shadows) =>
  fc
    .tuple(fc.array(loop, { minLength: 1, maxLength: 3 }), fc.boolean())
    .map(([loops, isGuarded]) => programOf(loops, shadows, isGuarded));
const RUNS = Number(process.env.PROPERTY_RUNS ?? 200);

test('safe fixes keep every call and its order, and add no pause', async () => {
  let [rewritten, refused] = [0, 0];
  const property = fc.asyncProperty(
    programs(true),
    fc.integer({ min: 1, max: 25 }),
    fc.boolean(),
    async (program, failAt, isInline) => {
      const options = optionsFor(program, isInline);
      const { text, applied, left } = migrated(program, options);
      rewritten += applied.length;
      refused += left.length;
      const [manual, rewrittenMain] = [program, text].map(compile);
      for (const at of [0, failAt]) {
        const [before, after] = [await trace(manual, at), await trace(rewrittenMain, at)];
        expect(after.calls, text).toEqual(before.calls);
        expect(
          [...after.pauses].filter((pause) => !before.pauses.has(pause)),
          text,
        ).toEqual([]);
      }
      expect(migrated(text, options).text).toBe(text);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: RUNS });
  expect(Math.min(rewritten, refused)).toBeGreaterThan(RUNS / 2);
});

// The exception: a kept cursor that hides an outer loop's cursor needs a block only until that loop is rewritten.
test('the order in which fixes are applied makes no difference', () => {
  const property = fc.property(
    programs(false),
    fc.infiniteStream(fc.nat()),
    fc.boolean(),
    (program, choices, isInline) => {
      const options = optionsFor(program, isInline);
      let text = program;
      for (const choice of choices) {
        const fixes = findingsOf(text, options).flatMap(({ fix }) => (fix?.kind === 'safe' ? fix : []));
        if (fixes.length === 0) break;
        text = applyEdits(text, fixes[choice % fixes.length].edits);
      }
      expect(text).toBe(migrated(program, options).text);
    },
  );
  fc.assert(property, { seed: 2, numRuns: Math.ceil(RUNS / 4) });
});
