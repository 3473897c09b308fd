// Each row gives the arguments that a contender's function of the same name is called with.
import * as data from '../applications/data.js';

export const FULL_SIZE = 20_000;

const orders = (size) => [data.orders(size)];

/** Each customer has about ten orders. One order in eleven has no customer. */
function sales(size) {
  const count = size / 10;
  const customers = Array.from({ length: count }, (_, id) => ({ id, discount: id % 4 }));
  const ordered = data.orders(size).map(({ id, cents }) => ({
    id,
    cents,
    customer: `c${(id * 7919) % Math.round(count * 1.1)}`,
  }));
  return [ordered, customers.map(({ id, discount }) => ({ id: `c${id}`, discount }))];
}

export const rows = {
  sum: orders,
  count: orders,
  average: orders,
  countBy: orders,
  reduceBy: sales,
  reduceByInPlace: orders,
  partition: orders,
  toMap: sales,
  sortedBy: (size) => orders(size / 4),
  topTen: orders,
  flat: (size) => [data.customers(size / 10).map((customer) => customer.orders)],
  nonNullable: (size) => [data.orders(size).map((order) => (order.paid ? order : undefined))],
  pairs: (size) => [data.readings(size)],
  chunkBy: (size) => [data.readings(size)],
  innerJoin: sales,
  leftJoin: sales,
  gather: orders,
  gatherImported: orders,
  pipe: orders,
};
