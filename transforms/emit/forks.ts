import { block, type Code, js, textOf } from '../ir/code.ts';
import { type Fork, type Stream, streamsIn, upstreamsOf, withUpstreams } from '../ir/plan.ts';

export function hasFork(stream: Stream): boolean {
  return streamsIn(stream).some(({ kind }) => kind === 'fork');
}

/** Tests the flags, and has `write` give the code for each way in which the chain may have been built. */
export function forEachVariant(stream: Stream, write: (variant: Stream) => Code): Code {
  const fork = streamsIn(stream).find((part) => part.kind === 'fork');
  if (!fork) return write(stream);
  const side = (holds: boolean): Code => block(forEachVariant(assuming(stream, fork, holds), write));
  return js`if (${fork.test}) ${side(true)} else ${side(false)}`;
}

function assuming(stream: Stream, fork: Fork, holds: boolean): Stream {
  if (stream.kind === 'fork' && textOf(stream.test) === textOf(fork.test))
    return assuming(holds ? stream.whenTrue : stream.whenFalse, fork, holds);
  return withUpstreams(
    stream,
    upstreamsOf(stream).map((upstream) => assuming(upstream, fork, holds)),
  );
}
