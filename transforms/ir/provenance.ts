import type { ts } from '../../src/syntax/compiler.ts';
import type { Refusal } from './refusals.ts';

/** What a host knows of the compilers that come before and after it. */
export interface Provenance {
  /**
   * A call, `new`, spread or `for…of` as the user wrote it, in a tree of their source, which has their comments.
   * `undefined` if a compiler made the node up.
   */
  readonly asWritten?: (node: ts.Node) => ts.Node | undefined;
  /** The host's own reason to leave the chain at this node alone. */
  readonly obstacleAt?: (node: ts.Node) => Refusal | undefined;
  /** A later compiler would lower `for await` with a helper from tslib, which the project may not have. */
  readonly lacksForAwait?: boolean;
  /** Likewise for `async` functions. */
  readonly lacksAsync?: boolean;
  /** The file will be emitted as CommonJS, whatever its syntax. */
  readonly isCommonJs?: boolean;
}
