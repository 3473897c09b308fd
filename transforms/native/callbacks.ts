// Gives a callback the arguments that an Array method would.
import { bind, block, type Code, type Evaluation, js, lines, textOf } from '../ir/code.ts';
import type { Alias, Callback, Toolkit } from '../operators/toolkit.ts';
import { isOfKind } from './run-time-tests.ts';

export interface Calling {
  /** Where the element is among the arguments. */
  readonly position: number;
  /** How many of them the callback can see. */
  readonly arity: number;
  /** The index, if it is not just a count of the calls. */
  readonly index?: Code;
  /** The third argument, if the callback can have one. */
  readonly array?: Code;
  /** While this is false the element is a hole: there is no call, and the result is `undefined`. */
  readonly isPresent?: string;
  /** The arguments that the callback takes apart as `[a, b]`. */
  readonly iterated: readonly number[];
  giveUp(): Code;
}

export function calledByArray(lowering: Toolkit, callback: Callback, calling: Calling): Callback {
  const { position, arity, index, array, isPresent, iterated } = calling;
  const third = array && arity > position + 2 ? lowering.nameOf('array', array) : undefined;

  const apply = (given: readonly Alias[]): Evaluation => {
    const args = [...given];
    let steps: Code = [];
    if (index && arity > position + 1) {
      // A copy, unless it is the counter itself, which a closure must not keep.
      const name = textOf(index)?.match(/^\w+$/)?.[0] ?? lowering.fresh('index');
      steps = bind(name, index);
      args.push({ name, isConstant: steps.length > 0 });
    }
    if (third) args.push({ name: third, isConstant: false });
    const tests = args
      .filter((_, at) => iterated.includes(at))
      .map(({ name }) => js`if (!(${isOfKind(lowering, [name], 'array')})) ${calling.giveUp()}`);
    const result = callback.apply(args);
    steps = lines(steps, ...tests, result.steps);
    if (!isPresent) return { steps, value: result.value };

    const mapped = lowering.fresh('mapped');
    const call = block(steps, js`${mapped} = ${result.value};`);
    return { steps: lines(`let ${mapped};`, js`if (${isPresent}) ${call}`), value: [mapped] };
  };
  return {
    arity: index ? position + 1 : Math.min(arity, position + 2),
    isVoid: false,
    parameter: (at) => callback.parameter(at),
    apply,
    run: (args) => callback.run(args),
  };
}
