import { AsyncSeq, Seq } from 'seqfuse';

export class Orders {
  /** @param {any[]} rows */
  constructor(rows) {
    this.rows = rows;
  }

  all() {
    return Seq.from(this.rows);
  }

  paid() {
    return this.all().filter((order) => order.paid);
  }

  open() {
    return this.all().filter((order) => !order.paid);
  }

  large() {
    return this.paid().filter((order) => order.cents > 2000);
  }

  largeOutside(region) {
    return this.large().filter((order) => order.region !== region);
  }
}

export class OrderIndex {
  /** @param {Map<number, any>} byId */
  constructor(byId) {
    this.byId = byId;
  }

  paid() {
    return Seq.from(this.byId.values()).filter((order) => order.paid);
  }

  paidEntries() {
    return Seq.from(this.byId).filter(([, order]) => order.paid);
  }
}

export const paidOrdersOf = (customer) => Seq.from(customer.orders).filter((order) => order.paid);

export const ordersOfAll = (customers) => Seq.from(customers).flatMap((customer) => customer.orders);

export const calibrated = (readings) => Seq.from(readings).map((reading) => reading.value * 1.5 + 0.25);

async function* stream(items) {
  for (const item of items) yield item;
}

export const paidFromStream = (orders) => AsyncSeq.from(stream(orders)).filter((order) => order.paid);

export const ordersFromPages = (pages) => AsyncSeq.from(stream(pages)).flatMap((page) => page);
