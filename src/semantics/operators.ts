// The members of `Seq` and `AsyncSeq`, for the fuser, the rules and the hosts. It loads nothing, not even the compiler.
import type { Use } from './libraries/row.ts';

/** How an argument is checked and used. `Lowered`, in transforms/operators/definition.ts, describes each. */
export type ParameterKind =
  | 'value'
  | 'values'
  | 'number'
  | 'count'
  | 'limit'
  | 'size'
  | 'skipped'
  | 'undersized'
  | 'callback'
  | 'key'
  | 'test'
  | 'comparator'
  | 'sortKeys'
  | 'expander'
  | 'gatherer'
  | 'iterable'
  | 'iterables'
  | 'cursor'
  | 'protocol'
  | 'options';

/** With a `?`, the argument may be left out. */
export type Parameter = ParameterKind | `${ParameterKind}?`;

/** Whether the parameter takes all of the arguments. */
export const isRest = (parameter: Parameter | undefined): boolean =>
  parameter === 'values' || parameter === 'iterables' || parameter === 'sortKeys';

export interface Operator {
  /** A `source` is static. A `lazy` method gives a sequence, a `terminal` reads one, and `pipe` may do either. */
  readonly kind: 'source' | 'lazy' | 'terminal' | 'pipe';
  readonly parameters: readonly Parameter[];
  readonly isAsyncOnly?: boolean;
  /** What a method does with its sequence. Absent if the result tells nothing of how that is read. */
  readonly receiver?: Use;
  /** What it does with the iterables among its arguments. */
  readonly argument?: Use;
  /** The callback's result, or the count, with which the operator changes nothing. */
  readonly neutral?: 'true' | 'false' | 'element' | '0' | '1 / 0';
  /** It only calls its callback on each element. An async piece compiles no other step: that would cost a promise each. */
  readonly isElementwise?: boolean;
  /** The runtime does it better, as it sees the next piece: it flattens `concat`s, and sorts only as much as is read. */
  readonly keptWhenHandedOn?: 'always' | 'unlessTaken';
  /** A source has no end when it is given this many arguments at most, or an infinite one. */
  readonly endlessUpTo?: number;
}

type TypedOperator<Parameters> = Omit<Operator, 'parameters'> & { readonly parameters: Parameters };
type MakeOperator = <const Parameters extends readonly Parameter[]>(
  parameters: Parameters,
  facts?: Omit<Operator, 'kind' | 'parameters'>,
) => TypedOperator<Parameters>;

const source: MakeOperator = (parameters, facts) => ({ kind: 'source', parameters, ...facts });
const lazy: MakeOperator = (parameters, facts) => ({ kind: 'lazy', parameters, receiver: 'views', ...facts });
const fold: MakeOperator = (parameters) => ({ kind: 'terminal', parameters, receiver: 'drains' });
const search: MakeOperator = (parameters, facts) => ({
  kind: 'terminal',
  parameters,
  receiver: 'searches',
  ...facts,
});

export const STATICS = {
  from: source(['iterable'], { argument: 'views' }),
  of: source(['values']),
  empty: source([]),
  range: source(['number', 'number?', 'number?'], { endlessUpTo: 0 }),
  repeat: source(['value', 'limit?'], { endlessUpTo: 1 }),
  generate: source(['callback'], { endlessUpTo: 1 }),
  iterate: source(['value', 'callback', 'callback?'], { endlessUpTo: 2 }),
  fromCursor: source(['cursor', 'protocol?']),
  defer: source(['callback']),
  concat: source(['iterables'], { argument: 'views' }),
  merge: source(['iterables'], { argument: 'views', isAsyncOnly: true }),
};

export const METHODS = {
  map: lazy(['callback'], { neutral: 'element', isElementwise: true }),
  mapConcurrent: lazy(['callback', 'options'], { isAsyncOnly: true }),
  filter: lazy(['callback'], { neutral: 'true', isElementwise: true }),
  nonNullable: lazy([]),
  flatMap: lazy(['expander']),
  flat: lazy([]),
  lines: lazy([], { isAsyncOnly: true }),
  take: lazy(['count'], { receiver: 'shortens', neutral: '1 / 0' }),
  drop: lazy(['count'], { neutral: '0' }),
  takeWhile: lazy(['callback'], { receiver: 'shortens', neutral: 'true' }),
  dropWhile: lazy(['callback'], { neutral: 'false' }),
  tap: lazy(['callback'], { neutral: 'true', isElementwise: true }),
  scan: lazy(['callback', 'value']),
  concat: lazy(['iterables'], { argument: 'views', keptWhenHandedOn: 'always' }),
  zip: lazy(['iterable'], { receiver: 'shortens', argument: 'shortens' }),
  zipWith: lazy(['iterable', 'callback'], { receiver: 'shortens', argument: 'shortens' }),
  innerJoin: lazy(['iterable', 'callback', 'callback'], { argument: 'views' }),
  leftJoin: lazy(['iterable', 'callback', 'callback'], { argument: 'views' }),
  distinct: lazy(['key?']),
  chunks: lazy(['size', 'options?']),
  chunkBy: lazy(['callback']),
  windows: lazy(['size', 'undersized?']),
  pairs: lazy([]),
  sorted: lazy(['comparator?'], { keptWhenHandedOn: 'unlessTaken' }),
  sortedBy: lazy(['sortKeys'], { keptWhenHandedOn: 'unlessTaken' }),
  gather: lazy(['gatherer']),
  cache: lazy([], { receiver: undefined }),
  toAsync: lazy([]),
  pipe: { kind: 'pipe', parameters: ['callback', 'values'] } as const,

  toArray: fold([]),
  toSet: fold([]),
  toMap: fold(['callback?', 'key?']),
  groupBy: fold(['callback']),
  countBy: fold(['callback']),
  reduceBy: fold(['callback', 'callback', 'callback']),
  partition: fold(['callback']),
  forEach: fold(['callback']),
  reduce: fold(['callback', 'value?']),
  sum: fold(['key?']),
  average: fold(['key?']),
  count: fold(['key?']),
  min: fold(['key?']),
  max: fold(['key?']),
  join: fold(['value?']),
  last: fold([]),
  find: search(['callback']),
  first: search([]),
  some: search(['callback']),
  every: search(['callback']),
  includes: search(['value', 'skipped?']),
  isEmpty: search([], { receiver: 'probes' }),
};

/** The row of a method, for any name that a program may spell. */
export function methodNamed(name: string): Operator | undefined {
  return Object.hasOwn(METHODS, name) ? METHODS[name as keyof typeof METHODS] : undefined;
}
