import { rejectArgument } from '../arguments.ts';
import { readIndexed } from '../sync/sources.ts';
import { AsyncPipeline, FLATTEN, MAP } from './pipeline.ts';
import { endingWith } from './stages.ts';

export function lines(upstream: AsyncPipeline<string | Uint8Array>): AsyncPipeline<string> {
  const decoder = new TextDecoder();
  /** The text after the latest line break. */
  let rest = '';

  const decode = (piece: string | Uint8Array): string => {
    if (typeof piece === 'string') return piece;
    if (!ArrayBuffer.isView(piece)) rejectArgument(TypeError, 'AsyncSeq.lines', 'bytes or a string', piece);
    return decoder.decode(piece, { stream: true });
  };

  // Only the new piece is searched, so that a long line costs linear time.
  const split = (piece: string | Uint8Array): string[] => {
    const found = decode(piece).split('\n');
    found[0] = rest + found[0];
    rest = found.pop()!;
    return found.map((line) => (line.endsWith('\r') ? line.slice(0, -1) : line));
  };

  const last = (): string[] | undefined => {
    rest += decoder.decode();
    return rest ? [rest] : undefined;
  };
  return endingWith(upstream.add<string[]>(MAP, split), last).add(
    FLATTEN,
    (found) => new AsyncPipeline(readIndexed(found), true),
  );
}
