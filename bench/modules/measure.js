// One process of the suite.
import { measureRows } from '../support/measure-rows.js';
import { FULL_SIZE, rows } from './rows.js';

await measureRows(rows, FULL_SIZE);
