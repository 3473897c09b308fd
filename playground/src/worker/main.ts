import type { Input, Reply } from '../messages.ts';
import { run } from './run.ts';

function replyTo(input: Input): Reply {
  try {
    return { output: run(input) };
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error) };
  }
}

addEventListener('message', ({ data }: MessageEvent<Input>) => postMessage(replyTo(data)));
