import { describe, expect, test } from 'vitest';
import { REFUSALS } from '../../codemods/loops/refusals.ts';
import { findingsOf, migrated, typeErrors } from '../support/rules.ts';
import { expectRefusal, expectSafeRewrite } from './programs.ts';

const rules = ['manual-cursor-loop'];
const C = 'const c = cursor(1, 2, 3);';
const inFunction = (code) => `(function () { ${C} ${code} })();`;
const rewrites = (cases) =>
  test.each(Object.entries(cases))('rewrites %s', (_, [code, expected, options]) =>
    expectSafeRewrite(code, expected, { rules, ...options }),
  );
const refuses = (cases) =>
  test.each(Object.entries(cases))('refuses %s', (_, [code, reason, options]) =>
    expectRefusal(code, REFUSALS[reason], { rules, ...options }),
  );

describe('heads and protocols', () => {
  rewrites({
    'a while': [
      `${C} while (c.hasNext()) { const x = c.next(); use(x); }`,
      'for (const x of fromCursor(c)) { use(x); }',
    ],
    'a for that declares the cursor': [
      'for (let it = cursor(1, 2); it.hasNext(); ) { const x = it.next(); use(x); }',
      'for (const x of fromCursor(cursor(1, 2))) { use(x); }',
    ],
    'a for that assigns the cursor': [
      'let it; for (it = cursor(1); it.hasNext(); ) use(it.next());',
      'it = cursor(1); for (const item of fromCursor(it)) use(item);',
    ],
    'an awaited cursor': [
      'const c = slow(1, 2); while (await c.hasNext()) { const x = await c.next(); use(x); }',
      'for await (const x of fromAsyncCursor(c))',
    ],
    'a sync check with an awaited next()': [
      'const c = cursor(Promise.resolve({ a: 1 })); while (c.hasNext()) use((await c.next()).a);',
      'for (const pending of fromCursor(c)) use((await pending).a);',
    ],
    'getNext()': [
      `${C} c.getNext = c.next; while (c.hasNext()) use(c.getNext());`,
      'fromCursor(c, { next: (c) => c.getNext() })',
    ],
    'a hasNext getter with move()': [
      `${C} const d = { get hasNext() { return c.hasNext(); }, move: () => c.next() }; while (d.hasNext) use(d.move());`,
      'fromCursor(d, { hasNext: (c) => c.hasNext, next: (c) => c.move() })',
    ],
    'an enumeration': [
      `${C} const e = { hasMoreElements: () => c.hasNext(), nextElement: () => c.next() }; while (e.hasMoreElements()) use(e.nextElement());`,
      'c.nextElement() })',
    ],
    'a protocol from the settings': [
      `${C} const r = { more: () => c.hasNext(), read: () => c.next() }; while (r.more()) use(r.read());`,
      'c.read() })',
      { protocols: [{ hasNext: 'more', next: 'read' }] },
    ],
    'an early exit, leaving the cursor open': [
      `${C} while (c.hasNext()) { if (c.next() === 2) break; } use(c.next());`,
      'if (item === 2) break;',
    ],
    'a body that uses the cursor': [
      'for (let it = cursor(1, 2); it.hasNext(); ) { const x = it.next(); it.remove(); use(x, it.hasNext()); }',
      'const it = cursor(1, 2);\nfor (const x of fromCursor(it))',
    ],
    'a second next()': [
      'const c = cursor(1, 2, 3, 4); while (c.hasNext()) use(c.next(), c.next());',
      'use(item, c.next())',
    ],
    'a discarded element': [
      `${C} let n = 0; while (c.hasNext()) { c.next(); n++; } use(n);`,
      'for (const _item of fromCursor(c)) { n++; }',
    ],
    'other declarations in the head': [
      'for (let c = cursor(1, 2), n = 0; c.hasNext(); ) { const x = c.next(); use(x, n++); }',
      'let c = cursor(1, 2), n = 0;\nfor (',
    ],
  });

  test('a hasNext flag with no next() is no cursor', () => {
    expect(
      findingsOf('let page = load(); while (page.hasNext) page = load(page.token);', { types: false }),
    ).toEqual([]);
  });
});

