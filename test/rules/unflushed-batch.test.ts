import { expect, test } from 'vitest';
import { checksFor } from './faults.ts';

const { found, silent, mended } = checksFor(
  'unflushed-batch',
  `const rows = [1, 2, 3];
const save = (all) => console.log(all.join());
let batch = [];
`,
);
const filling = (test, send = 'save(batch); batch = [];') =>
  `for (const row of rows) { batch.push(row); if (${test}) { ${send} } }\n`;
const FULL = 'batch.length >= 2';

// prettier-ignore
test.each([
  filling('batch.length === 2', 'save(batch); batch.length = 0;'),
  filling('batch.length % 2 === 0', 'save(batch.splice(0));'),
  `function flush() { save(batch); batch = []; }\n${filling(FULL, 'flush();')}`,
  `rows.forEach((row) => { batch.push(row); if (${FULL}) { save(batch); batch = []; } });`,
  `function* all() { let batch = []; ${filling(FULL, 'yield batch; batch = [];')} }\nfor (const each of all()) save(each);`,
  `for (const page of [[1], [2, 3]]) for (const row of page) { batch.push(row); if (${FULL}) { save(batch); batch = []; } }`,
  `let count = 0; ${filling('++count >= 2', 'save(batch); batch = []; count = 0;')}`,
])('mends %s', (code) => mended(code, '1,2 3'));

test.each([
  filling(FULL, 'save(batch, row); batch = [];'),
  `input.on('data', (row) => { batch.push(row); if (${FULL}) { save(batch); batch = []; } }).on('end', done);`,
  `let writes = db.batch(), n = 0; for (const row of rows) { writes.set(row); if (++n % 400 === 0) { await writes.commit(); writes = db.batch(); } }`,
])('has no fix for %s', (code) => expect(found(code).fix).toBeNull());

test.each([
  `${filling(FULL)}if (batch.length) save(batch);`,
  `function flush() { save(batch); batch = []; }\n${filling(FULL, 'flush();')}flush();`,
  filling(`${FULL} || row === rows.at(-1)`),
  filling('batch.length === 2', 'point(batch[0], batch[1]); batch = [];'),
  filling('batch.length > 0'),
  `while (true) { batch.push(await next()); if (${FULL}) { save(batch); batch = []; } }`,
  `export function add(row) { batch.push(row); if (${FULL}) { save(batch); batch = []; } }`,
  `let n = 0; for (const row of rows) { if (n++ % 2 === 0) { batch = []; table.push(batch); } batch.push(row); }`,
  `let n = 0; ${filling('++n === rows.length')}`,
])('is silent on %s', (code) => silent(code));
