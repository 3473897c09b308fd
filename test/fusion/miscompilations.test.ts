// The ways in which inliners go wrong. Each program must be fused, give the stated value, and make the same
// calls as on the runtime, through the text host and through both compilers.
import { describe, expect, test } from 'vitest';
import { COMPILERS, IMPORT, load, throughText, transpile, unfused } from './support/hosts.ts';
import { observe } from './support/tracer.ts';

const CASES = {
  callbacks: {
    'a written parameter': [
      `const xs = [1, 2]; return [Seq.from(xs).filter((x) => (x *= 10) > 10).toArray(), xs];`,
      '[ [ 2 ], [ 1, 2 ] ]',
    ],
    'a written index': [
      `return Seq.of('a', 'b', 'c').map((x, i) => x + i++ + i).toArray().join();`,
      "'a01,b12,c23'",
    ],
    'a return that is cancelled inside a finally': [
      `return Seq.of(1, 2).map((x) => { try { return x; } finally { inner: try { return 5; } finally { break inner; } } }).join();`,
      "'1,2'",
    ],
    'a default parameter': [`return Seq.of(1, undefined).map((x = t.see('default', 7)) => x).sum();`, '8'],
    'a rest parameter': [`return Seq.of('a').map((...all) => all).first();`, "[ 'a', 0 ]"],
    'a parameter that is never passed': [
      `return Seq.of(1).map((x, i, all) => typeof all).first();`,
      "'undefined'",
    ],
    'destructured parameters': [
      `return Seq.of({ a: 1, b: [2] }, { b: [3] }).map(({ a = 5, b: [c] }) => a * c).sum();`,
      '17',
    ],
    'a default in a pattern that names a local': [
      `const k = 4; return Seq.of({}).map(({ a = k }) => { const k = 1; return a + k; }).sum();`,
      '5',
    ],
    'destructured in flatMap': [
      `return Seq.range(9).zip(Seq.of([1, 2], [5, 1]).flatMap(([v, n]) => Seq.repeat(v, n))).map(([, v]) => v).join('');`,
      "'115'",
    ],
    arguments: [`return Seq.of(5).map(function () { return [...arguments]; }).first();`, '[ 5, 0 ]'],
    'arguments of the function around': [`return Seq.of(5).map(() => arguments[0] === t).first();`, 'true'],
    'this in a function': [
      `return { run() { return Seq.of(1).map(function () { return typeof this; }).first(); } }.run();`,
      "'undefined'",
    ],
    'this in an arrow': [
      `return { k: 3, run() { return t.n(Seq.of(2).map((x) => x * this.k).sum()); } }.run();`,
      '6',
    ],
    'new.target': [
      `function Box() { this.seen = Seq.of(1).map(function () { return new.target; }).first(); } return new Box().seen;`,
      'undefined',
    ],
    super: [
      `class A { m(x) { return x + 1; } } class B extends A { m() { return Seq.of(1).map((x) => super.m(x)).sum(); } } return new B().m();`,
      '2',
    ],
    'a function that calls itself': [
      `return Seq.of(4).map(function f(n) { return n ? n * f(n - 1) : 1; }).sum();`,
      '24',
    ],
    'an async callback': [
      `return Promise.all(Seq.of(1).map(async (x) => x + (await 1)).toArray());`,
      '[ 2 ]',
    ],
    'a generator callback': [
      `return Seq.of(1, 2).flatMap(function* (x) { yield x; yield x; }).join('');`,
      "'1122'",
    ],
    'a var between elements': [
      `return Seq.of(1, 2).map((x) => { var last; const was = last; last = x; return was; }).toArray();`,
      '[ undefined, undefined ]',
    ],
    'a let between elements': [
      `return Seq.of(1, 2).map((x) => { let last; const was = last; last = x; return was; }).toArray();`,
      '[ undefined, undefined ]',
    ],
    'a hoisted function': [
      `return Seq.of(1).map((x) => { return twice(); function twice() { return x * 2; } }).sum();`,
      '2',
    ],
    'return in a loop and a switch': [
      `return Seq.of(1, 2, 3).map((x) => { for (;;) switch (x) { case 1: return 'a'; case 2: return 'b'; default: return; } }).toArray();`,
      "[ 'a', 'b', undefined ]",
    ],
    'return in try and finally': [
      `return Seq.of(1, 2).map((x) => { try { return t.see('try', x); } finally { if (x > 1) return 9; } }).toArray();`,
      '[ 1, 9 ]',
    ],
    'a return that finally cancels': [
      `return Seq.of(1).map((x) => { out: try { return x; } finally { break out; } }).toArray();`,
      '[ undefined ]',
    ],
    'return effect()': [
      `Seq.of(1, 2).forEach((x) => { if (x > 1) return t.log('effect'); t.log('rest'); }); return t.events;`,
      "[ 'rest()', 'effect()' ]",
    ],
    'a returned object in forEach': [
      `Seq.of(1).forEach((x) => { return { a: t.log('a'), b: x }; }); return t.events;`,
      "[ 'a()' ]",
    ],
    'no semicolons': [
      `let a = 1, b = 2\n Seq.of(1, 2).tap(() => { t.log('a') }).forEach((x) => { [a, b] = [b, a + x]\n if (x > 5) return\n t.log('b')\n if (x) { t.log('c')\n return [a] } })\n return a + b`,
      '6',
    ],
    'a captured element': [
      `return Seq.range(3).map((x) => () => x).toArray().map((f) => f());`,
      '[ 0, 1, 2 ]',
    ],
    'a captured accumulator': [
      `const fs = []; Seq.of(1, 2).reduce((sum, x) => (fs.push(() => sum), sum + x), 10); return fs.map((f) => f());`,
      '[ 10, 11 ]',
    ],
    'a captured outer element on the right of a zip': [
      `return Seq.range(9).zipWith(Seq.of(1, 2).flatMap((x) => Seq.of(0).map(() => () => x)), (_, f) => f).toArray().map((f) => f());`,
      '[ 1, 2 ]',
    ],
    'the name of a returned function': [
      `return Seq.of(1).map(() => () => {}).map((f) => f.name).first();`,
      "''",
    ],
    'a class for each element': [
      `return Seq.of(1, 2).map((x) => class { static #x = x; static get() { return this.#x; } }).toArray().map((C) => C.get());`,
      '[ 1, 2 ]',
    ],
    labels: [
      `a: for (const n of [1]) return Seq.of(n).map((x) => { a: for (;;) break a; return x; }).sum();`,
      '1',
    ],
    'a tagged template': [
      `const sites = new Set(); for (const xs of [[1], new Set([1])]) Seq.from(xs).forEach(() => sites.add(((s) => s)\`a\`)); return sites.size;`,
      '1',
    ],
    'a template over two lines': [
      'return Seq.of(1).map((x) => {\nreturn `a\n${x}\n  b`;\n}).first();',
      "'a\\n1\\n  b'",
    ],
    "the engine's message": [
      `try { Seq.of({}).filter((a) => a).map((row) => row.missing()).sum(); } catch (error) { return error.message; }`,
      "'row.missing is not a function'",
    ],
  },

  text: {
    'a comment before an arrow body': [
      `const f = (xs) =>\n// the mean\nSeq.from(xs).sum() / xs.length;\nreturn f([1, 2]);`,
      '1.5',
    ],
    'minified code': [
      `for(const x of[...Seq.of(1)])if(Seq.of(x).sum()in[0,1])return[...Seq.of(x).map(x=>x*2)]`,
      '[ 2 ]',
    ],
    'a hoisted statement without a semicolon': [
      `Seq.of([1, 2]).forEach((xs) => {\nconst n = Seq.from(xs).sum()\nreturn (t.log('n', n))\n})\nreturn t.events`,
      "[ 'n(3)' ]",
    ],
    new: [`return 0 || new [...Seq.of(Map)][0];`, 'Map(0) {}'],
  },

  names: {
    "the user's own sum, index and source": [
      `const sum = 1, index = 10, source = 100, item = 1000; return Seq.from(t.see('s', [0])).map(() => sum + index + source + item).sum();`,
      '1111',
    ],
    "a parameter that hides the next callback's free variable": [
      `const x = 100; return Seq.of(1).map((x) => x + 1).map((y) => x + y).sum();`,
      '102',
    ],
    'a local that hides a later free variable': [
      `const k = 100; return Seq.of(1).map((x) => { const k = 2; return x * k; }).map((y) => y + k).sum();`,
      '102',
    ],
    'swapped names': [
      `return Seq.of('a').zipWith(['b'], (x, y) => x + y).zipWith(['c'], (y, x) => y.concat(x)).first();`,
      "'abc'",
    ],
    'a shorthand property': [`return Seq.of(1).filter((x) => x).map((y) => ({ y })).first();`, '{ y: 1 }'],
    'hidden built-ins': [
      `const Array = 1, Symbol = 2, undefined = 3, Map = 4, TypeError = 5; return [Seq.from(t.iterable('a', [])).first(), Seq.from(t.see('b', [1])).toMap((x) => x).size];`,
      '[ undefined, 1 ]',
    ],
    "a helper's name": [
      `const isTypedArray = 1, rejectArgument = 2; return Seq.from(new Int8Array([3])).map((x) => x + isTypedArray + rejectArgument).sum();`,
      '6',
    ],
    'the const being declared': [
      `try { const total = Seq.of(1).map((x) => x + total).sum(); } catch (error) { return error.name; }`,
      "'ReferenceError'",
    ],
  },

  position: {
    '&&': [`return t.see('a', 0) && Seq.from(t.iterable('s', [1])).sum();`, '0'],
    '?:': [`return t.see('a', 1) ? 5 : Seq.from(t.iterable('s', [1])).sum();`, '5'],
    '??': [`return t.see('a', 1) ?? Seq.from(t.iterable('s', [1])).sum();`, '1'],
    '?.()': [`const f = null; return f?.(Seq.from(t.iterable('s', [1])).sum());`, 'undefined'],
    '?.[]': [`const f = null; return f?.a[Seq.from(t.iterable('s', [1])).sum()];`, 'undefined'],
    '||=': [`let a = 1; a ||= Seq.from(t.iterable('s', [1])).sum(); return t.events;`, '[]'],
    "a loop's test and update": [
      `const xs = []; for (; Seq.from(xs).count() < 3; xs.push(Seq.from(xs).sum() + 1)); return xs;`,
      '[ 1, 2, 4 ]',
    ],
    'a default parameter': [
      `const f = (a, b = Seq.range(a).sum()) => b; return [f(4), f(4, 0)];`,
      '[ 6, 0 ]',
    ],
    'a default in a pattern': [
      `let a; [a = Seq.from(t.iterable('s', [1])).sum()] = [2]; ({ a = Seq.from(t.iterable('s', [1])).sum() } = { a }); return t.events;`,
      '[]',
    ],
    'class fields': [
      `class A { static k = 2; static all = Seq.of(1).map((x) => x * this.k).sum(); n = 3; sum = Seq.range(this.n).map((x) => x * this.n).sum(); } return [A.all, new A().sum];`,
      '[ 2, 9 ]',
    ],
    'a case label': [
      `switch (1) { case 1: return t.events; case Seq.from(t.iterable('s', [1])).sum(): }`,
      '[]',
    ],
    'a braceless branch': [`let n = 0; if (n) n = Seq.of(1).sum(); else n = Seq.of(2).sum(); return n;`, '2'],
    'an earlier argument': [
      `const f = (a, b) => [a, b]; return f(t.see('first', 1), Seq.from(t.iterable('s', [2])).sum());`,
      '[ 1, 2 ]',
    ],
    'an earlier read of what a callback writes': [
      `let n = 1; n += Seq.of(1).map((x) => (n = 100, x)).sum(); return n;`,
      '2',
    ],
    'an earlier declaration': [
      `const a = t.see('a', 1), b = Seq.from(t.iterable('s', [a])).sum(); return b;`,
      '1',
    ],
    'await in the operands': [
      `return t.n(Seq.from(await t.later([1, 2, 3])).map((x) => x * 2).take(await t.later(2)).sum());`,
      '6',
    ],
    'a bad argument before an await': [
      `try { t.n(Seq.from(await null).take(await t.see('late', 2)).sum()); } catch { return t.events; }`,
      '[]',
    ],
    'yield in the operands': [
      `function* g() { return t.n(Seq.from(yield).take(yield).sum()); } const it = g(); it.next(); it.next([1, 2, 3]); return it.next(2).value;`,
      '3',
    ],
    'await and yield in a loop': [
      `async function* g() { for (const x of Seq.of(1, 2).flatMap((x) => [x, x]).take(3)) yield await t.later(x); } const all = []; for await (const x of g()) all.push(x); return all;`,
      '[ 1, 1, 2 ]',
    ],
    'an async chain that is not awaited at once': [
      `const later = AsyncSeq.from(t.iterable('s', [1])).map((x) => t.see('map', x)).sum(); try { t.log('between'); } finally { await later; } return t.events.indexOf('between()');`,
      '2',
    ],
    'a stored chain': [
      `let xs = [1]; const kept = Seq.from(xs).map((x) => x * k); xs = [5]; const k = 2; return kept.sum();`,
      '2',
    ],
    'for await over a sync cursor': [
      `const all = []; for await (const x of fromCursor(t.cursor('c', [t.later(1)].map(() => 1)), { next: (c) => t.later(c.next()) })) all.push(x); return all;`,
      '[ 1 ]',
    ],
    'a destructuring head': [
      `let a, b; for ([a, b] of Seq.of(1).zip([2])); for (const { length } of Seq.of('abc')) a += length; return [a, b];`,
      '[ 4, 2 ]',
    ],
  },

  sources: {
    'a getter': [
      `const box = { get items() { return t.see('get', [1, 2]); } }; Seq.from(box.items).sum(); return t.events.length;`,
      '1',
    ],
    'a variable assigned during the loop': [
      `let xs = [1, 2]; return Seq.from(xs).map((x) => ((xs = [7, 8, 9]), x)).toArray();`,
      '[ 1, 2 ]',
    ],
    'a cursor assigned during the loop': [
      `let c = t.cursor('c', [1, 2]), n = 0; for (const x of fromCursor(c)) { c = null; n += x; } return n;`,
      '3',
    ],
    'a callback assigned during the loop': [
      `let f = (x) => ((f = null), x); return Seq.of(1, 2).map(f).sum();`,
      '3',
    ],
    'an array that grows': [
      `const xs = [1]; return Seq.from(xs).tap((x) => x < 3 && xs.push(x + 1)).toArray();`,
      '[ 1, 2, 3 ]',
    ],
    'an array that shrinks': [
      `const xs = [1, 2, 3, 4]; return Seq.from(xs).tap(() => xs.pop()).toArray();`,
      '[ 1, 2 ]',
    ],
    holes: [`return Seq.from(t.see('a', [1, , 3])).toArray();`, '[ 1, undefined, 3 ]'],
    'a subclass with its own iterator': [`return Seq.from(t.subclass('s', [4, 5])).toArray();`, '[ 4, 5 ]'],
    'a string': [`return Seq.from('a😀').toArray();`, "[ 'a', '😀' ]"],
    'a typed array': [`return Seq.from(Float32Array.of(1.5, 2)).sum();`, '3.5'],
    'an array-like': [
      `return Seq.from({ length: 1, 0: 1 }).sum();`,
      'TypeError: Seq.from: expected an iterable, got an object',
    ],
    'a cursor': [
      `return Seq.from(t.cursor('c', [])).sum();`,
      'TypeError: Seq.from: expected an iterable, got a cursor (read it with Seq.fromCursor or AsyncSeq.fromCursor)',
    ],
    'an async iterable': [
      `return Seq.from(t.asyncIterable('c', [])).sum();`,
      'TypeError: Seq.from: expected an iterable, got an async iterable (read it with AsyncSeq.from)',
    ],
    'a promise': [
      `return Seq.from(t.later([])).sum();`,
      'TypeError: Seq.from: expected an iterable, got a promise',
    ],
    'fractional steps': [`return Seq.range(0, 1, 0.1).count();`, '10'],
    'a step of 0': [
      `return Seq.range(0, 1, 0).count();`,
      'RangeError: Seq.range: expected a finite step other than 0, got 0',
    ],
    'one check for each element': [
      `for (const x of fromCursor(t.cursor('c', [1])));  return t.events.join();`,
      "'c.hasNext(),c.next(),c.hasNext()'",
    ],
  },

  operators: {
    'each stage counts for itself': [
      `return Seq.range(5).filter((_, i) => i % 2).map((x, i) => [x, i]).toArray();`,
      '[ [ 1, 0 ], [ 3, 1 ] ]',
    ],
    'arguments before the first pull': [
      `Seq.from(t.iterable('s', [])).map(t.see('f', Math.abs)).take(t.see('n', 1)).sum(); return t.events.map((event) => event[0]).join('');`,
      "'fnss'",
    ],
    'a check before the next call': [
      `return Seq.from(t.iterable('s', [])).take(-1).map(t.see('f', null)).sum();`,
      'RangeError: Seq.take: expected a count of 0 or more, got -1',
    ],
    'all arguments before their checks': [
      `return Seq.empty().zipWith(null, t.see('f', 1)).sum();`,
      'TypeError: Seq.zipWith: expected an iterable, got null',
    ],
    'take before flatMap': [
      `return Seq.from(t.iterable('s', [1, 2, 3])).take(2).flatMap((x) => [x, x]).join('');`,
      "'1122'",
    ],
    'take after flatMap': [
      `return Seq.from(t.iterable('s', [1, 2, 3])).flatMap((x) => t.iterable('i', [x, x])).take(3).join('');`,
      "'112'",
    ],
    'take(0)': [
      `Seq.from(t.iterable('s', [1])).take(0).sum(); return t.events;`,
      "[ 's.open()', 's.return()' ]",
    ],
    'take does not pull again': [
      `Seq.from(t.iterable('s', [1, 2])).take(1).forEach((x) => t.log('use')); return t.events.join();`,
      "'s.open(),s.next(),use(),s.return()'",
    ],
    'take(NaN)': [
      `return Seq.of(1).drop(NaN).sum();`,
      'RangeError: Seq.drop: expected a count of 0 or more, got NaN',
    ],
    'reduce without a seed': [`return Seq.of('a', 'b').reduce((all, x, i) => all + x + i);`, "'ab1'"],
    'reduce with undefined for a seed': [
      `return Seq.of('a').reduce((all, x, i) => all + x + i, undefined);`,
      "'undefineda0'",
    ],
    'reduce of nothing': [
      `return Seq.empty().reduce((a, b) => a + b);`,
      'TypeError: Seq.reduce: the sequence is empty and there is no seed',
    ],
    'flatMap to a string': [
      `return Seq.of(1).flatMap(() => 'ab').toArray();`,
      'TypeError: Seq.flatMap: expected an iterable other than a string, got "ab"',
    ],
    'a window that is changed': [
      `return Seq.range(3).windows(2).map((pair) => pair.reverse().join('')).join();`,
      "'10,21'",
    ],
  },

  'bad sources': {
    'a result that is no object': [
      `try { for (const x of fromIterator({ next: () => 1 })) return x; } catch (error) { return error.name; }`,
      "'TypeError'",
    ],
    'an absent key does not unwrap promises': [
      `const key = t.see('key'); const map = await AsyncSeq.from({ [Symbol.asyncIterator]: () => ({ next: () => ({ value: t.later(1) }) }) }).take(1).toMap(() => 0, key); return map.get(0) instanceof Promise;`,
      'true',
    ],
  },

  closing: {
    'inner first': [
      `Seq.from(t.iterable('outer', [1])).flatMap(() => t.iterable('inner', [1])).first(); return t.events.slice(-2);`,
      "[ 'inner.return()', 'outer.return()' ]",
    ],
    'right first': [
      `Seq.from(t.iterable('left', [1])).zip(t.iterable('right', [1])).first(); return t.events.slice(-2);`,
      "[ 'right.return()', 'left.return()' ]",
    ],
    "the callback's error wins": [
      `return Seq.from({ [Symbol.iterator]: () => ({ next: () => ({}), return() { throw new Error('close'); } }) }).forEach(() => { throw new Error('callback'); });`,
      'Error: callback',
    ],
    'an iterator that ended': [
      `Seq.range(5).zip(t.iterable('s', [])).count(); return t.events;`,
      "[ 's.open()', 's.next()' ]",
    ],
    'an iterator that threw': [
      `return Seq.range(5).zip({ [Symbol.iterator]: () => ({ next() { throw new Error('next'); }, return: () => t.log('closed') }) }).count();`,
      'Error: next',
    ],
    'break leaves a cursor and an iterator open': [
      `for (const x of fromIterator(t.bareIterator('s', [1]))) break; return t.events;`,
      "[ 's.open()', 's.next()' ]",
    ],
  },
};

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  test.each(Object.entries(cases))('%s', async (_, [statements, expected]) => {
    const body = `exports.program = ${statements.includes('await ') ? 'async ' : ''}function (t) {\n${statements}\n};`;
    const { code, chains } = throughText(body);
    const programs = [code, ...COMPILERS.map(({ options }) => transpile(`${IMPORT}\n${body}`, options))];
    expect(chains.filter((chain) => !chain.fused)).toEqual([]);

    const original = load(unfused(body)).program;
    const { outcome, calls } = await observe(original);
    expect(outcome.replace(/^(gives|throws) /, '')).toBe(expected);
    for (const program of programs) {
      expect(program).not.toContain('seqfuse');
      for (const failures of [[], ...Array.from({ length: calls }, (_, at) => [at])]) {
        expect(await observe(load(program).program, failures)).toEqual(await observe(original, failures));
      }
    }
  });
});
