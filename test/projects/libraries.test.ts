// The table of libraries, against the libraries: each fault happens with the real package, and its fix works with it.
import { execFile, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { PACKAGES } from '../../src/semantics/libraries/packages.ts';
import { ROOT } from '../support/project.ts';
import { findingsOf, migrated } from '../support/rules.ts';

const home = realpathSync(mkdtempSync(join(tmpdir(), 'seqfuse-libraries-')));
const OPTIONS = { path: 'main.mjs', types: false, kinds: ['suggestion'] };
const LARGE = 1_000_000;
const env = { ...process.env };

/** Answers a GET with a large text that is no JSON, and a POST with the size of its body. */
const server = createServer(async (request, response) => {
  response.end(request.method === 'GET' ? 'x'.repeat(LARGE) : String((await text(request)).length));
});

async function listening(listener) {
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  return listener.address().port;
}

beforeAll(async () => {
  cpSync(join(import.meta.dirname, 'libraries'), home, { recursive: true });
  execFileSync('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline'], {
    cwd: home,
  });
  symlinkSync(ROOT, join(home, 'node_modules/seqfuse'));
  writeFileSync(join(home, 'note.txt'), 'abc');
  env.SERVER = `http://127.0.0.1:${await listening(server)}/`;
});
afterAll(() => {
  server.close();
  rmSync(home, { recursive: true, force: true });
});

/** What a program prints. `alias` gives a package another version. */
async function run(code, alias = (source) => source) {
  writeFileSync(join(home, 'main.mjs'), `${alias(code)}\nprocess.exit();`);
  const { stdout } = await promisify(execFile)(process.execPath, ['main.mjs'], {
    cwd: home,
    env,
    timeout: 60_000,
  });
  return stdout.trim().replaceAll('\n', ' ');
}

async function expectMended(code, wrong, right, alias?) {
  const { text: fixed, applied, left } = migrated(code, OPTIONS);
  expect({ applied: applied.length, left }).toEqual({ applied: 1, left: [] });
  expect([await run(code, alias), await run(fixed, alias)], fixed).toEqual([wrong, right]);
}

describe.each([
  ['node-fetch 3', `import fetch from 'node-fetch';`],
  [
    'node-fetch 2',
    `import fetch from 'node-fetch';`,
    (code) => code.replace(`'node-fetch'`, `'node-fetch-2'`),
  ],
  ['cross-fetch', `import fetch from 'cross-fetch';`],
  ['undici', `import { fetch } from 'undici';`],
  ["Node's fetch", ''],
])('%s', (_, head, alias) => {
  const start = `${head}\nconst response = await fetch(process.env.SERVER);\nlet size = 0;`;

  test('a large body that is read twice', () =>
    expectMended(
      `${start}\ntry { try { await response.json(); } catch { size = (await response.text()).length; } } catch {}\nconsole.log(size);`,
      '0',
      `${LARGE}`,
      alias,
    ));

  test('a body that a break closes', () =>
    expectMended(
      `${start}
for await (const chunk of response.body) { size += chunk.length; break; }
try { for await (const chunk of response.body) size += chunk.length; } catch {}\nconsole.log(size === ${LARGE});`,
      'false',
      'true',
      alias,
    ));
});

describe('a stream that is sent again', () => {
  const retried = (head, retry, open = `createReadStream('note.txt')`) => `${head}
import { text } from 'node:stream/consumers';
const file = ${open};
const seen = [];
async function upload(stream) {
  if (seen.push(await text(stream).catch(() => '')) === 1) throw new Error('reset');
}
await ${retry};
console.log(seen.join());`;
  const FS = `import { createReadStream } from 'node:fs';`;
  const TWICE = 'upload(file).catch(() => upload(file))';

  // prettier-ignore
  test.each([
    [`import retry from 'p-retry';`, 'retry(() => upload(file), { minTimeout: 1 })'],
    [`import retry from 'async-retry';`, 'retry(() => upload(file), { minTimeout: 1 })'],
    [`import retry from 'promise-retry';`, 'retry((again) => upload(file).catch(again), { minTimeout: 1 })'],
    [`import { backOff } from 'exponential-backoff';`, 'backOff(() => upload(file), { startingDelay: 1 })'],
    [`import async from 'async';`, 'async.retry(2, async () => upload(file))'],
    [`import { retry } from 'es-toolkit';`, 'retry(() => upload(file), 2)'],
    [`import { retry } from 'radash';`, 'retry({ times: 2 }, () => upload(file))'],
  ])('%s', (head, retry) => expectMended(retried(`${FS} ${head}`, retry), 'abc,', 'abc,abc'));

  test.each(['fs-extra', 'graceful-fs'])('%s', (name) =>
    expectMended(
      retried(`import fs from '${name}';`, TWICE, `fs.createReadStream('note.txt')`),
      'abc,',
      'abc,abc',
    ),
  );

  test('get-stream', () =>
    expectMended(
      `${FS} import getStream from 'get-stream';\nconst file = createReadStream('note.txt');\nconsole.log([await getStream(file), await getStream(file).catch(() => '')].join());`,
      'abc,',
      'abc,abc',
    ));

  // If the spent file is still closing, axios cancels the second request. Either way it sends nothing.
  test('axios', () =>
    expectMended(
      `${FS} import axios from 'axios';\nconst file = createReadStream('note.txt');
for (let n = 0; n < 2; n++) console.log(await axios.post(process.env.SERVER, file, { proxy: false }).then(({ data }) => data, () => 0));`,
      '3 0',
      '3 3',
    ));

  test('form-data has nothing to send the second time', async () => {
    const code = `import FormData from 'form-data'; import axios from 'axios';
const form = new FormData();
form.append('a', 'b');
for (let n = 0; n < 2; n++) console.log(await axios.post(process.env.SERVER, form, { proxy: false, timeout: 3000 }).then(({ data }) => data > 0, () => false));`;
    expect(findingsOf(code, OPTIONS)).toMatchObject([{ rule: 'one-shot-reuse', fix: null }]);
    expect(await run(code)).toBe('true false');
  });
});

