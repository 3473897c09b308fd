import type { ts } from '../../src/syntax/compiler.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { SetupItem } from '../ir/plan.ts';
import type { Assignment } from '../recognise/chain.ts';
import type { Operands } from './arguments.ts';

/** What building the chains of a file has left for their traversals, which may be in other units. */
export class Ledger {
  /** By the call of each step. */
  readonly operands = new Map<object, Operands>();
  /** What builds each chain that is passed to an inlined function. */
  readonly passed = new Map<Assignment, readonly SetupItem[]>();
  /** The names that each packed variable holds, by its declaration. */
  readonly packed = new Map<ts.Node, readonly string[]>();
  private readonly flags = new Map<ts.Node, string>();

  constructor(
    private readonly context: FileContext,
    /** The calls whose sources may be traversed more than once. */
    readonly replayed: ReadonlySet<ts.Node>,
  ) {}

  /** The variable that says which way a choice went, whether an assignment ran, or what a `switch` is on. */
  flagOf(node: ts.Node): string {
    const { context } = this;
    if (!this.flags.has(node)) this.flags.set(node, context.namesFor(context.file).fresh('isChosen'));
    return this.flags.get(node)!;
  }
}