describe('order', () => {
  rewrites({
    'a method looked up before next()': [
      `${C} const list = []; while (c.hasNext()) list.push(c.next()); use(list);`,
      'list.push(item)',
    ],
    'locals read before next()': [
      `${C} let sum = 0; while (c.hasNext()) { const old = sum; sum += c.next(); use(old); }`,
      'sum += item',
    ],
    'a number written before next()': [
      `${C} let i = 0; while (c.hasNext()) { use(\`\${i}: \${c.next()}\`); i++; }`,
      '${i}: ${item}',
    ],
    'a field that is set once': [
      `${C} class A { all = []; fill() { while (c.hasNext()) this.all.push(c.next()); use(this.all); } } new A().fill();`,
      'this.all.push(item)',
    ],
    'a promise that the loop left alone': [
      'const c = cursor(Promise.resolve(1)); while (c.hasNext()) { const x = c.next(); await 0; use(x instanceof Promise); }',
      'for (const x of',
    ],
    'a counter and a var that only this function sees': [
      inFunction('var n = 0; while (c.hasNext()) { n++; var row = []; var x = c.next(); use(n, row, x); }'),
      'for (var x of fromCursor(c)) { n++; var row = []; use(',
    ],
    'an index that counts up': [
      inFunction('const all = []; let i = 0; while (c.hasNext()) all[i++] = c.next(); use(all);'),
      'all[i++] = item',
    ],
    'a counter in the update': [
      `${C}\nfor (let i = 0; c.hasNext(); i++) {\n  const x = c.next();\n  use(i, x);\n}`,
      'let i = 0;\nfor (const x of fromCursor(c)) {\n  use(i, x);\n  i++;\n}',
    ],
    'a counter that needs a block': [
      `${C} const i = 9;\nfor (let i = 0; c.hasNext(); i += 2) {\n  use(i, c.next());\n}`,
      '{\n  let i = 0;\n  for (const item of fromCursor(c)) {\n    use(i, item);\n    i += 2;\n  }\n}',
    ],
    'a method that its prototype defines': [
      `${C} function A() {} A.prototype.add = use; const a = new A(); while (c.hasNext()) a.add(c.next());`,
      'a.add(item)',
    ],
    'two tasks on one cursor': [
      `${C} const work = async (id) => { while (c.hasNext()) use(id, await c.next()); }; await Promise.all([work('a'), work('b')]);`,
      'use(id, await pending)',
    ],
  });
  refuses({
    'an effect before next()': [
      `${C} while (c.hasNext()) { use(0); const x = c.next(); use(x); }`,
      'effectBeforeNext',
    ],
    'a continue before next()': [
      `${C} let skip = 1; while (c.hasNext()) { if (skip-- > 0) continue; use(c.next()); }`,
      'effectBeforeNext',
    ],
    'a read of the cursor before next()': [
      `${C} while (c.hasNext()) use(c.index, c.next());`,
      'effectBeforeNext',
    ],
    'a peek': [
      `${C} while (c.hasNext()) { const a = c.peek(), b = c.next(); use(a, b); }`,
      'effectBeforeNext',
    ],
    'a local that next() changes': [
      'let at = 0; const c = { hasNext: () => at < 2, next: () => at++ }; while (c.hasNext()) use(at, c.next());',
      'effectBeforeNext',
    ],
    'an object turned into text before next()': [
      `${C} const o = { toString: () => c.index }; while (c.hasNext()) use(\`\${o} \${c.next()}\`);`,
      'effectBeforeNext',
    ],
    'a field that next() changes': [
      'class A { all = []; hasNext() { return this.all.length < 1; } next() { this.all = [1]; } fill() { while (this.hasNext()) this.all.push(this.next()); use(this.all); } } new A().fill();',
      'effectBeforeNext',
    ],
    'a method that next() swaps': [
      'class A { at = 0; state = use; hasNext() { return this.at < 2; } next() { this.state = () => {}; return this.at++; } run() { while (this.hasNext()) this.state(this.next()); } } new A().run();',
      'effectBeforeNext',
    ],
    'a method that is a getter': [
      `${C} const o = { get add() { use(c.index); return use; } }; while (c.hasNext()) o.add(c.next());`,
      'effectBeforeNext',
    ],
    'a counter that a catch reads': [
      inFunction('let n = 0; try { while (c.hasNext()) { n++; c.next(); use(); } } catch { use(n); }'),
      'effectBeforeNext',
    ],
    'a counter that next() reads': [
      inFunction(
        'let n = 0; const d = { hasNext: () => n < 2, next: () => n }; while (d.hasNext()) { n++; use(d.next()); }',
      ),
      'effectBeforeNext',
    ],
    'a counter whose name the body hides': [
      `${C} for (let i = 0; c.hasNext(); i++) { const i = c.next(); use(i); }`,
      'updateStays',
    ],
    'an update that replaces the cursor': [
      'for (let c = cursor(1); c.hasNext(); c = cursor()) { use(c.next()); }',
      'updateStays',
    ],
    'an await before next()': [`${C} while (c.hasNext()) { await 0; use(c.next()); }`, 'effectBeforeNext'],
    'a conditional next()': [
      `${C} let n = 0; while (c.hasNext()) if (n++ % 2) use(c.next());`,
      'nextConditional',
    ],
    'next() after &&': [
      `${C} const yes = true; while (c.hasNext()) use(yes && c.next());`,
      'nextConditional',
    ],
    'next() after ?.': [`${C} while (c.hasNext()) use?.(c.next());`, 'nextConditional'],
    'next() in a closure': [`${C} while (c.hasNext()) [0].forEach(() => use(c.next()));`, 'nextInClosure'],
    'next() in an inner loop': [
      `${C} while (c.hasNext()) for (const i of [0, 1, 2]) use(c.next());`,
      'nextInLoop',
    ],
    'next() in a try': [`${C} while (c.hasNext()) try { use(c.next()); } catch { break; }`, 'nextInTry'],
    'next() with arguments': [`${C} while (c.hasNext()) use(c.next(2));`, 'unusualCall'],
    'an optional check': [`${C} while (c?.hasNext()) use(c.next());`, 'unusualCall'],
    'a test before the check': [
      `${C} let n = 0; while (n++ < 2 && c.hasNext()) use(c.next());`,
      'longerTest',
    ],
    'a test after the check': [`${C} let n = 0; while (c.hasNext() && n++ < 2) use(c.next());`, 'longerTest'],
    'an update': [
      `${C} for (let i = 0; c.hasNext(); i++) { const x = c.next(); if (x === 1) continue; use(i, x); }`,
      'update',
    ],
    'a cursor advanced in the update': [`${C} for (; c.hasNext(); c.next()) use(c.peek());`, 'advancesLast'],
    'a cursor advanced last': [`${C} while (c.hasNext()) { use(c.peek()); c.next(); }`, 'advancesLast'],
    'a do…while': [`${C} do use(c.next()); while (c.hasNext());`, 'doWhile'],
    'a loop with no next()': [`${C} const step = () => use(c.next()); while (c.hasNext()) step();`, 'noNext'],
    'an awaited check with a promise as the element': [
      'const c = slow(1); while (await c.hasNext()) use(c.next() instanceof Promise);',
      'nextNotAwaited',
    ],
    'a check that should be awaited': [
      'const c = { async hasNext() {}, next() {} }; while (c.hasNext()) { use(await c.next()); break; }',
      'checkNotAwaited',
    ],
  });
});

