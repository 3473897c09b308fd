// Each program must be fused, and give the stated value as written, through the text host and through both compilers.
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { babel, COMPILERS, IMPORT, load, unfused } from '../support/hosts.ts';
import { fuseNative, transpileNative } from './hosts.ts';

const ARRAYS = {
  'holes stay through map': [
    `[1, , 3, ,].map((x) => x * 2).map((x, i) => x + i)`,
    '[ 2, <1 empty item>, 8, <1 empty item> ]',
  ],
  'find, includes and join read a hole': [
    `[[, 1].map((x) => x + 1).find((x, i) => i === 0), [, 1].map((x) => x).includes(undefined), [1, , 2].map((x) => -x).join()]`,
    "[ undefined, true, '-1,,-2' ]",
  ],
  'a spread fills holes': [`[...[1, , 3]].map((x) => typeof x)`, "[ 'number', 'undefined', 'number' ]"],
  'each step has its own index': [
    `[5, , 6, 7, 8].slice(1).map((x, i) => x * 10 + i).filter((x, i) => i !== 2).map((x, i) => [x, i].join())`,
    "[ '61,0', '83,1' ]",
  ],
  'a slice from the end': [`[1, 2, 3, 4].map((x, i) => x * i).slice(-3, -1)`, '[ 2, 6 ]'],
  'a slice whose bound turns out negative': [
    `((n) => [1, 2, 3, 4].filter((x) => x > 1).slice(0, n))(-1)`,
    '[ 2, 3 ]',
  ],
  'the third argument': [
    `[1, 1, 2].filter((x, i, all) => all.indexOf(x) === i).map((x) => -x)`,
    '[ -1, -2 ]',
  ],
  thisArg: [`[1, 2, 3].filter(function (x) { return x > this.least; }, { least: 1 }).length`, '2'],
  'flatMap flattens one level of arrays alone': [
    `[[1, , [2]], 'ab', new Set([3])].flatMap((x) => x).map((x) => x)`,
    "[ 1, [ 2 ], 'ab', Set(1) { 3 } ]",
  ],
  'reduce with no seed': [`[, 4, 5].map((x) => x).reduce((all, x, i) => all + ':' + x + i)`, "'4:52'"],
  'reduce with nothing': [
    `[1].filter((x) => x > 1).reduce((a, b) => a + b)`,
    'TypeError: Reduce of empty array with no initial value',
  ],
  'a reducer that fills its seed': [
    `[1, 2, 3].filter((x) => x > 1).reduce((seen, x) => { seen.push(x); return seen; }, [])`,
    '[ 2, 3 ]',
  ],
  'Array.from with a length and any callback': [
    `((length, n) => Array.from({ length }, (_, i) => i + n++))(3, 10)`,
    '[ 10, 12, 14 ]',
  ],
  'a renamed length': [`Seq.of(2).map((length) => Array.from({ length }, (_, i) => i)).first()`, '[ 0, 1 ]'],
  'new Map with no entry': [
    `new Map([1].map((x) => x))`,
    'TypeError: Iterator value 1 is not an entry object',
  ],
  'a typed array': [`Int8Array.of(100, 1).map((x) => x * 2).filter((x) => x < 0)`, 'Int8Array(1) [ -56 ]'],
  'a subclass': [`(class Row extends Array {}).of(1, 2).filter((x) => x > 1).map((x) => x)`, 'Row(1) [ 2 ]'],
  'the receiver is evaluated once': [`((n) => [[n++, 5].filter((x) => x).length, n])(0)`, '[ 1, 1 ]'],
  'an optional receiver': [
    `[null, [1]].map(function (xs) { return xs?.filter((x) => x).length; })`,
    '[ undefined, 1 ]',
  ],
  'an element with a method of its own': [
    `((log) => [['a ', { trim: () => (log.push('trim'), 'b') }].map((s) => s.trim()).filter((s) => s), log])([])`,
    "[ [ 'a', 'b' ], [ 'trim' ] ]",
  ],
  'an iterator that a parameter would consume': [
    `[[1, 2, 3].values()].filter(([a]) => a).map(([b]) => b)`,
    '[ 2 ]',
  ],
  'a regexp that keeps its place': [
    `((re) => ['a', 'a', 'a'].filter((s) => re.test(s)).map((s) => re.test(s)))(/a/g)`,
    '[ false, true ]',
  ],
  'a variable that has no value yet, and is never read': [
    `(() => { const early = [].filter((x) => late.has(x)).length; const late = new Set(); return early; })()`,
    '0',
  ],
  'a hidden Array': [`((Array) => [1, 2].map((x) => x + Array).map((x) => x))(1)`, '[ 2, 3 ]'],
  'a chain in a callback': [
    `[[1, 2], [0]].map((row) => row.filter((x) => x).length).filter((n) => n)`,
    '[ 2 ]',
  ],
  'a Seq chain as the receiver': [`[...Seq.range(4)].filter((x) => x % 2).map((x) => -x)`, '[ -1, -3 ]'],
};

