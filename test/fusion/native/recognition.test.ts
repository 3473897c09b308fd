import { describe, expect, test } from 'vitest';
import { failsStrict } from '../../../transforms/ir/explain.ts';
import { fuseNative } from './hosts.ts';

const AROUND = `import { imported } from 'elsewhere';
import { Seq } from 'seqfuse';
const double = (x) => x * 2;
function noisy(x) { return imported(x); }
export const isOpen = (x) => x.open;
const checked = (x) => { if (!x) throw new Error('empty'); return x; };
let changing = double; changing = noisy;
export async function run(xs, outer, n) {`;

/** For each native chain in the statement: `fused`, or the reason. */
const fatesOf = (statement, options) =>
  fuseNative(`${AROUND}\n${statement}\n}`, options)
    .chains.filter(({ isAdvisory }) => isAdvisory)
    .map(({ reason }) => reason ?? 'fused');

test.each([
  'xs.filter(Boolean).map(double)',
  'xs.filter(isOpen).map((x) => x.id)',
  'xs.filter((x) => x).map(checked)',
  'xs.map((x) => x.price.toFixed(2)).join()',
  '[...xs].slice(0, n)',
  'xs.map((x) => double(Math.abs(x))).some((x) => x > n)',
  'xs.filter((x) => outer.has(x.id)).slice(0, n)',
  'xs.filter((x) => x.tags.some((tag) => tag.startsWith(n))).length',
  'xs.map((x) => { const made = {}; made.n = x; return made; }).length',
  'xs.map((x) => () => imported(x)).filter((f) => f)',
  'Object.entries(outer).filter(([key]) => key).some(([, value]) => value)',
  'xs.map(imported).filter((x) => x).map((x) => -x)',
  'xs.filter((x) => x).map((x) => -x).forEach(imported)',
  'xs.values().map(imported).filter(() => n++).toArray()',
])('%s is fused', (chain) => expect(fatesOf(`return ${chain};`)).toEqual(['fused']));

test.each([
  ['xs.filter((x) => n++).length', 'it writes `n`'],
  ['xs.filter((x) => (x.seen = true)).length', 'it writes `x.seen`'],
  ['xs.filter((x) => delete outer[x]).length', 'it writes `outer[x]`'],
  ['xs.filter((x) => ({ a: n } = x)).length', 'it writes `n`'],
  ['xs.filter((x) => { for (n in x); }).length', 'it writes `n`'],
  ['xs.filter((x) => { const made = { set a(v) { n = v; } }; made.a = x; }).length', 'it writes `made.a`'],
  ['xs.map((x) => x).reduce((all, x) => ((all.n = x), all), outer)', 'it writes `all.n`'],
  ['xs.map((x) => x).reduce((all, x) => ((all.n = 1), x), {})', 'it writes `all.n`'],
  ['xs.filter((x) => { const made = {}; made.__proto__ = x; }).length', 'it writes `made.__proto__`'],
  ['xs.filter((x) => x.some(() => n++)).length', 'it writes `n`'],
  ['xs.filter((x) => outer.push(x)).length', 'it calls `outer.push`'],
  ['xs.filter((x) => noisy(x)).length', 'it calls `imported`'],
  ['xs.filter((x) => changing(x)).length', 'it calls `changing`'],
  ['xs.filter(() => Math.random()).length', 'it calls `Math.random`'],
  ['xs.filter((x, Math) => Math.abs(x)).length', 'it calls `Math.abs`'],
  ['(Math.abs = noisy, xs).filter((x) => Math.abs(x)).length', 'it calls `Math.abs`'],
  ['xs.filter((x) => new outer(x)).length', 'it calls `outer`'],
  ['xs.filter((x) => new Set(x)).length', 'it calls `Set`'],
  ['xs.filter((x) => /(a)/.test(x)).map(() => RegExp.$1)', 'it calls `/(a)/.test`'],
  ['xs.filter((x) => x).reduce((a, b) => a + b, imported())', 'it calls `imported`'],
  ['xs.filter((x) => x.replace(/a/, noisy)).length', '`noisy` may run code'],
  ['xs.filter(({ pair: [a] }) => a).length', '`[a]` may run code'],
  ['xs.filter(imported).length', 'the callback `imported` may have effects'],
  ['xs.filter((x) => x).map(async (x) => x)', 'async or a generator'],
  ['xs.filter((x) => x).map((x, i, all) => all.length)', 'the callback of `map` can see the array'],
  ['xs.filter((x) => x).map(function () { return arguments; })', 'the callback of `map` can see the array'],
  ['xs.map((x) => x.trim()).find((x) => x)', '`find` would pass over elements before `x` is tested'],
  ['xs.map((x) => { while (x.trim()); }).length', 'a callback has a loop'],
  ['xs.map(checked).slice(0, 2)', "`throw new Error('empty');` throws on purpose"],
  ['xs.map((x) => checked(x.id)).some((id) => id)', 'throws on purpose'],
  ['xs.map(BigInt).includes(n)', '`BigInt` throws on purpose'],
  ['xs.filter((x) => x.ids.map(BigInt)).length', '`BigInt` throws on purpose'],
  ['xs.map((x) => decodeURIComponent(x)).find((x) => x)', '`decodeURIComponent(x)` throws on purpose'],
  ["xs.map((x) => '-'.repeat(+x)).slice(0, 1)", 'throws on purpose'],
  ['xs.filter((x) => x).slice(-2)', '`slice` needs the length'],
  ['xs.map((x) => x).includes(1, 2)', '`includes` has other arguments'],
  ['xs.slice(1).join()', 'the built-in methods are faster'],
  ['[...xs].length', 'the built-in methods are faster'],
  ['xs.map(...outer).length', 'are spread'],
  ['outer?.xs.filter((x) => x).length', 'a `?.` skips'],
  ['xs?.filter((x) => x).map((x) => x).sort()', 'a `?.` skips'],
  ['xs.values().map((x) => x).filter((x) => x)', 'its iterator is passed on'],
  ['xs.values().take(await n).toArray()', '`await n` would be needed twice'],
  ['xs.values().map((x) => outer`${x}`).toArray()', 'would be needed twice'],
  ['xs.values().map((x) => Seq.of(x).sum()).toArray()', '`Seq.of(x).sum()` would be needed twice'],
  ['/* seqfuse-no-fuse */ xs.filter((x) => x).length', 'it is marked'],
])('%s stays: %s', (chain, reason) =>
  expect(fatesOf(`return ${chain};`)).toEqual([expect.stringContaining(reason)]),
);