describe('utilities', () => {
  test.each([
    [`import _ from 'lodash';`, '_.forEach(shelf, save)'],
    [`import _ from 'underscore';`, '_.each(shelf, save)'],
    [`import { forEach } from 'es-toolkit/compat';`, 'forEach(shelf, save)'],
    [`import { forEach } from 'ramda';`, 'forEach(save, shelf)'],
    [`import { forEach } from 'remeda';`, 'forEach(shelf, save)'],
  ])('%s drops promises', (head, call) =>
    expectMended(
      `${head}\nconst shelf = ['a', 'b'];\nconst done = [];\nconst save = async (item) => { await null; done.push(item); };\n${call};\nconsole.log(done.join());`,
      '',
      'a,b',
    ),
  );

  test.each(['lodash', 'underscore'])('the listed functions of %s leave an iterator unread', (module) => {
    const library = createRequire(join(home, 'main.js'))(module);
    const rows = PACKAGES.filter(
      (row) => row.argument === 'enumerates' && row.module.split(' ').includes(module),
    );
    const names = rows.flatMap(({ name }) => name.split(/\s+/)).filter((name) => name in library);
    const reads = (name) => {
      const iterator = [1, 2].values();
      library[name](iterator, (value) => value, 0);
      return iterator.next().value !== 1;
    };
    expect(names.length).toBeGreaterThan(20);
    expect(names.filter(reads)).toEqual([]);
  });
});

/** The one on the `PATH`, or else conda-forge's. */
function mongod() {
  if (!spawnSync('mongod', ['--version']).error) return 'mongod';
  const prefix = join(ROOT, '.cache/mongodb');
  const channel = ['--override-channels', '-c', 'conda-forge'];
  if (!existsSync(join(prefix, 'bin/mongod')))
    execFileSync('micromamba', ['create', '--yes', '--quiet', '--prefix', prefix, ...channel, 'mongodb']);
  return join(prefix, 'bin/mongod');
}

describe('databases', () => {
  const DRIVER = `import { MongoClient } from 'mongodb';\nconst rows = (await MongoClient.connect(process.env.MONGO)).db().collection('rows');`;
  const MONGOOSE = `import mongoose from 'mongoose';\nawait mongoose.connect(process.env.MONGO);\nconst Row = mongoose.model('row', new mongoose.Schema({ n: Number }));`;
  const ALL = 'for await (const { n } of cursor) console.log(n);';
  const FIRST = 'for await (const { n } of cursor) { if (n > 0) { console.log(n); break; } }';
  const EACH = 'await cursor.eachAsync(({ n }) => console.log(n));';

  beforeAll(async () => {
    const probe = createServer();
    const port = await listening(probe);
    await promisify(probe.close.bind(probe))();
    mkdirSync(join(home, 'db'));
    const flags = [
      '--dbpath',
      join(home, 'db'),
      '--bind_ip',
      '127.0.0.1',
      '--port',
      `${port}`,
      '--nounixsocket',
    ];
    const database = spawn(mongod(), flags, { stdio: 'ignore' });
    const ended = once(database, 'exit');
    env.MONGO = `mongodb://127.0.0.1:${port}/test`;
    const stop = () => database.kill() && ended;
    // The driver waits for the server to come up.
    await run(`${DRIVER} await rows.insertMany([1, 2, 3].map((n) => ({ n })));`).catch(async (error) => {
      await stop();
      throw error;
    });
    return stop;
  });

  // prettier-ignore
  test.each([
    [DRIVER, 'rows.find().sort({ n: 1 })', ALL, ALL, '1 2 3', '1 2 3 1 2 3'],
    [DRIVER, 'rows.aggregate([]).match({})', 'await cursor.toArray();', ALL, '', '1 2 3'],
    [DRIVER, 'rows.listIndexes()', 'await cursor.forEach(() => {});', 'console.log((await cursor.toArray()).length);', '0', '1'],
    [DRIVER, 'rows.find().batchSize(2)', FIRST, ALL, '1', '1 2 3'],
    [MONGOOSE, 'Row.find().lean().cursor()', EACH, ALL, '1 2 3', '1 2 3 1 2 3'],
    [MONGOOSE, 'Row.aggregate([{ $match: {} }]).cursor()', EACH, ALL, '1 2 3', '1 2 3 1 2 3'],
  ].map((row) => [row[1], ...row]))('%s', (_, head, cursor, first, second, wrong, right) =>
    expectMended(`${head}\nconst cursor = ${cursor};\n${first}\n${second}`, wrong, right),
  );

  test.each([
    'Row.find().cursor({ batchSize: 1 })',
    'Row.aggregate([{ $match: {} }]).cursor({ batchSize: 1 })',
  ])('%s goes on after a break, which is no fault', async (cursor) => {
    const code = `${MONGOOSE}\nconst cursor = ${cursor};\n${FIRST}\n${ALL}`;
    expect(findingsOf(code, OPTIONS)).toEqual([]);
    expect(await run(code)).toBe('1 2 3');
  });
});