describe('identity', () => {
  const reader = (field, body) =>
    `class A { ${field} = cursor(1, 2); read() { while (this.${field}.hasNext()) { const x = this.${field}.next(); ${body} } } } new A().read();`;
  rewrites({
    'a variable assigned before the loop': [
      'let c = cursor(1); c = cursor(2); while (c.hasNext()) use(c.next());',
      'fromCursor(c)',
    ],
    'a global var that shares its name with a field': [
      'var files = cursor(1), data = {}; data.files = []; while (files.hasNext()) { var file = files.next(); use(file); }',
      'for (var file of fromCursor(files))',
    ],
    'a private field': [reader('#c', 'use(x);'), 'fromCursor(this.#c)'],
    this: [
      `${C} c.read = function () { while (this.hasNext()) use(this.next()); }; c.read();`,
      'fromCursor(this)',
    ],
  });
  refuses({
    'a variable assigned in the body': [
      'let c = cursor(1); while (c.hasNext()) { if (c.next() === 1) c = cursor(2); }',
      'reassigned',
    ],
    'a var declared again in the body': [
      'var c = cursor(1); while (c.hasNext()) { if (c.next() === 1) { var c = cursor(2); } }',
      'reassigned',
    ],
    'a variable assigned by a function': [
      'let c = cursor(1); const turn = (x) => { if (x === 1) c = cursor(2); }; while (c.hasNext()) turn(c.next());',
      'reassigned',
    ],
    'a variable assigned while the loop waits': [
      'let c = cursor(1); const done = (async () => { while (c.hasNext()) use(await c.next()); })(); c = cursor(2); await done;',
      'reassigned',
    ],
    'a field assigned by a method': [
      reader('#c', 'if (x === 1) this.turn(); } } turn() { { this.#c = cursor(5);'),
      'reassigned',
    ],
    'a parameter assigned through arguments': [
      '(function (c) { while (c.hasNext()) if (c.next() === 1) arguments[0] = cursor(2); })(cursor(1));',
      'reassigned',
    ],
    'a parameter that an arrow assigns through arguments': [
      '(function (c) { const turn = () => (arguments[0] = cursor()); while (c.hasNext()) turn(c.next()); })(cursor(1, 2));',
      'reassigned',
    ],
    'a getter': [
      `${C} const o = { get c() { use('get'); return c; } }; while (o.c.hasNext()) use(o.c.next());`,
      'madeAnew',
    ],
    'a receiver made anew': [
      `${C} const get = () => (use('get'), c); while (get().hasNext()) use(get().next());`,
      'madeAnew',
    ],
    'a direct eval': [
      "let c = cursor(1); while (c.hasNext()) { c.next(); eval('c = cursor()'); }",
      'dynamicScope',
    ],
  });
});

