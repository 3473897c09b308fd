// Runs over one function's control flow, carrying the traversals that may have happened so far.
import { targetOf } from '../../../src/syntax/jumps.ts';
import { isClosure, isWrapper } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { isAlwaysTrue } from '../sources/endless.ts';
import { childrenOf, isLoop, isFunctionWithBody, testOf } from '../../../src/syntax/nodes.ts';
import type { Conflict, Effect, Event, Read } from '../trace/reads.ts';

const UNREAD = Symbol('unread');

/** An empty state means that the place cannot be reached, or that the value is not there: both are harmless. */
type State = ReadonlySet<Read | typeof UNREAD>;
const NOTHING: State = new Set();
const FRESH: State = new Set([UNREAD]);

/** Enough to find a fault, and it keeps a function with thousands of traversals linear. */
const MAX_REMEMBERED = 16;

function join(a: State, b: State): State {
  if (a === b || b.size === 0) return a;
  return a.size === 0 ? b : new Set([...a, ...b].slice(0, MAX_REMEMBERED));
}

/** How the second traversal was reached from the first. */
export interface Route {
  /** The loop, or the call that repeats a callback, that came round again. */
  readonly around?: ts.Node;
}

export interface Judge {
  isFault(first: Read, second: Read, route: Route): boolean;
  endsTheRun(statement: ts.Node): boolean;
}

export function effectOf(
  owner: ts.Node,
  events: ReadonlyMap<ts.Node, readonly Event[]>,
  judge: Judge,
): Effect {
  return new Paths(owner, events, judge).run();
}

class Paths {
  /** The nodes that have an event in them. */
  private readonly eventful = new Set<ts.Node>();
  private readonly conflicts = new Map<ts.Node, Conflict>();
  private readonly reached = new Set<ts.Node>();
  private readonly opening = new Set<Read>();
  private readonly breaks = new Map<ts.Node | undefined, State>();
  private readonly continues = new Map<ts.Node | undefined, State>();
  private returned = NOTHING;
  /** Every state in which the innermost `try` block could throw. */
  private thrown = NOTHING;
  private repeating: ts.Node | undefined;

  constructor(
    private readonly owner: ts.Node,
    private readonly events: ReadonlyMap<ts.Node, readonly Event[]>,
    private readonly judge: Judge,
  ) {
    for (let node of events.keys()) {
      for (; node !== owner && !this.eventful.has(node); node = node.parent) this.eventful.add(node);
    }
  }

  run(): Effect {
    const kinds = new Set([...this.events.values()].flat().map(({ kind }) => kind));
    const start = kinds.has('create') ? NOTHING : FRESH;
    const { owner } = this;
    const parts = isFunctionWithBody(owner) ? [...owner.parameters, owner.body] : childrenOf(owner);
    const end = join(this.sequence(parts, start), this.returned);
    return {
      opening: [...this.opening],
      lasting: [...end].filter((read) => read !== UNREAD),
      conflicts: [...this.conflicts.values()],
      replaces: kinds.has('replace'),
      reached: this.reached,
    };
  }

  private sequence(nodes: readonly (ts.Node | undefined)[], state: State): State {
    return nodes.reduce((before, node) => this.visit(node, before), state);
  }

  private visit(node: ts.Node | undefined, state: State): State {
    if (!node) return state;
    if (!this.eventful.has(node) && (state.size === 0 || !mayJump(node))) return this.pastCall(node, state);
    return this.happen(node, isClosure(ts, node) ? state : this.enter(node, state));
  }

  private happen(node: ts.Node, before: State): State {
    let state = before;
    for (const event of this.events.get(node) ?? []) {
      if (event.kind === 'create') state = FRESH;
      else if (event.kind === 'replace') state = NOTHING;
      else if (event.kind === 'mark' && state.size > 0) this.reached.add(node);
      else if (event.kind === 'read' && state.size > 0) {
        this.compare(state, event.opening, this.repeating);
        if (event.repeats) this.compare(event.lasting, event.opening, node);
        state = join(state, new Set(event.lasting));
        this.thrown = join(this.thrown, join(state, new Set(event.opening)));
      }
    }
    return state;
  }

  private compare(earlier: Iterable<Read | typeof UNREAD>, reads: readonly Read[], around?: ts.Node): void {
    for (const first of earlier) {
      for (const second of reads) {
        if (first === UNREAD) this.opening.add(second);
        else if (!this.conflicts.has(second.at) && this.judge.isFault(first, second, { around })) {
          this.conflicts.set(second.at, { first, second });
        }
      }
    }
  }

  private enter(node: ts.Node, state: State): State {
    if (ts.isIfStatement(node))
      return this.choose(node.expression, node.thenStatement, node.elseStatement, state);
    if (ts.isConditionalExpression(node))
      return this.choose(node.condition, node.whenTrue, node.whenFalse, state);
    if (ts.isBinaryExpression(node) && SHORT_CIRCUITS.has(node.operatorToken.kind)) {
      return join(...this.branch(node, state, false));
    }
    if (isLoop(node)) return this.loop(node, state);
    if (ts.isSwitchStatement(node)) return this.switch(node, state);
    if (ts.isTryStatement(node)) return this.try(node, state);
    if (ts.isLabeledStatement(node))
      return join(this.visit(node.statement, state), take(this.breaks, node.statement));
    if (ts.isBreakOrContinueStatement(node)) {
      const jumps = ts.isBreakStatement(node) ? this.breaks : this.continues;
      const target = targetOf(ts, node);
      jumps.set(target, join(jumps.get(target) ?? NOTHING, state));
      return NOTHING;
    }
    // A variable's value is evaluated before its pattern.
    const isDeclaration = ts.isVariableDeclaration(node) || ts.isParameter(node);
    const after = this.sequence(isDeclaration ? [node.initializer, node.name] : childrenOf(node), state);
    if (ts.isReturnStatement(node)) this.returned = join(this.returned, after);
    return ts.isReturnStatement(node) || ts.isThrowStatement(node) ? NOTHING : this.pastCall(node, after);
  }

