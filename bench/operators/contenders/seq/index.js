import { Seq } from 'seqfuse';
import { changes } from './gatherers.js';

export const sum = (orders) =>
  Seq.from(orders)
    .filter((order) => order.paid)
    .sum((order) => order.cents);

export const count = (orders) => Seq.from(orders).count((order) => order.paid);

export const average = (orders) =>
  Seq.from(orders)
    .filter((order) => order.paid)
    .average((order) => order.cents);

export const countBy = (orders) =>
  Seq.from(orders)
    .filter((order) => order.paid)
    .countBy((order) => order.region);

export const reduceBy = (orders) =>
  Seq.from(orders).reduceBy(
    (order) => order.customer,
    (total, order) => total + order.cents,
    () => 0,
  );

export const reduceByInPlace = (orders) =>
  Seq.from(orders).reduceBy(
    (order) => order.region,
    (totals, order) => {
      totals.cents += order.cents;
      totals.quantity += order.quantity;
      return totals;
    },
    () => ({ cents: 0, quantity: 0 }),
  );

export const partition = (orders) => Seq.from(orders).partition((order) => order.paid);

export const toMap = (orders) =>
  Seq.from(orders)
    .map((order) => [order.customer, order.cents])
    .toMap();

export const sortedBy = (orders) =>
  Seq.from(orders)
    .sortedBy((order) => order.region, [(order) => order.cents, 'desc'])
    .toArray();

export const topTen = (orders) =>
  Seq.from(orders)
    .sortedBy([(order) => order.cents * order.quantity, 'desc'], (order) => order.id)
    .take(10)
    .toArray();

export const flat = (pages) =>
  Seq.from(pages)
    .flat()
    .sum((order) => order.cents);

export const nonNullable = (found) =>
  Seq.from(found)
    .nonNullable()
    .sum((order) => order.cents);

export const pairs = (readings) =>
  Seq.from(readings)
    .pairs()
    .sum(([before, after]) => Math.abs(after.value - before.value));

export const chunkBy = (readings) =>
  Seq.from(readings)
    .chunkBy((reading) => Math.floor(reading.time / 600))
    .sum((run) => run[run.length - 1].value - run[0].value);

export const innerJoin = (orders, customers) =>
  Seq.from(orders)
    .innerJoin(
      customers,
      (order) => order.customer,
      (customer) => customer.id,
    )
    .sum(([order, customer]) => order.cents * customer.discount);

export const leftJoin = (orders, customers) =>
  Seq.from(orders)
    .leftJoin(
      customers,
      (order) => order.customer,
      (customer) => customer.id,
    )
    .sum(([order, customer]) => order.cents * (customer ? customer.discount : 5));

export const gather = (orders) =>
  Seq.from(orders)
    .gather({
      start: () => ({ paid: false }),
      step(state, order) {
        if (order.paid === state.paid) return undefined;
        state.paid = order.paid;
        return [order];
      },
    })
    .sum((order) => order.cents);

export const gatherImported = (orders) =>
  Seq.from(orders)
    .gather(changes)
    .sum((order) => order.cents);

const paid = (orders, least) => orders.filter((order) => order.paid && order.cents >= least);

export const pipe = (orders) =>
  Seq.from(orders)
    .pipe(paid, 200)
    .sum((order) => order.cents);
