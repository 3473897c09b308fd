// The fastest plain loops that we found. A join allows for several matches, and a sort is stable.
import { changes } from './seq/gatherers.js';

export function sum(orders) {
  let total = 0;
  for (let i = 0; i < orders.length; i++) if (orders[i].paid) total += orders[i].cents;
  return total;
}

export function count(orders) {
  let total = 0;
  for (let i = 0; i < orders.length; i++) if (orders[i].paid) total++;
  return total;
}

export function average(orders) {
  let total = 0;
  let paid = 0;
  for (let i = 0; i < orders.length; i++) {
    if (!orders[i].paid) continue;
    total += orders[i].cents;
    paid++;
  }
  return total / paid;
}

export function countBy(orders) {
  const counts = new Map();
  for (let i = 0; i < orders.length; i++) {
    const { paid, region } = orders[i];
    if (paid) counts.set(region, (counts.get(region) ?? 0) + 1);
  }
  return counts;
}

export function reduceBy(orders) {
  const totals = new Map();
  for (let i = 0; i < orders.length; i++) {
    const { customer, cents } = orders[i];
    totals.set(customer, (totals.get(customer) ?? 0) + cents);
  }
  return totals;
}

export function reduceByInPlace(orders) {
  const regions = new Map();
  for (let i = 0; i < orders.length; i++) {
    const order = orders[i];
    let totals = regions.get(order.region);
    if (totals === undefined) regions.set(order.region, (totals = { cents: 0, quantity: 0 }));
    totals.cents += order.cents;
    totals.quantity += order.quantity;
  }
  return regions;
}

export function partition(orders) {
  const paid = [];
  const unpaid = [];
  for (let i = 0; i < orders.length; i++) {
    if (orders[i].paid) paid.push(orders[i]);
    else unpaid.push(orders[i]);
  }
  return [paid, unpaid];
}

export function toMap(orders) {
  const latest = new Map();
  for (let i = 0; i < orders.length; i++) latest.set(orders[i].customer, orders[i].cents);
  return latest;
}

export const sortedBy = (orders) =>
  orders.slice().sort((a, b) => (a.region < b.region ? -1 : a.region > b.region ? 1 : b.cents - a.cents));

export function topTen(orders) {
  const best = [];
  const worths = [];
  const beats = (worth, order, at) => worth > worths[at] || (worth === worths[at] && order.id < best[at].id);
  for (let i = 0; i < orders.length; i++) {
    const order = orders[i];
    const worth = order.cents * order.quantity;
    if (best.length === 10 && !beats(worth, order, 9)) continue;
    let at = Math.min(best.length, 9);
    for (; at > 0 && beats(worth, order, at - 1); at--) {
      best[at] = best[at - 1];
      worths[at] = worths[at - 1];
    }
    best[at] = order;
    worths[at] = worth;
  }
  return best;
}

export function flat(pages) {
  let total = 0;
  for (let i = 0; i < pages.length; i++) {
    const page = pages[i];
    for (let j = 0; j < page.length; j++) total += page[j].cents;
  }
  return total;
}

export function nonNullable(found) {
  let total = 0;
  for (let i = 0; i < found.length; i++) if (found[i] != null) total += found[i].cents;
  return total;
}

export function pairs(readings) {
  let total = 0;
  for (let i = 1; i < readings.length; i++) total += Math.abs(readings[i].value - readings[i - 1].value);
  return total;
}

export function chunkBy(readings) {
  let total = 0;
  let run = [];
  let runKey = 0;
  for (let i = 0; i < readings.length; i++) {
    const key = Math.floor(readings[i].time / 600);
    if (key !== runKey && run.length > 0) {
      total += run[run.length - 1].value - run[0].value;
      run = [];
    }
    runKey = key;
    run.push(readings[i]);
  }
  return run.length > 0 ? total + (run[run.length - 1].value - run[0].value) : total;
}

function byId(customers) {
  const groups = new Map();
  for (let i = 0; i < customers.length; i++) {
    const group = groups.get(customers[i].id);
    if (group) group.push(customers[i]);
    else groups.set(customers[i].id, [customers[i]]);
  }
  return groups;
}

export function innerJoin(orders, customers) {
  const groups = byId(customers);
  let total = 0;
  for (let i = 0; i < orders.length; i++) {
    const matches = groups.get(orders[i].customer);
    if (matches) for (let j = 0; j < matches.length; j++) total += orders[i].cents * matches[j].discount;
  }
  return total;
}

export function leftJoin(orders, customers) {
  const groups = byId(customers);
  let total = 0;
  for (let i = 0; i < orders.length; i++) {
    const matches = groups.get(orders[i].customer);
    if (matches) for (let j = 0; j < matches.length; j++) total += orders[i].cents * matches[j].discount;
    else total += orders[i].cents * 5;
  }
  return total;
}

export function gather(orders) {
  let total = 0;
  let paid = false;
  for (let i = 0; i < orders.length; i++) {
    if (orders[i].paid === paid) continue;
    paid = orders[i].paid;
    total += orders[i].cents;
  }
  return total;
}

/** It calls the gatherer too, since that is another module's code. */
export function gatherImported(orders) {
  const state = changes.start();
  let total = 0;
  for (let i = 0; i < orders.length; i++) {
    const outputs = changes.step(state, orders[i]);
    if (outputs) for (let j = 0; j < outputs.length; j++) total += outputs[j].cents;
  }
  return total;
}

export function pipe(orders) {
  let total = 0;
  for (let i = 0; i < orders.length; i++)
    if (orders[i].paid && orders[i].cents >= 200) total += orders[i].cents;
  return total;
}
