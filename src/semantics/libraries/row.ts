// The form of the table that says what libraries do. Nothing in this folder loads the compiler.

/** What the values of a type are. Those from `iterator` on are one-shot. */
export const NATURES = [
  'array',
  'set',
  'map',
  'iterable',
  'seq',
  'iterator',
  'generator',
  'stream',
  'cursor',
  'body',
] as const;
export type Nature = (typeof NATURES)[number];

/** What a call does with a value that it is given. */
export const USES = [
  /** Reads it to its end. */
  'drains',
  /** Reads it until it has found something, and closes it. */
  'searches',
  /** Takes the first element, only to see that there is one. */
  'probes',
  /** Starts to read it to its end. Readers that start together all get every element. */
  'listens',
  /** Gives a lazy view of all of it. */
  'views',
  /** Gives a lazy view that may stop early. */
  'shortens',
  /** Gives a lazy view that never closes it. */
  'borrows',
  /** Makes it fit to be read again. */
  'rewinds',
  /** Leaves its elements alone. */
  'ignores',
  /** Looks at its own properties, as if it were a plain object. */
  'enumerates',
  /** Writes it, and the objects inside it, as JSON. */
  'serialises',
  /** Is true only of a value that can be read again. */
  'tests',
  /** Adds to a collection. */
  'grows',
  /** Takes from a collection. */
  'shrinks',
] as const;
export type Use = (typeof USES)[number];

/** When a call runs the function that it is given. A `cached` one runs again only when its inputs change. */
export const CALLBACKS = ['once', 'repeats', 'retries', 'searches', 'subscribes', 'cached'] as const;

/** How the value that a UI framework keeps is read: `x`, `x.value`, `x.current`, `x()`, `[x]`, or `[x]` and `x()`. */
export const HOLDERS = ['itself', 'value', 'current', 'call', 'pair', 'pair-call'] as const;

export type Role =
  /** One of seqfuse's adapters, which throw at a second traversal. */
  | 'adapter'
  | 'component'
  /** Gives a component that passes its props to the one that it is given. */
  | 'wraps-component'
  /** Makes what JSX makes, from a type, props and children. */
  | 'element'
  /** Lists the properties of its argument, and knows nothing of collections. */
  | 'lists-properties'
  | 'exits'
  /** Only describes what to do. A generator has to yield its result. */
  | 'effect'
  | 'unsubscribes'
  /** A stream of bytes, cut anywhere. The type `parameter` lists the names under which handlers get one. */
  | 'bytes'
  /** Its callback is given such a stream. */
  | 'calls-with-bytes'
  /** A stream that only people read. */
  | 'diagnostics'
  /** The streams of its result give strings. */
  | 'decodes'
  /** A list that follows the document: of a node's children, or of something else. */
  | 'live-children'
  | 'live-list'
  /** A member of a page that may be the token for the next, though its name does not say so. */
  | 'resumes'
  /** A member that says whether the value has been read. */
  | 'tells-if-spent'
  /** A member that only some values of the type have, or only the newest engines. No fix calls it. */
  | 'may-be-missing'
  /** Of assertions. */
  | 'compares'
  | 'expects-nothing'
  /** Of the members of the type `event`; `ends` also of a call that waits for such an event. */
  | 'recurs'
  | 'ends'
  /** Of the members of the type `option`: a function that is given a stream under this key sends it somewhere. */
  | 'payload';

export interface Facts {
  /** Of a type. */
  readonly is?: Nature;
  /** Of a type: its elements are read with `for await`. Of a method: it gives a promise. */
  readonly async?: boolean;
  /** Of a type: it has `keys()`, `values()` and `entries()`, and its entries are no properties. */
  readonly isOpaque?: boolean;
  /** Of a type: it reads its input from the moment that it is made, and drops what nobody is waiting for. */
  readonly flows?: boolean;
  /** Of a `body` type: it surely has one, so that sending it uses it up. */
  readonly hasPayload?: boolean;
  /** Of a `body` type: a clone stops at a small buffer until the original is read too. */
  readonly cloneStalls?: boolean;
  /** Of a `cursor` type: a loop that leaves it early does not close it. */
  readonly staysOpen?: boolean;
  /** Of a type: it also has the members of this one. */
  readonly extends?: string;
  /** The type of the result, once awaited. `this` is the type of the receiver. */
  readonly gives?: string;
  /** Of an export or a global that is no function: its type. */
  readonly holds?: string;
  /** It gives a one-shot value only when its options have a payload. */
  readonly needsPayload?: boolean;
  readonly receiver?: Use;
  readonly argument?: Use;
  /** Which argument is meant. The first, unless it says otherwise. */
  readonly position?: number | 'any';
  readonly callback?: (typeof CALLBACKS)[number];
  /** A UI framework keeps the first argument, or its result if it is a function, from one render to the next. */
  readonly keeps?: (typeof HOLDERS)[number];
  /** What reads a kept value again: the whole `function` of a component, its `template`, or single `expressions`. */
  readonly renders?: 'function' | 'template' | 'expressions';
  /** The call does not wait for the promises of its callback. */
  readonly dropsPromises?: boolean;
  /** With `dropsPromises`: it goes forward through an array, and passes the element and then its index. */
  readonly inOrder?: boolean;
  /** Of a member of a page: it says that there is `more`, that this is the `last`, or it is the `token` for the next. */
  readonly page?: 'more' | 'last' | 'token';
  /** Of a page's token: the parameter of the next request that takes it. */
  readonly sentAs?: string;
  /** Of a type: the call that gives a view which a loop can leave without closing the value. */
  readonly keptOpenBy?: string;
  /** Its result has no end when it is given this many arguments at most, or an infinite one. */
  readonly endlessUpTo?: number;
  readonly role?: Role;
}

/**
 * A `name` alone is a function or a constructor, a `type` alone is a type, and both together are a member. The type
 * `*` is that of any receiver. Each of the three may list several, with spaces between.
 */
export interface Row extends Facts {
  /** As it is imported, less `node:`. Globals and seqfuse's exports have none. */
  readonly module?: string;
  readonly type?: string;
  readonly name?: string;
}
