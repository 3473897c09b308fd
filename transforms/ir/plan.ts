// The loop plan: the few shapes from which every operator is built. Lowering fills them with code; optimising
// rearranges them; emitting decides which loop reads them, and may do so more than once.
import { type Code, type Evaluation, js, plain } from './code.ts';

export interface Variable {
  readonly name: string;
  readonly value?: Code;
  readonly isMutable?: boolean;
}

export interface Statements {
  readonly code: Code;
  /** They only check this source, so a copy of the loop that knows it for an array leaves them out. */
  readonly checks?: IterableSource;
}

/** Declarations are kept apart from statements, because a paused stream must keep them between pulls. */
export type SetupItem = Variable | Statements;
export type Setup = readonly SetupItem[];

export interface Plan {
  readonly stream: Stream;
  readonly consumer: Consumer;
}

export type Stream =
  Producer | IterableSource | Stage | Take | Nest | Zip | Concat | Buffered | Prelude | Shortcut | Fork;

/** A source with nothing to close, in the parts of a `for` loop. */
export interface Producer {
  readonly kind: 'producer';
  readonly state: readonly Variable[];
  /** Absent when the source is endless. */
  readonly test?: Evaluation;
  readonly element: Evaluation;
  readonly update?: Evaluation;
  /** The element and the update in one expression, where there is one. */
  readonly elementThenUpdate?: Evaluation;
  /** Whether it only counts. If not, the test and the update run user code, and each run of them shows. */
  readonly isCounting: boolean;
  /** Whether the test fails while every generated variable is 0, as they are before a pulled stream opens. */
  readonly isSpentAtZero?: boolean;
  /** About how many elements it gives, if that is known before the loop. */
  readonly size?: Code;
}

/** A value that is read by index if it turns out to be an array, and through its iterator otherwise. */
export interface IterableSource {
  readonly kind: 'iterable';
  readonly source: Code;
  readonly isArrayLiteral: boolean;
  /** It has one value throughout the outermost loop, so even an inner loop's source can be tested ahead of that. */
  readonly isInvariant?: boolean;
  /** It is known to be no array, so no copy of the loop reads it by index. */
  readonly isIterator?: boolean;
  /** A guess at the number of elements, where it may be a `Set` or a `Map`. */
  readonly size?: Code;
  /** The test that it may be read by index, where a shorter one than the usual will do. */
  readonly isArrayIf?: Code;
  /** It is a sequence that was made elsewhere. Then `source` is a name for the list that it may turn out to be. */
  readonly sequence?: SequenceSource;
  /** Its elements are lists: the whole array, or each element of any other iterable in a list of one. */
  readonly givesLists?: boolean;
}

export interface SequenceSource {
  readonly value: Code;
  /** Whether a guard has found it to be a real `Seq` or `AsyncSeq`. If not, it may be any iterable. */
  readonly isTested: boolean;
  /** The most elements that will be read. */
  readonly limit?: Code;
  /** Whether a stream that has been read already counts as empty, as it does for a plain `for await`. */
  readonly mayBeSpent?: boolean;
}

/** The value whose iterator gives the source's elements. */
export function iterableOf({ source, sequence }: IterableSource): Code {
  return sequence?.value ?? source;
}

/** Turns each element into at most one element. */
export interface Stage {
  readonly kind: 'stage';
  readonly upstream: Stream;
  /** The constant that holds the incoming element; absent if the stage reads the two sides of a zip instead. */
  readonly input: string | undefined;
  readonly state: readonly Variable[];
  readonly steps: Code;
  /** Ends the stream, and closes the upstream, unless this holds. */
  readonly goesOnIf?: Code;
  /** Skips the element unless this holds. */
  readonly passesIf?: Code;
  readonly output: Evaluation;
  /** One more element, after the upstream has ended. */
  readonly flush?: { readonly when: Code; readonly value: Code };
  /** The output is a new array of these variables, which outlive a pull. */
  readonly members?: readonly string[];
  /** As for a consumer. */
  readonly sharesInput?: boolean;
  readonly operation?: StageOperation;
}

/** What a stage does, for those of which the optimiser can make something. */
export type StageOperation =
  /** It gives one element for each that it gets. */
  | { readonly name: 'map' }
  | { readonly name: 'drop'; readonly count: Code }
  | { readonly name: 'chunks'; readonly size: Code }
  | { readonly name: 'windows'; readonly size: Code };

export interface Count {
  readonly value: Code;
  readonly mayBeZero: boolean;
}

/** Not a stage, because it ends the stream without pulling again. */
export interface Take {
  readonly kind: 'take';
  readonly upstream: Stream;
  readonly count: Count;
}

