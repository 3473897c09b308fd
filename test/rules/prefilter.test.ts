// A rule's `wants` only saves time: with it and without it, the rule finds the same.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { withBuiltInProtocols } from '../../codemods/engine/protocols.ts';
import { rules } from '../../codemods/rules/index.ts';
import { ParseError } from '../../src/syntax/parse.ts';
import { packagePath, ROOT } from '../support/project.ts';
import { findingsOf } from '../support/rules.ts';

const SOURCE = /(?<!\.d)\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/;
const protocols = withBuiltInProtocols([]);
const sourcesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && SOURCE.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name));
const neighboursOf = (path) =>
  Object.fromEntries(
    readdirSync(dirname(path))
      .filter((name) => SOURCE.test(name))
      .map((name) => [name, readFileSync(join(dirname(path), name), 'utf8')]),
  );

/** The findings of the rules that would have passed the text over. */
function lostIn(text, options) {
  const unwilling = rules.filter((rule) => !rule.wants(text, protocols));
  const forced = unwilling.map((rule) => ({ ...rule, wants: () => true }));
  try {
    return findingsOf(text, {
      ...options,
      rules: forced,
      oldRuntime: { name: 'Node 18', promisedBy: 'engines' },
    });
  } catch (error) {
    if (error instanceof ParseError) return [];
    throw error;
  }
}

function lostAmong(paths, types) {
  return paths.flatMap((path) => {
    const options = { path: basename(path), types, files: types ? neighboursOf(path) : {} };
    const lost = lostIn(readFileSync(path, 'utf8'), options);
    return lost.map(({ rule, line }) => `${relative(ROOT, path)}:${line} ${rule}`);
  });
}

test('no finding is lost in the fixtures', () => {
  const paths = sourcesIn(join(ROOT, 'test')).filter((path) => /[\\/](?:fixtures|cases)[\\/]/.test(path));
  expect(paths.length).toBeGreaterThan(100);
  expect(lostAmong(paths, true)).toEqual([]);
});

test.each([
  ['jsts', 'org'],
  ['mongodb', 'src'],
  ['rxjs', 'src'],
])('no finding is lost in %s', (name, folder) => {
  const paths = sourcesIn(packagePath(name, folder));
  expect(paths.length).toBeGreaterThan(100);
  expect(lostAmong(paths, false)).toEqual([]);
});

// prettier-ignore
test.each([
  `const lines = text.matchAll (/a/g); show([...lines], [...lines]);`,
  `const keys = new Map().keys (); show([...keys], [...keys]);`,
  `const pairs = Iterator.zip([a, b]); show([...pairs], [...pairs]);`,
  `for await (const a of process.stdin); for await (const b of process.stdin) show(b);`,
  `const request = new Request('/', { body }); await request.text(); await request.text();`,
  `async function f({ fetch }) { const r = await fetch ('/'); await r.json(); await r.text(); }`,
  `class Q { xs = [1]; each(f) { for (; this.xs.length; ) f(this.xs.pop()); } } const q = new Q(); q.each(f); q.each(f);`,
  `Object.keys(new URL(address).searchParams);`,
])('nor in %s', (code) => {
  const options = { path: 'main.js', types: false };
  expect(lostIn(code, options)).toEqual([]);
  expect(findingsOf(code, options)).not.toEqual([]);
});