/** These run fused on every Node, and as written where it has the helpers. */
const HELPERS = {
  'take stops pulling': [
    `((log) => [[1, 2, 3].values().map((x) => (log.push(x), x)).take(2).toArray(), log])([])`,
    '[ [ 1, 2 ], [ 1, 2 ] ]',
  ],
  'a source that grows': [
    `((xs) => xs.values().filter((x) => x < 3 && xs.push(x + 1)).reduce((a, b) => a + b))([1])`,
    '3',
  ],
  'a map, a set and a string': [
    `[new Map([[1, 2]]).entries().map(([k, v]) => k + v).toArray(), [...Iterator.from(new Set([4, 5])).drop(1)], Array.from('a1b2'.matchAll(/\\d/g).map(([d]) => d))]`,
    "[ [ 3 ], [ 5 ], [ '1', '2' ] ]",
  ],
  'take(0) closes a generator': [
    `((it) => [it.next().value, Iterator.from(it).take(0).toArray(), it.next().done])((function* () { yield 1; yield 2; })())`,
    '[ 1, [], true ]',
  ],
  'Array methods after a spread': [
    `[...[1, 2].values().map((x) => x * 2).filter((y) => y > 2)].map((x) => -x)`,
    '[ -4 ]',
  ],
  'a count that cannot be converted closes a generator': [
    `((it) => { try { Iterator.from(it).take(BigInt(1)).toArray(); } catch (error) { return [error.name, it.next().done]; } })((function* () { yield 1; })())`,
    "[ 'TypeError', true ]",
  ],
  'a bad count': [`[1].values().take(-1).toArray()`, /^RangeError/],
  'flatMap takes no string': [`['a'].values().flatMap((x) => x).toArray()`, /^TypeError/],
  'a for…of with jumps': [
    `(() => { const got = []; outer: for (const x of [1, 2, 3, 4].values().flatMap((x) => [x, -x])) { if (x < 0) continue outer; if (x > 2) break; got.push(x); } return got; })()`,
    '[ 1, 2 ]',
  ],
  'keys() that gives an array': [
    `({ keys: () => [1, 2] }).keys().map((x, i, all) => all.length).some((n) => n === 2)`,
    'true',
  ],
};

