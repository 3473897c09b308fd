// Each row gives the arguments that a contender's function of the same name is called with.
// No program changes its arguments. `size` is the number of records that it works through.
import * as data from './data.js';

export const FULL_SIZE = 20_000;

/** Each is one way of writing a chain. */
const shapes = {
  helperReturnsChain: (size) => [data.customers(size / 10)],
  chainPassedOn: (size) => [data.orders(size)],
  privateMethod: (size) => [data.orders(size)],
  readTwice: (size) => [data.orders(size)],
  conditional: (size) => [data.orders(size), { paidOnly: true, minimum: 200 }],
  paging: (size) => [data.orders(size)],
  topFive: (size) => [data.orders(size)],
  windows: (size) => [data.readings(size)],
  chunks: (size) => [data.orders(size)],
  mapToArray: (size) => [data.orders(size)],
  neighbours: (size) => [data.readings(size)],
  mapFilterMapSum: (size) => [data.orders(size)],
  includes: (size) => [data.ids(size)],
};

const programs = {
  tpchQ1: (size) => [data.warehouse(size / 4), 2430],
  tpchQ3: (size) => [data.warehouse(size / 4), 'BUILDING', 1170],
  tpchQ4: (size) => [data.warehouse(size / 4), 550],
  tpchQ6: (size) => [data.warehouse(size / 4), 730],
  tpchQ14: (size) => [data.warehouse(size / 4), 1340],
  wordCount: (size) => [data.prose(size / 10)],
  logReport: (size) => [data.requests(size)],
  priceHistory: (size) => [data.readings(size)],
  csvExport: (size) => [data.orders(size / 4)],
  checkout: (size) => [data.baskets(size / 8)],
  productSearch: (size) => [data.products(size), { tag: 'tag3', inStock: true, page: 2 }],
  friendSuggestions: (size) => [data.people(size / 100)],
  newsFeed: (size) => [
    data.posts(size / 100, 1),
    data.posts(size / 2, 2),
    data.posts(size / 2, 3),
    new Set([3, 30, 77]),
  ],
  nearestVectors: (size) => [data.vectors(size / 10, 32), data.vectors(1, 32)[0].values],
};

export const rows = { ...shapes, ...programs };

/** The rows that are summarised apart, since a single chain is easier to fuse than a program. */
export const GROUPS = { 'single shapes': Object.keys(shapes), 'whole programs': Object.keys(programs) };
