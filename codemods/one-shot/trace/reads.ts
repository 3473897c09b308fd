import type { ts } from '../../../src/syntax/compiler.ts';
import type { Narrowing } from './narrowing.ts';

/** One traversal of the value that is being followed. */
export interface Read {
  /** The expression in the function at hand: the one traversed, or a call that traverses it. */
  readonly at: ts.Node;
  /** The traversal itself, which may lie in another function or file. */
  readonly site: ts.Node;
  /** A `probe` takes the first element only to throw it away. */
  readonly extent: 'all' | 'part' | 'probe';
  /** Whether stopping early calls the iterator's `return`. */
  readonly closes: boolean;
  /** A loop that leaves by `return` has read everything for the code after it, but not for its caller. */
  readonly returnsEarly?: boolean;
  /** It waits between elements, so that several copies of it can share the work. */
  readonly pauses?: boolean;
  /** It was started, and not waited for. */
  readonly concurrent?: boolean;
  /** It takes a stream's data as it comes, and so shares it with the readers that start at the same time. */
  readonly listens?: boolean;
  /** `site` is a call of a function that is out of sight, and is given a stream. */
  readonly presumed?: boolean;
  /** It takes one element, with `next`. */
  readonly steps?: boolean;
  /** A caller makes it, once the function has returned the value at `at`. */
  readonly byCaller?: boolean;
  /** It only discards what is left. */
  readonly drains?: boolean;
}

export const ALL = { extent: 'all', closes: true } as const;
export const PART = { extent: 'part', closes: true } as const;

export interface Conflict {
  readonly first: Read;
  readonly second: Read;
  /** The argument, when both traversals happen within the one call that it is passed to. */
  readonly argument?: ts.Expression;
}

/** What happens to the value at a node, once the node has been evaluated. */
export type Event =
  | { readonly kind: 'create' }
  /** Asks whether the value is still there at this node. */
  | { readonly kind: 'mark' }
  /** From here on the variable or field holds something else. */
  | { readonly kind: 'replace' }
  /** For a call, the callee's own effect: its traversals have been compared with each other already. */
  | {
      readonly kind: 'read';
      readonly opening: readonly Read[];
      readonly lasting: readonly Read[];
      readonly repeats?: boolean;
    }
  /** A test of what the value is. It can be one-shot only when the test gives `oneShotIf`. */
  | { readonly kind: 'test'; readonly oneShotIf: Narrowing };

/** What a function does to a value that exists when it is called. */
export interface Traversals {
  /** The traversals that can come first. */
  readonly opening: readonly Read[];
  /** Those that can have happened when it returns. */
  readonly lasting: readonly Read[];
  readonly conflicts: readonly Conflict[];
  readonly replaces: boolean;
  /** The marked nodes that the value gets to. */
  readonly reached: ReadonlySet<ts.Node>;
}
