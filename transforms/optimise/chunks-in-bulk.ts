// `chunks(n)` on an array copies each chunk at once.
import { js, lines, plain } from '../ir/code.ts';
import { replaceStreams, type Rewrite } from './rewrite.ts';
import { least, shortcut, spanOf, walkOf } from './span.ts';

export const chunksInBulk: Rewrite = (plan, surroundings) =>
  replaceStreams(plan, (stream) => {
    if (stream.kind !== 'stage' || stream.operation?.name !== 'chunks') return undefined;
    const span = spanOf(stream.upstream, surroundings);
    if (!span) return undefined;

    const { context, names } = surroundings;
    const { size } = stream.operation;
    const { index, state, test } = walkOf(surroundings, span);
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
      state: [...state, { name: wasFull, value: js`true`, isMutable: true }],
      test: plain(js`${wasFull} && ${test}`),
      element: { steps, value: [chunk] },
    });
  });
