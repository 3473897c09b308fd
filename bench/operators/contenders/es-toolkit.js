// The rows that es-toolkit can express, with the array's own `filter` and `map`, as its users write them.
import * as E from 'es-toolkit';
import { chunkBy as runsOf } from 'es-toolkit/fp';

export const sum = (orders) =>
  E.sumBy(
    orders.filter((order) => order.paid),
    (order) => order.cents,
  );

export const count = (orders) => orders.filter((order) => order.paid).length;

export const average = (orders) =>
  E.meanBy(
    orders.filter((order) => order.paid),
    (order) => order.cents,
  );

export const countBy = (orders) =>
  E.countBy(
    orders.filter((order) => order.paid),
    (order) => order.region,
  );

export const reduceBy = (orders) =>
  E.mapValues(
    E.groupBy(orders, (order) => order.customer),
    (group) => E.sumBy(group, (order) => order.cents),
  );

export const reduceByInPlace = (orders) =>
  E.mapValues(
    E.groupBy(orders, (order) => order.region),
    (group) => ({
      cents: E.sumBy(group, (order) => order.cents),
      quantity: E.sumBy(group, (order) => order.quantity),
    }),
  );

export const partition = (orders) => E.partition(orders, (order) => order.paid);

export const toMap = (orders) => new Map(orders.map((order) => [order.customer, order.cents]));

export const sortedBy = (orders) =>
  E.orderBy(orders, [(order) => order.region, (order) => order.cents], ['asc', 'desc']);

export const topTen = (orders) =>
  E.take(
    E.orderBy(orders, [(order) => order.cents * order.quantity, (order) => order.id], ['desc', 'asc']),
    10,
  );

export const flat = (pages) => E.sumBy(E.flatten(pages), (order) => order.cents);

export const nonNullable = (found) => E.sumBy(E.compact(found), (order) => order.cents);

export const pairs = (readings) =>
  E.sumBy(E.windowed(readings, 2), ([before, after]) => Math.abs(after.value - before.value));

export const chunkBy = (readings) =>
  E.sumBy(
    runsOf((reading) => Math.floor(reading.time / 600))(readings),
    (run) => run[run.length - 1].value - run[0].value,
  );

const paid = (orders, least) => orders.filter((order) => order.paid && order.cents >= least);

export const pipe = (orders) => E.sumBy(paid(orders, 200), (order) => order.cents);
