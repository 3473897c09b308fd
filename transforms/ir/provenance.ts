import type { ts } from '../../src/syntax/compiler.ts';
import type { Refusal } from './refusals.ts';

export type SequenceType = 'Seq' | 'AsyncSeq';

/** What a host knows of the compilers that come before and after it. */
export interface Provenance {
  /**
   * A call, `new`, spread or `for…of` as the user wrote it, in a tree of their source, which has their comments.
   * `undefined` if a compiler made the node up.
   */
  readonly asWritten?: (node: ts.Node) => ts.Node | undefined;
  /**
   * What the type checker takes an expression for. Only a hint: a wrong answer may cost speed, never behaviour.
   * The expression is a node of the file, not an inlined copy, and is the receiver of a call of an operator, the operand
   * of a `for…of` or a spread, or the first argument of `Array.from`. The first question may start the checker.
   */
  readonly sequenceTypeOf?: (expression: ts.Expression) => SequenceType | undefined;
  /** The host's own reason to leave the chain at this node alone. */
  readonly obstacleAt?: (node: ts.Node) => Refusal | undefined;
  /** A later compiler would lower `for await` with a helper from tslib, which the project may not have. */
  readonly lacksForAwait?: boolean;
  /** Likewise for `async` functions. */
  readonly lacksAsync?: boolean;
  /** The file will be emitted as CommonJS, whatever its syntax. */
  readonly isCommonJs?: boolean;
}
