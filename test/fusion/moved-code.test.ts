// Code that fusion moves must mean the same in its new place, also to the compiler that runs afterwards.
// SEQFUSE_CHAINS=100000 makes the long run, of 10,000 modules; SEQFUSE_SEED picks others.
import { describe, expect, test } from 'vitest';
import { fuseText } from '../../transforms/index.ts';
import { IMPORT, load, transpile } from './support/hosts.ts';
import { randomScopes } from './support/random-scopes.ts';
import { observe } from './support/tracer.ts';

const MODULES = Number(process.env.SEQFUSE_CHAINS ?? 600) / 10;
const SEED = Number(process.env.SEQFUSE_SEED ?? 1);

/** The module as CommonJS: unfused, through ts-patch, and through the text host and then the compiler. */
function builds(text, options) {
  const compile = (source, fuse) =>
    transpile(source, {
      fileName: 'program.tsx',
      jsx: 'react',
      experimentalDecorators: true,
      fuse,
      ...options,
    });
  const { code, chains, warning } = fuseText(text, { path: 'program.tsx' });
  expect(warning).toBeUndefined();
  return { chains, outputs: [compile(text, false), compile(text, true), compile(code, false)] };
}

const JSX = `const h = (tag, _, ...children) => tag + children;`;
const CELLS = `const cells = (n) => Seq.range(n).map((i) => <td>{i}</td>);`;
const LABEL = `const label = (xs) => Seq.from(xs).map((x) => Widget.kind + x);`;
const SCALED = `const rate = 2; const scaled = (xs) => Seq.from(xs).map((x) => x * rate);`;

/** The module, its `result`, and the name that keeps the chain from moving. */
const CASES = {
  'a class that is assigned': [
    `${LABEL} class Widget { static kind = 'plain'; render() { return label([1]).toArray(); } }
    Widget = class extends Widget { static kind = 'themed'; };
    export const result = new Widget().render();`,
    ['themed1'],
    'Widget',
  ],
  'a class that is decorated': [
    `${LABEL} const themed = (Base) => class extends Base { static kind = 'themed'; };
    @themed class Widget { static kind = 'plain'; render() { return label([1]).toArray(); } }
    export const result = new Widget().render();`,
    ['themed1'],
    'Widget',
  ],
  'a class that keeps its name': [
    `${LABEL} class Widget { static kind = 'plain'; render() { return label([1]).toArray(); } }
    export const result = new Widget().render();`,
    ['plain1'],
  ],
  exports: [
    `export const SEP = '/'; const paths = (xs) => Seq.from(xs).map((x) => SEP + x);
    function list(exports) { return paths(exports).toArray(); }
    export const result = list(['a']);`,
    ['/a'],
    'exports',
  ],
  'Object, for a spread': [
    `const copies = (xs) => Seq.from(xs).map((x) => ({ ...x }));
    function list(Object) { return copies(Object).toArray(); }
    export const result = list([{ a: 1 }]);`,
    [{ a: 1 }],
    'Object',
  ],
  "a constructor's parameter": [
    `${SCALED} class Quote { base = scaled([1, 2]).sum(); constructor(public rate: number) {} }
    export const result = new Quote(100).base;`,
    6,
    'rate',
  ],
  "a constructor's variable": [
    `${SCALED} class Quote { base = () => scaled([1, 2]).sum(); constructor() { const rate = 100; } }
    export const result = new Quote().base();`,
    6,
    'rate',
  ],
  'a variable of the function whose default value it is': [
    `${SCALED} function quote({ ...options }, base = scaled([1, 2]).sum()) { var rate = 100; return base; }
    export const result = quote({});`,
    6,
    'rate',
  ],
  'a constructor that hides nothing': [
    `${SCALED} class Quote { base = scaled([1, 2]).sum(); constructor(public margin: number) {} }
    export const result = new Quote(100).base;`,
    6,
  ],
  'the JSX factory': [
    `${JSX} ${CELLS} function grid(w, h) { return cells(w * h).toArray(); } export const result = grid(1, 2);`,
    ['td0', 'td1'],
    'h',
  ],
  'a JSX factory that is a parameter': [
    `const cells = (h, n) => Seq.range(n).map((i) => <td>{i}</td>);
    export const result = cells((tag, _, child) => tag + child, 2).toArray();`,
    ['td0', 'td1'],
    'h',
  ],
  "a JSX factory that is a callback's parameter": [
    `export const result = Seq.of((tag) => tag).map((h) => <td />).toArray();`,
    ['td'],
  ],
  'JSX whose factory is in sight': [
    `${JSX} ${CELLS} function grid(w, d) { return cells(w * d).toArray(); } export const result = grid(1, 2);`,
    ['td0', 'td1'],
  ],
};

describe.each(['es2016', 'es2022'])('compiled to %s', (target) => {
  test.each(Object.entries(CASES))('%s', (_, [body, result, obstacle]) => {
    const { chains, outputs } = builds(`${IMPORT}\n${body}`, { target, jsxFactory: 'h' });
    expect(outputs.map((code) => load(code).result)).toEqual([result, result, result]);
    const reasons = chains.flatMap(({ reason }) => reason ?? []);
    if (obstacle) expect(reasons).toContainEqual(expect.stringContaining(`\`${obstacle}\``));
    else expect(reasons).toEqual([]);
  });
});

test('random modules behave the same fused and unfused', { timeout: 0 }, async () => {
  const nextModule = randomScopes(SEED);
  const tally = { chains: 0, fused: 0, finished: 0, inlined: 0 };
  for (let at = 0; at < MODULES; at++) {
    const { text, jsx } = nextModule();
    const { chains, outputs } = builds(text, { ...jsx, target: at % 3 ? 'es2016' : 'es2022' });
    const [expected, ...actual] = await Promise.all(outputs.map((code) => observe(load(code).run)));
    actual.forEach((run, host) => expect(run, `${text}\n\nfused:\n${outputs[host + 1]}`).toEqual(expected));
    tally.chains += chains.length;
    tally.fused += chains.filter(({ fused }) => fused).length;
    tally.finished += expected.outcome.startsWith('gives');
    tally.inlined += outputs[2].split(/helper\d+[(.]/).length < outputs[0].split(/helper\d+[(.]/).length;
  }
  console.info(`${MODULES} modules: ${JSON.stringify(tally)}`);
  expect(tally.finished / MODULES).toBeGreaterThan(0.5);
  expect(tally.inlined / MODULES).toBeGreaterThan(0.3);
});
