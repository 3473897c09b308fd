// `sorted().toArray()` sorts the result itself, and makes no second array.
import { js } from '../ir/code.ts';
import type { Optimisation } from './rewrite.ts';

export const sortInPlace: Optimisation = (plan) => {
  const { stream, consumer } = plan;
  if (stream.kind !== 'buffered' || !stream.order || consumer.operation?.name !== 'toArray') return plan;
  return {
    stream: stream.upstream,
    consumer: { ...consumer, after: js`${consumer.result}.sort(${stream.order.comparator});` },
  };
};