function outcomeOf(run) {
  try {
    return inspect(run(), { depth: 5, breakLength: Infinity });
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

describe.each([
  ['Array methods', ARRAYS, true],
  ['Iterator Helpers', HELPERS, 'Iterator' in globalThis],
])('%s', (_, cases, runsAsWritten) => {
  const entries = Object.entries(cases);
  const bodyOf = ([, [expression]], at) => `exports[${at}] = () => ${expression};`;
  const body = entries.map(bodyOf).join('\n');
  const { code, chains } = fuseNative(unfused(body));
  const compiled = COMPILERS.map(({ options }) => transpileNative(`${IMPORT}\n${body}`, options));
  const programs = [code, ...compiled, ...(runsAsWritten ? [unfused(body)] : [])].map(load);

  test.each(entries.map(([name, [, expected]], at) => [name, expected, at]))('%s', (_, expected, at) => {
    const fates = chains.filter(({ line, isAdvisory }) => isAdvisory && line === at + 2);
    expect(fates.map(({ reason }) => reason)).toContain(undefined);
    for (const program of programs) {
      expect(outcomeOf(program[at])).toEqual(
        typeof expected === 'string' ? expected : expect.stringMatching(expected),
      );
    }
  });
});

test('a plain array takes the merged loop, and a subclass does not', () => {
  const { run } = load(fuseNative(`exports.run = (xs) => xs.filter((x) => x.a).map((x) => x.b);`).code);
  const reads = [];
  const element = () => new Proxy({}, { get: (_, key) => reads.push(key) });
  run([element(), element()]);
  run(class extends Array {}.of(element(), element()));
  expect(reads.join('')).toBe('abab' + 'aabb');
});

test('a callback that validates sees every element, and the steps after it merge among themselves', () => {
  const { code, chains } = fuseNative(`exports.firstPage = (rows) =>
    rows.map((row) => { if (!row.id) throw new Error('row without id'); return row.id; }).map((id) => -id).slice(0, 2);`);
  const { firstPage } = load(code);
  expect(chains.map(({ fused }) => fused)).toEqual([true]);
  expect(firstPage([{ id: 1 }, { id: 2 }, { id: 3 }])).toEqual([-1, -2]);
  expect(() => firstPage([{ id: 1 }, { id: 2 }, {}])).toThrow('row without id');
});

test("join converts as the built-in does, also after Babel's loose mode", () => {
  const { code } = babel(`exports.line = (items, glue) => items.filter((item) => item).join(glue);`, {
    options: { native: true },
    others: [['@babel/plugin-transform-template-literals', { loose: true }]],
  });
  const shown = (text) => ({ valueOf: () => 150, toString: () => text });
  expect(code).toContain('for (');
  expect(load(code).line([shown('$1.5'), 2, 'x'], shown(' + '))).toBe('$1.5 + 2 + x');
  expect(() => load(code).line([Symbol()])).toThrow(TypeError);
});

test('a fused function needs nothing new, so it can be turned into text', () => {
  const { run } = load(
    fuseNative(`exports.run = (rows, n) => [
      rows.flatMap((row) => row).map((s) => s.trim()).join(),
      [...rows].map(([s]) => s).length,
      rows.values().flatMap((row) => row).take(n).drop(n - 1).toArray().length,
      Iterator.from(new Set(rows)).drop(n).some((row) => row),
    ];`).code,
  );
  expect([...runInNewContext(`(${run})([[' a'], ['b']], 1)`)]).toEqual(['a,b', 2, 1, true]);
});

test('a receiver may wait, wherever the chain stands', async () => {
  const { code, chains } = fuseNative(
    `exports.run = async (xs) => xs && [(await xs).filter((x) => x).length, (await xs).values().drop(1).toArray()];`,
  );
  expect([chains.map(({ fused }) => fused), await load(code).run([0, 2])]).toEqual([
    [true, true],
    [1, [2]],
  ]);
});

test.each(COMPILERS)('types, imports and exports keep their meaning under $name', ({ options }) => {
  const code = transpileNative(
    `import { Seq as known } from 'seqfuse';
    export let least = 1;
    enum Size { Big = 2 }
    export const run = (xs: (string | null)[]) => [
      xs!.filter((x): x is string => (x as string)?.trim()!?.length > least).map<number>((x) => x.length * Size.Big),
      [{ ...xs }, 1].filter(function (this: void, x) { return !(x instanceof known) && x === 1; }).length,
    ];`,
    options,
  );
  expect(code.match(/\.constructor === Array/g)).toHaveLength(2);
  expect(load(code).run([' a ', null, 'abc'])).toEqual([[6], 1]);
});

test('a script gains no name at its top level', () => {
  const { code, chains } = fuseNative(
    `var n = [1, 2].filter((x) => x > 1).length;\nfor (const x of [1].values().drop(0)) n += x;`,
  );
  const sandbox = {};
  runInNewContext(`${code}\n${code}`, sandbox);
  expect([chains.map(({ fused }) => fused), sandbox]).toEqual([[true, true], { n: 2 }]);
});
