// `take(k)` and `first()` after `sorted` or `sortedBy` keep only the best k elements.
import { bind, block, type Code, js, lines } from '../ir/code.ts';
import { type Buffered, mutable, type Order, type Stream } from '../ir/plan.ts';
import { mapUpstreams, type Optimisation, type Surroundings, withStream } from './rewrite.ts';
import { least, plus, readSpan, shortcut, spanOf } from './span.ts';

export const firstOfSort: Optimisation = (plan, surroundings) => {
  /** `demand` is the most elements that the stream can be asked for, if there is a limit. */
  const visit = (stream: Stream, demand: Code | undefined): Stream => {
    // A sequence from elsewhere may end in a sort.
    if (demand && stream.kind === 'iterable' && stream.sequence && !surroundings.isAsync)
      return { ...stream, sequence: { ...stream.sequence, limit: demand } };
    if (stream.kind === 'shortcut') {
      const general = visit(stream.general, demand);
      return general === stream.general ? stream : { ...stream, general };
    }
    const upstreamDemand = demandBefore(surroundings, stream, demand);
    const visited = mapUpstreams(stream, (upstream) => visit(upstream, upstreamDemand));
    return demand && visited.kind === 'buffered' && visited.order
      ? keepFirst(surroundings, visited, visited.order, demand)
      : visited;
  };
  return withStream(plan, visit(plan.stream, plan.consumer.operation?.name === 'first' ? js`1` : undefined));
};

function demandBefore(
  surroundings: Surroundings,
  stream: Stream,
  demand: Code | undefined,
): Code | undefined {
  if (stream.kind === 'take') return least(surroundings, demand, stream.count.value);
  if (stream.kind !== 'stage' || !demand) return undefined;
  if (stream.operation?.name === 'drop') return plus(stream.operation.count, demand);
  return stream.operation?.name === 'map' ? demand : undefined;
}

function keepFirst(
  surroundings: Surroundings,
  { upstream, buffer }: Buffered,
  { given, comparator, comesBefore }: Order,
  demand: Code,
): Buffered {
  const { context, names } = surroundings;
  const [compare, wanted] = [names.fresh('compare'), names.fresh('wanted')];
  const [bar, item] = [names.fresh('bar'), names.fresh('item')];
  const nothing = context.global('undefined');
  const admit = (element: Code): Code =>
    js`${bar} = ${context.helpers.use('admit')}(${buffer}, ${wanted}, ${compare}, ${element}, ${bar});`;
  // Most elements fail the test against the bar, so a record of keys is made only after it.
  const add = (element: Code): Code => {
    if (comesBefore) return js`if (${bar} === ${nothing} || ${comesBefore(bar)}) ${block(admit(element))}`;
    // Calling the user's own variable lets the engine inline the comparator. The `+` throws for a BigInt, as `sort` does.
    const isBetter = js`${given && js`${given} ? +${given}(${item}, ${bar}) < 0 : `}${item} < ${bar}`;
    const mayMatter = js`${bar} === ${nothing} || (${item} !== ${nothing} && (${isBetter}))`;
    return lines(bind(item, element), js`if (${mayMatter}) ${block(admit([item]))}`);
  };
  return {
    kind: 'buffered',
    upstream: comesBefore ? upstream : readFirst(surroundings, upstream),
    buffer,
    filling: {
      start: js`[]`,
      state: [{ name: compare, value: comparator }, { name: wanted, value: demand }, mutable(bar, [nothing])],
      add,
      finish: js`${context.helpers.use('sortAdmitted')}(${buffer}, ${wanted}, ${compare});`,
    },
  };
}

/** The comparator may depend on what the upstream does, so it runs only when that has ended. An array does nothing. */
function readFirst(surroundings: Surroundings, upstream: Stream): Stream {
  const collected: Buffered = { kind: 'buffered', upstream, buffer: surroundings.names.fresh('unsorted') };
  const span = spanOf(upstream, surroundings);
  return span ? shortcut(span, collected, readSpan(surroundings, span)) : collected;
}
