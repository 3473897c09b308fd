import type { Input, Reply } from './messages.ts';

/** Runs the worker on one input at a time. An input that a newer one has replaced gets no reply. */
export class Analyser {
  private readonly worker = new Worker(new URL('./worker/main.ts', import.meta.url), { type: 'module' });
  private running: Input | undefined;
  private latest: Input | undefined;

  constructor(onReply: (input: Input, reply: Reply) => void, onFailure: () => void) {
    this.worker.addEventListener('error', onFailure);
    this.worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
      const input = this.running!;
      this.running = undefined;
      if (input === this.latest) onReply(input, data);
      else this.request(this.latest!);
    });
  }

  request(input: Input): void {
    this.latest = input;
    if (this.running) return;
    this.running = input;
    this.worker.postMessage(input);
  }
}
