import fc from 'fast-check';
import { expect, test } from 'vitest';
import { alongPaths, alwaysLeaves, reachingWrites } from '../../src/semantics/paths.ts';
import { collect } from '../../src/syntax/nodes.ts';
import { parse } from '../../src/syntax/parse.ts';
import { ts } from '../../src/syntax/typescript.js';

const bodyOf = (code) => parse(ts, 'a.js', `function f() { ${code} }`).statements[0].body;
const isCallOf = (name) => (node) => ts.isCallExpression(node) && node.expression.getText() === name;

/** The sequences of calls of `a`, `b` and `c` with which the function can return, up to three calls long. */
function traces(code) {
  const after = (trace, node) => {
    const longer = trace + (['a', 'b', 'c'].find((name) => isCallOf(name)(node)) ?? '');
    return longer.length <= 3 ? longer : undefined;
  };
  return (alongPaths(ts, { after }).runToReturn([bodyOf(code)], ['']) ?? []).toSorted().join(' ');
}

test.each([
  ['if (x) a(); else b(); c();', 'ac bc'],
  ['x && a(); b() || c();', 'ab abc b bc'],
  ['x ??= a(); b();', 'ab b'],
  ['do { a(); } while (false); b();', 'ab'],
  ['while (true) { a(); if (x) break; } b();', 'aab ab'],
  ['for (const y of [x]) a(); b();', 'ab b'],
  ['for (;; b()) { a(); if (x) continue; return; }', 'a aba'],
  ['switch (x) { case 1: a(); case 2: b(); break; default: c(); }', 'ab b c'],
  ['out: { a(); if (x) break out; b(); } c();', 'abc ac'],
  ['const { y = b() } = a();', 'a ab'],
  ['[y = b()] = a();', 'a ab'],
  ['({ y = b(), z: [w] = c() } = a());', 'a ab abc ac'],
  ['x?.y(a()); b();', 'ab b'],
  ['x?.y[a()]; b();', 'ab b'],
  ['class K { [a()]() { c(); } [b()] = c(); }', 'ab'],
  ['const g = () => a(); b();', 'b'],
  ['try { return a(); } finally { b(); } c();', 'ab'],
  ['do { try { continue; } finally { a(); } b(); } while (false); c();', 'ac'],
  ['for (;;) try { try { break; } finally { a(); } } finally { b(); } c();', 'abc'],
  ['try { a(); throw x; } catch { b(); } finally { c(); }', 'abc'],
  ['for (;;) try { return a(); } finally { break; } b();', 'ab'],
])('%s', (code, expected) => expect(traces(code)).toBe(expected));

test.each([
  ['if (x) return; else throw x;', true],
  ['try { return g(); } finally { h(); }', true],
  ['try { return g(); } catch {}', false],
  ['switch (x) { case 1: return; default: throw x; }', true],
  ['for (;;) break;', false],
])('%s leaves: %s', (code, leaves) => expect(alwaysLeaves(ts, bodyOf(code))).toBe(leaves));

const programs = fc.letrec((tie) => ({
  block: fc.array(tie('statement'), { minLength: 1, maxLength: 3 }).map((all) => `{ ${all.join(' ')} }`),
  statement: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('write(#);', 'use(#);', 'mayThrow();', 'if (flip()) JUMP;', 'write(#); use(#);'),
    fc
      .tuple(
        fc.constantFrom(
          'if (flip()) A else B',
          'while (flip()) A',
          'do A while (flip());',
          'try A catch B',
          'try A finally B',
          'try A catch B finally A',
          'switch (flip()) { case true: A default: B }',
        ),
        tie('block'),
        tie('block'),
        fc.constantFrom('break', 'continue', 'return'),
      )
      .map(([form, a, b, jump]) => {
        const code = form.replace(/\b[AB]\b/g, (hole) => (hole === 'A' ? a : b));
        return /^(while|do)/.test(form) ? code.replaceAll('JUMP', jump) : code;
      }),
  ),
})).block;

test('the write that a run sees is always among those that reach', () => {
  fc.assert(
    fc.property(
      programs,
      fc.array(fc.array(fc.boolean(), { size: 'medium' }), { minLength: 5 }),
      (form, runs) => {
        let count = 0;
        const code = form.replaceAll('JUMP', 'return').replaceAll('#', () => String(++count));
        const body = bodyOf(code);
        const writes = [body, ...collect(body, isCallOf('write'))];
        const idOf = (node) => (node === body ? 0 : Number(node.arguments[0].text));
        const uses = collect(body, isCallOf('use'));
        const reaching = new Map(
          uses.map((use) => [idOf(use), reachingWrites(ts, body, writes, use).map(idOf)]),
        );
        const seen = [];
        const program = new Function('write', 'use', 'flip', 'mayThrow', `try ${code} catch {}`);
        for (const flips of runs) {
          let [last, turn] = [0, 0];
          const flip = () => flips[turn++] ?? false;
          const mayThrow = () => {
            if (flip()) throw new Error();
          };
          program(
            (id) => (last = id),
            (id) => seen.push([id, last]),
            flip,
            mayThrow,
          );
        }
        expect(seen.filter(([use, write]) => !reaching.get(use).includes(write))).toEqual([]);
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});
