import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { analyse } from '../../codemods/engine/analyse.ts';
import { rules as allRules } from '../../codemods/rules/index.ts';
import { applyEdits } from '../../src/syntax/edits.ts';
import { Runtimes } from '../../src/workspace/runtimes/runtimes.ts';
import { browsersOf } from '../../src/workspace/runtimes/browsers.ts';
import { FLOORS, lacking, RUNTIMES } from '../../src/workspace/runtimes/versions.ts';
import { makeProject, ROOT } from '../support/project.ts';
import { findingsOf, run, sourceOf } from '../support/rules.ts';

const PRELUDE = `const counts = new Map([['a', 1], ['b', 2]]);
function* naturals() { for (let n = 0; ; n++) yield n; }
`;

const NODE_20 = { name: 'Node 20', promisedBy: '`engines` in package.json' };
const findingsIn = (code, options = { oldRuntime: NODE_20 }) =>
  findingsOf(PRELUDE + code, {
    path: 'main.mjs',
    types: false,
    rules: ['unsupported-iterator-helper'],
    ...options,
  });

test.each([
  ['counts.entries().forEach(([name, count]) => console.log(`${name}=${count}`));', 'a=1\nb=2'],
  ['console.log(counts.keys().map((key) => key + key).toArray().join());', 'aa,bb'],
  ['const all = counts.values(); console.log(...all.drop(1).take(1));', '2'],
  ['for (const key of counts.keys().filter((key) => key > "a")) console.log(key);', 'b'],
  ['console.log(counts.keys().join("+"));', 'a+b'],
  ['console.log(new Set("a1".matchAll(/\\d/g).map(String)).size);', '1'],
])('%s', async (code, right) => {
  const [finding, another] = findingsIn(code);
  expect([finding.message, another]).toEqual([expect.stringContaining('Node 20 lacks'), undefined]);
  const text = applyEdits(PRELUDE + code, finding.fix.edits);
  expect(findingsIn(text.slice(PRELUDE.length))).toEqual([]);
  expect(await run(text)).toBe(right);
});

test.each([
  'naturals().take(2).toArray();',
  'export const doubled = counts.values().map((n) => n * 2);',
  'Iterator.from(source).map(String);',
  'Iterator.zip([left, right]).map(String);',
  'use(...counts.keys().chunks(2));',
])('no fix: %s', (code) => expect(findingsIn(code).map(({ fix }) => fix)).toEqual([null]));

test.each([
  'Object.keys(counts).map(String); [...counts.keys()].map(String);',
  'export const names = (table) => table.keys().map(String);',
  'counts.forEach(use); counts.keys().next();',
  `if (typeof Iterator === 'function') counts.keys().map(String);`,
  `const keys = counts.keys(); use(keys.toArray ? keys.toArray() : [...keys]);`,
  `import 'core-js/actual/iterator'; counts.keys().map(String);`,
])('silent: %s', (code) => expect(findingsIn(code)).toEqual([]));

test('silent where every supported runtime has the helpers', () =>
  expect(findingsIn('counts.keys().map(String);', {})).toEqual([]));

test('each method has a floor of its own', () => {
  const source = sourceOf(
    `${PRELUDE}counts.keys().map(String).join(); Iterator.concat(a, b); Iterator.from(a);`,
  );
  source.environment.oldRuntime = (method) => {
    const name = lacking(method, [{ runtime: 'node', version: '24' }]);
    return name && { name, promisedBy: '`engines`' };
  };
  const findings = analyse(source, {
    rules: allRules.filter(({ name }) => name === 'unsupported-iterator-helper'),
  });
  expect(findings.map(({ message }) => message.split('`')[1])).toEqual(['join', 'Iterator.concat']);
});

