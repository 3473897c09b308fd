// The links that differ from the `Seq` operator of the same name. The others use that operator's definition.
import { block, type Code, js, lines } from '../ir/code.ts';
import { type Bound, lazy, terminal, type TerminalDefinition } from '../operators/definition.ts';
import { reducing } from '../operators/reducing.ts';
import { drop, take } from '../operators/stages.ts';
import type { Callback, Toolkit } from '../operators/toolkit.ts';
import { mutable, type Nest, type SetupItem, type Stream } from '../ir/plan.ts';
import { toInteger, withoutHoles } from './scan.ts';
import { isArray, isIndexable, isNotObject } from './run-time-tests.ts';

const typeError = (lowering: Toolkit, message: string): Code =>
  js`throw new ${lowering.global('TypeError')}('${message}');`;

export const reduceArray = reducing((lowering) =>
  typeError(lowering, 'Reduce of empty array with no initial value'),
);

export const reduceIterator = reducing((lowering) =>
  typeError(lowering, 'Reduce of a done iterator with no initial value'),
);

/**
 * It converts each element as it comes. Collecting them first, as `Seq` must, is slower than the chain as written.
 * With `isString`, the separator needs no converting. A template would convert as `concat` does, but Babel's loose
 * mode makes it a `+`, which prefers `valueOf`.
 */
export function joining(isString: boolean): TerminalDefinition {
  return terminal(['value?'], (lowering, upstream, given) => {
    const converted = js`${given} === ${lowering.global('undefined')} ? ',' : ''.concat(${given})`;
    const separator = given && !isString ? lowering.hold('separator', converted) : given;
    const joined = lowering.fresh('joined');
    const glue = lowering.fresh('glue');
    const input = lowering.element(upstream);
    const isPlain = `typeof ${input} === 'string' || typeof ${input} === 'number'`;
    const body = lines(
      `${joined} += ${input} == null ? ${glue} : ${glue} + (${isPlain} ? ${input} : ''.concat(${input}));`,
      js`${glue} = ${separator ?? "','"};`,
    );
    return {
      ...lowering.consumer(input, () => body),
      state: [joined, glue].map((name) => mutable(name, js`''`)),
      result: [joined],
    };
  });
}

export const toMap = terminal([], (lowering, upstream) => {
  const [map, entry] = [lowering.fresh('map'), lowering.element(upstream, undefined, 0, 'entry')];
  const constructor = lowering.global('Map');
  const body = lines(
    // The constructor throws the engine's own error.
    js`if ${isNotObject([entry])} new ${constructor}([${entry}]);`,
    `${map}.set(${entry}[0], ${entry}[1]);`,
  );
  return {
    ...lowering.consumer(entry, () => body),
    state: [{ name: map, value: js`new ${constructor}()` }],
    result: [map],
  };
});

/** Runs the stream that `read` makes of the callback's result. */
function nest(
  lowering: Toolkit,
  upstream: Stream,
  expand: Callback,
  read: (inner: string, setup: SetupItem[]) => Stream,
): Nest {
  const { input, state, steps, value } = lowering.inspect(upstream, expand);
  const name = lowering.fresh('inner');
  const setup: SetupItem[] = [{ code: steps }, { name, value }];
  return { kind: 'nest', upstream, input, keepsInput: false, state, setup, inner: read(name, setup) };
}

/** An array gives its elements, without its holes. Anything else is one element. */
export const flatMapArray = lazy(['callback'], (lowering, upstream, expand) =>
  nest(lowering, upstream, expand, (inner, setup) => {
    const list = lowering.fresh('list');
    setup.push({ name: list, value: js`${isArray(lowering, [inner])} ? ${inner} : [${inner}]` });
    return withoutHoles([list], lowering.fresh('index'), { end: js`${list}.length` });
  }),
);

/** An iterable or a bare iterator, but no string. */
export const flatMapIterator = lazy(['callback'], (lowering, upstream, expand) =>
  nest(lowering, upstream, expand, (inner, setup) => {
    const key = `[${lowering.global('Symbol')}.iterator]`;
    // A closure would put `inner` on the heap, for arrays too.
    const giveInner = `${lowering.global('Object')}.prototype.valueOf.bind(${inner})`;
    const [isList, iterable] = [lowering.fresh('isArray'), lowering.fresh('iterable')];
    const rejection = typeError(lowering, 'Iterator.prototype.flatMap called on non-object');
    setup.push(
      { name: isList, value: isIndexable(lowering, [inner]) },
      { code: js`if (!${isList} && ${isNotObject([inner])}) ${rejection}` },
      {
        name: iterable,
        value: js`${isList} || ${inner}${key} != null ? ${inner} : { ${key}: ${giveInner} }`,
      },
    );
    return { kind: 'iterable', source: [iterable], isArrayLiteral: false, isArrayIf: [isList] };
  }),
);

/** A `slice` of elements that are yet to be counted. `giveUp` is for bounds that count from the end, or leave nothing. */
export function sliceUnknown(
  lowering: Toolkit,
  upstream: Stream,
  [from, to]: readonly (Bound | undefined)[],
  giveUp: () => Code,
): Stream {
  const start = from && from.literal !== 0 ? toInteger(lowering, from, '0') : undefined;
  const end = to && toInteger(lowering, to, '1 / 0');
  if ([from, to].some((bound) => bound && bound.literal === undefined)) {
    const isEmpty = end && js`${end} <= ${start ?? '0'}`;
    lowering.check(js`if (${start && js`${start} < 0`}${start && isEmpty && ' || '}${isEmpty}) ${giveUp()}`);
  }
  const rest = start ? drop.lower(lowering, upstream, [{ value: start, mayBeZero: true }]) : upstream;
  if (!end) return rest;
  const count = start ? lowering.hold('limit', js`${end} - ${start}`) : end;
  return take.lower(lowering, rest, [{ value: count, mayBeZero: false }]);
}

/** Throws for a bad argument of a helper. Where the runtime has helpers, its own does: it may close the iterator. */
export function rejectUnless(
  lowering: Toolkit,
  isValid: Code,
  { iterator, helper, value }: { iterator: Code; helper: string; value: Code },
  fault: 'TypeError' | 'RangeError',
): void {
  const expected = fault === 'TypeError' ? 'a function' : 'a count of 0 or more';
  const rejection = block(
    js`if (${iterator}.drop) ${iterator}.${helper}(${value});`,
    `throw new ${lowering.global(fault)}('${helper}: expected ${expected}');`,
  );
  lowering.check(js`if (!(${isValid})) ${rejection}`);
}

/** A helper's count as a number. If converting it throws, the iterator is closed, and its own error dropped. */
export function toNumber(lowering: Toolkit, count: Code, iterator: Code): Code {
  const [number, error] = [lowering.fresh('number'), lowering.fresh('error')];
  const close = js`try ${block(js`if (${iterator}.return) ${iterator}.return();`)} finally ${block(`throw ${error};`)}`;
  lowering.check(
    lines(`let ${number};`, js`try ${block(js`${number} = +${count};`)} catch (${error}) ${block(close)}`),
  );
  return [number];
}
