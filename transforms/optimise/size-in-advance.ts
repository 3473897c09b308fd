// `toArray` and `sorted` make their array once, where the number of elements is known. That is only a guess,
// because a callback may change a source: the array grows past it, and is cut to what it holds.
import { type Code, join, js, lines, textOf } from '../ir/code.ts';
import { type Filling, fillingOf, mutable, type Plan, type Stage, type Stream } from '../ir/plan.ts';
import { replaceStreams, type Optimisation, type Surroundings } from './rewrite.ts';
import { least } from './span.ts';

/** A chain may throw long before its end, and an endless one must. */
const MOST_RESERVED = 2 ** 22;

export const sizeInAdvance: Optimisation = (plan, surroundings) =>
  replaceStreams(sizeResult(surroundings, plan), (stream) => {
    if (stream.kind !== 'buffered' || stream.filling) return undefined;
    const size = sizeOf(surroundings, stream.upstream);
    return (
      size && { ...stream, filling: reserve(surroundings, stream.buffer, size, fillingOf(stream).finish) }
    );
  });

function sizeResult(surroundings: Surroundings, plan: Plan): Plan {
  const { operation, result, after } = plan.consumer;
  const size = operation?.name === 'toArray' && sizeOf(surroundings, plan.stream);
  if (!size) return plan;
  const array = textOf(result!)!;
  const { start, state, add, finish } = reserve(surroundings, array, size, after);
  return {
    ...plan,
    consumer: { state: [{ name: array, value: start }, ...state], consume: add, after: finish, result },
  };
}

function reserve(surroundings: Surroundings, array: string, size: Code, then: Code | undefined): Filling {
  const { context, names } = surroundings;
  const length = names.fresh('length');
  const reserved = js`${context.global('Math')}.max(0, ${least(surroundings, size, [String(MOST_RESERVED)])}) | 0`;
  return {
    start: js`new ${context.global('Array')}(${reserved})`,
    state: [mutable(length, js`0`)],
    add: (element) => js`${array}[${length}++] = ${element};`,
    finish: lines(`if (${length} < ${array}.length) ${array}.length = ${length};`, then),
  };
}

function sizeOf(surroundings: Surroundings, stream: Stream): Code | undefined {
  const { context } = surroundings;
  const sizesOf = (...streams: readonly Stream[]): Code[] | undefined => {
    const sizes = streams.map((part) => sizeOf(surroundings, part));
    return sizes.every((size) => size !== undefined) ? sizes : undefined;
  };
  switch (stream.kind) {
    case 'producer':
      return stream.size;
    case 'iterable': {
      const { source } = stream;
      if (stream.size || stream.isIterator || stream.sequence) return stream.size;
      const hasLength = js`${context.global('Array')}.isArray(${source}) || ${context.global('ArrayBuffer')}.isView(${source})`;
      return stream.isArrayLiteral ? js`${source}.length` : js`(${hasLength} ? ${source}.length : 0)`;
    }
    case 'stage': {
      const size = sizeOf(surroundings, stream.upstream);
      return size && sizeAfter(stream, size);
    }
    case 'take': {
      const size = sizeOf(surroundings, stream.upstream);
      return size && least(surroundings, size, stream.count.value);
    }
    case 'zip': {
      const sizes = sizesOf(stream.left, stream.right);
      return sizes && least(surroundings, sizes[0], sizes[1]!);
    }
    case 'concat': {
      const sizes = sizesOf(...stream.parts);
      return sizes && js`(${join(sizes, ' + ')})`;
    }
    case 'buffered':
      return sizeOf(surroundings, stream.upstream);
    case 'shortcut':
      return stream.byIndex.kind === 'answer' ? undefined : sizeOf(surroundings, stream.general);
    default:
      return undefined;
  }
}

function sizeAfter({ operation }: Stage, size: Code): Code | undefined {
  switch (operation?.name) {
    case 'map':
      return size;
    case 'drop':
      return js`(${size} - ${operation.count})`;
    case 'windows':
      return js`(${size} - ${operation.size} + 1)`;
    default:
      return undefined;
  }
}
