import { noop } from '../shared.ts';
import type { Awaitable, Callback, ConcurrencyOptions } from '../types.ts';
import { AsyncPipeline, done, type Failure } from './pipeline.ts';

export function mapConcurrent<T, U>(
  upstream: AsyncPipeline<T>,
  fn: Callback<T, Awaitable<U>>,
  { concurrency, ordered = true, signal }: ConcurrencyOptions,
): AsyncPipeline<U> {
  /** Finished calls, by their place in the output. */
  const results = new Map<number, { value: U }>();
  let started = 0;
  let finished = 0;
  let delivered = 0;
  let pulling = false;
  let stopped = false;
  let failure: Failure | undefined;
  let closing: Promise<unknown> | undefined;
  let wake = noop;

  const change = (): Promise<void> => new Promise((resolve) => (wake = resolve));

  const fail = (error: unknown): void => {
    failure ??= { error };
    stopped = true;
    advance();
  };

  const abort = (): void => fail(signal!.reason);

  const run = async (input: T, index: number): Promise<void> => {
    const value = await fn(input, index);
    results.set(ordered ? index : finished, { value });
    finished++;
  };

  /** Called after every change. The source gets one call at a time. */
  const advance = (): void => {
    wake();
    if (pulling) return;
    if (stopped) {
      (closing ??= upstream.return()).catch(noop);
    } else if (started - finished < concurrency && started - delivered < 2 * concurrency) {
      // The second limit lets others go on behind a slow call, yet bounds the results that wait.
      pulling = true;
      void upstream
        .next()
        .then((item) => {
          if (item.done) stopped = true;
          else if (!stopped) run(item.value, started++).then(advance, fail);
        }, fail)
        .then(() => {
          pulling = false;
          advance();
        });
    }
  };

  const close = async (): Promise<IteratorResult<U>> => {
    stopped = true;
    advance();
    // A failure or an abort does not wait for a source that may never answer. It is closed when it does.
    while (pulling && !failure) await change();
    signal?.removeEventListener('abort', abort);
    await closing;
    return done();
  };

  if (signal?.aborted) abort();
  signal?.addEventListener('abort', abort);

  return new AsyncPipeline({
    async next() {
      for (advance(); !failure; await change()) {
        const result = results.get(delivered);
        if (result) {
          results.delete(delivered++);
          return result;
        }
        if (stopped && delivered === started) return close();
      }
      await close().catch(noop);
      throw failure.error;
    },
    return: close,
  });
}
