import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fuseText } from '../../transforms/index.ts';
import { beforeAndAfter, findingsOf, migrated, run, typeErrors } from '../support/rules.ts';

const JS = { path: 'main.js', rules: ['loop-to-seq'], needs: { dependsOnSeqfuse: true }, types: false };
const TS = { ...JS, path: 'main.ts', types: true };
const IMPORT = "import { Seq } from 'seqfuse';\n\n";

/** Sources and functions that log each call, so that the order of calls is part of what a program prints. */
const WORLD = `
function see(name, value) { console.log(name, value); return value; }
function* source(...items) { try { for (const item of items) yield see('give', item); } finally { console.log('closed'); } }
function cursor(...items) { return { hasNext: () => see('hasNext', items.length > 0), next: () => see('next', items.shift()) }; }
`;
const inFunction = (body) => `function f(xs) {\n${body}\n}\nconsole.log(f(source(1, 2, 3, 4)));\n${WORLD}`;
const flat = (text) => text.replace(/\n\s*\./g, '.').replace(/\s+/g, ' ');

describe('rewrites, with the same calls', () => {
  test.each([
    [
      'const out = []; for (const x of xs) if (x % 2) out.push(x * 2); return out;',
      'return Seq.from(xs).filter((x) => x % 2).map((x) => x * 2).toArray();',
    ],
    [
      'const out = []; for (const x of xs) out.push(...String(x * 7)); return out;',
      '.flatMap((x) => Seq.from(String(x * 7))).toArray()',
    ],
    [
      'const out = new Set(); for (const x of xs) { const y = x >> 1; if (y === 0) continue; out.add(y); } return out;',
      '.map((x) => x >> 1).filter((y) => y !== 0).toSet()',
    ],
    [
      "const out = new Map(); for (const x of xs) out.set(see('k', x), { x }); return out;",
      ".toMap((x) => see('k', x), (x) => ({ x }))",
    ],
    [
      'let n = 0; for (const x of xs) { if (x > 2) break; n++; } return [n];',
      'const n = Seq.from(xs).takeWhile((x) => !(x > 2)).count();',
    ],
    ['let n = 0; for (const x of xs) n = n + x; n *= 2; return n;', 'let n = Seq.from(xs).sum();'],
    ['var n = 0; for (var x of xs) n += (0, x); return [n];', 'var n = Seq.from(xs).sum((x) => (0, x));'],
    ['for (const x of xs) if (x > 1) return true; return false;', 'return Seq.from(xs).some((x) => x > 1);'],
    [
      'for (const x of xs) { if (!see("t", x < 3)) return false; } return true;',
      'return Seq.from(xs).every((x) => see("t", x < 3));',
    ],
    ['for (const x of xs) if (x > 1) return -x;', '.filter((x) => x > 1).map((x) => -x).first();'],
    [
      'for (const x of xs) if (x.toFixed() === "9") return x; return null;',
      '.find((x) => x.toFixed() === "9") ?? null;',
    ],
    [
      'for (const x of xs) if (x > 1) return 0; return xs.next();',
      'if (Seq.from(xs).some((x) => x > 1)) return 0;',
    ],
    [
      'let hit; for (const x of xs) if (x > 1) { hit = x; break; } return [hit];',
      'const hit = Seq.from(xs).find((x) => x > 1);',
    ],
    [
      'let ok = true; for (const x of xs) if (x > 1) { ok = false; break; } return [ok];',
      '.every((x) => !(x > 1));',
    ],
    [
      'for (const x of xs) for (const y of source(2, 3)) if (x === y) return true; return false;',
      '.some((x) => Seq.from(source(2, 3)).some((y) => x === y));',
    ],
    [
      'const out = []; for (const x of xs) for (const y of "ab") out.push(x + y); return out;',
      '.flatMap((x) => Seq.from("ab").map((y) => x + y))',
    ],
    [
      'let n = 0; for (const x of xs) for (const y of source(x, 3, 1)) { if (y === 3) break; n++; } return n;',
      '.flatMap((x) => Seq.from(source(x, 3, 1)).takeWhile((y) => y !== 3))',
    ],
    [
      'let n = 0; for (const [k, v] of Object.entries({ a: 1, b: 0 })) if (v) n += k.length; return n;',
      '.filter(([, v]) => v).sum(([k]) => k.length)',
    ],
    [
      'let n = 0; for (let it = cursor(1, 2); it.hasNext(); ) { const x = it.next(); n += x; } return n;',
      'return Seq.fromCursor(cursor(1, 2)).sum();',
    ],
    [
      'const rows = cursor(1, 2); const out = []; while (rows.hasNext()) out.push(rows.next() + 1); return out;',
      'Seq.fromCursor(rows).map((row) => row + 1).toArray()',
    ],
    [
      'const out = []; see("between"); for (const x of xs) out.push(x); return () => out;',
      'see("between"); const out = Seq.from(xs).toArray();',
    ],
    ['let n = 0; for (const x of xs) if (x > 1) n++; return n;', 'return Seq.from(xs).count((x) => x > 1);'],
    [
      'let n = 0; for (const x of xs) { const ys = source(x, 2); for (const y of ys) n += y; } return n;',
      'Seq.from(xs).flatMap((x) => Seq.from(source(x, 2))).sum()',
    ],
    [
      'const out = []; for (const x of xs) out.push(...[x, x]); return out;',
      '.flatMap((x) => [x, x]).toArray()',
    ],
    ...['m.set(k, (m.get(k) ?? 0) + 1);', 'const n = m.get(k) || 0; m.set(k, n + 1);'].map((idiom) => [
      `const m = new Map(); for (const x of xs) { const k = see('k', x % 2); ${idiom} } return m;`,
      "return Seq.from(xs).countBy((x) => see('k', x % 2));",
    ]),
    [
      'const m = new Map(); for (const x of xs) { const k = x % 2; m.set(k, (m.get(k) ?? 0) + (x > 1 ? x : 9)); } return m;',
      '.reduceBy((x) => x % 2, (total, x) => total + (x > 1 ? x : 9), () => 0)',
    ],
    ...[
      'if (see("t", x > 1)) a.push(x); else b.push(x);',
      'if (see("t", x > 1)) { a.push(x); continue; } b.push(x);',
      '(see("t", x > 1) ? a : b).push(x);',
    ].map((idiom) => [
      `const b = []; const a = []; for (const x of xs) { ${idiom} } return [a, b];`,
      'const [a, b] = Seq.from(xs).partition((x) => see("t", x > 1));',
    ]),
    ...[
      'if (!g.has(k)) g.set(k, []); g.get(k).push(x);',
      'if (g.has(k)) { g.get(k).push(x); } else { g.set(k, [x]); }',
      'let list = g.get(k); if (!list) { list = []; g.set(k, list); } list.push(x);',
      'const list = g.get(k) ?? []; list.push(x); g.set(k, list);',
    ].map((idiom) => [
      `const g = new Map(); for (const x of xs) { const k = see('k', x % 2); ${idiom} } return g;`,
      ".groupBy((x) => see('k', x % 2))",
    ]),
  ])('%s', async (body, expected) => {
    const { text, before, after, applied } = await beforeAndAfter(inFunction(body), JS);
    expect(flat(text)).toContain(expected);
    expect(applied.map(({ fix }) => fix.kind)).toEqual(['safe']);
    expect(after).toBe(before);
  });
});

