// The rows that remeda can express. It has no join, no runs of neighbours and no stage with state.
import * as R from 'remeda';

export const sum = (orders) =>
  R.pipe(
    orders,
    R.filter((order) => order.paid),
    R.sumBy((order) => order.cents),
  );

export const count = (orders) => R.filter(orders, (order) => order.paid).length;

export const average = (orders) =>
  R.pipe(
    orders,
    R.filter((order) => order.paid),
    R.meanBy((order) => order.cents),
  );

export const countBy = (orders) =>
  R.pipe(
    orders,
    R.filter((order) => order.paid),
    R.countBy((order) => order.region),
  );

export const reduceBy = (orders) =>
  R.pipe(
    orders,
    R.groupBy((order) => order.customer),
    R.mapValues(R.sumBy((order) => order.cents)),
  );

export const reduceByInPlace = (orders) =>
  R.pipe(
    orders,
    R.groupBy((order) => order.region),
    R.mapValues((group) => ({
      cents: R.sumBy(group, (order) => order.cents),
      quantity: R.sumBy(group, (order) => order.quantity),
    })),
  );

export const partition = (orders) => R.partition(orders, (order) => order.paid);

export const toMap = (orders) => R.mapToObj(orders, (order) => [order.customer, order.cents]);

export const sortedBy = (orders) =>
  R.sortBy(orders, (order) => order.region, [(order) => order.cents, 'desc']);

const BY_WORTH = [[(order) => order.cents * order.quantity, 'desc'], (order) => order.id];

export const topTen = (orders) => R.sortBy(R.takeFirstBy(orders, 10, ...BY_WORTH), ...BY_WORTH);

export const flat = (pages) =>
  R.pipe(
    pages,
    R.flat(),
    R.sumBy((order) => order.cents),
  );

export const nonNullable = (found) =>
  R.pipe(
    found,
    R.filter(R.isNonNullish),
    R.sumBy((order) => order.cents),
  );

export const pairs = (readings) =>
  R.sumBy(R.zip(readings, R.drop(readings, 1)), ([before, after]) => Math.abs(after.value - before.value));

const paid = (least) => R.filter((order) => order.paid && order.cents >= least);

export const pipe = (orders) =>
  R.pipe(
    orders,
    paid(200),
    R.sumBy((order) => order.cents),
  );
