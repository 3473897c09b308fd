// `drop(n).take(k)` on an array starts at index n, and ends at n + k.
import { replaceStreams, type Optimisation } from './rewrite.ts';
import { readSpan, shortcut, spanOf, startsAtZero } from './span.ts';

export const skipByIndex: Optimisation = (plan, surroundings) =>
  replaceStreams(plan, (stream) => {
    const span = spanOf(stream, surroundings);
    return span && !startsAtZero(span) ? shortcut(span, stream, readSpan(surroundings, span)) : undefined;
  });