test("the floors are those of MDN's data", () => {
  const { browsers, javascript } = createRequire(import.meta.url)('@mdn/browser-compat-data');
  const { __compat, Iterator: _constructor, ...members } = javascript.builtins.Iterator;
  const methods = Object.keys(members).filter((name) => !name.startsWith('@@'));
  expect([...FLOORS.keys()].sort()).toEqual(methods.sort());

  const names = {
    node: 'nodejs',
    ios_saf: 'safari_ios',
    samsung: 'samsunginternet_android',
    android: 'webview_android',
  };
  const short = (version) => (version ? version.replace(/(?:\.0)+$/, '') : undefined);
  for (const runtime of Object.keys(RUNTIMES).filter((each) => !['electron', 'vscode'].includes(each))) {
    const name = names[runtime] ?? runtime;
    expect(Object.keys(browsers[name].releases).map(short), runtime).toContain(RUNTIMES[runtime].newest);
    for (const method of methods) {
      const [support] = [members[method].__compat.support[name]].flat();
      expect(FLOORS.get(method)[runtime], `${method} in ${runtime}`).toBe(short(support?.version_added));
    }
  }
});

describe('what a project supports', () => {
  test.each([
    ['node', '>=20', 'Node 20'],
    ['node', '^22.12 || ^20.19.0', 'Node 20.19'],
    ['node', '18.x', 'Node 18'],
    ['vscode', '^1.85.0', 'VS Code 1.85'],
    ['vscode', '^1.100.0', undefined],
    ['node', '>21', undefined],
    ['node', '>= 22.0.0', undefined],
    ['node', '*', undefined],
    ['npm', '>=6', undefined],
  ])('engines.%s %s', (name, range, old) => {
    const project = makeProject({ '.git/HEAD': '', 'package.json': { engines: { [name]: range } } });
    expect(new Runtimes(project.dir).lacking('map', project.path('main.js'), true)?.name).toBe(old);
  });

  test.each([
    ['chrome >= 122, Safari >= 16.4', 'Safari 16.4'],
    ['ios_saf 17.0-17.7', 'Safari on iOS 17'],
    ['safari >= 18.4 or firefox 131', undefined],
    ['safari > 18.3', undefined],
    ['safari > 18.2, not dead', 'Safari 18.3'],
    ['ie 11, not dead', undefined],
    ['safari >= 15, not safari < 19', undefined],
    ['defaults, last 2 versions, baseline 2023', undefined],
    ['extends company-config', undefined],
  ])('%s, with no browserslist', (query, old) =>
    expect(lacking('map', browsersOf([query], makeProject().dir))).toBe(old),
  );

  test.each([
    ['baseline 2023', expect.stringMatching(/^Chrome 1[12]\d$/)],
    ['safari > 18.3', undefined],
    ['safari >= 15, not safari < 17', 'Safari 17'],
    ['last 2 chrome versions', undefined],
    ['no such query', undefined],
  ])("%s, by the project's browserslist", (query, old) =>
    expect(lacking('map', browsersOf([query], ROOT))).toEqual(old),
  );

  const OLD = { engines: { node: '>=20' } };
  const json = JSON.stringify;
  test.each([
    ['engines', { 'package.json': json(OLD) }, 'Node 20'],
    ["the root's engines", { 'package.json': json(OLD), 'src/package.json': '{}' }, 'Node 20'],
    [
      'nearer engines',
      { 'package.json': json(OLD), 'src/package.json': '{"engines":{"node":"22"}}' },
      undefined,
    ],
    ['a polyfill', { 'package.json': json({ ...OLD, dependencies: { 'core-js': '3' } }) }, undefined],
    [
      'its own polyfill',
      { 'package.json': json(OLD), 'src/polyfills.js': 'Iterator.prototype.map ??= map;' },
      undefined,
    ],
    ['a front end', { 'package.json': json({ ...OLD, dependencies: { vue: '3' } }) }, undefined],
    ['sections', { '.browserslistrc': '[development]\nie 11\n[production]\nsafari 17 # old' }, 'Safari 17'],
    ['a broken package.json', { 'package.json': '{' }, undefined],
  ])('%s', (_, files, old) => {
    const project = makeProject({ '.git/HEAD': '', ...files });
    const runtimes = new Runtimes(project.dir);
    expect(runtimes.lacking('map', project.path('src/main.js'), false)?.name).toBe(old);
    expect(runtimes.lacking('map', project.path('src/main.test.js'), false)).toBeUndefined();
  });
});