describe('scope', () => {
  rewrites({
    'a var read after the loop': [
      `${C} while (c.hasNext()) { var x = c.next(); use(); } use(x);`,
      'for (var x of',
    ],
    'a var captured by a closure': [
      `${C} const all = []; while (c.hasNext()) { var x = c.next(), y = 0; all.push(() => x + y); } use(all.map((f) => f()));`,
      'for (var x of fromCursor(c)) { var y = 0;',
    ],
    'a var read before it is assigned': [
      `${C} while (c.hasNext()) { const old = x; var x = c.next(); use(old, x); }`,
      'var x = item',
    ],
    'a var named as the error around it': [
      `${C} try { throw 0; } catch (e) { while (c.hasNext()) { var e = c.next(); use(e); } }`,
      'var e = item',
    ],
    'a written element': [`${C} while (c.hasNext()) { let x = c.next(); x *= 2; use(x); }`, 'for (let x of'],
    'an outer variable as the element': [
      `${C} let x; while (c.hasNext()) { x = c.next(); use(); } use(x);`,
      'for (x of',
    ],
    'an assignment that is the whole body': [
      `${C} let x; while (c.hasNext()) { x = c.next(); } use(x);`,
      '{ x = item; }',
    ],
    'an element whose name is in the head': [
      'const node = { children: () => cursor(1) }; for (let it = node.children(); it.hasNext(); ) { const node = it.next(); use(node); }',
      'for (const child of fromCursor(node.children())) { const node = child;',
    ],
    'a cursor used after the loop': [
      'for (var it = cursor(1, 2); it.hasNext(); ) { use(it.next()); break; } use(it.next());',
      'var it = cursor(1, 2);\nfor (',
    ],
    'a cursor that would hide another': [
      "const it = 'outer'; { for (let it = cursor(1); it.hasNext(); ) use(it.next(), it.index); use(it); }",
      '{ { const it = cursor(1); for (',
    ],
    'two loops that keep one name': [
      'for (let it = cursor(1); it.hasNext(); ) use(it.next(), it.index);\nfor (let it = cursor(2); it.hasNext(); ) use(it.next(), it.index);',
      '{\n  const it = cursor(2);\n  for (const item of fromCursor(it)) use(item, it.index);\n}',
    ],
    "a taken adapter's name": [
      `${C} const fromCursor = 5; while (c.hasNext()) use(c.next(), fromCursor);`,
      'of fromCursor2(c)',
    ],
    'an adapter that is hidden at the loop': [
      `import { fromCursor } from 'seqfuse'; ${C} ((fromCursor) => { while (c.hasNext()) use(c.next()); })();`,
      'import { fromCursor, fromCursor as fromCursor2 }',
    ],
    'a taken element name': [
      'const rows = cursor(1), row = 5; while (rows.hasNext()) use(rows.next(), row);',
      'use(row2, row)',
    ],
    'a label': [
      'outer: for (let it = cursor(1, 2); it.hasNext(); ) { const x = it.next(); for (;;) { use(x, it.index); continue outer; } }',
      'const it = cursor(1, 2);\nouter: for (const x',
    ],
    'the braceless body of an if': [
      'if (false) for (let it = cursor(1); it.hasNext(); ) use(it.next(), it.index); else use(0);',
      'if (false) { const it = cursor(1); for (const item of fromCursor(it)) use(item, it.index); } else',
    ],
    'a destructured element': [
      'const c = cursor({ a: [1] }); while (c.hasNext()) { const { a: [b], d = b } = c.next(); use(b, d); }',
      'for (const { a: [b], d = b } of',
    ],
    'a default that needs the body': [
      'const c = cursor({}); while (c.hasNext()) { const { a = one() } = c.next(); use(a); function one() { return 1; } }',
      'const { a = one() } = item',
    ],
    using: [
      "Symbol.dispose ??= Symbol(); const c = cursor({ [Symbol.dispose]: () => use('disposed') }); while (c.hasNext()) { using x = c.next(); use(1); }",
      'using x = item',
      { path: 'main.ts' },
    ],
    'a comma expression': [
      'for (let it = (use(0), cursor(1)); it.hasNext(); ) use(it.next());',
      'fromCursor((use(0), cursor(1)))',
    ],
    'a variable named async': [
      `${C} let async; while (c.hasNext()) { async = c.next(); use(async); }`,
      'async = item',
    ],
    'a loop over the element of another': [
      'const rows = cursor(cursor(1, 2), cursor(3)); while (rows.hasNext()) for (let it = rows.next(); it.hasNext(); ) use(it.next());',
      'for (const row of fromCursor(rows)) for (const ',
    ],
  });
  const loop = 'const c = { hasNext: () => false }; while (c.hasNext()) console.log(c.next());';
  refuses({
    'a function sent to a page': [
      `const page = { evaluate: (f) => Function(\`(\${f})()\`)() }; page.evaluate(() => { ${loop} });`,
      'serialised',
    ],
    'a named function sent to a browser': [
      `function read() { ${loop} } ({ executeScript() {} }).executeScript({ func: read });`,
      'serialised',
    ],
    'a worklet': [`function read() { 'worklet'; ${loop} }`, 'serialised'],
    'toString()': [`const read = () => { ${loop} }; use(read.toString());`, 'serialised'],
    'a method in a template': [`const o = { read() { ${loop} } }; use(\`\${o.read}\`);`, 'serialised'],
    'a captured counter in the head': [
      'const all = []; for (let c = cursor(1, 2), n = 0; c.hasNext(); ) { n += c.next(); all.push(() => n); } use(all.map((f) => f()));',
      'perIteration',
    ],
  });

  test('passes on why the compiler settings forbid for…of', () =>
    expectRefusal(`${C} while (c.hasNext()) use(c.next());`, 'target is ES5', {
      rules,
      obstacle: 'target is ES5',
    }));
});

