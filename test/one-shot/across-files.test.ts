import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectFound, expectSilent, flowFindings } from '../support/flow.ts';
import { makeProject, ROOT } from '../support/project.ts';
import { beforeAndAfter, findingsOf, typeErrors } from '../support/rules.ts';

test.each(['emptiness-test-closes', 'for-each-drops-promise', 'pager-returns-this', 'values-in-outer-loop'])(
  'the case %s prints what it states, after all suggestions',
  async (name) => {
    const text = readFileSync(join(ROOT, `test/cases/${name}.ts`), 'utf8');
    const stated = (key) => new RegExp(`^// ${key}: (.*?)( \\(.*)?$`, 'm').exec(text)![1];
    expect(findingsOf(text).map(({ rule }) => rule)).toContain(stated('rule'));
    const result = await beforeAndAfter(text, { kinds: ['safe', 'bugfix', 'suggestion'] });
    expect(result).toMatchObject({ before: stated('prints'), after: stated('fixed'), left: [] });
    expect(typeErrors(result.text)).toEqual([]);
  },
);

const BUILDER = `export class Builder {
  private parts: string[] = [];
  constructor(private readonly numbered: boolean) {}
  addAll(names: Iterable<string>): this {
    if (this.numbered) this.parts.push(\`\${[...names].length}:\`);
    for (const name of names) this.parts.push(name);
    return this;
  }
  build(): string { return this.parts.join(' '); }
}
`;

test('a builder that is handed a lazy chain over a generator from another file', () => {
  const project = makeProject(
    {
      'package.json': { type: 'module', dependencies: { seqfuse: '*' } },
      'tsconfig.json': {
        compilerOptions: {
          strict: true,
          module: 'nodenext',
          target: 'es2022',
          types: [],
          outDir: 'out',
          rootDir: 'src',
        },
      },
      'src/builder.ts': BUILDER,
      'src/names.ts': `export function* names() { yield 'ann'; yield 'bo'; }\n`,
      'src/main.ts': `import { Seq } from 'seqfuse';
import { Builder } from './builder.js';
import { names } from './names.js';
console.log(new Builder(true).addAll(Seq.from(names()).map((name) => name.toUpperCase())).build());
`,
    },
    { links: ['seqfuse', 'typescript'] },
  );
  const { findings } = JSON.parse(project.seqfuse(['check', '--format', 'json']).stdout);
  expect(findings).toMatchObject([
    { rule: 'multiple-iteration', file: 'src/builder.ts', line: 6, related: [{ line: 5 }] },
    {
      rule: 'one-shot-as-iterable',
      file: 'src/main.ts',
      related: [
        { file: 'src/builder.ts', line: 5 },
        { file: 'src/builder.ts', line: 6 },
      ],
    },
  ]);
  expect(project.seqfuse(['migrate', '--suggestions', '--force']).status).toBe(0);
  project.output('node_modules/typescript/bin/tsc');
  expect(project.output('out/main.js')).toBe('2: ANN BO');
});

const files = {
  'rows.ts': `export function* rows() { yield 1; }
    export const shared = rows();
    export const size = (items: Iterable<number>) => [...items].length;
    export const inferred = () => new Set([1]).values();
    export type Rows = Iterable<number>;
    export class Table { *scan() { yield 1; } }`,
  'index.ts': `export { rows as load, size } from './rows.ts';`,
  'common.js': `function both(items) { return [...items, ...items]; }\nexports.each = function* () { yield 1; };\nmodule.exports.both = both;`,
};

// prettier-ignore
test.each([
  ['one-shot-reuse', `import { load, size } from './index.ts'; const xs = load(); size(xs); size(xs);`],
  ['one-shot-reuse', `import * as all from './rows.ts'; const xs = all.inferred(); show(...xs, ...xs);`],
  ['one-shot-reuse', `import { shared } from './rows.ts'; show(...shared, ...shared);`],
  ['one-shot-reuse', `import type { Table } from './rows.ts'; function f(table: Table) { const xs = table.scan(); show(...xs, ...xs); }`],
  ['multiple-iteration', `import type { Rows } from './rows.ts'; function f(xs: Rows) { show(...xs, ...xs); }`],
])('%s needs the project for: %s', (rule, code) => {
  expectFound(rule, code, { files });
  expectSilent(code, { files, types: false });
});

test('follows require', () => {
  expectFound('one-shot-as-iterable', `const { both, each } = require('./common.js'); both(each());`, {
    files,
    path: 'main.js',
  });
});

test('mutual recursion and circular definitions end', () => {
  const code = `function a(xs: Iterable<number>): Iterable<number> { return b(xs); }
    function b(xs: Iterable<number>): Iterable<number> { return a(xs); }
    const p: any = q, q: any = p; class C extends D {} class D extends C {}
    show(...a(numbers()), p(numbers()), new C().f(numbers()));`;
  expectSilent(code);
});

test('a long chain of calls, and deeply nested loops, are no trouble', () => {
  const chain = Array.from(
    { length: 100 },
    (_, n) => `function f${n}(xs: Iterable<number>) { f${n + 1}(xs); }`,
  );
  const loops = `const xs = numbers(); ${`for (const _ of 'ab') `.repeat(60)} show(...xs);`;
  expect(flowFindings(`${chain.join('\n')} f0(numbers()); ${loops}`, { types: false })).toHaveLength(1);
});

test('asks for no types where syntax settles it', () => {
  const code = `const xs = numbers(); const twice = [...xs, ...xs]; function f(ys: number[]) { for (const y of ys) for (const z of ys); }`;
  const options = {
    get compilerOptions(): never {
      throw new Error('a program was built');
    },
  };
  expect(findingsOf(`function* numbers() { yield 1; } ${code}`, options)).toHaveLength(1);
});