test.each([
  ['the body sees the result', 'const out = []; for (const x of xs) out.push(out.length); return out;'],
  ['a test sees the result', 'let n = 0; for (const x of xs) if (n < 3) n += x; return n;'],
  ['the source sees the result', 'const out = []; for (const x of g(out)) out.push(x); return out;'],
  [
    'an earlier closure sees it',
    'const out = []; const size = () => out.length; for (const x of xs) out.push(size());',
  ],
  [
    'a hoisted function sees it',
    'const out = []; for (const x of xs) out.push(size()); function size() { return out.length; }',
  ],
  ['a catch sees it', 'const out = []; try { for (const x of xs) out.push(g(x)); } catch { return out; }'],
  ['a catch sees a var', 'try { var n = 0; for (const x of xs) n += g(x); } catch { return n; }'],
  [
    'a total starts elsewhere',
    'const m = new Map(); for (const x of xs) m.set(x, (m.get(x) ?? 1) + 1); return m;',
  ],
  [
    'a partition stores other values',
    'const a = []; const b = []; for (const x of xs) if (x) a.push(-x); else b.push(-x);',
  ],
  [
    'a partition sees a list',
    'const a = []; const b = []; for (const x of xs) if (b.length) a.push(x); else b.push(x);',
  ],
  [
    'a map would only feed a flatMap',
    'let n = 0; for (const x of xs) { const y = g(x); for (const z of y.all) n += z; } return n;',
  ],
  [
    'its twin cannot follow',
    'const out = []; for (const x of xs) out.push(-x); for (const y of g()) out.push(y); return out;',
  ],
  [
    'its twin in the other branch cannot follow',
    'if (g()) { for (const x of xs) if (x) return true; } else { for (const x of xs) { g(x); if (x) return true; } }',
  ],
  ['a comment stands before the return', 'let n = 0; for (const x of xs) n += x;\n// why\nreturn n;'],
  ['each element is its own key', 'const m = new Map(); for (const x of xs) m.set(x, g(x)); return m;'],
  ['a compound test would be negated', 'for (const x of xs) if (x && g(x)) return false; return true;'],
  ['it has a start', 'const out = [0]; for (const x of xs) out.push(x); return out;'],
  ['it is filled before', 'const out = []; out.push(0); for (const x of xs) out.push(x); return out;'],
  [
    'Set is not the built-in',
    'class Set {} const out = new Set(); for (const x of xs) out.add(x); return out;',
  ],
  [
    'a step needs two values',
    'const out = []; for (const x of xs) { const y = g(x); if (y) out.push(x); } return out;',
  ],
  ['the element is assigned', 'const out = []; for (let x of xs) out.push(x++); return out;'],
  ['closures share a var', 'const out = []; for (var x of xs) out.push(() => x); return out;'],
  ['a var outlives the loop', 'const out = []; for (var x of xs) out.push(x); return [out, x];'],
  [
    'a break leaves only the inner loop',
    'let hit; for (const x of xs) for (const y of x) if (y) { hit = y; break; } return hit;',
  ],
  [
    'a label',
    'let n = 0; outer: for (const x of xs) for (const y of x) { if (y) continue outer; n++; } return n;',
  ],
  ['null would hide a found undefined', 'for (const x of xs) if (g(x)) return x; return null;'],
  ['a comment has no place', 'let n = 0; for (const x of xs) {\n// why\nif (x) n++; } return n;'],
  [
    'the body uses the cursor',
    'const out = []; for (const it = cursor(); it.hasNext(); ) out.push([it.next(), it.at]); return out;',
  ],
  ['a template would be indented', 'const out = []; for (const x of xs) out.push(`a\n${x}`); return out;'],
  [
    'a default runs for each callback',
    'const out = []; for (const [a = g()] of xs) if (a) out.push(a); return out;',
  ],
])('leaves the loop when %s', (_, body) => {
  expect(findingsOf(inFunction(body), JS)).toEqual([]);
});

