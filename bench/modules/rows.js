// Each row gives the arguments that a contender's function of the same name is called with.
import { customers, orders, readings } from '../applications/data.js';

const byId = (size) => new Map(orders(size).map((order) => [order.id, order]));
const pages = (size) => customers(size / 10).map((customer) => customer.orders);

export const FULL_SIZE = 20_000;

export const rows = {
  onlyAList: (size) => [orders(size)],
  oneMethod: (size) => [orders(size)],
  methodsOnMethods: (size) => [orders(size), 'north'],
  forOf: (size) => [orders(size)],
  fractions: (size) => [readings(size)],
  sharedTerminal: (size) => [orders(size)],
  sharedSteps: (size) => [orders(size)],
  shortInputs: (size) => [customers(size / 10)],
  mapValues: (size) => [byId(size)],
  mapEntries: (size) => [byId(size)],
  flatMap: (size) => [customers(size / 10)],
  flatMapOfChains: (size) => [customers(size / 10)],
  topFive: (size) => [orders(size)],
  paging: (size) => [orders(size)],
  grouping: (size) => [orders(size)],
  zip: (size) => [orders(size)],
  asyncStream: (size) => [orders(size / 10)],
  asyncPages: (size) => [pages(size / 2)],
};
