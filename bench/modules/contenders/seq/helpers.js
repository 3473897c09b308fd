/** @import { Seq } from 'seqfuse' */

/** @param {Seq<any>} items */
export const sumBy = (items, amount) => items.map(amount).sum();

/** @param {Seq<any>} orders */
export const lineTotals = (orders) =>
  orders.filter((order) => order.quantity > 0).map((order) => order.cents * order.quantity);

/** @param {Seq<any>} items */
export const topBy = (items, count, score) => items.sorted((a, b) => score(b) - score(a)).take(count);

/** @param {Seq<any>} items */
export const page = (items, number, size) => items.drop(number * size).take(size);
