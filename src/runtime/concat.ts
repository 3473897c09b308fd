// Concatenation for both classes. A chain that is built in a loop nests as deep as it is long, so nested parts
// are taken from a stack of our own, and never by recursion.
import { END } from './shared.ts';
import type { Pipeline } from './sync/pipeline.ts';
import { unclosable } from './sync/sources.ts';

type Part<Opened> = (() => Opened) & { parts?: Part<Opened>[] };

/** Starts a traversal of `parts`, of which there is at least one. `read` gets the first, opened, and the others. */
export function concatenation<Opened>(
  parts: Part<Opened>[],
  read: (first: Opened, others: Pipeline<() => Opened>) => Opened,
): () => Opened {
  const open = (): Opened => {
    const stack: Part<Opened>[] = [open];
    const leaves = unclosable(() => {
      for (let part; (part = stack.pop());) {
        if (!part.parts) return part;
        for (let at = part.parts.length; at--;) stack.push(part.parts[at]!);
      }
      return END;
    });
    return read((leaves.pull() as () => Opened)(), leaves);
  };
  open.parts = parts;
  return open;
}
