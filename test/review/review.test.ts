import { rmSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { checkWith } from '../../review/checking.ts';
import { runReview } from '../../review/run.ts';
import { asyncLoop, CURSOR, DEPENDENT, filler, IMPORT, loop, lossyLoop, many } from './programs.ts';
import { applySuggestions, makeRepository, pullRequestOf } from './repository.ts';
import { blocksIn, gitHub, gitLab, proxy, serve, TOKEN } from './servers.ts';

async function open(start, base, change) {
  const files = { 'package.json': DEPENDENT, 'cursor.js': CURSOR, ...base };
  const repo = makeRepository(files, { links: ['seqfuse'] });
  repo.commit(change);
  const pull = pullRequestOf(repo);
  const server = await start(pull);

  /** `env` adds to the server's variables, which always point the API at loopback. */
  async function review({ env, cwd = repo.dir, ...options } = {}) {
    const run = { stdout: '', stderr: '', waits: [] };
    const status = await runReview(
      { service: server.name, dry: false, maxComments: 25, ...options },
      checkWith({ cwd, rules: ['manual-cursor-loop', 'misordered-iterate'] }),
      {
        cwd,
        env: { ...server.env, ...env },
        wait: async (seconds) => run.waits.push(seconds),
        stdout: (text) => (run.stdout += text),
        stderr: (text) => (run.stderr += text),
      },
    );
    expect(run.stdout + run.stderr).not.toContain(TOKEN);
    return { ...run, status };
  }
  const printed = (file = 'main.js') => repo.output(file).split('\n').join(' ');
  return { repo, pull, server, review, printed };
}

const ONE_LOOP = { 'main.js': IMPORT + loop('rows') };
const places = ({ comments }) => comments.map(({ path, first }) => `${path}:${first}`);

describe.each([
  ['GitHub', gitHub],
  ['GitLab', gitLab],
])('%s', (_, start) => {
  test.each(['\n', '\r\n'])(
    'the suggestions give a program that is right, with %j endings',
    async (ending) => {
      const program = IMPORT + loop('rows') + asyncLoop('pages') + lossyLoop('names');
      const { repo, server, review, printed } = await open(
        start,
        {},
        { 'main.js': program.replaceAll('\n', ending) },
      );
      expect(printed()).toBe('a b c d x y');

      expect(await review()).toMatchObject({ status: 0, stdout: '' });
      expect(server.comments.map(({ body }) => /^\*\*(\w+)/.exec(body)[1])).toEqual([
        'Bug',
        'Style',
        'Style',
        'seqfuse',
      ]);
      applySuggestions(repo, server.comments);
      expect(repo.read('main.js')).not.toContain('hasNext');
      expect(printed()).toBe('a b c d x y z');
    },
  );

  test('a checkout that core.autocrlf turned to CRLF gets the same comments', async () => {
    const [plain, turned] = [await open(start, {}, ONE_LOOP), await open(start, {}, ONE_LOOP)];
    turned.repo.git('config', 'core.autocrlf', 'true');
    turned.repo.write('main.js', '');
    turned.repo.git('restore', 'main.js');
    expect(turned.repo.read('main.js')).toContain('\r\n');

    await plain.review();
    await turned.review();
    const posted = ({ server }) => server.comments.map(({ first, lines, body }) => ({ first, lines, body }));
    expect(posted(plain)[0].lines).toBeDefined();
    expect(posted(turned)).toEqual(posted(plain));
  });

  test('an import on the line of a loop is part of that suggestion', async () => {
    const body = (name) => `for (const it = ${name}(); it.hasNext(); ) {\n  console.log(it.next());\n}\n`;
    const program = `${body('make')}${body('make')}${CURSOR}function make() { return cursor('a'); }\n`;
    const { repo, server, review, printed } = await open(start, {}, { 'main.js': program });
    await review();
    expect(places(server)).toEqual(['main.js:1', 'main.js:4']);
    applySuggestions(repo, server.comments);
    expect(repo.read('main.js')).not.toContain('it.hasNext');
    expect(printed()).toBe('a a');
  });

  test('loops that share a line get one suggestion, and a comment', async () => {
    const nested = `const a = cursor(1, 2);\nwhile (a.hasNext()) { const b = cursor(a.next()); while (b.hasNext()) console.log(b.next()); }\n`;
    const twins = `const c = cursor(3), d = cursor(4);\nwhile (c.hasNext()) console.log(c.next()); while (d.hasNext()) console.log(d.next());\n`;
    const { repo, server, review, printed } = await open(start, {}, { 'main.js': IMPORT + nested + twins });
    await review();
    expect(server.comments.filter(({ first }) => first === 5).map(({ lines }) => !!lines)).toEqual([
      true,
      false,
    ]);
    applySuggestions(repo, server.comments);
    expect(printed()).toBe('1 2 3 4');
  });

  test('says exactly what to add when the import is outside the diff', async () => {
    const base = IMPORT + loop('old') + filler('gap');
    const { repo, server, review, printed } = await open(
      start,
      { 'main.js': base },
      { 'main.js': base + lossyLoop('names') },
    );
    await review();
    expect(places(server)).toEqual(['main.js:18']);
    const [{ body }] = server.comments;
    expect(body).toContain('add this at the top of the file');

    applySuggestions(repo, server.comments);
    repo.write('main.js', `${blocksIn(body).at(-1).lines.join('\n')}\n${repo.read('main.js')}`);
    expect(printed()).toBe('a b x y z');
  });

  test('gives the adapter file to a project that lacks it', async () => {
    const change = { 'main.js': IMPORT + lossyLoop('names') };
    const { repo, server, review, printed } = await open(
      start,
      { 'package.json': { type: 'module' } },
      change,
    );
    await review();
    const [{ body }] = server.comments;
    applySuggestions(repo, server.comments);
    repo.write(/Add `(.+?)` with this text/.exec(body)[1], blocksIn(body).at(-1).lines.join('\n'));
    expect(repo.read('main.js')).toContain('./seqfuse-adapters.js');
    expect(printed()).toBe('x y z');
  });

  test.each(['', '\n// The end'])('a script gets its adapter at its end: %j', async (end) => {
    const script = CURSOR.replaceAll('export ', '') + loop('rows').replace(/\n}\n/, ' }') + end;
    const { repo, server, review, printed } = await open(
      start,
      { 'package.json': {} },
      { 'main.js': script },
    );
    await review();
    applySuggestions(repo, server.comments);
    expect(repo.read('main.js')).toContain('fromCursor(rows)');
    expect(printed()).toBe('a b');
  });

  test('a fix that leaves its hunk is a plain comment', async () => {
    const program = (head) =>
      `${IMPORT}${filler('top')}const rows = cursor(1);\n${head}\n${filler('body')}  console.log(rows.next());\n}\n`;
    const { server, review } = await open(
      start,
      { 'main.js': program('{') },
      { 'main.js': program('while (rows.hasNext()) {') },
    );
    expect((await review()).status).toBe(0);
    expect(server.comments).toMatchObject([{ first: 13, last: 13, lines: undefined }]);
    expect(server.comments[0].body).toContain('seqfuse migrate');
  });

  test('follows a rename, from a subfolder, and starts on an unchanged line', async () => {
    const old = `${IMPORT.replace('./', '../')}${filler('top')}${loop('rows')}${filler('gap')}${loop('untouched')}`;
    const edited = old.replace('// top 0\n', '').replace('const item = rows', 'const item  = rows');
    const { repo, server, review, printed } = await open(
      start,
      { 'app/old.js': old },
      { 'app/old.js': null, 'app/new.js': edited },
    );
    await review({ cwd: repo.path('app') });
    expect(places(server)).toEqual(['app/new.js:12', 'app/new.js:1']);
    applySuggestions(repo, server.comments);
    expect(printed('app/new.js')).toBe('a b a b');
  });

  test('a checkout of the merge commit gives the lines of the head', async () => {
    const base = IMPORT + filler('gap', 20);
    const { repo, server, review } = await open(
      start,
      { 'main.js': base },
      { 'main.js': base + loop('rows') },
    );
    repo.git('switch', 'main');
    repo.commit({ 'main.js': base.replace('// gap 3\n', filler('new', 7)) });
    repo.git('switch', '--detach');
    repo.git('merge', '--no-edit', 'topic');
    await review();
    expect(places(server)).toEqual(['main.js:23']);
  });

  test.each([
    ['changed', (lines) => lines.with(1, '// Changed on main.')],
    ['added', (lines) => lines.toSpliced(2, 0, '// Added on main.')],
    ['removed', (lines) => lines.toSpliced(1, 1)],
  ])('a merge with a target branch that %s a line of context is reviewed', async (_, change) => {
    const top = [IMPORT.trim(), '// One.', '// Two.', '// Three.'];
    const file = (lines, rest = '') => ({ 'main.js': `${lines.join('\n')}\n${rest}` });
    const { repo, server, review, printed } = await open(start, file(top), file(top, lossyLoop('names')));
    repo.git('switch', 'main');
    repo.commit(file(change(top)));
    repo.git('switch', '--detach');
    repo.git('merge', '--no-edit', 'topic');

    expect(await review()).toMatchObject({ status: 0 });
    repo.git('switch', 'topic');
    const [fix] = server.comments;
    expect(fix.body).toContain('```suggestion');
    applySuggestions(repo, [fix]);
    repo.write('main.js', `import { fromCursor } from 'seqfuse';\n${repo.read('main.js')}`);
    expect(printed()).toBe('x y z');
  });

  test('finds the root from a subfolder without git, and says so where it cannot', async () => {
    const { repo, pull, server, review } = await open(start, {}, { 'app/main.js': loop('rows') });
    const [head, files] = [pull.head(), pull.files()];
    Object.assign(pull, { head: () => head, files: () => files });
    const options = { cwd: repo.path('app'), dry: true, pr: '7' };
    vi.stubEnv('PATH', repo.path('nothing'));
    onTestFinished(() => vi.unstubAllEnvs());
    expect((await review(options)).stdout).toContain('Comment on app/main.js');

    rmSync(repo.path('.git'), { recursive: true });
    expect(await review(options)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('does not hold app/main.js'),
    });
    const env = { [server.name === 'github' ? 'GITHUB_WORKSPACE' : 'CI_PROJECT_DIR']: repo.dir };
    expect((await review({ ...options, env })).stdout).toContain('Comment on app/main.js');
  });

  test('a checkout of other code posts nothing, and says so', async () => {
    const { repo, server, review } = await open(start, {}, ONE_LOOP);
    repo.write('main.js', IMPORT + loop('other'));
    expect(await review()).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('main.js: not reviewed'),
    });
    expect(server.writes()).toEqual([]);
  });

  test('a rerun posts only what is new, though lines moved and a loop was copied', async () => {
    const block = `{\n${loop('rows')}}\n`;
    const { repo, server, review } = await open(start, {}, { 'main.js': IMPORT + block });
    await review();
    const writes = server.writes().length;
    expect((await review()).stderr).toContain('nothing new');
    repo.commit({ 'main.js': IMPORT + filler('top') + block });
    await review();
    expect(server.writes()).toHaveLength(writes);

    repo.commit({ 'main.js': IMPORT + filler('top') + block + block });
    await review();
    expect(places(server)).toEqual(['main.js:4', 'main.js:1', 'main.js:21']);
  });

  test('a large change is capped, bugs first, and a rerun adds nothing', async () => {
    const { server, review } = await open(
      start,
      {},
      { 'main.js': IMPORT + many(200, loop) + lossyLoop('names') },
    );
    await review({ maxComments: 5 });
    expect(server.comments).toHaveLength(5);
    expect(server.comments[0].body).toContain('misordered-iterate');
    expect(server.summaries).toEqual([
      expect.stringMatching(/1 bug and 200 style findings[^]*main\.js:18`[^]*and \d+ more/),
    ]);
    expect((await review({ maxComments: 5 })).stderr).toContain('nothing new');
  });

  test('reads every page of files and of comments', async () => {
    const others = Object.fromEntries(Array.from({ length: 120 }, (_, n) => [`a${n}.txt`, `${n}\n`]));
    const { server, review } = await open(start, {}, { ...others, ...ONE_LOOP });
    server.comments.push(...Array(120).fill({ body: 'Looks good' }));
    await review();
    await review();
    expect(places(server).slice(120)).toEqual(['main.js:3', 'main.js:1']);
  });

  test('a file with no patch goes in the summary; a file that only moved does not', async () => {
    const moved = IMPORT + filler('moved') + lossyLoop('names');
    const { pull, server, review } = await open(
      start,
      { 'a.js': moved },
      { 'a.js': null, 'b.js': moved, ...ONE_LOOP },
    );
    pull.withheld.add('main.js');
    await review();
    expect(server.comments).toEqual([]);
    expect(server.summaries).toEqual([expect.stringMatching(/found 1 style finding[^]*`main\.js:3`/)]);
  });

  test('a comment that the service turns down moves to the summary', async () => {
    const { server, review } = await open(start, {}, ONE_LOOP);
    server.faults.push({
      on: /^POST/,
      reply: [server.name === 'github' ? 422 : 400, { message: 'No such line' }],
    });
    expect((await review()).status).toBe(0);
    expect(server.summaries).toEqual([expect.stringContaining('`main.js:3`')]);
    expect((await review()).stderr).toContain('nothing new');
  });

  test('waits out rate limits and server errors, and never writes twice', async () => {
    const { server, review } = await open(start, {}, ONE_LOOP);
    server.faults.push(
      { on: /^GET/, reply: [503, {}] },
      { on: /^GET/ },
      { on: /^GET/, reply: [429, {}, { 'retry-after': '7' }] },
      { on: /^POST/, reply: [403, { message: 'secondary rate limit' }, { 'retry-after': '30' }] },
      { on: /^POST/, reply: [500, {}] },
      { on: /^POST/, reply: [502, {}], takesEffect: true },
    );
    expect(await review()).toMatchObject({ status: 0, waits: [1, 2, 7, 30, 2, 4] });
    expect(places(server)).toEqual(['main.js:3', 'main.js:1']);
  });

  test('gives up on a server that stays down, and on a limit that lasts too long', async () => {
    const { server, review } = await open(start, {}, ONE_LOOP);
    server.faults.push(...Array(5).fill({ on: /^GET/, reply: [500, { message: `no luck, ${TOKEN}` }] }));
    expect(await review()).toMatchObject({ status: 2, stderr: expect.stringContaining('500: no luck, ***') });

    const reset = String(Math.round(Date.now() / 1000) + 3000);
    server.faults.push({
      on: /^POST/,
      reply: [403, {}, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': reset }],
    });
    expect(await review()).toMatchObject({
      status: 2,
      waits: [],
      stderr: expect.stringContaining('rate limit'),
    });
  });

  test('a token that cannot write prints the findings', async () => {
    const { server, review } = await open(start, {}, ONE_LOOP);
    server.canWrite = false;
    const { status, stdout, stderr } = await review();
    expect(status).toBe(0);
    expect(stderr).toContain('cannot write');
    expect(stdout).toMatch(server.name === 'github' ? /^::warning file=main\.js,line=3,/ : /^main\.js:3:1: /);
  });

  test('follows a redirect on its own server only', async () => {
    const { server, review } = await open(start, {}, ONE_LOOP);
    const other = await serve(() => [200, {}]);
    server.faults.push({ on: /^GET/, reply: [301, {}, { location: other.url }] });
    expect((await review()).status).toBe(2);
    expect(other.requests).toEqual([]);

    server.faults.push({ on: /^GET/, reply: [301, {}, { location: server.requests[0].url.pathname }] });
    expect((await review()).status).toBe(0);
  });

  test('code and file names stay text, in comments and in a dry run', async () => {
    const name = '@team `x` ##[error]y.js';
    const comment = '/*\n````\n@everyone\n::error::injected\n##[error]injected \x1b[2J\n*/';
    const program = `${IMPORT}const rows = cursor(1);\nwhile (rows.hasNext()) { ${comment} console.log(rows.next());\n}\n`;
    const { repo, pull, server, review, printed } = await open(start, {}, { [name]: program });
    const before = printed(name);

    const { stdout } = await review({ dry: true });
    expect(server.writes()).toEqual([]);
    expect(stdout).toContain('::error::injected');
    expect(stdout).not.toMatch(/^\s*::|##\[/m);
    expect(stdout).not.toContain('\x1b');

    await review();
    applySuggestions(repo, server.comments);
    expect(repo.read(name)).toContain('fromCursor(rows)');
    expect(printed(name)).toBe(before);

    server.comments.length = 0;
    repo.git('restore', '.');
    pull.withheld.add(name);
    await review();
    expect(server.summaries.at(-1)).toContain(`\`\`${name}:3\`\``);
  });

  test('--repo and --pr stand in for the variables, and what is missing is named', async () => {
    const { server, review } = await open(start, {}, ONE_LOOP);
    const env = { GITHUB_REPOSITORY: '', GITHUB_EVENT_PATH: '', CI_PROJECT_ID: '', CI_MERGE_REQUEST_IID: '' };
    const failure = async (options, text) =>
      expect(await review(options)).toMatchObject({ status: 2, stderr: expect.stringContaining(text) });
    await failure({ env }, '--repo');
    await failure({ env, repo: 'acme/shop' }, '--pr');
    await failure({ pr: '7/../8' }, 'not the number');
    await failure({ env: { GITHUB_TOKEN: '', GITLAB_TOKEN: '' } }, '_TOKEN is not set');
    await failure({ env: { GITHUB_TOKEN: `${TOKEN}\nx`, GITLAB_TOKEN: `${TOKEN}\nx` } }, 'characters');
    expect(server.requests).toEqual([]);
    await failure({ pr: '8' }, '404');

    await review({ env, repo: 'acme/shop', pr: '7' });
    expect(server.comments).toHaveLength(2);
  });
});

