// The built package, as users get it.
import { readFileSync } from 'node:fs';
import ts6 from 'typescript';
import ts5 from 'typescript-5';
import { expect, test } from 'vitest';
import { makeProject } from '../support/project.ts';

const BOTH_COPIES = `import type * as esm from 'seqfuse' with { 'resolution-mode': 'import' };
import type * as cjs from 'seqfuse' with { 'resolution-mode': 'require' };
export const toEsm = (a: cjs.Seq<1>, b: cjs.AsyncSeq<1>): [esm.Seq<1>, esm.AsyncSeq<1>] => [a, b];
export const toCjs = (a: esm.Seq<1>, b: esm.AsyncSeq<1>): [cjs.Seq<1>, cjs.AsyncSeq<1>] => [a, b];`;
const typeTests = readFileSync(new URL('fixtures/types.ts', import.meta.url), 'utf8');

test.each([
  ['5.9', 'es2015', 'types.cts', ts5],
  ['6', 'es2018', 'types.mts', ts6],
  ['6', 'esnext', 'types.mts', ts6],
])('the types hold on TypeScript %s with lib %s alone', (_, lib, file, ts) => {
  const project = makeProject({ [file]: typeTests, 'both.mts': BOTH_COPIES }, { links: ['seqfuse'] });
  const { options } = ts.convertCompilerOptionsFromJson(
    {
      strict: true,
      noEmit: true,
      skipDefaultLibCheck: true,
      module: 'nodenext',
      target: lib,
      lib: [lib],
      types: [],
    },
    project.dir,
  );
  // The copies take seconds to compare, so each compiler does that once.
  const files = lib === 'esnext' ? [file] : [file, 'both.mts'];
  const program = ts.createProgram(files.map(project.path), options);
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost(options))).toBe('');
  // A user whose program has both copies pays for comparing them: see the note in seq.ts.
  expect(program.getInstantiationCount()).toBeLessThan(1_500_000);
});

test("the ESM and CommonJS copies accept each other's values, with eval turned off", () => {
  const program = `
    import { createRequire } from 'node:module';
    import * as esm from 'seqfuse';
    const cjs = createRequire(import.meta.url)('seqfuse');
    for (const [a, b] of [[esm, cjs], [cjs, esm]]) {
      const chain = a.Seq.from(b.Seq.of(1)).concat(b.Seq.of(2)).flatMap((n) => b.Seq.repeat(n, 2));
      const pairs = await a.AsyncSeq.from(chain.zip(b.Seq.range(3))).concat(b.AsyncSeq.of('end')).join(' ');
      const spent = a.Seq.from([].values());
      spent.count();
      const error = await spent.toAsync().count().catch((caught) => caught);
      console.log(a.Seq === b.Seq, pairs, error instanceof b.AlreadyConsumedError, new Error() instanceof b.AlreadyConsumedError);
    }`;
  const project = makeProject({ 'main.mjs': program }, { links: ['seqfuse'] });
  const line = 'false 1,0 1,1 2,2 end true false';
  expect(project.output('--disallow-code-generation-from-strings', 'main.mjs')).toBe(`${line}\n${line}`);
});
