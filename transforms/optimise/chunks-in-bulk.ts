// `chunks(n)` on an array copies each chunk at once.
import { js, lines, plain } from '../ir/code.ts';
import { mutable } from '../ir/plan.ts';
import { replaceStreams, type Optimisation } from './rewrite.ts';
import { endOf, least, shortcut, spanOf } from './span.ts';

export const chunksInBulk: Optimisation = (plan, surroundings) =>
  replaceStreams(plan, (stream) => {
    if (stream.kind !== 'stage' || stream.operation?.name !== 'chunks') return undefined;
    const span = spanOf(stream.upstream, surroundings);
    if (!span) return undefined;

    const { context, names } = surroundings;
    const { size } = stream.operation;
    const index = names.fresh('index');
    // A short chunk is the last, even if the array has grown by the time that the next is asked for.
    const [chunk, wasFull] = [names.fresh('chunk'), names.fresh('wasFull')];
    const bounds = js`${index}, ${least(surroundings, span.end, js`${index} + ${size}`)}`;
    const steps = lines(
      js`const ${chunk} = ${context.helpers.use('copyElements')}(${span.iterable.source}, ${bounds});`,
      js`${wasFull} = ${chunk}.length === ${size};`,
      js`${index} += ${size};`,
    );
    return shortcut(span, stream, {
      kind: 'producer',
      isCounting: true,
      state: [mutable(index, span.start), mutable(wasFull, js`true`)],
      test: plain(js`${wasFull} && ${index} < ${endOf(surroundings, span)}`),
      element: { steps, value: [chunk] },
    });
  });
