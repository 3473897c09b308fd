// Writes random TSX modules in which a chain is written in one scope and ended in another. The scopes between hide
// what the chain's code names, and also what only its compiled form names: `exports`, the JSX factory, `Math`.
import { diceOf } from './dice.ts';

/** A number, and the names that it uses as written or once it is compiled. */
const READS = [
  ['rate', 'rate', 'exports'],
  ['step++', 'step', 'exports'],
  ['box.size', 'box'],
  ['(<b>{rate}</b>).size', 'h', 'make'],
  ['(<><i /></>).size', 'h', 'make'],
  ['{ ...box }.size', 'box', 'Object'],
  ['2 ** 3', 'Math'],
  ['Widget.size'],
  ['Widget.size + Sizes.Large', 'Sizes'],
  ["[import('seqfuse').then(t.n, t.n)].length", 'require', 'Promise'],
];

/** Each gives the text of a module that exports `run(t)`, and the JSX options to compile it with. */
export function randomScopes(seed) {
  const { pick, oneOf, oneIn } = diceOf(seed);
  let serial = 0;
  const tag = () => `'${serial++}'`;
  /** A module has few reads, so that its scopes often hide their names. */
  let reads = [];
  const names = () => ['other', ...reads.flatMap(([, ...used]) => used)];
  const name = () => pick(names());
  /** TypeScript rejects, or crashes on, JSX in an initialiser that it moves under a variable named like the factory. */
  const nameAround = (code) =>
    pick(names().filter((each) => !code.includes('<') || !['h', 'make'].includes(each)));
  const some = (make) => Array.from({ length: pick([1, 2, 3]) }, make).join('\n');
  /** A value that can stand in for any of the hidden names, and shows when it does. */
  const decoy = () => `decoy(t, ${tag()})`;
  const number = (...others) => `t.mix(${[tag(), ...others, pick(reads)[0]]})`;

  const callback = () => {
    const parameter = oneIn(4) ? name() : 'x';
    return oneOf(
      () => `(${parameter}) => ${number()}`,
      () => `(x) => ${number('x')}`,
      () => `(x) => { const ${name()} = ${decoy()}; return ${number('x')}; }`,
    );
  };
  const steps = () => some(() => `.${pick(['map', 'filter'])}(${callback()})`);
  const chain = () => `Seq.of(1, 2)${steps()}`;

  /** Puts an expression in a scope of its own, and gives an expression with the same value. */
  const enclose = (value) =>
    oneOf(
      () => `((${name()}) => ${value})(${decoy()})`,
      () => `(function () { const ${name()} = ${decoy()}; return ${value}; })()`,
      () => `(() => { try { throw ${decoy()}; } catch (${name()}) { return ${value}; } })()`,
      () => `(() => { for (const ${name()} of [${decoy()}]) return ${value}; })()`,
      () =>
        `new (class { field = ${value}; constructor(${pick(['', 'public '])}${nameAround(value)}) {} })(${decoy()}).field`,
      () =>
        `new (class { field = () => ${value}; constructor() { var ${nameAround(value)} = ${decoy()}; } })().field()`,
      () =>
        `(({ ...rest }, given = ${value}) => { var ${nameAround(value)} = ${decoy()}; return given; })({})`,
      () => `(class { static field = ${value}; }).field`,
      () => `new (class { method(${name()}) { return ${value}; } })().method(${decoy()})`,
      () => `Seq.of(${decoy()}).map((${name()}) => ${value}).first()`,
    );
  const ended = (start) => {
    let value = `${start}${oneIn(2) ? steps() : ''}.${pick(['sum()', 'toArray()'])}`;
    for (let depth = pick([0, 1, 1, 2]); depth > 0; depth--) value = enclose(value);
    return value;
  };

  return function next() {
    serial = 0;
    reads = [pick(READS), pick(READS)];
    const starts = [];
    const helpers = some(() => {
      const [helper, parameter] = [`helper${serial++}`, oneIn(3) ? name() : 'given'];
      const form = pick(['arrow', 'function', 'stored', 'expander']);
      if (form === 'stored') return (starts.push(() => helper), `const ${helper} = ${chain()};`);
      starts.push(() =>
        form === 'expander' ? `Seq.of(${decoy()}).flatMap(${helper})` : `${helper}(${decoy()})`,
      );
      return form === 'arrow'
        ? `const ${helper} = (${parameter}) => ${chain()};`
        : `function ${helper}(${parameter}) { return ${chain()}; }`;
    });
    const use = () => ended(pick(starts)());
    const field = oneIn(2) ? use() : '0';
    const factory = pick(['h', 'make']);
    const hasPragma = oneIn(2);
    const replacement = pick(['', 'assigned', 'decorated']);
    const text = `${hasPragma ? `/** @jsx ${factory} */\n/** @jsxFrag ${factory} */` : ''}
import { Seq } from 'seqfuse';
let t;
const ${factory} = (_type, _props, ...children) => ({ size: children.length + 1 });
export const rate = 2;
export let step = 3;
const box = { size: 4 };
enum Sizes { Large = 5 }
function decoy(t, tag) {
  const call = () => (t.log('decoy', tag), { size: 50, then: call });
  return globalThis.Object.assign(call, { rate: 60, step: 70, size: 80, assign: call, pow: call, resolve: call });
}
const resize = (Base) => class extends Base { static size = 8; };
${helpers}
${replacement === 'decorated' ? '@resize' : ''}
class Widget {
  static size = 6;
  field = ${field};
  constructor(${nameAround(field)}) {}
  #own() { return ${chain()}; }
  method() { return [${use()}, ${oneIn(2) ? `this.#own().sum()` : 0}]; }
}
${replacement === 'assigned' ? 'Widget = resize(Widget);' : ''}
export function run(tracer) {
  t = tracer;
  step = 3;
  const widget = new Widget(${decoy()});
  return [widget.field, widget.method(), ${use()}, ${use()}];
}`;
    const jsx = { jsx: 'react', ...(!hasPragma && { jsxFactory: factory, jsxFragmentFactory: factory }) };
    return { text, jsx };
  };
}
