export function paidCents(ordersById) {
  return [...ordersById.values()]
    .filter((order) => order.paid)
    .map((order) => order.cents)
    .reduce((sum, cents) => sum + cents, 0);
}
