// One process of the suite.
import { measureRows } from '../support/measure-rows.js';
import { FULL_SIZE, rows } from './rows.js';

// Some libraries give an object where `Seq` gives a `Map`.
await measureRows(rows, FULL_SIZE, (result) => (result instanceof Map ? Object.fromEntries(result) : result));
