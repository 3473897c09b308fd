// Cuts random programs into modules. A chain goes through `linked`, an object that all modules share, and so through
// code of which the fuser sees nothing. The name of each function there says what it gives, in place of a type.
import { METHODS } from '../../../src/semantics/operators.ts';
import { parse } from '../../../src/syntax/parse.ts';
import { walk } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { operandsOf } from '../../../transforms/hosts/types/sequences.ts';

export const MODULES = 3;

export function cutter() {
  let serial = 0;
  let modules;
  const reset = () => (modules = Array.from({ length: MODULES }, () => []));
  reset();

  /** `parts` are the generator's. `elsewhere` writes code that sees none of the program's functions and variables. */
  function cuts({
    below,
    pick,
    oneOf,
    oneIn,
    tag,
    Class,
    operators,
    terminal,
    chain,
    statements,
    elsewhere,
  }) {
    const declare = (makeBody, isAsyncFunction = false) => {
      const name = `part${serial++}`;
      modules[below(MODULES)].push(
        `linked.${name} = ${elsewhere(`given${Class()}`, makeBody, isAsyncFunction)};`,
      );
      return `linked.${name}`;
    };
    // A stale type may also name the other class.
    const typed = (value) => `linked.as${oneIn(30) ? pick(['Seq', 'AsyncSeq']) : Class()}(${value})`;
    const given = () => `given${Class()}`;
    return {
      /** The chain, after it has crossed a boundary. */
      across: (start) =>
        oneOf(
          () => typed(start),
          () => typed(start),
          () => typed(`${declare(() => `return ${given()}${operators(1)};`)}(t, ${start})`),
          () => typed(`${declare(() => `return ${given()}${operators(0)};`)}(t, ${start})`),
          () => typed(`${declare(() => `return ${chain(0)};`)}(t, ${start})`),
          () => typed(`linked.lookAlike(t, ${tag()}, '${pick(['proxy', 'heir', 'wrapper'])}', ${start})`),
          () =>
            pick([
              `${start}.cache()`,
              `${Class()}.defer(() => t.log(${tag()}) ?? ${Class()}.of(1, 2)).concat(${start})`,
            ]),
        ),
      /** Ends a chain in another module. */
      ending: (start) =>
        oneIn(2)
          ? `${declare(() => `return ${given()}${operators(0)}${terminal(0)};`)}(t, ${start})`
          : `${declare(() => statements(0), Class() === 'AsyncSeq')}(t, ${start})`,
    };
  }

  /** The modules' texts for the programs that have been written since the last call. */
  function take() {
    const texts = modules.map((functions) => functions.join('\n'));
    reset();
    return texts;
  }
  return { cuts, take };
}

/** What a type checker would say of the text. */
export function typesOf(text) {
  const file = parse(ts, 'program.js', text);
  const sequences = new Map();
  const check = (operand, node = operand) => {
    const type = /^(?:given|linked\.as)(AsyncSeq|Seq)$/.exec(
      (ts.isCallExpression(node) ? node.expression : node).getText(),
    );
    if (type) sequences.set(operand, type[1]);
  };
  walk(file, (node) => {
    for (const operand of operandsOf(ts, node))
      check(operand, ts.isArrowFunction(operand) ? operand.body : operand);
  });
  return { file, sequences };
}

/** What the modules of one run share. */
export function makeLinks() {
  return { asSeq: (value) => value, asAsyncSeq: (value) => value, lookAlike };
}

/** An object that acts as `real` does, and logs each operator that is called on it. */
function lookAlike(t, name, kind, real) {
  const spies = {};
  for (const method of Object.keys(METHODS))
    spies[method] = (...args) => (t.log(`${name}.${method}`, args.length), real[method](...args));
  if (kind === 'heir') return Object.assign(Object.create(real), spies);
  if (kind === 'proxy')
    return new Proxy(real, { get: (_, key) => (Object.hasOwn(spies, key) ? spies : real)[key] });
  const iterator = Symbol.iterator in real ? Symbol.iterator : Symbol.asyncIterator;
  return { ...spies, [iterator]: () => real[iterator]() };
}