  /** Whether a call returns is asked only once it matters, as it may take the type checker. */
  private pastCall(statement: ts.Node, state: State): State {
    const hasRead = state.size > (state.has(UNREAD) ? 1 : 0);
    return hasRead && this.judge.endsTheRun(statement) ? NOTHING : state;
  }

  private choose(test: ts.Expression, yes: ts.Node, no: ts.Node | undefined, state: State): State {
    const [whenTrue, whenFalse] = this.branch(test, state);
    return join(this.visit(yes, whenTrue), this.visit(no, whenFalse));
  }

  /** The states in which a test is true, and false. */
  private branch(test: ts.Expression, state: State, withEvents = true): [State, State] {
    if (!this.eventful.has(test)) return [state, state];
    const events = (withEvents && this.events.get(test)) || [];
    const narrowing = events.find((event) => event.kind === 'test');
    if (narrowing?.oneShotIf === 'doubtful') return [NOTHING, NOTHING];
    if (narrowing) return narrowing.oneShotIf ? [state, NOTHING] : [NOTHING, state];
    if (events.length === 0) {
      if (isWrapper(ts, test)) return this.branch(test.expression, state);
      if (ts.isPrefixUnaryExpression(test) && test.operator === ts.SyntaxKind.ExclamationToken) {
        const [whenTrue, whenFalse] = this.branch(test.operand, state);
        return [whenFalse, whenTrue];
      }
      if (ts.isBinaryExpression(test) && SHORT_CIRCUITS.has(test.operatorToken.kind)) {
        const [leftTrue, leftFalse] = this.branch(test.left, state);
        const isAnd = test.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
        const [rightTrue, rightFalse] = this.branch(test.right, isAnd ? leftTrue : leftFalse);
        return isAnd ? [rightTrue, join(leftFalse, rightFalse)] : [join(leftTrue, rightTrue), rightFalse];
      }
    }
    const after = this.visit(test, state);
    return [after, after];
  }

  private loop(loop: ts.IterationStatement, before: State): State {
    const isEach = ts.isForOfStatement(loop) || ts.isForInStatement(loop);
    const test = testOf(loop);
    const head = isEach ? loop.expression : ts.isForStatement(loop) ? loop.initializer : undefined;
    let state = this.visit(head, before);
    let after = NOTHING;
    const check = (): void => {
      const [goesOn, stops] = test ? this.branch(test, state) : [state, state];
      if (isEach || !isAlwaysTrue(test)) after = join(after, stops);
      state = test?.kind === ts.SyntaxKind.FalseKeyword ? NOTHING : goesOn;
    };
    const outer = this.repeating;
    // A second turn shows every pair. Inside one, inner loops have shown theirs already.
    const turns = this.eventful.has(loop) && !outer && !runsOnce(loop) ? 2 : 1;
    if (!ts.isDoStatement(loop)) check();
    for (let turn = 0; turn < turns; turn++) {
      if (turn > 0) this.repeating = loop;
      if (isEach) state = this.visit(loop.initializer, state);
      state = join(this.visit(loop.statement, state), take(this.continues, loop));
      if (ts.isForStatement(loop)) state = this.visit(loop.incrementor, state);
      if (turns > 1) this.repeating = loop;
      check();
    }
    this.repeating = outer;
    return join(after, take(this.breaks, loop));
  }

  private switch(node: ts.SwitchStatement, before: State): State {
    const start = this.visit(node.expression, before);
    const { clauses } = node.caseBlock;
    const last = clauses.reduce(
      (fallen, { statements }) => this.sequence(statements, join(start, fallen)),
      NOTHING,
    );
    return join(join(last, take(this.breaks, node)), clauses.some(ts.isDefaultClause) ? NOTHING : start);
  }

  private try({ tryBlock, catchClause, finallyBlock }: ts.TryStatement, before: State): State {
    const outer = this.thrown;
    this.thrown = before;
    let state = this.visit(tryBlock, before);
    if (catchClause) state = join(state, this.visit(catchClause.block, this.thrown));
    // `finally` also runs on the way out, but only the ordinary path goes on from it.
    if (finallyBlock) this.visit(finallyBlock, join(state, this.thrown));
    this.thrown = join(outer, this.thrown);
    return this.visit(finallyBlock, state);
  }
}

const SHORT_CIRCUITS = new Set([
  ts.SyntaxKind.AmpersandAmpersandToken,
  ts.SyntaxKind.BarBarToken,
  ts.SyntaxKind.QuestionQuestionToken,
]);

function take(jumps: Map<ts.Node | undefined, State>, target: ts.Node): State {
  const state = jumps.get(target) ?? NOTHING;
  jumps.delete(target);
  return state;
}

function mayJump(node: ts.Node): boolean {
  if (ts.isExpressionStatement(node)) return false;
  return (
    ts.isBlock(node) ||
    (ts.isStatement(node) && !ts.isVariableStatement(node) && !ts.isDeclarationStatement(node))
  );
}

function runsOnce(loop: ts.IterationStatement): boolean {
  if (!ts.isForOfStatement(loop) || !ts.isArrayLiteralExpression(loop.expression)) return false;
  const { elements } = loop.expression;
  return elements.length < 2 && !elements.some(ts.isSpreadElement);
}
