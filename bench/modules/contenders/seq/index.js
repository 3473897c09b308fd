// Every chain here starts in another module.
import { Seq } from 'seqfuse';
import { lineTotals, page, sumBy, topBy } from './helpers.js';
import {
  calibrated,
  OrderIndex,
  Orders,
  ordersFromPages,
  ordersOfAll,
  paidFromStream,
  paidOrdersOf,
} from './storage.js';

export const onlyAList = (rows) =>
  new Orders(rows)
    .all()
    .filter((order) => order.paid)
    .map((order) => order.cents)
    .sum();

export const oneMethod = (rows) =>
  new Orders(rows)
    .paid()
    .map((order) => order.cents)
    .sum();

export const methodsOnMethods = (rows, region) =>
  new Orders(rows)
    .largeOutside(region)
    .map((order) => order.cents)
    .sum();

export function forOf(rows) {
  let [cents, items] = [0, 0];
  for (const order of new Orders(rows).paid()) {
    cents += order.cents;
    items += order.quantity;
  }
  return cents / items;
}

export const fractions = (readings) =>
  calibrated(readings)
    .map((value) => value * value)
    .sum();

export function sharedTerminal(rows) {
  const orders = new Orders(rows);
  return [
    sumBy(orders.all(), (order) => order.quantity),
    sumBy(orders.paid(), (order) => order.cents),
    sumBy(orders.open(), (order) => order.cents * order.quantity),
    sumBy(orders.large(), (order) => order.id),
  ];
}

export function sharedSteps(rows) {
  const orders = new Orders(rows);
  return [lineTotals(orders.all()).max(), lineTotals(orders.paid()).count(), lineTotals(orders.open()).sum()];
}

const spending = (customer) =>
  paidOrdersOf(customer)
    .map((order) => order.cents)
    .sum();

export function shortInputs(customers) {
  let most = 0;
  for (let i = 0; i < customers.length; i++) most = Math.max(most, spending(customers[i]));
  return most;
}

export const mapValues = (byId) =>
  new OrderIndex(byId)
    .paid()
    .map((order) => order.cents)
    .sum();

export const mapEntries = (byId) =>
  new OrderIndex(byId)
    .paidEntries()
    .map(([id, order]) => order.cents + (id % 2))
    .sum();

export const flatMap = (customers) =>
  ordersOfAll(customers)
    .filter((order) => order.paid)
    .map((order) => order.cents)
    .sum();

export const flatMapOfChains = (customers) =>
  Seq.from(customers)
    .flatMap(paidOrdersOf)
    .map((order) => order.cents)
    .sum();

export const topFive = (rows) => topBy(new Orders(rows).paid(), 5, (order) => order.cents).toArray();

export const paging = (rows) =>
  page(new Orders(rows).paid(), rows.length / 100, 50)
    .map((order) => order.id)
    .toArray();

export const grouping = (rows) => new Orders(rows).large().groupBy((order) => order.region);

export function zip(rows) {
  const orders = new Orders(rows);
  return orders
    .paid()
    .zipWith(orders.open(), (paid, open) => paid.cents - open.cents)
    .sum();
}

export const asyncStream = (rows) =>
  paidFromStream(rows)
    .map((order) => order.cents)
    .sum();

export async function asyncPages(pages) {
  let total = 0;
  for await (const order of ordersFromPages(pages).filter((order) => order.paid)) total += order.cents;
  return total;
}