test.each([
  'async function f(xs) { const out = []; for (const x of xs) out.push(await x); return out; }',
  'async function f(xs) { const out = []; for await (const x of xs) out.push(x); return out; }',
  'function* f(xs) { const out = []; for (const x of xs) out.push(yield x); return out; }',
  'export const out = []; for (const x of xs) out.push(x);',
  'const out = []; for (const x of xs) out.push(x); export { out };',
  "jest.mock('a', () => { const out = []; for (const x of xs) out.push(x); return out; });",
])('leaves %s', (text) => {
  expect(findingsOf(text, JS)).toEqual([]);
});

test.each([
  [
    'const out = []; for (const x of xs) out.push(x);',
    { needs: undefined },
    'seqfuse is among the dependencies',
  ],
  [
    'const out = []; for (const { a, b } of xs) if (a) out.push(b);',
    {},
    'taking an element apart as `{ a, b }` has no effect',
  ],
  [
    'const g = new Map(); for (const x of xs) { if (!g.has(x.k)) g.set(x.k, []); g.get(x.k).push(x); }',
    {},
    '`x.k` is the same at each read',
  ],
])('only suggests for %s', (text, options, assumption) => {
  const [finding] = findingsOf(text, { ...JS, ...options });
  expect(finding.fix.kind).toBe('suggestion');
  expect(finding.message).toContain(`That assumes that ${assumption}.`);
});

test('only suggests what an array would say as well, where the types do not show what the source is', () => {
  const [finding] = findingsOf(
    'export function f(xs) { for (const x of xs) if (x) return true; return false; }',
    { ...JS, types: true },
  );
  expect(finding).toMatchObject({
    fix: { kind: 'suggestion' },
    drawback: expect.stringContaining('its own methods'),
  });
});

