import type { Compiler, ts } from '../../src/syntax/compiler.ts';
import { bind, type Code, type Evaluation, js, lines, plain, textOf } from '../ir/code.ts';
import type { HelperName } from '../helpers/supply.ts';
import { isPrimitive, isThenable, operand } from '../ir/expressions.ts';
import { variableOf } from '../ir/plan-walks.ts';
import type { Alias, Callback, Inspection, Preparation, Reception, Toolkit } from '../operators/toolkit.ts';
import {
  type Consumer,
  iterableOf,
  type IterableSource,
  mutable,
  type Nest,
  type SequenceSource,
  type Stream,
} from '../ir/plan.ts';
import { needsItsName } from './callback.ts';
import type { Frame } from './frame.ts';
import { unwrap } from '../../src/syntax/tree.ts';
import type { InlineFunction } from '../recognise/callbacks.ts';

/** The toolkit for one call of a chain. */
export class Lowering implements Toolkit {
  readonly ts: Compiler;
  readonly isAsync: boolean;

  constructor(
    readonly frame: Frame,
    /** Absent for an adapter, which checks nothing. */
    readonly operator: string | undefined,
  ) {
    this.ts = frame.context.ts;
    this.isAsync = frame.isAsync;
  }

  get operatorName(): string {
    return `'${this.operator}'`;
  }

  fresh(hint: string): string {
    return this.frame.names.pool.fresh(hint);
  }

  global(name: string): string {
    return this.frame.context.global(name);
  }

  helper(name: HelperName): string {
    return this.frame.context.helpers.use(name);
  }

  check(code: Code, checks?: IterableSource): void {
    this.frame.setup.push({ code, checks });
  }

  hold(hint: string, value: Code): Code {
    const name = this.fresh(hint);
    this.frame.setup.push({ name, value });
    return [name];
  }

  sequence(sequence: SequenceSource): IterableSource {
    return { kind: 'iterable', source: [this.fresh('list')], isArrayLiteral: false, sequence };
  }

  nameOf(hint: string, value: Code): string {
    return textOf(value)?.match(/^[a-z]\w*$/i)?.[0] ?? textOf(this.hold(hint, value))!;
  }

  element(upstream: Stream, callback?: Callback, position = 0, hint = 'item'): string {
    const existing = variableOf(upstream);
    const parameter = callback?.parameter(position);
    const wantsName =
      parameter && this.ts.isIdentifier(parameter) && needsItsName(this.frame.context, parameter);
    return existing && !wantsName ? existing : (this.claimed(parameter) ?? existing ?? this.fresh(hint));
  }

  count(callback: Callback, position: number): Preparation {
    if (callback.arity <= position) return { state: [], steps: [], args: [] };
    const counter = this.fresh('counter');
    const name = this.nameFor(callback, position, 'index');
    return {
      state: [mutable(counter, js`0`)],
      steps: js`const ${name} = ${counter}++;`,
      args: [{ name, isConstant: true }],
    };
  }

  /** A new variable for a callback's argument. */
  nameFor(callback: Callback, position: number, hint: string): string {
    return this.claimed(callback.parameter(position)) ?? this.fresh(hint);
  }

  /** The name of the user's own parameter, if the loop can have it. */
  private claimed(parameter: ts.BindingName | undefined): string | undefined {
    const name = parameter && this.ts.isIdentifier(parameter) ? parameter.text : undefined;
    return name && this.frame.names.claim(name) ? name : undefined;
  }

  receive(upstream: Stream, callback: Callback, accumulator?: string): Reception {
    const leading = accumulator ? [{ name: accumulator, isConstant: false }] : [];
    const input = this.element(upstream, callback, leading.length);
    const index = this.count(callback, leading.length + 1);
    return { ...index, input, args: [...leading, { name: input, isConstant: true }, ...index.args] };
  }

  inspect(upstream: Stream, callback: Callback | undefined, accumulator?: string): Inspection {
    if (!callback) {
      const input = this.element(upstream);
      return { ...plain(input), input, state: [] };
    }
    const { input, state, steps, args } = this.receive(upstream, callback, accumulator);
    const result = this.call(callback, args);
    return { input, state, steps: lines(steps, result.steps), value: result.value };
  }

