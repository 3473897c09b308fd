/** The orders at which `paid` changes. */
export const changes = {
  start: () => ({ paid: false }),
  step(state, order) {
    if (order.paid === state.paid) return undefined;
    state.paid = order.paid;
    return [order];
  },
};
