type Order = { paid: boolean; cents: number };

export function revenue(orders: Order[]) {
  let total = 0;
  for (const order of orders) {
    if (order.paid) total += order.cents;
  }
  return total;
}

export function range(prices: Set<number>) {
  const all = prices.values();
  return Math.max(...all) - Math.min(...all);
}
