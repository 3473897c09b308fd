// Each program as one function with no layers: the loop that the fuser would like to reach.

export function onlyAList(orders) {
  let total = 0;
  for (let i = 0; i < orders.length; i++) {
    const order = orders[i];
    if (order.paid) total += order.cents;
  }
  return total;
}

export function oneMethod(orders) {
  let total = 0;
  for (let i = 0; i < orders.length; i++) {
    const order = orders[i];
    if (order.paid) total += order.cents;
  }
  return total;
}

export function methodsOnMethods(orders, region) {
  let total = 0;
  for (let i = 0; i < orders.length; i++) {
    const order = orders[i];
    if (order.paid && order.cents > 2000 && order.region !== region) total += order.cents;
  }
  return total;
}

export function forOf(orders) {
  let [cents, items] = [0, 0];
  for (let i = 0; i < orders.length; i++) {
    const order = orders[i];
    if (!order.paid) continue;
    cents += order.cents;
    items += order.quantity;
  }
  return cents / items;
}

export function fractions(readings) {
  let total = 0;
  for (let i = 0; i < readings.length; i++) {
    const value = readings[i].value * 1.5 + 0.25;
    total += value * value;
  }
  return total;
}

export function sharedTerminal(orders) {
  let [items, paid, open, ids] = [0, 0, 0, 0];
  for (let i = 0; i < orders.length; i++) items += orders[i].quantity;
  for (let i = 0; i < orders.length; i++) if (orders[i].paid) paid += orders[i].cents;
  for (let i = 0; i < orders.length; i++) if (!orders[i].paid) open += orders[i].cents * orders[i].quantity;
  for (let i = 0; i < orders.length; i++) if (orders[i].paid && orders[i].cents > 2000) ids += orders[i].id;
  return [items, paid, open, ids];
}

export function sharedSteps(orders) {
  let [most, count, open] = [0, 0, 0];
  for (let i = 0; i < orders.length; i++) {
    const order = orders[i];
    if (order.quantity > 0 && order.cents * order.quantity > most) most = order.cents * order.quantity;
  }
  for (let i = 0; i < orders.length; i++) if (orders[i].paid && orders[i].quantity > 0) count++;
  for (let i = 0; i < orders.length; i++) {
    const order = orders[i];
    if (!order.paid && order.quantity > 0) open += order.cents * order.quantity;
  }
  return [most, count, open];
}

function spending({ orders }) {
  let total = 0;
  for (let i = 0; i < orders.length; i++) if (orders[i].paid) total += orders[i].cents;
  return total;
}

export function shortInputs(customers) {
  let most = 0;
  for (let i = 0; i < customers.length; i++) most = Math.max(most, spending(customers[i]));
  return most;
}

export function mapValues(byId) {
  let total = 0;
  for (const order of byId.values()) if (order.paid) total += order.cents;
  return total;
}

export function mapEntries(byId) {
  let total = 0;
  for (const [id, order] of byId) if (order.paid) total += order.cents + (id % 2);
  return total;
}

export function flatMap(customers) {
  let total = 0;
  for (let i = 0; i < customers.length; i++) {
    const { orders } = customers[i];
    for (let j = 0; j < orders.length; j++) if (orders[j].paid) total += orders[j].cents;
  }
  return total;
}

export function flatMapOfChains(customers) {
  let total = 0;
  for (let i = 0; i < customers.length; i++) {
    const { orders } = customers[i];
    for (let j = 0; j < orders.length; j++) if (orders[j].paid) total += orders[j].cents;
  }
  return total;
}

export function topFive(orders) {
  const best = [];
  for (let i = 0; i < orders.length; i++) {
    const order = orders[i];
    if (!order.paid || (best.length === 5 && order.cents <= best[4].cents)) continue;
    let at = Math.min(best.length, 4);
    for (; at > 0 && best[at - 1].cents < order.cents; at--) best[at] = best[at - 1];
    best[at] = order;
  }
  return best;
}

export function paging(orders) {
  const ids = [];
  let toSkip = (orders.length / 100) * 50;
  for (let i = 0; i < orders.length && ids.length < 50; i++) {
    const order = orders[i];
    if (!order.paid) continue;
    if (toSkip > 0) toSkip--;
    else ids.push(order.id);
  }
  return ids;
}

export function grouping(orders) {
  const groups = new Map();
  for (let i = 0; i < orders.length; i++) {
    const order = orders[i];
    if (!order.paid || order.cents <= 2000) continue;
    const group = groups.get(order.region);
    if (group) group.push(order);
    else groups.set(order.region, [order]);
  }
  return groups;
}

export function zip(orders) {
  let total = 0;
  for (let i = 0, j = 0; i < orders.length; i++) {
    if (!orders[i].paid) continue;
    while (j < orders.length && orders[j].paid) j++;
    if (j === orders.length) break;
    total += orders[i].cents - orders[j++].cents;
  }
  return total;
}

async function* stream(items) {
  for (const item of items) yield item;
}

export async function asyncStream(orders) {
  let total = 0;
  for await (const order of stream(orders)) if (order.paid) total += order.cents;
  return total;
}

export async function asyncPages(pages) {
  let total = 0;
  for await (const page of stream(pages)) {
    for (let i = 0; i < page.length; i++) if (page[i].paid) total += page[i].cents;
  }
  return total;
}
