// What an operator's definition builds with. `lower/` supplies it.
import type { Compiler, ts } from '../../src/syntax/compiler.ts';
import type { Code, Evaluation } from '../ir/code.ts';
import type { HelperName } from '../helpers/supply.ts';
import type { Consumer, IterableSource, Stream, Variable } from '../ir/plan.ts';

/** A generated variable that stands for one of the user's. */
export interface Alias {
  readonly name: string;
  /** Whether it is a `const` made anew for each element, and so safe for a closure to capture. */
  readonly isConstant: boolean;
  /** Whether an engine's error message may quote this name in place of the user's. */
  readonly mayBeQuoted?: boolean;
}

/** A function argument of an operator. `apply` or `run` is called once, to write its one call. */
export interface Callback {
  /** How many arguments it can see. */
  readonly arity: number;
  parameter(position: number): ts.BindingName | undefined;
  apply(args: readonly Alias[]): Evaluation;
  /** For its effects alone. */
  run(args: readonly Alias[]): Code;
  /** Whether it surely gives `undefined`. */
  readonly isVoid: boolean;
  /** For one that may turn out to be `undefined`: the test that it is not. */
  readonly isGiven?: Code;
}

/** What it takes to have a callback's arguments ready. */
export interface Preparation {
  readonly state: readonly Variable[];
  readonly steps: Code;
  readonly args: readonly Alias[];
}

export type Reception = Preparation & { readonly input: string };

export interface Inspection extends Evaluation {
  readonly input: string;
  readonly state: readonly Variable[];
}

export interface Toolkit {
  readonly ts: Compiler;
  readonly isAsync: boolean;
  /** A string literal, for error messages. */
  readonly operatorName: string;
  fresh(hint: string): string;
  global(name: string): string;
  helper(name: HelperName): string;
  /** Adds a statement before the loop. */
  check(code: Code, checks?: IterableSource): void;
  /** Evaluates `value` before the loop. */
  hold(hint: string, value: Code): Code;
  /** A generated variable with this value, which must have been evaluated already. */
  nameOf(hint: string, value: Code): string;
  /** The constant for a stream's element, named after the callback's parameter if that can be. */
  element(upstream: Stream, callback?: Callback, position?: number, hint?: string): string;
  /** The index argument, if the callback can see one at this position. */
  count(callback: Callback, position: number): Preparation;
  /** Prepares the arguments `(element, index)`, or `(accumulator, element, index)`. */
  receive(upstream: Stream, callback: Callback, accumulator?: string): Reception;
  /** Calls back with each element, which stays in `input`. Without a callback, the value is the element. */
  inspect(upstream: Stream, callback: Callback | undefined, accumulator?: string): Inspection;
  /** The callback's result. An async chain waits for it if it is a promise. */
  call(callback: Callback, args: readonly Alias[]): Evaluation;
  run(callback: Callback, args: readonly Alias[]): Code;
  /** A value that an async chain waits for if it is a promise. */
  settled(evaluation: Evaluation): Evaluation;
  /** The elements of each element, which is checked as the result of a `flatMap` callback is. */
  flatten(upstream: Stream): Stream;
  /** A source's value, which an async chain always waits for. */
  awaited(evaluation: Evaluation): Evaluation;
  /** The part of a terminal that runs for each element, with the element in `input`. */
  consumer(input: string | undefined, body: (stop: Code) => Code): Pick<Consumer, 'input' | 'consume'>;
}