test('a 422 with which GitHub throttles is waited out, and loses no suggestion', async () => {
  const { server, review } = await open(gitHub, {}, ONE_LOOP);
  const reply = [
    422,
    { message: 'Validation Failed', errors: [{ resource: 'PullRequestReview', code: 'abuse' }] },
  ];
  server.faults.push(...Array(5).fill({ on: /^POST/, reply }));
  expect(await review()).toMatchObject({ status: 2, waits: [60, 60, 60, 60] });
  expect(server.summaries).toEqual([]);

  server.faults.push({ on: /^POST/, reply });
  expect(await review()).toMatchObject({ status: 0, waits: [60] });
  expect(server.comments[0].body).toContain('```suggestion');
});

test('a dry run on a public GitLab project needs no token', async () => {
  const { server, review } = await open(gitLab, {}, ONE_LOOP);
  server.isPublic = true;
  const { status, stdout, stderr } = await review({ dry: true, env: { GITLAB_TOKEN: '' } });
  expect([status, stdout.includes('Comment on main.js')]).toEqual([0, true]);
  expect(stderr).toContain('earlier comments cannot be read without GITLAB_TOKEN');
});

test('requests go through the proxy that the environment names', async () => {
  const { server, review } = await open(gitHub, {}, ONE_LOOP);
  const { host, tunnels, close } = await proxy();
  const HTTP_PROXY = `http://user:proxy-5ecret@${host}`;
  expect(await review({ dry: true, env: { HTTP_PROXY, no_proxy: '127.0.0.1' } })).toMatchObject({
    status: 0,
  });
  expect(tunnels).toEqual([]);

  expect(await review({ env: { HTTP_PROXY } })).toMatchObject({ status: 0 });
  expect(tunnels[0]).toMatchObject({
    url: new URL(server.url).host,
    headers: { 'proxy-authorization': expect.any(String) },
  });
  expect(server.summaries).toHaveLength(1);

  close();
  const { stderr } = await review({
    env: { HTTPS_PROXY: HTTP_PROXY, GITHUB_API_URL: server.url.replace('http', 'https') },
  });
  expect(stderr).toContain(`HTTPS_PROXY is ${host}`);
  expect(stderr).not.toContain('proxy-5ecret');
  expect((await review({ env: { HTTP_PROXY: 'socks5://127.0.0.1' } })).stderr).toContain(
    'HTTP_PROXY must be the URL',
  );
});