/** Runs a whole stream for each element. */
export interface Nest {
  readonly kind: 'nest';
  readonly upstream: Stream;
  readonly input: string | undefined;
  /** Whether the inner stream reads `input`, which must then outlive a pull. */
  readonly keepsInput: boolean;
  readonly state: readonly Variable[];
  readonly setup: Setup;
  readonly inner: Stream;
}

/** Gives `[left, right]`, with the two sides also in constants of their own. */
export interface Zip {
  readonly kind: 'zip';
  readonly left: Stream;
  readonly right: Stream;
  readonly sides: readonly [string, string];
}

export interface Concat {
  readonly kind: 'concat';
  readonly parts: readonly Stream[];
  /** Whether all that follows may be written once for each part. */
  readonly hasLoopPerPart?: boolean;
}

/** Gives the elements of its upstream. At the first pull, when that is open, it runs `setup` and reads all of `side`. */
export interface Prelude {
  readonly kind: 'prelude';
  readonly upstream: Stream;
  readonly setup: Setup;
  /** Read for its effects alone. */
  readonly side?: Stream;
  /** Whether nobody can tell if it runs before the upstream is opened. */
  readonly isPure?: boolean;
}

/** Collects the whole upstream in `buffer`, sorts that if there is an `order`, then gives the buffer's elements. */
export interface Buffered {
  readonly kind: 'buffered';
  readonly upstream: Stream;
  readonly buffer: string;
  readonly order?: Order;
  /** A way of its own to do that. */
  readonly filling?: Filling;
}

export interface Filling {
  /** The buffer before the first element. */
  readonly start: Code;
  readonly state: readonly Variable[];
  add(element: Code): Code;
  /** Runs after the last element. */
  readonly finish: Code;
}

export function fillingOf({ buffer, order, filling }: Buffered): Filling {
  return (
    filling ?? {
      start: js`[]`,
      state: [],
      add: (element) => js`${buffer}.push(${element});`,
      finish: order ? js`${buffer}.sort(${order.comparator});` : [],
    }
  );
}

export interface Order {
  /** The user's comparator, which may turn out to be `undefined`. Without one, `<` decides. */
  readonly given: Code | undefined;
  /** A function in any case. */
  readonly comparator: Code;
  /** For an order by keys, which no upstream can affect: whether the element that has just come precedes `other`. */
  comesBefore?(other: string): Code;
}

/** The elements of `general`, with a faster way to them in a copy of the loop that knows `sources` for arrays. */
export interface Shortcut {
  readonly kind: 'shortcut';
  readonly sources: readonly IterableSource[];
  readonly general: Stream;
  readonly byIndex: Stream | Answer;
  /** Whether the faster way is of no use to a stream that is pulled. */
  readonly isPushOnly?: boolean;
}

/** Statements that do the consumer's work, so that there is no loop at all. */
export interface Answer {
  readonly kind: 'answer';
  readonly code: Code;
}

/** A chain that was built up under a condition. It is resolved into plain plans before they are optimised. */
export interface Fork {
  readonly kind: 'fork';
  readonly test: Code;
  readonly whenTrue: Stream;
  readonly whenFalse: Stream;
}

/** The end of a chain. */
export interface Consumer {
  readonly state: readonly Variable[];
  /** The constant that `consume` wants the element in, if it wants one. */
  readonly input?: string;
  consume(element: Code, stop: Code): Code;
  readonly after?: Code;
  /** Absent when the result is `undefined`. */
  readonly result?: Code;
  /** Whether `input` also goes to a callback that may keep or change it, while another takes it apart. */
  readonly sharesInput?: boolean;
  readonly operation?: ConsumerOperation;
  /** For the body of a `for…of`: labels that the outermost loop must carry. */
  readonly labels?: readonly string[];
}

/** What a consumer does, for those of which the optimiser can make something. Its result is a variable. */
export type ConsumerOperation =
  | { readonly name: 'toArray' | 'count' | 'first' | 'last' | 'toMap' }
  | { readonly name: 'join'; readonly separator: Code | undefined }
  | { readonly name: 'includes'; readonly wanted: Code; readonly skipped?: Code };

export function isVariable(item: SetupItem): item is Variable {
  return 'name' in item;
}

export function mutable(name: string, value: Code): Variable {
  return { name, value, isMutable: true };
}

/** Gives `element` for each value of `index` from `start` up to `end`, which is evaluated anew each time. */
export function counting(index: string, end: Code, element: Code, start = js`0`): Producer {
  return {
    kind: 'producer',
    isCounting: true,
    state: [mutable(index, start)],
    test: plain(js`${index} < ${end}`),
    element: plain(element),
    update: plain(`${index}++`),
  };
}
