// Carries the traversals that may have happened so far through one function, and compares each new one with them.
import { ControlFlow, type Dataflow } from '../../../src/semantics/control-flow.ts';
import { childrenOf, isFunctionWithBody } from '../../../src/syntax/nodes.ts';
import { contains } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Conflict, Traversals, Event, Read } from '../trace/reads.ts';

const UNREAD = Symbol('unread');

/** Each earlier traversal, with the outermost loop that has gone round since. It is empty where the value is not there. */
type ReadSoFar = ReadonlyMap<Read | typeof UNREAD, ts.Node | undefined>;
const ABSENT: ReadSoFar = new Map();
const FRESH: ReadSoFar = new Map([[UNREAD, undefined]]);

/** Enough to find a fault. It keeps a function with thousands of traversals linear, and its callers too. */
const MAX_REMEMBERED = 16;

export interface Judge {
  /** `around` is the loop, or the call that repeats a callback, that came round between the two. */
  isFault(first: Read, second: Read, around: ts.Node | undefined): boolean;
  endsTheRun(statement: ts.Node): boolean;
}

export function traversalsIn(
  owner: ts.Node,
  events: ReadonlyMap<ts.Node, readonly Event[]>,
  judge: Judge,
): Traversals {
  const kinds = new Set([...events.values()].flat().map(({ kind }) => kind));
  const pairing = new Pairing(owner, events, judge);
  const parts = isFunctionWithBody(owner) ? [...owner.parameters, owner.body] : childrenOf(owner);
  const end = new ControlFlow(ts, pairing).runToReturn(parts, kinds.has('create') ? ABSENT : FRESH);
  return {
    opening: [...pairing.opening],
    lasting: [...(end ?? ABSENT).keys()].filter((read) => read !== UNREAD),
    conflicts: [...pairing.conflicts.values()],
    replaces: kinds.has('replace'),
    reached: pairing.reached,
  };
}

class Pairing implements Dataflow<ReadSoFar> {
  readonly conflicts = new Map<ts.Node, Conflict>();
  readonly reached = new Set<ts.Node>();
  readonly opening = new Set<Read>();
  /** The nodes that have an event in them. */
  private readonly eventful = new Set<ts.Node>();
  private readonly creations: readonly ts.Node[];

  constructor(
    owner: ts.Node,
    private readonly events: ReadonlyMap<ts.Node, readonly Event[]>,
    private readonly judge: Judge,
  ) {
    this.creations = [...events].flatMap(([node, all]) =>
      all.some(({ kind }) => kind === 'create') ? node : [],
    );
    for (let node of events.keys()) {
      for (; node !== owner && !this.eventful.has(node); node = node.parent) this.eventful.add(node);
    }
  }

  join(a: ReadSoFar, b: ReadSoFar): ReadSoFar {
    const added = [...b].filter(([read]) => !a.has(read)).slice(0, MAX_REMEMBERED - a.size);
    return added.length === 0 ? a : new Map([...a, ...added]);
  }

  skips(state: ReadSoFar, node: ts.Node): boolean {
    return !this.eventful.has(node) && (state.size === 0 || !mayJump(node));
  }

  after(before: ReadSoFar, node: ts.Node): ReadSoFar {
    // Whether a call returns is asked only once it matters, as it may take the type checker.
    const hasRead = before.size > (before.has(UNREAD) ? 1 : 0);
    let state = hasRead && this.judge.endsTheRun(node) ? ABSENT : before;
    for (const event of this.events.get(node) ?? []) {
      if (event.kind === 'create') state = FRESH;
      else if (event.kind === 'replace') state = ABSENT;
      else if (event.kind === 'mark' && state.size > 0) this.reached.add(node);
      else if (event.kind === 'read' && state.size > 0) {
        for (const [first, loop] of state)
          this.compare(first, event.opening, loop && contains(loop, node) ? loop : undefined);
        for (const first of event.repeats ? event.lasting : []) this.compare(first, event.opening, node);
        state = this.with(state, event.lasting);
      }
    }
    return state;
  }

  assume(state: ReadSoFar, test: ts.Expression, outcome: boolean): ReadSoFar {
    const narrowing = this.events.get(test)?.find((event) => event.kind === 'test');
    return !narrowing || narrowing.oneShotIf === outcome ? state : ABSENT;
  }

  thrown(state: ReadSoFar, node: ts.Node): ReadSoFar {
    const begun =
      this.events.get(node)?.flatMap((event) => (event.kind === 'read' ? event.opening : [])) ?? [];
    // A callee may throw after a traversal that none of its returns follows.
    if (begun.length > 0) return state.size > 0 ? this.with(state, begun) : state;
    // Where a `try` fails to make a new value, its handler is not taken to mean the old one.
    const block = ts.findAncestor(node, ({ parent }) => !!parent && ts.isTryStatement(parent))!;
    const isPending = (made: ts.Node): boolean =>
      contains(block, made) && (node === block || node.end <= made.end);
    return this.creations.some(isPending) ? ABSENT : state;
  }

  repeated(state: ReadSoFar, loop: ts.Node): ReadSoFar {
    return new Map([...state].map(([read, last]) => [read, last && contains(last, loop) ? last : loop]));
  }

  /** Where there is no room for all, the latest traversals are kept. */
  private with(state: ReadSoFar, reads: readonly Read[]): ReadSoFar {
    const all = [
      ...state,
      ...reads.filter((read) => !state.has(read)).map((read) => [read, undefined] as const),
    ];
    return new Map(all.filter(([read], index) => read === UNREAD || index > all.length - MAX_REMEMBERED));
  }

  private compare(first: Read | typeof UNREAD, reads: readonly Read[], around: ts.Node | undefined): void {
    for (const second of reads) {
      if (first === UNREAD) {
        if (this.opening.size < MAX_REMEMBERED) this.opening.add(second);
      } else if (!this.conflicts.has(second.at) && this.judge.isFault(first, second, around)) {
        this.conflicts.set(second.at, { first, second });
      }
    }
  }
}

function mayJump(node: ts.Node): boolean {
  if (ts.isBlock(node) || ts.isCatchClause(node)) return true;
  const isSimple = ts.isExpressionStatement(node) || ts.isVariableStatement(node);
  return ts.isStatement(node) && !isSimple && !ts.isDeclarationStatement(node);
}