describe('TypeScript', () => {
  const SHAPES =
    "type Shape = { kind: 'dot' } | { kind: 'box'; size: number };\ndeclare const shapes: Set<Shape>;\n";

  test.each([
    [
      "const out: Shape[] = [];\nfor (const size of new Set([1])) if (size) out.push({ kind: 'box', size });",
      ".map((size): Shape => ({ kind: 'box', size }))",
    ],
    [
      'const out = new Set<string>();\nfor (const shape of shapes) out.add(shape.kind);\nout.add("x");',
      'const out: Set<string> = ',
    ],
    [
      "const out = [];\nfor (const shape of shapes) if (shape.kind === 'box' && shape.size > 1) out.push(1);",
      'const out = Seq',
    ],
    [
      'const out = new Map<string, number>();\nfor (const word of ["a"]) out.set(word, (out.get(word) ?? 0) + 1);',
      'const out = Seq.from(["a"]).countBy((word) => word);',
    ],
    [
      'const a: Shape[] = [];\nconst b: Shape[] = [];\nfor (const shape of shapes) if (String(shape)) a.push(shape); else b.push(shape);',
      'const [a, b] = Seq.from(shapes).partition(',
    ],
    [
      'function f(rows: number[][]) { let n: number = 0; for (const row of rows) for (const x of row) n += x * 2; return n; }',
      'return Seq.from(rows)\n  .flatMap((row) => row)\n  .sum((x) => x * 2);',
    ],
    [
      'function f(): object[] { const out: object[] = []; for (const s of shapes) if (String(s)) out.push(s); return out; }',
      '{ return Seq',
    ],
  ])('compiles after %s', (code, expected) => {
    const { text } = migrated(SHAPES + code, TS);
    expect(text).toContain(expected);
    expect(typeErrors(text)).toEqual([]);
  });

  test.each([
    "let n = 0;\nfor (const shape of shapes) if (shape.kind === 'box') n += shape.size;",
    'function f(o: { min?: number }) { if (!o.min) return; let n = 0; for (const x of [1]) n += o.min; return n; }',
    // A word may be a string, which `flatMap` refuses.
    'function f(words: Set<Iterable<string>>) { let n = 0; for (const word of words) for (const x of word) n += x.length; return n; }',
    'declare const rows: any;\nlet n = 0;\nfor (const row of rows) n += row.size;',
    'const out = new Map();\nfor (const shape of shapes) out.set(shape.kind, shape);',
    'const out = [];\nfor (const shape of shapes) if (String(shape)) out.push(shape);\nout.push(1);',
    "const a = [];\nconst b = [];\nfor (const s of shapes) if (s.kind === 'box') a.push(s); else b.push(s);",
    // The variable would only be there to be returned.
    'function f() { const out: object[] = []; for (const s of shapes) if (String(s)) out.push(s); return out; }',
    'type Any = Shape;\nfunction f(): Shape[] { const out: Any[] = []; for (const s of shapes) if (String(s)) out.push(s); return out; }',
    // Plain JavaScript says these as well.
    'function f(xs: number[]) { for (const x of xs) if (x > 1) return true; return false; }',
    'function f(xs: readonly number[]) { const out: number[] = []; for (const x of xs) if (x) out.push(-x); return out; }',
    'const out: string[] = [];\nfor (const shape of shapes) out.push(shape.kind);',
    'function f(rows: Set<number[]>) { let n = 0; for (const row of rows) for (const x of row) n += x * row.length; return n; }',
  ])('leaves %s', (code) => {
    expect(findingsOf(SHAPES + code, TS)).toEqual([]);
  });
});

