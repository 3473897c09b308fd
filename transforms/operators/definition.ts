import {
  METHODS,
  type Operator,
  type Parameter,
  type ParameterKind,
  STATICS,
} from '../../src/semantics/operators.ts';
import type { Code } from '../ir/code.ts';
import type { Consumer, Count, Stream } from '../ir/plan.ts';
import type { Callback, Toolkit } from './toolkit.ts';

/** The `step` or the `finish` of a gatherer. */
export interface Emitter extends Callback {
  /** If set, a call gives no iterable. It says whether it has put an element in this variable, which the caller declares. */
  readonly output?: string;
}

export interface Gatherer {
  readonly start: Callback;
  /** Whether `start` has no effect and depends on nothing, so that it may run at any time. */
  readonly isStartPure?: boolean;
  readonly step: Emitter;
  readonly finish?: Emitter;
}

export interface SortRule {
  readonly keyOf: Callback;
  /** `1`, `-1`, or a variable that holds one of them. */
  readonly sign: Code;
}

/** A number, or anything in its place. `literal` is set if it is written as one. */
export interface Bound {
  readonly value: Code;
  readonly literal?: number;
}

/** What an operator receives for each kind of argument, once it has been evaluated and checked. */
export interface Lowered {
  /** Anything. */
  value: Code;
  number: Bound;
  /** All the arguments, as an array. */
  values: Code;
  callback: Callback;
  /** A callback, or `undefined` for the element itself. */
  key: Callback;
  /** The same, but an async chain does not wait for its result. */
  test: Callback;
  /** A function that is passed on rather than called, or `undefined`. */
  comparator: Code;
  /** All the arguments, each a function or `[fn, direction]`. */
  sortKeys: readonly SortRule[];
  gatherer: Gatherer;
  /** A callback that gives an iterable. */
  expander: (upstream: Stream) => Stream;
  iterable: Stream;
  /** All the arguments, each an iterable. */
  iterables: readonly Stream[];
  count: Count;
  /** A count, or `undefined` for no end. */
  limit: Code;
  size: Code;
  /** The number of elements that `includes` passes over. */
  skipped: Code;
  /** Whether `windows` may give a partial one. */
  undersized: Code;
  /** A call that has them is not fused. */
  options: never;
  cursor: Code;
  protocol: { readonly hasNext?: Callback; readonly next?: Callback };
}

type Arguments<Parameters extends readonly Parameter[]> = {
  [At in keyof Parameters]: Parameters[At] extends `${infer Kind extends ParameterKind}?`
    ? Lowered[Kind] | undefined
    : Lowered[Parameters[At] & ParameterKind];
};

export interface Definition<Input, Output> extends Pick<Operator, 'parameters' | 'neutral'> {
  /** Checks the arguments against one another. It runs where the call is written, and `lower` at each traversal. */
  validate?(lowering: Toolkit, args: readonly unknown[]): void;
  lower(lowering: Toolkit, input: Input, args: readonly unknown[]): Output;
}

export type SourceDefinition = Definition<undefined, Stream>;
export type LazyDefinition = Definition<Stream, Stream>;
export type TerminalDefinition = Definition<Stream, Consumer>;

/** The name of a row in the table of operators. An adapter or a native method has none, and lists its parameters. */
type Signature<Table> = (keyof Table & string) | readonly Parameter[];

type ArgumentsOf<Table, Given> = Given extends readonly Parameter[]
  ? Arguments<Given>
  : Table[Given & keyof Table] extends { parameters: infer Parameters extends readonly Parameter[] }
    ? Arguments<Parameters>
    : never;

function rowOf(
  table: Record<string, Operator>,
  signature: string | readonly Parameter[],
): Pick<Operator, 'parameters'> {
  return typeof signature === 'string' ? table[signature]! : { parameters: signature };
}

export function source<const Given extends Signature<typeof STATICS>>(
  signature: Given,
  lower: (lowering: Toolkit, ...args: ArgumentsOf<typeof STATICS, Given>) => Stream,
  validate?: (lowering: Toolkit, ...args: ArgumentsOf<typeof STATICS, Given>) => void,
): SourceDefinition {
  type Args = ArgumentsOf<typeof STATICS, Given>;
  return {
    ...rowOf(STATICS, signature),
    validate: (lowering, args) => validate?.(lowering, ...(args as Args)),
    lower: (lowering, _, args) => lower(lowering, ...(args as Args)),
  };
}

type Definer<Output> = <const Given extends Signature<typeof METHODS>>(
  signature: Given,
  lower: (lowering: Toolkit, upstream: Stream, ...args: ArgumentsOf<typeof METHODS, Given>) => Output,
) => Definition<Stream, Output>;

function withUpstream<Output>(): Definer<Output> {
  return (signature, lower) => ({
    ...rowOf(METHODS, signature),
    lower: (lowering, upstream, args) =>
      lower(lowering, upstream, ...(args as ArgumentsOf<typeof METHODS, typeof signature>)),
  });
}

export const lazy = withUpstream<Stream>();
export const terminal = withUpstream<Consumer>();