test.each([
  'xs.map((x) => x)',
  'xs.filter((x) => x).length = 0',
  'Seq.from(xs).filter((x) => x).map((x) => x).toArray()',
  'for (const x of xs.values());',
])('%s is no native chain', (statement) => expect(fatesOf(statement)).toEqual([]));

test('Array methods stay inside a try, where Iterator Helpers fuse', () => {
  const [eager, lazy] = ['xs.map((x) => x.id).some((id) => id)', 'xs.values().some((x) => x.id)'];
  expect(fatesOf(`try { ${eager}; ${lazy}; } catch { ${eager}; }`)).toEqual([
    expect.stringContaining('inside a `try`'),
    'fused',
    'fused',
  ]);
});

test('strict does not count a native chain', () => {
  const { chains } = fuseNative('export const run = (xs, f) => xs.filter(f).map(f);');
  expect(chains.map((chain) => [chain.fused, failsStrict(chain)])).toEqual([[false, false]]);
});

describe('without the option', () => {
  const chain = 'xs.filter((x) => x).length';
  const linesFused = (...lines) =>
    fuseNative(lines.join('\n'), { native: false }).chains.map(({ line }) => line);

  test('nothing is fused', () =>
    expect(linesFused('// seqfuse', `export const a = (xs) => ${chain};`)).toEqual([]));

  test('a comment turns it on for one function', () => {
    expect(
      linesFused(
        '// seqfuse-native',
        `export function a(xs) { return ${chain}; }`,
        `export function b(xs) { return ${chain}; }`,
        `export const c = /* seqfuse-native */ (xs) => ${chain};`,
        'class D {',
        '  // seqfuse-native: this is hot',
        `  d(xs) { return ${chain}; }`,
        `  e(xs) { return ['// seqfuse-native', ${chain}]; }`,
        '}',
      ),
    ).toEqual([2, 4, 7]);
  });

  test('or for the file', () => {
    const functions = ['a', 'b'].map((name) => `export const ${name} = (xs) => ${chain};`);
    expect(linesFused('// seqfuse-native-file', ...functions)).toEqual([2, 3]);
  });

  test('also where a compiler has dropped the comment', () => {
    const text = `export const a = (xs) => ${chain};`;
    expect(fuseNative(text, { native: false, written: `// seqfuse-native\n${text}` }).changed).toBe(true);
  });
});
