// Writes random programs with chains in them. All names come from a few that collide with one another,
// with the program's free variables, and with those that the fuser likes to generate.
import { diceOf } from './dice.ts';
import { spreadOut } from './random-declarations.ts';

const NAMES = ['x', 'y', 'item', 'index', 'source', 'result'];
const FREE = `const ${NAMES.map((name, at) => `${name} = ${at + 1}, ${name}Other = 9`)}, two = 2, shared = [3, 1, 2, 1], holey = [1, , 2]; let outside = 0;`;

/** With `makeCuts`, from random-modules.ts, chains also cross modules. */
export function randomPrograms(seed, makeCuts) {
  const { below, pick, oneOf, oneIn } = diceOf(seed);

  let serial = 0;
  let isAsync = false;
  let mayWait = false;
  /** Ways to write a chain that has been declared, and ways to end one through a function. */
  let declared = { chains: [], endings: [] };
  let declaredAsync = false;
  const tag = () => `'${'abc'.slice(below(3))}${serial++}'`;
  const values = () => `[${Array.from({ length: pick([0, 1, 2, 3, 3, 4, 5]) }, () => below(9))}]`;
  const Class = () => (isAsync ? 'AsyncSeq' : 'Seq');

  /** Runs `make` as code in another function, where `await` is allowed only if that is async. */
  const inFunction = (make, isAsyncFunction = false) => {
    const before = mayWait;
    mayWait = isAsyncFunction;
    const code = make();
    mayWait = before;
    return code;
  };
  const inSyncChain = (make) => {
    const before = isAsync;
    isAsync = false;
    const code = inFunction(make);
    isAsync = before;
    return code;
  };

  const seen = (code) => {
    if (mayWait && oneIn(6)) return `t.see(${tag()}, (await t.later([${code}]))[0])`;
    return oneIn(4) ? `t.see(${tag()}, ${code})` : code;
  };
  const count = () =>
    oneIn(40)
      ? pick(['-1', 'NaN', "'2'", 'null'])
      : seen(pick(['0', '1', '2', '2', '3', '4', 'two', `t.n(${pick(NAMES)}) % 4`]));
  const size = () => (oneIn(40) ? '0' : seen(pick(['1', '2', '3', 'two'])));

  function parameters(most) {
    const start = below(NAMES.length);
    return Array.from(
      { length: Math.max(below(most + 1), below(most + 1)) },
      (_, at) => NAMES[(start + at) % NAMES.length],
    );
  }

  /** A function of up to `arity` parameters whose result is `finish` of a number. */
  function callback(arity, depth, finish = (number) => number) {
    if (oneIn(150)) return pick(['null', '5']);
    const names = parameters(arity);
    const [first] = names;
    const head = `(${names})`;
    const local = pick(NAMES.filter((name) => !names.includes(name)));
    const number = (...more) => `t.mix(${[tag(), ...names, ...more]})`;
    const value = () => inFunction(() => finish(number(...(oneIn(2) ? [pick(NAMES)] : []))));
    const forms = [
      () => `${head} => ${value()}`,
      () => `${head} => ${value()}`,
      () => `${head} => { return ${value()}; }`,
      () => `function ${head} { t.log(${tag()})\n return ${value()} }`,
      () => `${head} => { const ${local} = ${number()}; return ${inFunction(() => finish(local))}; }`,
      () => `${head} => { if (${number()} % 2) return ${value()}; return ${value()}; }`,
      () =>
        `${head} => { for (const each of [1, 2]) { switch (${number('each')} % 3) { case 0: return ${value()}; case 1: break; } } return ${value()}; }`,
      () => `${head} => { try { return ${value()}; } finally { t.log(${tag()}); } }`,
      () => `${head} => (t.keep(() => [${[...names, pick(NAMES)]}]), ${value()})`,
      () => `${head} => (t.log(${tag()}, { ${[...new Set([...names, pick(NAMES)])]} }), ${value()})`,
      () => `${head} => { var kept; t.log(${tag()}, kept); kept = 1; return ${value()}; }`,
      () => `function ${head} { t.log(${tag()}, this, arguments.length); return ${value()}; }`,
      () => `t.see(${tag()}, [${head} => ${value()}])[0]`,
      () => `${head} => (${pick(['shared.length < 6 && shared.push(4)', 'shared.pop()'])}, ${value()})`,
    ];
    if (first) {
      forms.push(
        () =>
          `${head} => { ${names.map((name) => `${name} = t.n(${name}) + 1;`).join(' ')} t.keep(() => ${first}); return ${value()}; }`,
        () => `${head} => (t.log(${tag()}, ${first}?.toString()), ${value()})`,
        () => `(...${first}) => ${inFunction(() => finish(`t.mix(${tag()}, ${first})`))}`,
      );
    }
    if (depth > 0) {
      forms.push(
        () => `${head} => ${inFunction(() => finish(`t.n(${inSyncChain(() => chain(0) + terminal(0))})`))}`,
      );
      forms.push(
        () =>
          `${head} => { ${inSyncChain(() => `for (const ${local} of ${chain(0).replace(new RegExp(`\\b${local}\\b`, 'g'), `${local}Other`)})`)} if (${number(local)} % 3 === 0) return ${value()}; return ${value()}; }`,
      );
    }
    if (isAsync) {
      forms.push(() => `async ${head} => { await t.later(); return ${value()}; }`);
      forms.push(() => `${head} => t.later(${value()})`);
    }
    return oneOf(...forms);
  }

  const predicate = (depth) => callback(2, depth, (number) => `${number} % ${pick([2, 3, 5])}`);

  function iterable() {
    if (oneIn(80)) return pick(['null', '7', `t.cursor(${tag()}, [])`]);
    const kinds = [
      'iterable',
      'iterable',
      'generator',
      'subclass',
      ...(isAsync ? ['asyncIterable', 'asyncIterable'] : []),
    ];
    return oneOf(
      values,
      () =>
        seen(
          pick([
            'shared',
            'holey',
            `Int8Array.from(${values()})`,
            `new Set(${values()})`,
            `${values()}.slice()`,
          ]),
        ),
      () => `t.${pick(kinds)}(${tag()}, ${values()})`,
      () => `t.${pick(kinds)}(${tag()}, [t.n(${pick(NAMES)}), 1])`,
    );
  }

  const iterableOrChain = (depth) => (depth > 0 && !oneIn(3) ? chain(depth - 1) : iterable());

  function cursorArguments(kind) {
    const cursor = `t.${kind}(${tag()}, ${values()})`;
    const members = [
      `hasNext: (${pick(['x', 'c'])}) => ${'$'}.hasNext()`,
      `next: (y) => { t.log(${tag()}); return y.next(); }`,
    ];
    members[0] = members[0].replace('$', /\((\w)\)/.exec(members[0])[1]);
    return oneIn(2) ? cursor : `${cursor}, { ${members.filter(() => !oneIn(3))} }`;
  }

  /** An array that logs the reads of its elements, but for those that may be skipped. */
  function watched() {
    const skipped = below(3);
    return `from(t.watched(${tag()}, ${values()}, ${skipped}))${skipped ? `.drop(${skipped})` : ''}.tap(${callback(1, 0)})`;
  }

  const isDeclared = (ways) => ways.length > 0 && isAsync === declaredAsync;

  function source(depth) {
    if (isDeclared(declared.chains) && !oneIn(3)) return pick(declared.chains)();
    const from = () => `from(${iterable()})`;
    return `${Class()}.${oneOf(
      from,
      from,
      from,
      from,
      watched,
      () => `from(${pick(['shared', 'holey', values()])})`,
      () => `from(${oneIn(2) ? "'a😀b'" : iterableOrChain(depth)})`,
      () => `of(${seen(pick(NAMES))}, ...${values()})`,
      () =>
        pick(['empty()', 'range(4)', 'range(1, 6, 2)', 'range(5, 0, -2)', 'range(0, 1, 0.25)', 'concat()']),
      () => `range(${count()})`,
      () => `range(${count()}, ${count()}, ${seen(pick(['undefined', 'two', '-1', '0.5']))})`,
      () => `repeat(${seen(pick(NAMES))}, ${count()})`,
      () =>
        `${oneOf(
          () => 'repeat(3)',
          () => `generate(${callback(0, 0)})`,
          () => `iterate(1, ${callback(1, 0)})`,
        )}.take(${below(5)})`,
      () =>
        `iterate(${seen('2')}, ${callback(1, 0, (number) => `${number} % 4`)}, ${callback(1, 0)}).take(5)`,
      () => `fromCursor(${cursorArguments(isAsync && oneIn(2) ? 'asyncCursor' : 'cursor')})`,
      () => `concat(${iterableOrChain(depth)}, ${iterableOrChain(depth)})`,
    )}`;
  }

  function flatMap(depth) {
    if (depth === 0 || oneIn(3)) {
      return pick(['flatMap($)', 'flatMap($)', 'map($).flat()']).replace('$', () =>
        callback(2, 0, someIterable),
      );
    }
    const names = parameters(2);
    const inner = inFunction(() => chain(depth - 1));
    const local = pick(NAMES.filter((name) => !names.includes(name)));
    return `flatMap(${oneOf(
      () => `(${names}) => ${inner}`,
      () => `(${names}) => ${inner}`,
      () =>
        `(${names}) => { const ${local} = t.mix(${[tag(), ...names]}); t.keep(() => [${names}]); return ${inner}; }`,
    )})`;
  }

  /** Comparators are consistent, and have ties. The default one is consistent only among numbers. */
  const sorted = () =>
    pick([
      `map((x) => x && t.n(x)).sorted(${pick(['', 'undefined'])})`,
      'sorted((a, b) => t.order(a, b))',
      'sorted((a, b) => t.order(b, a))',
      'sorted(t.order)',
    ]);

  /** Keys are numbers, or missing, so that their order is consistent. */
  function sortKey(depth) {
    const key = () => callback(1, depth, (number) => `[0, 1, 2, 1, null, undefined, NaN, 0][${number} % 8]`);
    if (oneIn(60)) return pick(['[]', `[${key()}]`, `[${key()}, 'up']`]);
    return oneOf(
      key,
      () => `[${key()}, ${seen(pick(["'asc'", "'desc'", "'desc'"]))}]`,
      () => `t.see(${tag()}, [${key()}, 'desc'])`,
      () => `${pattern()} => t.mix(${tag()}, ${NAMES}) % 3`,
    );
  }

  const sortedBy = (depth) =>
    `map((x) => [t.n(x), x]).sortedBy(${Array.from({ length: 1 + below(3) }, () => sortKey(depth))})`;

  const someIterable = (number) =>
    pick([
      `[${number}, 1]`,
      `t.iterable(${tag()}, [${number}, 2])`,
      `t.generator(${tag()}, [${number}])`,
      `shared.slice(${number} % 4)`,
      ...(oneIn(5) ? [`t.bareIterator(${tag()}, [${number}])`, `String(${number})`] : []),
    ]);

  function gatherer(depth) {
    if (oneIn(60)) return pick(['null', '{ start() {} }', '{ start() {}, step() {}, finish: 1 }']);
    const isShort = !oneIn(3);
    const outputs = (number) =>
      oneOf(
        () => `[${number}]`,
        () =>
          `(${number} % 2 ? [${isAsync && oneIn(2) ? 't.later(7)' : pick(NAMES)}] : ${pick(['undefined', '[]'])})`,
        () => (isShort ? `void (${number})` : someIterable(number)),
      );
    const named = (name, fn) => {
      const method = /^(async )?(?:function )?(\([^)]*\)) (?:=> )?(\{[^]*)$/.exec(fn);
      return method && oneIn(2) ? `${method[1] ?? ''}${name}${method[2]} ${method[3]}` : `${name}: ${fn}`;
    };
    const start = oneOf(
      () => pick(['() => ({ seen: new Set(), low: -Infinity })', '() => []', '() => {}']),
      () => callback(1, 0, (number) => `[${number}]`),
    );
    const step = oneOf(
      () => callback(3, depth, outputs),
      () => callback(3, depth, outputs),
      () =>
        `(state, x) => { if (state) state[0] = t.mix(${tag()}, state, x); return ${inFunction(() => outputs('t.n(state)'))}; }`,
    );
    const members = [
      named('start', start),
      named('step', step),
      ...(oneIn(2) ? [named('finish', callback(1, 0, outputs))] : []),
    ];
    return seen(`{ ${oneIn(2) ? members : members.reverse()} }`);
  }

  const joined = (depth) =>
    `${pick(['innerJoin', 'leftJoin'])}(${iterableOrChain(depth)}, ${predicate(depth)}, ${predicate(0)})`;

  const tuples = (depth) =>
    oneOf(
      () => pick(['windows(2)', 'windows(3)', 'pairs()']),
      () => joined(depth),
      () => `zip(${iterableOrChain(depth)})`,
      () => `map((x) => [t.mix(${tag()}, x), x])`,
    ) + pick(['', '', '.take(3)', '.drop(1)']);

  const pattern = () =>
    `(${pick(['[x, y]', '[, item]', '[index]', '[y, x, item = 7]', '[result, ...source]'])})`;

  function operator(depth) {
    const pair = () =>
      `([${parameters(6)
        .concat(NAMES)
        .filter((name, at, all) => all.indexOf(name) === at)
        .slice(0, 2)}])`;
    return `.${oneOf(
      () => `map(${callback(2, depth)})`,
      () => `map(${callback(2, depth)})`,
      () => `${pick(['filter', 'filter', 'takeWhile', 'dropWhile'])}(${predicate(depth)})`,
      () => `${pick(['filter', 'tap'])}(${predicate(depth)})`,
      () => `${pick(['take', 'take', 'drop'])}(${count()})`,
      () => flatMap(depth),
      () => flatMap(depth),
      () => `scan(${callback(3, depth)}, ${seen('1')})`,
      () => `concat(${Array.from({ length: below(3) }, () => iterableOrChain(depth))})`,
      () =>
        `zip(${iterableOrChain(depth)})${oneIn(2) ? `.${pick(['map', 'filter'])}(${pair()} => t.mix(${tag()}, ${NAMES}))` : ''}`,
      () => `zipWith(${iterableOrChain(depth)}, ${callback(3, depth)})`,
      () =>
        `distinct(${oneOf(
          () => '',
          () => 'undefined',
          () => predicate(depth),
        )})`,
      () => `${pick(['chunks', 'windows'])}(${size()})`,
      () =>
        oneOf(
          () =>
            `windows(${size()}, ${seen(pick(["'allow-partial'", "'allow-partial'", "'only-full'", 'undefined', ...(oneIn(8) ? ['1'] : [])]))})`,
          () => `chunkBy(${callback(2, depth, (number) => `[0, -0, NaN, NaN, 1][${number} % 5]`)})`,
          () => `map(${callback(1, 0, (number) => `[0, null, undefined, 5][${number} % 4]`)}).nonNullable()`,
          () => `${pick(['chunks(2)', 'pairs()'])}.flat()`,
        ),
      () => joined(depth),
      () => `gather(${gatherer(depth)})`,
      () => `gather(${gatherer(depth)})`,
      () => `${tuples(depth)}.${pick(['map', 'filter'])}(${pattern()} => t.mix(${tag()}, ${NAMES}))`,
      () =>
        `${oneIn(2) ? sorted() : sortedBy(depth)}${pick(['', `.take(${pick([count(), count(), 40])})`, `.drop(1).take(${count()})`])}`,
    )}`;
  }

  const operators = (depth) => Array.from({ length: below(depth + 3) }, () => operator(depth)).join('');
  function chain(depth) {
    let code = source(depth) + operators(depth);
    while (cuts && oneIn(2 + 4 * modulesDeep)) code = cuts.across(code) + (oneIn(3) ? '' : operator(depth));
    return code;
  }

  let modulesDeep = 0;
  /** A function of another module, whose second parameter is a chain. */
  function elsewhere(parameter, makeBody, isAsyncFunction) {
    const before = [declared, declaredAsync];
    [declared, declaredAsync] = [{ chains: [() => parameter], endings: [] }, isAsync];
    modulesDeep++;
    const body = inFunction(makeBody, isAsyncFunction);
    modulesDeep--;
    [declared, declaredAsync] = before;
    return `${isAsyncFunction ? 'async ' : ''}function (t, ${parameter}) {\n${FREE}\n${body}\n}`;
  }
  const cuts = makeCuts?.({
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
  });

  const folded = (number) => `[1, 0, -0, undefined, shared, holey][${number} % 6]`;

  function terminal(depth) {
    return `.${oneOf(
      () => 'toArray()',
      () => `${pick([sorted(), 'chunks(2)'])}.toArray()`,
      () =>
        `${pick(['toSet', 'sum', 'average', 'count', 'min', 'max', 'join', 'first', 'last', 'isEmpty'])}()`,
      () => `${pick(['find', 'some', 'every', 'min', 'max', 'groupBy', 'toMap'])}(${predicate(depth)})`,
      () =>
        oneOf(
          () => `${pick(['countBy', 'partition', 'count', 'sum', 'average'])}(${predicate(depth)})`,
          () => `${pick(['count', 'sum', 'average'])}(${oneIn(2) ? seen('undefined') : predicate(depth)})`,
          () => `reduceBy(${predicate(depth)}, ${callback(2, depth, folded)}, ${callback(1, 0, folded)})`,
          () => `${oneIn(8) ? '' : `${tuples(depth)}.`}toMap()`,
        ),
      () =>
        `forEach(${oneIn(3) ? `(x) => { if (t.n(x) % 2) return; t.log(${tag()}, x); }` : callback(2, depth)})`,
      () => `reduce(${callback(3, depth)}${oneIn(2) ? '' : `, ${seen('3')}`})`,
      () =>
        oneOf(
          () => `toMap(${predicate(depth)}, ${callback(2, depth)})`,
          () => `includes(${count()}${oneIn(2) ? '' : `, ${count()}`})`,
          () => `join(${seen("'-'")})`,
        ),
    )}`;
  }

  function loop(iterated) {
    const head = pick(['const each', 'let each', 'var each', 'outside', 'const x']);
    const name = head.split(' ').at(-1);
    const exit = () =>
      `if (t.mix(${tag()}, ${name}) % ${pick([3, 4, 5])} === 0) ${pick(['break', 'continue', 'break inner', 'continue inner', 'continue outer', 'break outer', 'return 1', 'return 2'])};`;
    const body = `{ t.keep(() => ${name}); ${exit()} const y = t.mix(${tag()}); for (const z of [1]) { ${exit()} } ${mayWait ? 'await t.later();' : ''} t.log('end', y); }`;
    const free = name === 'x' ? iterated.replace(/\bx\b/g, 'xOther') : iterated;
    return `outer: for (const round of [1, 2]) inner: for ${isAsync ? 'await ' : ''}(${head} of ${free}) ${body}`;
  }

  function statements(depth) {
    const wait = isAsync ? 'await ' : '';
    const ended = () =>
      isDeclared(declared.endings) && oneIn(2)
        ? pick(declared.endings)(chain(depth))
        : cuts && modulesDeep === 0 && oneIn(4)
          ? cuts.ending(chain(depth))
          : chain(depth) + terminal(depth);
    const value = () => `(${wait}${ended()})`;
    const enclosed = () => inFunction(ended);
    const positions = [
      () => `return ${value()};`,
      () => `const answer = ${value()}; return answer;`,
      () => `${value()}; return outside;`,
      () => `return [t.mix(${tag()}), ${value()}, ${value()}];`,
      () => `return [x, ${value()}, ${value()}];`,
      () => `return t.mix(${tag()}) % 2 ${pick(['&&', '||'])} ${value()};`,
      () =>
        `if (t.mix(${tag()}) % 2) outside += t.n(${value()}); else if (${value()}) return 1; return outside;`,
      () => `while (outside++ < 2 && ${value()}) t.log('again');`,
      () => `const arrow = () => ${enclosed()}; return arrow();`,
      () => `return ((given = ${enclosed()}) => given)();`,
      () => `return new (class { field = ${enclosed()}; })().field;`,
      () =>
        `const stored = ${chain(depth)}; t.log('between'); return ${wait}stored${operators(0)}${terminal(depth)};`,
      () => `const stored = ${chain(0)}; return ${wait}${chain(0)}.zip(stored)${terminal(0)};`,
      () => loop(chain(depth)),
      () => loop(chain(depth)),
      () =>
        loop(
          isAsync
            ? `fromAsyncCursor(${cursorArguments('asyncCursor')})`
            : oneIn(3)
              ? `fromIterator(t.bareIterator(${tag()}, ${values()}))`
              : `fromCursor(${cursorArguments('cursor')})`,
        ),
    ];
    if (!isAsync) {
      positions.push(
        () =>
          `return ${pick(['[...$]', '[t.mix("a"), ...$, 1]', 'Array.from($)', 't.mix("a", ...$)']).replace('$', () => chain(depth))};`,
        () =>
          `function* each() { for (const value of ${inFunction(() => chain(depth))}) yield value; } const [a, b] = each(); return [a, b];`,
      );
    }
    return oneOf(...positions);
  }

  /** The text of a function of `t`. */
  return function next() {
    serial = 0;
    isAsync = oneIn(4);
    mayWait = isAsync || oneIn(5);
    declared = { chains: [], endings: [] };
    declaredAsync = isAsync;
    const parts = { pick, oneOf, oneIn, tag, seen, inFunction, chain, operator, terminal, statements };
    const body = oneIn(2)
      ? spreadOut({ ...parts, declared, isAsync, mayWait })
      : statements(pick([0, 1, 1, 2]));
    return `${mayWait ? 'async ' : ''}function (t) {\n${FREE}\n${body}\n}`;
  };
}
