// Whether a function's code may go to another place, and how much of it may be copied.
import { changeOfMeaning, findUncopiable } from '../../src/semantics/moving.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { walk } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { type Refusal, refusals } from '../ir/refusals.ts';

/** The most syntax nodes that are copied for one chain or call, with all that its copies copy in turn. */
const MOST_NODES = 2000;

/** What a call counts for, however short its function: each source and check is written out at length. */
export const COST_OF_CALL = 60;

export class Budget {
  private readonly spent = new Map<ts.Node, number>();

  constructor(private readonly context: FileContext) {}

  /** Throws a `Refusal` unless `destination` may have one more copy of `code`. */
  spend(code: ts.Node, destination: ts.Node, overhead = 0): void {
    const refusal = this.charge(code, destination, overhead);
    if (refusal) throw refusal;
  }

  /** The same, for a function that can be called instead. */
  allows(fn: ts.Node, destination: ts.Node): boolean {
    return !this.charge(fn, destination, COST_OF_CALL);
  }

  private charge(code: ts.Node, destination: ts.Node, overhead: number): Refusal | undefined {
    const { ts, copies } = this.context;
    if (findUncopiable(ts, code)) return refusals.notRepeatable();
    const payer = copies.findHolder(destination, (holder) => !copies.isCopy(holder))!;
    let spent = (this.spent.get(payer) ?? 0) + overhead;
    walk(code, () => ++spent <= MOST_NODES);
    this.spent.set(payer, spent);
    return spent > MOST_NODES ? refusals.tooLarge() : undefined;
  }
}

/** Throws a `Refusal` if the code would mean something else at `destination`. */
export function checkMove({ scopes, copies }: FileContext, code: ts.Node, destination: ts.Node): void {
  const change = changeOfMeaning(scopes, code, destination, copies);
  if (change?.kind === 'name') throw refusals.hiddenName(change.name);
  if (change?.kind === 'added name') throw refusals.hiddenAddedName(change.name);
  if (change) throw change.kind === 'namespace' ? refusals.mergedNamespace() : refusals.otherMode();
}
