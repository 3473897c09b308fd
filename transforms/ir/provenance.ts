import type { Imported } from '../../src/semantics/imports.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import type { Refusal } from './refusals.ts';

export type SequenceType = 'Seq' | 'AsyncSeq';

/** An import from another of the user's files, which the host has followed to seqfuse or an adapter file. */
export interface Reexport {
  readonly imported: Imported;
  readonly origin: Imported;
}

/** What a host knows of the compilers that come before and after it. */
export interface Provenance {
  /**
   * A call, `new`, spread or `for…of` as the user wrote it, in a tree of their source, which has their comments.
   * `undefined` if a compiler made the node up.
   */
  readonly asWritten?: (node: ts.Node) => ts.Node | undefined;
  /**
   * What the type checker takes an expression for. Only a hint: a wrong answer may cost speed, never behaviour.
   * The expression is a node of the file, not an inlined copy. It is the operand of a `for…of` or a spread, the receiver
   * or an argument of an operator or of `from`, or the result of a callback that is written in a call of `flatMap`. For
   * a function that is passed to `flatMap`, the answer is about what it returns. The first question may start the checker.
   */
  readonly sequenceTypeOf?: (expression: ts.Expression) => SequenceType | undefined;
  /** Proved, and not a hint. */
  readonly reexports?: readonly Reexport[];
  /** The host's own reason to leave the chain at this node alone. */
  readonly obstacleAt?: (node: ts.Node) => Refusal | undefined;
  /** A later compiler would lower `for await` with a helper from tslib, which the project may not have. */
  readonly lacksForAwait?: boolean;
  /** Likewise for `async` functions. */
  readonly lacksAsync?: boolean;
  /** The file will be emitted as CommonJS, whatever its syntax. */
  readonly isCommonJs?: boolean;
}

/** What an import stands for in the end. */
export function originOf(imported: Imported | undefined, { reexports }: Provenance): Imported | undefined {
  const isSame = ({ imported: { module, name } }: Reexport): boolean =>
    module === imported?.module && name === imported.name;
  return reexports?.find(isSame)?.origin ?? imported;
}