describe('types', () => {
  const declarations = `
interface Cursor<T> { hasNext(): boolean; next(): T }
declare const shapes: Cursor<unknown>, names: Cursor<string | null>, loose: any;
declare const later: { hasNext(): Promise<boolean>; next(): Promise<string | null> }, pages: Cursor<Promise<string>>;
declare const other: { hasNext(): boolean; getNext(): string };
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
export {};`;
  const cases = [
    [
      'while (loose.hasNext()) { const x: number = loose.next();',
      'number',
      'of fromCursor(loose) as Iterable<number>)',
    ],
    ['while (loose.hasNext()) { const x = loose.next();', 'any', 'const x of fromCursor(loose))'],
    ['while (shapes.hasNext()) { const x = shapes.next() as Date;', 'Date', 'as Iterable<Date>'],
    ['while (shapes.hasNext()) { const x = <Date>shapes.next();', 'Date', 'as Iterable<Date>'],
    ['while (names.hasNext()) { const x = names.next()!;', 'string', 'const x = name!;'],
    [
      'while (names.hasNext()) { const x = names.next() as unknown as number;',
      'number',
      'name as unknown as number',
    ],
    [
      'while (pages.hasNext()) { const x: object | null = pages.next();',
      'object',
      'x: object | null = page;',
    ],
    ['while (loose.hasNext()) { type Own = 1; const x: Own = loose.next();', '1', 'const x: Own = item;'],
    [
      'while ((loose as Cursor<1>).hasNext()) { const x = (loose as Cursor<1>).next();',
      '1',
      'fromCursor(loose as Cursor<1>))',
    ],
    ['while (other.hasNext()) { const x = other.getNext();', 'string', 'const x of'],
    [
      'while (await later.hasNext()) { const x = (await later.next()) as string;',
      'string',
      'as AsyncIterable<string>',
    ],
    [
      'while (pages.hasNext()) { const x: string = await pages.next();',
      'string',
      'const x: string = await pending;',
    ],
    [
      'for (const c: Cursor<Date> = loose; c.hasNext(); ) { const x = c.next();',
      'Date',
      'const c: Cursor<Date> = loose;',
    ],
    [
      'class Iterable {} while (loose.hasNext()) { const x: Date = loose.next();',
      'Date',
      'const x: Date = item;',
    ],
  ];

  test.each([{ kind: 'import', specifier: 'seqfuse' }, { kind: 'inline' }])(
    'every element keeps its type, with $kind adapters',
    (adapter) => {
      const loops = cases.map(([loop, type]) => `{ ${loop} const same: Same<typeof x, ${type}> = true; } }`);
      const code = [declarations, ...loops].join('\n');
      const { text, applied } = migrated(code, { rules, adapter });
      expect(applied).toHaveLength(cases.length);
      for (const [, , expected] of cases) expect(text).toContain(expected);
      expect(typeErrors(code)).toEqual([]);
      expect(typeErrors(text)).toEqual([]);
      expect(migrated(code, { rules, adapter, types: false }).text).toBe(text);
    },
  );

  test('a class reads itself through private members', () => {
    const code = `export class Reader {
  private hasNext() { return true; }
  protected next() { return 1; }
  read() { while (this.hasNext()) this.next().toFixed(); }
}`;
    const { text, applied } = migrated(code, { rules });
    expect(applied).toHaveLength(1);
    expect(typeErrors(text)).toEqual([]);
  });

  refuses({
    'a cast that only next() has': [
      `${C} while (c.hasNext()) use((c as { next(): number }).next());`,
      'castDiffers',
      { path: 'main.ts' },
    ],
  });
  rewrites({
    'a JSDoc cast': [
      `${C} while (c.hasNext()) { const x = /** @type {number} */ (c.next()); use(x); }`,
      '/** @type {number} */ (item)',
    ],
  });
});

