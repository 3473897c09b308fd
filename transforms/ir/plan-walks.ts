// Questions that walk the streams of a plan.
import type { IterableSource, Nest, Stream } from './plan.ts';

export function upstreamsOf(stream: Stream): readonly Stream[] {
  switch (stream.kind) {
    case 'producer':
    case 'iterable':
      return [];
    case 'zip':
      return [stream.left, stream.right];
    case 'concat':
      return stream.parts;
    case 'nest':
      return [stream.upstream, stream.inner];
    case 'prelude':
      return stream.side ? [stream.upstream, stream.side] : [stream.upstream];
    case 'shortcut':
      return [stream.general];
    case 'fork':
      return [stream.whenTrue, stream.whenFalse];
    default:
      return [stream.upstream];
  }
}

/** The inverse of `upstreamsOf`. */
export function withUpstreams(stream: Stream, upstreams: readonly Stream[]): Stream {
  const [first, second] = upstreams as [Stream, Stream];
  switch (stream.kind) {
    case 'producer':
    case 'iterable':
      return stream;
    case 'zip':
      return { ...stream, left: first, right: second };
    case 'concat':
      return { ...stream, parts: upstreams };
    case 'nest':
      return { ...stream, upstream: first, inner: second };
    case 'prelude':
      return { ...stream, upstream: first, side: second };
    case 'shortcut':
      return { ...stream, general: first };
    case 'fork':
      return { ...stream, whenTrue: first, whenFalse: second };
    default:
      return { ...stream, upstream: first };
  }
}

/** The stream and all that it is made of. */
export function streamsIn(stream: Stream): Stream[] {
  return [stream, ...upstreamsOf(stream).flatMap(streamsIn)];
}

const firstUpstreamsOf = (stream: Stream): readonly Stream[] =>
  upstreamsOf(stream).slice(0, stream.kind === 'zip' ? 2 : 1);

/** The sources that starting a traversal opens, in the order that it opens them. */
export function openedAtStart(stream: Stream): IterableSource[] {
  return stream.kind === 'iterable' ? [stream] : firstUpstreamsOf(stream).flatMap(openedAtStart);
}

/** Those, and the sources that a shortcut on the way to them needs. */
export function testedAtStart(stream: Stream): readonly IterableSource[] {
  if (stream.kind === 'iterable') return [stream];
  return stream.kind === 'shortcut' ? stream.sources : firstUpstreamsOf(stream).flatMap(testedAtStart);
}

/** How many loops lie inside the outermost one, or how many of those that `counts` picks. */
export function nestingOf(stream: Stream, counts: (nest: Nest) => boolean = () => true): number {
  const depths = upstreamsOf(stream).map((upstream) => nestingOf(upstream, counts));
  return stream.kind === 'nest' ? depths[0]! + depths[1]! + Number(counts(stream)) : Math.max(0, ...depths);
}

/** How many levels of loops the stream has, each of which may double the code inside it. */
export function levelsOf(stream: Stream): number {
  const hasLoopPerPart = streamsIn(stream).some(
    (part) => part.kind === 'shortcut' && part.byIndex.kind === 'concat',
  );
  return nestingOf(stream) + 1 + Number(hasLoopPerPart);
}

/** The constant that already holds the stream's element, if one does. */
export function variableOf(stream: Stream): string | undefined {
  if (stream.kind === 'take') return variableOf(stream.upstream);
  if (stream.kind !== 'stage') return undefined;
  const [first, ...rest] = stream.output.value;
  return rest.length === 0 && first === stream.input ? stream.input : undefined;
}
