import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { checkWith } from '../../review/checking.ts';
import { runReview } from '../../review/run.ts';
import { ROOT } from '../support/project.ts';
import { DEPENDENT } from './programs.ts';
import { applySuggestions, makeRepository, pullRequestOf } from './repository.ts';
import { gitHub } from './servers.ts';

const CASES = join(ROOT, 'test/cases');
const header = (text, key) => new RegExp(`^// ${key}: (.*)$`, 'm').exec(text)?.[1];

test('each known fault gets a comment, and its suggestion gives the right output', async () => {
  const cases = readdirSync(CASES).map((name) => [name, readFileSync(join(CASES, name), 'utf8')]);
  const repo = makeRepository({ 'package.json': DEPENDENT }, { links: ['seqfuse'] });
  repo.commit(Object.fromEntries(cases));
  const server = await gitHub(pullRequestOf(repo));
  const host = { cwd: repo.dir, env: server.env, stdout() {}, stderr() {} };
  const options = { service: 'github', dry: false, maxComments: 100 };
  expect(await runReview(options, checkWith({ cwd: repo.dir, allBugRules: true }), host)).toBe(0);
  applySuggestions(repo, server.comments);

  for (const [name, text] of cases) {
    const comment = server.comments.find(
      ({ path, body }) => path === name && body.includes(header(text, 'rule')),
    );
    expect(comment, name).toBeDefined();
    // A remark in parentheses marks a case that has no single right output.
    if (header(text, 'fixed').includes('(')) continue;
    repo.write('run.js', transformSync(repo.read(name), { loader: 'ts' }).code);
    expect(repo.output('run.js'), name).toBe(header(text, 'fixed'));
  }
});
