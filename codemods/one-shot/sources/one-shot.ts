import type { Nature } from '../../../src/semantics/libraries/row.ts';
import type { Library } from '../../../src/semantics/libraries/table.ts';
import type { ClassOrLiteral } from '../../../src/syntax/nodes.ts';
import type { TypeNames } from '../resolve/type-names.ts';

/**
 * What a traversal that stops early leaves for the next one: a `resumable` value goes on, a `closing` one
 * is empty, a `guarded` one throws. An `unknown` one is whatever the caller passes.
 */
export type AfterEarlyExit = 'resumable' | 'closing' | 'guarded' | 'unknown';

export interface OneShot {
  /** An `opened` value is what `[Symbol.iterator]()` gives, where nothing more is known. */
  readonly kind:
    'iterator' | 'opened' | 'seq' | 'adapter' | 'stream' | 'cursor' | 'body' | 'wrapper' | 'instance';
  /** The table's name for its type, where the table knows its methods. */
  readonly type?: string;
  /** The class or literal of an `instance`. */
  readonly shape?: ClassOrLiteral;
  /** For messages: "a generator". */
  readonly noun: string;
  readonly afterEarlyExit: AfterEarlyExit;
  readonly async: boolean;
  readonly endless: boolean;
  /** Whether evaluating the expression again gives a value that starts from the beginning. */
  readonly remakeable: boolean;
}

export const AN_ITERATOR: OneShot = {
  kind: 'iterator',
  type: 'IteratorObject',
  noun: 'an iterator',
  afterEarlyExit: 'resumable',
  async: false,
  endless: false,
  remakeable: true,
};
const A_GENERATOR: OneShot = {
  ...AN_ITERATOR,
  type: 'Generator',
  noun: 'a generator',
  afterEarlyExit: 'closing',
};

const BY_NATURE: Partial<Record<Nature, OneShot>> = {
  iterator: AN_ITERATOR,
  generator: A_GENERATOR,
  stream: { ...A_GENERATOR, kind: 'stream', noun: 'a stream' },
  cursor: { ...A_GENERATOR, kind: 'cursor', noun: 'a database cursor' },
  body: { ...A_GENERATOR, kind: 'body', noun: 'a message whose body is a stream' },
};

/** What a value of these types is, if each of them is one-shot. */
export function oneShotOfType(library: Library, names: TypeNames | undefined): OneShot | undefined {
  return mildestOf(
    (names ?? []).map((type) => {
      const { is, async = false, staysOpen } = library.type(type);
      const found = is && BY_NATURE[is];
      return found && { ...found, type, async, ...(staysOpen && { afterEarlyExit: 'resumable' as const }) };
    }),
  );
}

/** What can be said of a value that is any one of these. */
export function mildestOf(choices: readonly (OneShot | undefined)[]): OneShot | undefined {
  const mildest = choices.find((each) => each?.afterEarlyExit === 'resumable') ?? choices[0];
  if (!mildest || choices.some((each) => each?.kind !== mildest.kind)) return undefined;
  return {
    ...mildest,
    async: choices.some((each) => each!.async),
    endless: choices.some((each) => each!.endless),
    remakeable: choices.every((each) => each!.remakeable),
  };
}

/** Whether it stands for something outside the program, which cannot simply be copied into an array. */
export function isResource({ kind }: OneShot): boolean {
  return kind === 'stream' || kind === 'cursor' || kind === 'body';
}
