import { noop } from '../shared.ts';
import { type AsyncOpen, AsyncPipeline, done } from './pipeline.ts';
import { closeInTurn, closeOnError, openBeside } from './sources.ts';

/** Each source is at most one element ahead. Answers are queued: `Promise.race` would leak on a silent source. */
export function merge<T>(opens: AsyncOpen<T>[]): AsyncPipeline<T> {
  const sources: AsyncPipeline<T>[] = [];
  for (const open of opens) sources.push(openBeside(sources, open));
  const idle = [...sources];
  const arrived: [source: AsyncPipeline<T>, answer: Promise<IteratorResult<T>>][] = [];
  let unfinished = sources.length;
  let wake = noop;

  const pull = (source: AsyncPipeline<T>): void => {
    const answer = source.next();
    const arrive = (): void => {
      arrived.push([source, answer]);
      wake();
    };
    answer.then(arrive, arrive);
  };

  const all = {
    async next(): Promise<IteratorResult<T>> {
      idle.splice(0).forEach(pull);
      for (; unfinished > 0; unfinished--) {
        if (arrived.length === 0) await new Promise<void>((resolve) => (wake = resolve));
        const [source, answer] = arrived.shift()!;
        const result = await closeOnError(answer, all);
        if (!result.done) {
          idle.push(source);
          return result;
        }
      }
      return done();
    },
    return: () => closeInTurn(sources),
  };
  return new AsyncPipeline(all);
}
