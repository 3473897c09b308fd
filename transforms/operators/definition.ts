import type { Code } from '../ir/code.ts';
import type { Consumer, Count, Stream } from '../ir/plan.ts';
import type { Callback, Toolkit } from './toolkit.ts';

/** What an operator receives for each kind of argument, once it has been evaluated and checked. */
export interface Lowered {
  /** Anything. */
  value: Code;
  /** Anything; `literal` is set if it is written as a number. */
  number: { readonly value: Code; readonly literal?: number };
  /** All the arguments, as an array. */
  values: Code;
  callback: Callback;
  /** A callback, or `undefined` for the element itself. */
  key: Callback;
  /** The same, but an async chain does not wait for its result. */
  test: Callback;
  /** A function that is passed on rather than called, or `undefined`. */
  comparator: Code;
  /** A callback that gives an iterable. */
  expander: (upstream: Stream) => Stream;
  iterable: Stream;
  /** All the arguments, each an iterable. */
  iterables: readonly Stream[];
  count: Count;
  /** A count, or `undefined` for no end. */
  limit: Code;
  size: Code;
  cursor: Code;
  protocol: { readonly hasNext?: Callback; readonly next?: Callback };
}

export type ParameterKind = keyof Lowered;

/** With a `?`, the argument may be left out. */
export type Parameter = ParameterKind | `${ParameterKind}?`;

type Arguments<Parameters extends readonly Parameter[]> = {
  [At in keyof Parameters]: Parameters[At] extends `${infer Kind extends ParameterKind}?`
    ? Lowered[Kind] | undefined
    : Lowered[Parameters[At] & ParameterKind];
};

export interface Definition<Input, Output> {
  readonly parameters: readonly Parameter[];
  /** Checks the arguments against one another. It runs where the call is written, and `lower` at each traversal. */
  validate?(lowering: Toolkit, args: readonly unknown[]): void;
  lower(lowering: Toolkit, input: Input, args: readonly unknown[]): Output;
}

export type SourceDefinition = Definition<undefined, Stream>;
export type LazyDefinition = Definition<Stream, Stream>;
export type TerminalDefinition = Definition<Stream, Consumer>;

export function source<const Parameters extends readonly Parameter[]>(
  parameters: Parameters,
  lower: (lowering: Toolkit, ...args: Arguments<Parameters>) => Stream,
  validate?: (lowering: Toolkit, ...args: Arguments<Parameters>) => void,
): SourceDefinition {
  return {
    parameters,
    validate: (lowering, args) => validate?.(lowering, ...(args as Arguments<Parameters>)),
    lower: (lowering, _, args) => lower(lowering, ...(args as Arguments<Parameters>)),
  };
}

type Definer<Output> = <const Parameters extends readonly Parameter[]>(
  parameters: Parameters,
  lower: (lowering: Toolkit, upstream: Stream, ...args: Arguments<Parameters>) => Output,
) => Definition<Stream, Output>;

function withUpstream<Output>(): Definer<Output> {
  return (parameters, lower) => ({
    parameters,
    lower: (lowering, upstream, args) => lower(lowering, upstream, ...(args as Arguments<typeof parameters>)),
  });
}

export const lazy = withUpstream<Stream>();
export const terminal = withUpstream<Consumer>();
