import type { Compiler } from '../../src/syntax/compiler.ts';
import { bind, type Code, type Evaluation, js, lines, plain, textOf } from '../ir/code.ts';
import type { HelperName } from '../helpers/supply.ts';
import { isPrimitive, operand } from '../ir/expressions.ts';
import type { Alias, Callback, Preparation, Toolkit, Visit } from '../operators/toolkit.ts';
import {
  type Consumer,
  type IterableSource,
  type SequenceSource,
  type Stream,
  variableOf,
} from '../ir/plan.ts';
import { needsItsName } from './callback.ts';
import { nestIterable } from './flatten.ts';
import type { Frame } from './frame.ts';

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
      parameter &&
      this.ts.isIdentifier(parameter) &&
      (!existing || needsItsName(this.frame.context, parameter));
    return wantsName && this.frame.names.claim(parameter.text)
      ? parameter.text
      : (existing ?? this.fresh(hint));
  }

  count(callback: Callback, position: number): Preparation {
    if (callback.arity <= position) return { state: [], steps: [], args: [] };
    const counter = this.fresh('counter');
    const name = this.nameFor(callback, position, 'index');
    return {
      state: [{ name: counter, value: js`0`, isMutable: true }],
      steps: js`const ${name} = ${counter}++;`,
      args: [{ name, isConstant: true }],
    };
  }

  /** A new variable for a callback's argument. */
  nameFor(callback: Callback, position: number, hint: string): string {
    const parameter = callback.parameter(position);
    return parameter && this.ts.isIdentifier(parameter) && this.frame.names.claim(parameter.text)
      ? parameter.text
      : this.fresh(hint);
  }

  receive(
    upstream: Stream,
    callback: Callback,
    accumulator?: string,
  ): Preparation & { readonly input: string } {
    const leading = accumulator ? [{ name: accumulator, isConstant: false }] : [];
    const input = this.element(upstream, callback, leading.length);
    const index = this.count(callback, leading.length + 1);
    return { ...index, input, args: [...leading, { name: input, isConstant: true }, ...index.args] };
  }

  inspect(upstream: Stream, callback: Callback | undefined, accumulator?: string): Visit {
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
    const isPromise = js`${onlyIf && js`${onlyIf} && `}${result} != null && typeof ${result}.then === 'function'`;
    const settle = js`if (${isPromise}) ${result} = await ${result};`;
    return { steps: lines(steps, js`let ${result} = ${value};`, settle), value: [result] };
  }

  run(callback: Callback, args: readonly Alias[]): Code {
    if (!this.isAsync || callback.isVoid) return callback.run(args);
    const { steps, value } = this.call(callback, args);
    return lines(steps, textOf(value) === undefined && js`${operand(this.ts, value)};`);
  }

  flatten(upstream: Stream): Stream {
    return nestIterable(new Lowering({ ...this.frame, setup: [] }, this.operator), upstream);
  }

  awaited({ steps, value }: Evaluation): Evaluation {
    return { steps, value: this.isAsync ? js`await ${operand(this.ts, value)}` : value };
  }

  consumer(input: string | undefined, body: (stop: Code) => Code): Pick<Consumer, 'input' | 'consume'> {
    return { input, consume: (element, stop) => lines(input && bind(input, element), body(stop)) };
  }
}
