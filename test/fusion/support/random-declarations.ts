// The body of a random program whose chains are spread over functions, methods, variables and conditions.
// What it declares goes into `declared`, from which later chains, at any depth, may start.
export function spreadOut(parts) {
  const { pick, oneOf, oneIn, tag, seen, inFunction, chain, operator, terminal, statements } = parts;
  const { declared, isAsync, mayWait } = parts;
  const isInClass = oneIn(4);
  const wait = isAsync ? 'await ' : '';
  const some = (make) => Array.from({ length: pick([1, 1, 2]) }, make).join('\n');
  const flip = () => `t.mix(${tag()}, y) % 2`;
  const number = () => seen(pick(['x', 'item', '2', `t.mix(${tag()})`]));
  let serial = 0;
  /** So that no function goes uncalled. */
  const firstUses = [];
  // The second traversal of a one-shot source throws.
  const attempt = (start) =>
    `try { t.log(${tag()}, ${wait}${start}${terminal(0)}); } catch (error) { t.log(String(error)); }`;

  /** Runs `make` where only it can start a chain from `name`. */
  function seeing(name, make) {
    declared.chains.push(...Array(3).fill(() => name));
    const code = make();
    declared.chains.length -= 3;
    return code;
  }

  /** Parameters that hide the program's own variables, and arguments for them. */
  const signature = () =>
    pick([
      ['', () => ''],
      ['x, y', () => `${number()}, ${number()}`],
      ['index', () => `${number()}, ${number()}`],
      [`item, y = t.see(${tag()}, item)`, () => `${number()}, ${pick(['undefined', number(), ''])}`],
      ['{ a: x, source = 3 }, [y]', () => `{ a: ${number()} }, [${number()}]`],
      ['x, ...result', () => `${number()}, ${number()}, 1`],
    ]);

  /** Declares a function, and gives its text and a way to name it. */
  function declare(parameters, body, isAsyncFunction) {
    const name = `helper${serial++}`;
    const prefix = isAsyncFunction ? 'async ' : '';
    const block = body.startsWith('{') ? body : `{ return ${body}; }`;
    if (isInClass) {
      const text = `${prefix}#${name}(${parameters}) ${block.replace('{', '{ t.log("field", this.#field);')}`;
      return [text, () => `holder.#${name}`];
    }
    const text = pick([
      `${prefix}function ${name}(${parameters}) ${block}`,
      `const ${name} = ${prefix}(${parameters}) => ${body};`,
      `const ${name} = ${prefix}function (${parameters}) ${block};`,
    ]);
    return [text, () => name];
  }

  const changes = (name) =>
    some(() => {
      const change = () => `${name} = ${oneIn(6) ? chain(0) : name + operator(0)};`;
      return oneOf(
        () => `if (${flip()}) ${change()}`,
        () => `if (${flip()}) ${name} = ${name}.filter((x, index) => t.mix(${tag()}, x, index) % 3);`,
        () => `if (${flip()}) { const y = t.mix(${tag()}); t.log(${tag()}, y); } else ${change()}`,
        () => `if (${flip()}) ${change()} else ${change()}`,
        () => `if (${flip()}) { ${change()} if (${flip()}) ${change()} }`,
        () => `try { ${change()} } catch { t.log(${tag()}); }`,
        () => `if (${flip()}) ${name} = ${name}.${pick(['take', 'drop'])}(${number()} % 3);`,
        change,
      );
    });

  const returning = () =>
    oneOf(
      () => chain(1),
      () => chain(0),
      () => `{ const two = t.mix(${tag()}, x) % 3 + 1; t.keep(() => two); return ${chain(0)}; }`,
      () => `{ let count = 0; t.log(${tag()}, { x, y }); return ${chain(0)}.map((x) => t.n(x) + count++); }`,
      () => `{ if (${flip()}) return ${chain(0)}; const { two } = { two: 1 }; return ${chain(0)}; }`,
      () => `${flip()} ? ${chain(0)} : ${chain(0)}`,
      () =>
        `{ switch (t.mix(${tag()}, x) % 3) { case ${seen('0')}: return ${chain(0)}; case ${seen('1')}: { const two = 3; return ${chain(0)}; } ${pick(['default:', ''])} } return ${chain(0)}; }`,
      () => `{ const local = ${chain(0)}; return ${seeing('local', () => chain(0))}; }`,
      () => `{ let local = ${chain(0)}; ${changes('local')} return local; }`,
    );

  function producer() {
    const [parameters, args] = signature();
    const [text, name] = declare(parameters, inFunction(returning));
    declared.chains.push(() => `${name()}(${args()})`);
    firstUses.push(attempt(`${name()}(${args()})`));
    return text;
  }

  function expander() {
    // Most of the ways to return a chain are too much for a `flatMap` callback, and are refused there.
    const body = inFunction(() => (oneIn(5) ? returning() : chain(0)));
    const [text, name] = declare(pick(['x', 'item, index']), body);
    const callback = () => (isInClass || oneIn(2) ? `(y) => ${name()}(y)` : name());
    declared.chains.push(() => `${isAsync ? 'Async' : ''}Seq.of(1, 2).flatMap(${callback()})`);
    return text;
  }

  function transformer() {
    const body = inFunction(() =>
      oneIn(3) ? `{ ${changes('given')} return given; }` : `given${operator(0)}`,
    );
    const [text, name] = declare('x, given', body);
    const before = [...declared.chains];
    const argument = () =>
      before.length > 0 && oneIn(2) ? pick(before)() : `${isAsync ? 'Async' : ''}Seq.from(shared)`;
    declared.chains.push(() => `${name()}(${number()}, ${argument()}${oneIn(2) ? operator(0) : ''})`);
    return text;
  }

  function consumer() {
    const [parameters, args] = signature();
    const isShort = oneIn(3);
    const isAsyncFunction = isAsync && (!isShort || oneIn(2));
    const body = inFunction(
      () =>
        isShort
          ? `given${operator(0)}${terminal(0)}`
          : `{ ${oneIn(5) ? changes('given') : ''} ${seeing('given', () => statements(0))} }`,
      isAsyncFunction,
    );
    const [text, name] = declare(`given, ${parameters}`, body, isAsyncFunction);
    const isPiped = !name().includes('#') && oneIn(3);
    declared.endings.push((given) =>
      isPiped ? `${given}.pipe(${name()}, ${args()})` : `${name()}(${given}, ${args()})`,
    );
    return text;
  }

  function variable() {
    const name = `stored${serial++}`;
    const text = oneOf(
      () => `const ${name} = ${chain(1)};`,
      () => `const ${name} = ${chain(0)};`,
      () => `const ${name} = ${flip()} ? ${chain(0)} : ${chain(0)};`,
      () => `let ${name} = ${chain(0)}; ${changes(name)}`,
      () => `let ${name} = ${chain(0)}; ${changes(name)}`,
      () => `let ${name}; if (${flip()}) ${name} = ${chain(0)}; else ${name} = ${chain(0)};`,
    );
    declared.chains.push(() => name);
    const use = attempt(name);
    return `${text}\n${pick([use, use, `for (const round of [1, 2]) ${use}`, ''])}`;
  }

  const functions =
    oneIn(4) && !isInClass
      ? ''
      : some(() => oneOf(producer, producer, expander, transformer, consumer, consumer));
  const rest = `${firstUses.join('\n')}\n${functions && oneIn(2) ? '' : some(variable)}\n${statements(pick([0, 0, 1]))}`;
  if (!isInClass) return `${functions}\n${rest}`;
  // Where `this` is the holder, a call may go through either.
  const viaThis = rest.includes('function') || oneIn(2) ? rest : rest.replaceAll('holder.#', 'this.#');
  const run = `${mayWait ? 'async ' : ''}run() {\n${viaThis}\n}`;
  return `const holder = new (class {\n#field = 5;\n${functions}\n${run}\n})();\nreturn holder.run();`;
}