describe('the text', () => {
  const count = (name) =>
    `export function ${name}(c) {\n  let n = 0;\n  for (const x of fromCursor(c)) n++;\n  return n;\n}\n`;

  test('drops an adapter that nothing uses any more', () => {
    const { text } = migrated(`import { fromCursor } from 'seqfuse';\n\n${count('a')}${count('b')}`, JS);
    const counted = (name) => `export function ${name}(c) {\n  return Seq.fromCursor(c).count();\n}\n`;
    expect(text).toBe(IMPORT + counted('a') + counted('b'));
  });

  test("follows the file's quotes, semicolons, line ends, arrows and module system", () => {
    const start = 'const id = x => x\r\nconst name = "a"\r\n';
    const { text } = migrated(
      `${start}const out = []\r\nfor (const x of xs) {\r\n\tif (x) out.push({\r\n\t\tx,\r\n\t})\r\n}\r\n[out].at(0)\r\n`,
      { ...JS, system: 'commonjs' },
    );
    expect(text).toBe(
      `const { Seq } = require("seqfuse")\r\n\r\n${start}const out = Seq.from(xs)\r\n\t.filter(x => x)\r\n` +
        '\t.map(x => ({\r\n\t\tx,\r\n\t}))\r\n\t.toArray();\r\n[out].at(0)\r\n',
    );
  });

  test('gives a condition of several lines a line of its own', () => {
    const loop = 'for (const x of xs) {\n  if (\n    x.a &&\n    x.b\n  ) {\n    n += x;\n  }\n}\n';
    expect(migrated(`let n = 0;\n${loop}`, JS).text).toBe(
      `${IMPORT}const n = Seq.from(xs)\n  .filter((x) =>\n    x.a &&\n    x.b,\n  )\n  .sum();\n`,
    );
  });

  test('adds no semicolon before a comment', () => {
    const { text } = migrated('use(1)\nlet n = 0\nfor (const x of xs) n += x\n// next\nuse(n)\n', JS);
    expect(text).not.toContain(';');
  });

  test('is not written into a script', () => {
    expect(findingsOf('{ let n = 0; for (const x of xs) n++; }', { ...JS, system: 'script' })).toEqual([]);
  });
});

test('generated loops make the same calls as chains, and again when those are fused', async () => {
  const step = fc.constantFrom(
    (x, rest) => `if (see('if', ${x} % 3)) { ${rest(x)} }`,
    (x, rest) => `if (see('skip', ${x}) === 2) continue; ${rest(x)}`,
    (x, rest) => `if (see('stop', ${x} > 4)) break; ${rest(x)}`,
    (x, rest) => `const ${x}m = see('map', ${x} + 1); ${rest(`${x}m`)}`,
    (x, rest) => `for (const ${x}i of source(${x}, 1, 5)) { ${rest(`${x}i`)} }`,
    (x, rest) => `for (const ${x}o of source(1, 5)) { if (${x} === ${x}o) continue; ${rest(`${x}o`)} }`,
    (x, rest) =>
      `for (const c = cursor(2, ${x}); c.hasNext(); ) { const ${x}c = c.next(); ${rest(`${x}c`)} }`,
    (x, rest) => `if (${x} === 4 ? null.fails : true) { ${rest(x)} }`,
  );
  const ending = fc.constantFrom(
    ['const out = [];', (x) => `out.push(see('push', -${x}));`, 'return out;'],
    ['const out = new Map();', (x) => `out.set(see('key', ${x} % 2), see('value', ${x}));`, 'return out;'],
    ['let out = 0;', (x) => `out += ${x};`, 'return out;'],
    ['let out = 0;', (x) => `out += see('term', -${x});`, 'return out;'],
    ['let out = 0;', () => 'out++;', 'return out;'],
    ['const out = new Map();', (x) => `out.set(${x}, (out.get(${x}) || 0) + 1);`, 'return out;'],
    [
      'const out = new Map();',
      (x) => `out.set(${x}, (out.get(${x}) ?? 0) + see('term', -${x}));`,
      'return out;',
    ],
    [
      'const a = []; const b = [];',
      (x) => `if (see('side', ${x} > 2)) a.push(${x}); else b.push(${x});`,
      'return [a, b];',
    ],
    ['let out;', (x) => `if (${x} > 2) { out = ${x}; break; }`, 'return out;'],
    ['', (x) => `if (see('any', ${x} > 2)) return true;`, 'return false;'],
    ['', (x) => `if (see('all', ${x} > 3)) return false;`, 'return true;'],
    ['', (x) => `if (${x} > 2) return see('found', ${x});`, ''],
  );
  let rewritten = 0;
  const property = fc.asyncProperty(
    fc.array(step, { maxLength: 3 }),
    ending,
    async (steps, [start, end, finish]) => {
      const body = steps.reduceRight((rest, wrap) => (x) => wrap(x, rest), end)('x');
      const program = inFunction(`${start}\nfor (const x of xs) { ${body} }\n${finish}`);
      const { text, before, after, applied } = await beforeAndAfter(program, JS);
      expect(after).toBe(before);
      if (applied.length === 0) return;
      rewritten++;
      const fused = fuseText(text, { path: 'main.js' });
      expect(fused.chains.filter((chain) => !chain.fused)).toEqual([]);
      expect(await run(fused.code, JS)).toBe(before);
    },
  );
  await fc.assert(property, { seed: 15, numRuns: 150 });
  expect(rewritten).toBeGreaterThan(110);
});