  call(callback: Callback, args: readonly Alias[]): Evaluation {
    return this.settled(callback.apply(args), callback.isGiven);
  }

  settled({ steps, value }: Evaluation, onlyIf?: Code): Evaluation {
    if (!this.isAsync || isPrimitive(this.ts, value)) return { steps, value };
    const result = this.fresh('settled');
    const isPromise = js`${onlyIf && js`${onlyIf} && `}${isThenable(result)}`;
    const settle = js`if (${isPromise}) ${result} = await ${result};`;
    return { steps: lines(steps, js`let ${result} = ${value};`, settle), value: [result] };
  }

  run(callback: Callback, args: readonly Alias[]): Code {
    if (!this.isAsync || callback.isVoid) return callback.run(args);
    const { steps, value } = this.call(callback, args);
    return lines(steps, textOf(value) === undefined && js`${operand(this.ts, value)};`);
  }

  flatten(upstream: Stream): Stream {
    return nestIterable(this.nested(), upstream);
  }

  /** The toolkit for an inner loop, which has a setup of its own. */
  nested(): Lowering {
    return new Lowering({ ...this.frame, setup: [] }, this.operator);
  }

  awaited({ steps, value }: Evaluation): Evaluation {
    return { steps, value: this.isAsync ? js`await ${operand(this.ts, value)}` : value };
  }

  consumer(input: string | undefined, body: (stop: Code) => Code): Pick<Consumer, 'input' | 'consume'> {
    return { input, consume: (element, stop) => lines(input && bind(input, element), body(stop)) };
  }
}

/** Throws what the runtime throws for a bad argument. */
export function rejectUnless(
  lowering: Lowering,
  isValid: Code,
  fault: 'TypeError' | 'RangeError',
  expected: string,
  value: Code,
  checks?: IterableSource,
): void {
  if (!lowering.operator) return;
  const details = js`${lowering.global(fault)}, ${lowering.operatorName}, '${expected}', ${value}`;
  lowering.check(js`if (!(${isValid})) ${lowering.helper('rejectArgument')}(${details});`, checks);
}

export function hasIteratorMethod(lowering: Lowering, value: Code): Code {
  const has = (symbol: string): Code =>
    js`typeof ${value}[${lowering.global('Symbol')}.${symbol}] === 'function'`;
  return lowering.isAsync ? js`(${has('asyncIterator')} || ${has('iterator')})` : has('iterator');
}

export function checkIterable(lowering: Lowering, iterable: IterableSource): void {
  const source = iterableOf(iterable);
  const isIterable = js`${source} != null && ${hasIteratorMethod(lowering, source)}`;
  rejectUnless(lowering, isIterable, 'TypeError', 'an iterable', source, iterable);
}

/** An inner loop over what the callback gives, or else over the element. The frame's setup becomes that loop's. */
export function nestIterable(
  lowering: Lowering,
  upstream: Stream,
  callback?: Callback,
  inline?: InlineFunction,
  givesSequence = false,
): Nest {
  const { ts, frame } = lowering;
  const { input, state, steps, value } = lowering.inspect(upstream, callback);
  frame.setup.push({ code: steps });
  const isArrayLiteral =
    inline?.result !== undefined && ts.isArrayLiteralExpression(unwrap(ts, inline.result));
  let source = lowering.hold('inner', value);
  if (!isArrayLiteral && lowering.isAsync) {
    const isNoString = js`typeof ${source} !== 'string'`;
    rejectUnless(lowering, isNoString, 'TypeError', 'an iterable other than a string', source);
    checkIterable(lowering, { kind: 'iterable', source, isArrayLiteral });
  } else if (!isArrayLiteral) {
    const isIterable = js`typeof ${source} === 'object' && ${source} !== null && ${hasIteratorMethod(lowering, source)}`;
    const converted = js`${lowering.helper('toFlattenable')}(${source}, ${lowering.operatorName})`;
    source = lowering.hold('source', js`${isIterable} ? ${source} : ${converted}`);
  }
  const inner: Stream = givesSequence
    ? lowering.sequence({ value: source, isTested: false })
    : { kind: 'iterable', source, isArrayLiteral };
  return { kind: 'nest', upstream, input, keepsInput: false, state, setup: frame.setup, inner };
}