test('GitHub gets one review', async () => {
  const { server, review } = await open(gitHub, {}, { 'main.js': IMPORT + many(5, loop) });
  await review();
  expect(server.writes()).toHaveLength(1);
  expect(server.comments).toHaveLength(6);
});

test('GitLab gets no line that it could take for a quick action', async () => {
  const program = `${IMPORT}const rows = cursor(1);\nwhile (rows.hasNext()) { /*\n/close\n*/ console.log(rows.next());\n}\n`;
  const { server, review } = await open(gitLab, {}, { 'main.js': program });
  await review();
  expect(server.comments[0].body).toContain('/close');
  expect(server.comments[0].body).not.toMatch(/^\/close/m);
});

test('GitLab gets no suggestion that is longer than it can apply', async () => {
  const program = `${IMPORT}const rows = cursor(1);\nwhile (rows.hasNext()) {\n${filler('body', 120)}  console.log(rows.next());\n}\n`;
  const { server, review } = await open(gitLab, {}, { 'main.js': program });
  await review();
  expect(server.comments).toMatchObject([{ first: 3, lines: undefined }]);
});

test.each([
  [2, 0, [1, 2]],
  [7, 2, [1, 2, 4, 8, 16, 32]],
])('GitLab has no diff for %i requests: the status is %i', async (count, status, waits) => {
  const { server, review } = await open(gitLab, {}, ONE_LOOP);
  server.faults.push(...Array(count).fill({ on: /^GET .*\/7$/, reply: [200, { diff_refs: null }] }));
  expect(await review()).toMatchObject({
    status,
    waits,
    stderr: expect.stringContaining('not yet made the diff'),
  });
  expect(server.comments.length > 0).toBe(status === 0);
});
