import { Linter } from 'eslint';
import { expect, test } from 'vitest';
import plugin from '../../codemods/hosts/eslint/index.ts';
import { makeProject } from '../support/project.ts';

test.each([
  ['misdriven-cursor', 'while (rows.hasNext()) use(rows.next().id, rows.next());'],
  [
    'misread-result',
    'for (;;) { const step = await reader.read(); use(step.value.length); if (step.done) break; }',
  ],
  ['unsupported-iterator-helper', 'new Set([1]).values().forEach(use);'],
  ['async-for-each', 'async function all() { _.each([1], async (n) => { await use(n); }); }'],
  [
    'split-character',
    'const d = new TextDecoder(); for await (const chunk of reply.body) use(d.decode(chunk));',
  ],
  [
    'split-line',
    "const d = new TextDecoder(); for await (const chunk of reply.body) { for (const line of d.decode(chunk, { stream: true }).split('\\n')) use(line.startsWith('data:')); }",
  ],
  ['removal-while-iterating', 'for (const child of box.children) child.remove();'],
  [
    'unflushed-batch',
    'let all = []; for (const n of rows) { all.push(n); if (all.length > 9) { use(all); all = []; } }',
  ],
  ['unsent-page-token', 'let token; do token = (await list({})).NextToken; while (token);'],
  ['unread-iterator', 'function* part() { yield 1; } function* all() { part(); }'],
  ['key-as-comparator', "import { Seq } from 'seqfuse'; use(Seq.from(rows).sorted((row) => row.id));"],
  ['unreleased-reader', 'async function* all(s) { const r = s.getReader(); for (;;) yield await r.read(); }'],
])('%s reports, and offers its fix', (rule, code) => {
  const project = makeProject({ 'package.json': { type: 'module', engines: { node: '>=20' } } });
  const config = [plugin.configs.recommended, { rules: { [`seqfuse/${rule}`]: 'error' } }];
  const lint = (text) => new Linter({ cwd: project.dir }).verify(text, config, project.path('main.js'));
  const messages = lint(code);
  expect(messages).toMatchObject([{ ruleId: `seqfuse/${rule}`, severity: 2 }]);
  const { range, text } = messages[0].suggestions[0].fix;
  const left = lint(code.slice(0, range[0]) + text + code.slice(range[1]));
  expect(left.filter(({ severity }) => severity === 2)).toEqual([]);
});
