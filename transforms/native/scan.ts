// The start of a chain of Array methods, up to its first `filter` or `flatMap`. There each element keeps its place,
// so one counter gives every step's index, a `slice` only moves the bounds, and a hole is still a hole.
import { type Code, js, plain } from '../ir/code.ts';
import type { Bound } from '../operators/definition.ts';
import type { Toolkit } from '../operators/toolkit.ts';
import { type Consumer, counting, type Stream } from '../ir/plan.ts';
import { stage } from '../operators/stage.ts';

/** A part of the source. Without a `start`, it is the first part. */
export interface Range {
  readonly start?: Code;
  readonly end: Code;
}

/** The argument of `slice` as a whole number. */
export function toInteger(lowering: Toolkit, { value, literal }: Bound, absent: Code | string): Code {
  if (literal !== undefined) return [String(Math.trunc(literal) || 0)];
  const whole = js`${lowering.global('Math')}.trunc(${value}) || 0`;
  return lowering.hold(
    'bound',
    absent === '0' ? whole : js`${value} === ${lowering.global('undefined')} ? ${absent} : ${whole}`,
  );
}

export function sliced(
  lowering: Toolkit,
  range: Range,
  from: Bound | undefined,
  to: Bound | undefined,
): Range {
  const math = lowering.global('Math');
  const place = (hint: string, bound: Bound, absent: Code | string): Code => {
    const offset = toInteger(lowering, bound, absent);
    const fromStart = js`${math}.min(${range.start && js`${range.start} + `}${offset}, ${range.end})`;
    const fromEnd = js`${math}.max(${range.end} + ${offset}, ${range.start ?? '0'})`;
    if (bound.literal === undefined)
      return lowering.hold(hint, js`${offset} < 0 ? ${fromEnd} : ${fromStart}`);
    return lowering.hold(hint, bound.literal <= -1 ? fromEnd : fromStart);
  };
  const start = from && from.literal !== 0 ? place('start', from, '0') : range.start;
  const end = to ? place('end', to, range.end) : range.end;
  return { start, end: to && start ? lowering.hold('end', js`${math}.max(${start}, ${end})`) : end };
}

export class Scan {
  private readonly index: string;
  /** Where holes are passed on as `undefined`: the constant that says whether the element is none. */
  isPresent: string | undefined;

  constructor(
    private readonly lowering: Toolkit,
    /** Absent for `{ length }`, whose elements are all `undefined`. */
    private readonly array: Code | undefined,
    private readonly range: Range,
  ) {
    this.index = lowering.fresh('index');
  }

  /** The element's index in the part that starts at `start`. */
  indexFrom(start: Code | undefined): Code {
    return start ? js`${this.index} - ${start}` : [this.index];
  }

  /** With `holes`, they are either skipped, or marked so that `map` can pass them by. */
  elements(holes: 'skipped' | 'marked' | 'read'): Stream {
    const { lowering, array, index, range } = this;
    if (!array) return counting(index, range.end, [lowering.global('undefined')], range.start);
    if (holes === 'skipped') return withoutHoles(array, index, range);
    const elements = counting(index, range.end, js`${array}[${index}]`, range.start);
    if (holes === 'read') return elements;
    this.isPresent = lowering.fresh('isPresent');
    return {
      ...elements,
      element: { ...elements.element, steps: js`const ${this.isPresent} = ${index} in ${array};` },
    };
  }

  /** Puts each element in its place, so that the holes stay. */
  toArray(): Consumer {
    const { lowering, range } = this;
    const array = lowering.fresh('array');
    const length = range.start ? js`${range.end} - ${range.start}` : range.end;
    return {
      state: [{ name: array, value: js`new ${lowering.global('Array')}(${length})` }],
      consume: (element) => js`${array}[${this.indexFrom(range.start)}] = ${element};`,
      result: [array],
    };
  }
}

export function withoutHoles(array: Code, index: string, range: Range): Stream {
  return stage(counting(index, range.end, [index], range.start), {
    input: undefined,
    passesIf: js`${index} in ${array}`,
    output: plain(js`${array}[${index}]`),
  });
}
