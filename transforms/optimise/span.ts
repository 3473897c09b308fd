// A run of neighbouring elements of a source: what `drop` and `take` leave of it.
import { type Code, js, plain, textOf } from '../ir/code.ts';
import { operand } from '../ir/expressions.ts';
import {
  type Answer,
  counting,
  type IterableSource,
  type Producer,
  type Shortcut,
  type Stream,
} from '../ir/plan.ts';
import type { Surroundings } from './rewrite.ts';

/** The bounds are counts, and cost next to nothing to evaluate. Either may lie beyond the source, or the other. */
export interface Slice {
  readonly iterable: IterableSource;
  readonly start: Code;
  readonly end?: Code;
}

/** There is none in an async chain, which waits for each element, also for one that it skips. */
export function spanOf(stream: Stream, surroundings: Surroundings): Slice | undefined {
  if (surroundings.isAsync) return undefined;
  if (stream.kind === 'iterable') return stream.isIterator ? undefined : { iterable: stream, start: js`0` };
  if (stream.kind === 'take') {
    const span = spanOf(stream.upstream, surroundings);
    return span && { ...span, end: least(surroundings, span.end, plus(span.start, stream.count.value)) };
  }
  if (stream.kind !== 'stage' || stream.operation?.name !== 'drop') return undefined;
  const span = spanOf(stream.upstream, surroundings);
  return span && { ...span, start: plus(span.start, stream.operation.count) };
}

export const startsAtZero = ({ start }: Slice): boolean => textOf(start) === '0';

export function plus(left: Code, right: Code): Code {
  const sum = Number(textOf(left)) + Number(textOf(right));
  if (Number.isSafeInteger(sum)) return [String(sum)];
  return textOf(left) === '0' ? right : js`${left} + ${right}`;
}

export function least({ context }: Surroundings, left: Code | undefined, right: Code): Code {
  return left ? js`${context.global('Math')}.min(${left}, ${right})` : right;
}

/** Where the span ends in its array as that is now. */
export function endOf(surroundings: Surroundings, { iterable, end }: Slice): Code {
  return least(surroundings, end, js`${iterable.source}.length`);
}

/** How many elements it has now. For an empty span that may be negative, or NaN. */
export function lengthOf(surroundings: Surroundings, span: Slice): Code {
  const end = endOf(surroundings, span);
  return startsAtZero(span) ? end : js`${end} - ${operand(surroundings.context.ts, span.start)}`;
}

/** The array may grow or shrink meanwhile. The test is one comparison: with two, Node 20 takes twice as long. */
export function readSpan(surroundings: Surroundings, span: Slice): Producer {
  const index = surroundings.names.fresh('index');
  const { source } = span.iterable;
  const elements = counting(index, endOf(surroundings, span), js`${source}[${index}]`, span.start);
  return { ...elements, elementThenUpdate: plain(js`${source}[${index}++]`) };
}

export function shortcut({ iterable }: Slice, general: Stream, byIndex: Stream | Answer): Shortcut {
  return { kind: 'shortcut', sources: [iterable], general, byIndex };
}
