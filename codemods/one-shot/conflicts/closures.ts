// A traversal inside a nested function happens where that function is called.
import { mentionsOf } from '../../../src/semantics/expressions.ts';
import { contains, ownerOf, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { endsSearchAfter, repeatsCallback, scheduleOf } from './callbacks.ts';
import { atCall } from '../trace/alias.ts';
import { endsTheRun } from './exits.ts';
import { type Call, callOf, isFunctionWithBody, type FunctionWithBody } from '../../../src/syntax/nodes.ts';
import type { AfterEarlyExit } from '../sources/one-shot.ts';
import { traversalsIn, type Judge } from './pairing.ts';
import type { Conflict, Traversals, Event, Read } from '../trace/reads.ts';
import type { Resolver } from '../resolve/resolver.ts';
import type { Trace } from '../trace/trace.ts';
import { isFault } from './verdict.ts';

const MARK: Event = { kind: 'mark' };

interface Invocation {
  readonly call: ts.Expression;
  readonly repeats: boolean;
}

export interface AllTraversals extends Traversals {
  /** Conflicts within functions that are not known to run as part of the owner: other methods, say. */
  readonly elsewhere: readonly Conflict[];
  /** Those of the trace, but for calls at which the variable holds something else. */
  readonly passed: readonly Conflict[];
  /** The effect of each function that uses the value, unless some code replaces or tests it. */
  readonly steady: ReadonlyMap<ts.Node, Traversals>;
}

/** What the traced events add up to in `owner`, the function in which the value starts out. */
export function allTraversalsOf(
  resolver: Resolver,
  trace: Trace,
  owner: ts.Node,
  afterEarlyExit: AfterEarlyExit,
): AllTraversals {
  const events = new Map<ts.Node, Map<ts.Node, Event[]>>([[owner, new Map()]]);
  const add = (node: ts.Node, event: Event): void => {
    const home = ownerOf(ts, node);
    const isNew = !events.has(home);
    const table = events.get(home) ?? new Map<ts.Node, Event[]>();
    events.set(home, table.set(node, [...(table.get(node) ?? []), event]));
    if (isNew && contains(owner, home)) add(home, MARK);
  };
  for (const node of [...trace.stores, ...trace.passed.map(({ argument }) => argument!)]) add(node, MARK);
  for (const [node, each] of trace.events) for (const event of each) add(node, event);
  // A method that stores the value in a field, such as `reset()`, stores a new one at each call.
  for (const { call } of trace.stores.length > 0 && isFunctionWithBody(owner)
    ? invocationsOf(resolver, owner)
    : []) {
    if (contains(owner, call)) continue;
    add(call, { kind: 'replace' });
    add(call, { kind: 'create' });
  }

  const kinds = new Set([...trace.events.values()].flat().map(({ kind }) => kind));
  const isReplaced = kinds.has('replace');
  const judge: Judge = {
    isFault: (...pair) => isFault(resolver, afterEarlyExit, ...pair),
    endsTheRun: (statement) => endsTheRun(resolver, statement),
  };
  const effects = new Map<ts.Node, Traversals>();
  for (const [home, runs] of inCallOrder(resolver, owner, [...events.keys()])) {
    if (!events.has(home)) continue;
    const effect = traversalsIn(home, events.get(home)!, judge);
    effects.set(home, effect);
    if (home === owner || !isFunctionWithBody(home)) continue;
    for (const run of runs) add(run.call, eventOf(resolver, run, effect));
    if (runs.length > 0 || isReplaced || !contains(owner, home)) continue;
    // Whenever it runs, it is after it was handed over. It may never run, so nothing is said to follow it.
    for (const handover of handoversOf(home))
      add(handover, { kind: 'read', opening: effect.opening, lasting: [] });
  }

  const effect = effects.get(owner)!;
  const isSteady = !isReplaced && !kinds.has('test');
  const isKept = trace.stores.length > 0 ? trace.stores.some((store) => isReached(store)) : !effect.replaces;
  function isReached(node: ts.Node): boolean {
    if (isSteady || node === owner) return true;
    const home = ownerOf(ts, node);
    return effects.get(home)?.reached.has(node) === true && (!contains(owner, home) || isReached(home));
  }
  const conflictsIn = (test: (home: ts.Node) => boolean): Conflict[] =>
    [...effects].flatMap(([home, { conflicts }]) => (test(home) ? conflicts : []));
  return {
    ...effect,
    steady: isSteady ? effects : new Map(),
    conflicts: conflictsIn((home) => contains(owner, home) && isReached(home)),
    elsewhere: isKept ? conflictsIn((home) => !contains(owner, home)) : [],
    passed: trace.passed.filter(
      ({ argument }) => isReached(argument!) && (isKept || contains(owner, argument!)),
    ),
  };
}

/** The functions that have events or call one that has, callees first. Each comes once, which ends recursion. */
function inCallOrder(
  resolver: Resolver,
  owner: ts.Node,
  homes: readonly ts.Node[],
): [ts.Node, Invocation[]][] {
  const order: [ts.Node, Invocation[]][] = [[owner, []]];
  const seen = new Set([owner]);
  const visit = (home: ts.Node): void => {
    if (seen.has(home)) return;
    seen.add(home);
    const runs = isFunctionWithBody(home) && !home.asteriskToken ? invocationsOf(resolver, home) : [];
    if (contains(owner, home)) visit(ownerOf(ts, home));
    for (const { call } of runs) visit(ownerOf(ts, call));
    order.push([home, runs]);
  };
  homes.forEach(visit);
  return order.reverse();
}

/** Where a function is given to code that may call it later. A declaration is hoisted, so its place says nothing. */
function handoversOf(fn: FunctionWithBody): readonly ts.Node[] {
  if (!ts.isFunctionDeclaration(fn)) return [fn];
  return mentionsOf(fn).filter((mention) => !callOf(mention));
}

function eventOf(
  resolver: Resolver,
  { call, repeats }: Invocation,
  { opening, lasting, replaces }: Traversals,
): Event {
  // A callback is best pointed at where it is written.
  const isCallback =
    ts.isCallOrNewExpression(call) &&
    call.arguments?.some((each) => opening.some(({ at }) => contains(each, at)));
  const lift = (read: Read): Read => ({
    ...atCall(read, call),
    ...((repeats || isCallback) && { at: read.at }),
    // A retry starts only when the attempt before it is over.
    ...(repeats && scheduleOf(resolver, call as Call) === 'retries' && { concurrent: false }),
  });
  const comesAgain = repeats && !lasting.every(({ at }) => endsSearchAfter(resolver, at, call));
  return replaces
    ? { kind: 'replace' }
    : { kind: 'read', opening: opening.map(lift), lasting: lasting.map(lift), repeats: comesAgain };
}

function invocationsOf(resolver: Resolver, fn: FunctionWithBody): Invocation[] {
  return mentionsOf(fn).flatMap((use): Invocation[] => {
    const call = callOf(use);
    if (call) return [{ call, repeats: false }];
    const { parent } = wrapped(ts, use);
    if (!ts.isCallOrNewExpression(parent)) return [];
    if (repeatsCallback(resolver, parent, fn)) return [{ call: parent, repeats: true }];
    const isScheduled = scheduleOf(resolver, parent) === 'once';
    return isScheduled && parent.arguments![0] === use ? [{ call: parent, repeats: false }] : [];
  });
}
