import { AsyncPipeline, done } from './pipeline.ts';

/** A pull that the time cuts short stays pending, and its answer begins the next chunk. */
export function timedChunks<T>(upstream: AsyncPipeline<T>, size: number, within: number): AsyncPipeline<T[]> {
  let pending: Promise<IteratorResult<T>> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let expire: () => void;

  const answerInTime = (): Promise<IteratorResult<T> | void> =>
    new Promise((resolve, reject) => {
      expire = resolve;
      (pending ??= upstream.next()).then(resolve, reject);
    });

  return new AsyncPipeline({
    async next() {
      const chunk: T[] = [];
      try {
        for (let answer; chunk.length < size && (answer = await answerInTime()) && !answer.done;) {
          pending = undefined;
          if (chunk.push(answer.value) === 1) timer = setTimeout(() => expire(), within);
        }
      } finally {
        clearTimeout(timer);
      }
      return chunk.length > 0 ? { value: chunk } : done();
    },
    return() {
      clearTimeout(timer);
      return upstream.return();
    },
  });
}
