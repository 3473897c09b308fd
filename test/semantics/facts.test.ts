import ts6 from 'typescript';
import ts5 from 'typescript-5';
import { describe, expect, test } from 'vitest';
import { effectsIn } from '../../src/semantics/effects.ts';
import { evaluatedBefore, frequencyOf } from '../../src/semantics/order.ts';
import { Scopes } from '../../src/semantics/scopes.ts';
import { findNode } from '../../src/syntax/tree.ts';

describe.each([ts6, ts5])('with TypeScript $version', (ts) => {
  /** The file, and the identifier that follows its `@`. */
  function parse(text) {
    const file = ts.createSourceFile('a.ts', text.replace('@', ''), ts.ScriptTarget.Latest, true);
    const marked = findNode(file, (node) => ts.isIdentifier(node) && node.getStart() === text.indexOf('@'));
    return { file, marked };
  }

  test.each([
    ['const x = 1; @x;', true],
    ['const x = 1; const f = () => @x;', true],
    ['@f(); function f() {}', true],
    ['(a, b = @a) => b;', true],
    ['(a = @b, b) => a;', false],
    ['const { x } = f(@x);', false],
    ['for (const x of @x);', false],
    ['const x = 1; function f() { return @x; }', false],
    ['switch (k) { case 1: const x = 1; case 2: @x; }', false],
    ["import x from 'm'; @x;", false],
    ['declare const x: number; @x;', false],
  ])('in `%s`, the read is sure to find a value: %s', (text, expected) => {
    const { file, marked } = parse(text);
    expect(new Scopes(ts, file).resolve(marked).isInitialisedAt(marked)).toBe(expected);
  });

  test.each([
    ['export const f = (() => 1) as F; @f;', '() => 1'],
    ['function f() {} @f;', 'function f() {}'],
    ['let f = () => 1; f = g; @f;', undefined],
    ['const { f } = () => 1; @f;', undefined],
  ])('in `%s`, the function is %s', (text, expected) => {
    const { file, marked } = parse(text);
    expect(new Scopes(ts, file).functionOf(marked)?.getText()).toBe(expected);
  });

  test.each([
    ['f(a, @x, b)', 'once', ['callee f', 'value a']],
    ['o[k] = @x', 'once', ['value o', 'value k']],
    ['total += @x', 'once', ['value total']],
    ['a ??= @x', 'maybe', undefined],
    ['a?.(@x)', 'maybe', undefined],
    ['[@x] = a', 'once', undefined],
    ['while (@x);', 'repeatedly', undefined],
    ['() => @x', 'later', undefined],
  ])('in `%s`, x is evaluated %s, after %j', (text, frequency, before) => {
    const { marked } = parse(text);
    expect(frequencyOf(ts, marked)).toBe(frequency);
    expect(evaluatedBefore(ts, marked)?.map(({ as, node }) => `${as} ${node.getText()}`)).toEqual(before);
  });

  test.each([
    ['[1, () => f(), { m() { g(); } }, null as typeof a]', ''],
    ['!a === b', 'read read'],
    ['a.b += 1', 'convert write read'],
    ['delete a.b', 'write read'],
    ['({ [k]() {} })', 'convert read'],
    ['const [a] = b', 'iterate read'],
    ['({ a } = b)', 'get write read'],
    ['await f(...a)', 'pause call read iterate read'],
    ['tag`text`', 'unknown read'],
  ])('`%s` has the effects "%s"', (text, kinds) => {
    const effects = effectsIn(ts, parse(`export {}; ${text}`).file);
    expect(effects.map(({ kind }) => kind).join(' ')).toBe(kinds);
  });
});