describe('text', () => {
  rewrites({
    'comments on removed lines': [
      `for (let /* a */ it = cursor(1); // b\n  it.hasNext(/* c */); ) { // d\n  // e\n  const x = it.next(); // f\n  use(x);\n}`,
      'fromCursor(cursor(1)) /* a */ // b\n /* c */) { // d\n  // e\n  // f\n  use(x);',
    ],
    'a blank line after the declaration': [
      `${C}\nwhile (c.hasNext()) {\n  const x = c.next();\n\n  use(x);\n}`,
      'fromCursor(c)) {\n  use(x);\n}',
    ],
    'a template, when it indents': [
      'const it = 0;\nfor (let it = cursor(1); it.hasNext(); ) {\n  use(it.next(), it.index, `a\nb`);\n}',
      '    use(item, it.index, `a\nb`);\n  }\n}',
    ],
    'lines that would join without semicolons': [
      `${C}\nwhile (c.hasNext()) {\n  let y\n  const x = c.next()\n  ;[y] = [x]\n  use(y)\n}`,
      'let y\n  ;[y] = [x]',
    ],
    'a keyword before parentheses': [`${C} while (c.hasNext()) use(typeof(c.next()));`, 'typeof(item)'],
    'tabs and CRLF': [
      'if (true) {\r\n\tfor (let it = cursor(1); it.hasNext(); ) {\r\n\t\tconst x = it.next();\r\n\t\tuse(x, it.index);\r\n\t}\r\n}',
      '\tconst it = cursor(1);\r\n\tfor (const x of fromCursor(it)) {\r\n\t\tuse(x, it.index);\r\n\t}',
    ],
  });

  test.each([
    ['rows', 'row'],
    ['this.#entries.iterator()', 'entry'],
    ['folder.getFiles()', 'file'],
    ['userCursor', 'user'],
    ['vertices.iterator()', 'vertex'],
    ['nodesToRemove.iterator()', 'node'],
    ['classes.iterator()', 'item'],
    ['open()', 'item'],
    ['sortedSet.getIterator()', 'item'],
  ])('names an element of %s %s', (source, name) => {
    const code = `class A { #entries; f() { for (const it = ${source}; it.hasNext(); ) use(it.next()); } }`;
    expect(migrated(code, { rules, path: 'a.js' }).text).toContain(`use(${name})`);
  });
});
