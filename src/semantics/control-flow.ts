// Carries a state along every path through one function's code. What the state means is up to the caller.
import type { Compiler, ts } from '../syntax/compiler.ts';
import { isWritten } from '../syntax/identifiers.ts';
import { targetOf } from '../syntax/jumps.ts';
import { contains, isClosure, isInside, isWrapper } from '../syntax/tree.ts';
import { isConjunction, isOptionalOperand, isShortCircuit } from './order.ts';

/** A forward dataflow problem. Wherever a state is `undefined`, no path gets there. */
export interface Dataflow<State> {
  /** The state where two paths meet. It must be `a` itself if `b` adds nothing, as that is what ends a loop. */
  join(a: State, b: State): State;
  /** `node` has just been evaluated. A nested function is one node, and is not entered. */
  after(state: State, node: ts.Node): State | undefined;
  /** `test`, which has no `!`, `&&` or `||` at its top, came out as `outcome`. */
  assume?(state: State, test: ts.Expression, outcome: boolean): State | undefined;
  /** Whether nothing inside `node` matters, its jumps included. */
  skips?(state: State, node: ts.Node): boolean;
  /** The state if `node`, which is in a `try` and ends in `state`, throws. By default any node may throw. */
  thrown?(state: State, node: ts.Node): State | undefined;
  /** `loop` goes round again. */
  repeated?(state: State, loop: ts.IterationStatement): State;
}

/** Where a jump goes: to the end of a statement, or out of the function. `continue` goes to the end of the body. */
type Destination = ts.Node | 'return' | 'throw';
type Arrivals<State> = Map<Destination, State>;
type Branches<State> = readonly [whenTrue: State | undefined, whenFalse: State | undefined];

/**
 * One walk over some code. States only grow, and a loop is entered again only with a state that it has not seen,
 * so the time is the size of the code times the number of times that a state can grow.
 */
export class ControlFlow<State> {
  private readonly arrivals: Arrivals<State> = new Map();
  private readonly loopHeads: Arrivals<State> = new Map();
  /** The `try` and `catch` blocks around the current node, each with the jumps that leave it. */
  private readonly guarded: { readonly statement: ts.TryStatement; readonly exits: Arrivals<State> }[] = [];
  private readonly exitsOfBlocks = new Map<ts.Node, Arrivals<State>>();
  private isUnwinding = false;

  constructor(
    private readonly ts: Compiler,
    private readonly problem: Dataflow<State>,
  ) {}

  /** The state at the end of `nodes`, which run one after the other. */
  run(nodes: readonly (ts.Node | undefined)[], state: State | undefined): State | undefined {
    return nodes.reduce((before, node) => this.visit(node, before), state);
  }

  /** The state at the end of `nodes`, or at any `return` among them. */
  runToReturn(nodes: readonly (ts.Node | undefined)[], state: State): State | undefined {
    return this.join(this.run(nodes, state), this.arrivals.get('return'));
  }

  /** One turn of a loop, from the start of its body to just before the next test. */
  turn(loop: ts.IterationStatement, state: State | undefined): State | undefined {
    return this.run([loop.statement, this.ts.isForStatement(loop) ? loop.incrementor : undefined], state);
  }

  private visit(node: ts.Node | undefined, state: State | undefined): State | undefined {
    const { ts } = this;
    if (!node || state === undefined) return state;
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return state;
    if (this.problem.skips?.(state, node)) return this.leave(node, state);
    if (isClosure(ts, node)) return this.leave(node, this.run(evaluatedOutside(ts, node), state));
    return this.leave(node, this.join(this.enter(node, state), this.arrivals.get(node)));
  }

  private operand(node: ts.Node | undefined, state: State | undefined): State | undefined {
    const after = this.visit(node, state);
    return node && isOptionalOperand(this.ts, node) ? this.join(after, state) : after;
  }

  private leave(node: ts.Node, state: State | undefined): State | undefined {
    const after = state === undefined ? undefined : this.problem.after(state, node);
    this.mayThrow(node, after);
    return after;
  }

  private enter(node: ts.Node, state: State): State | undefined {
    const { ts } = this;
    if (ts.isBinaryExpression(node)) return this.operate(node, state);
    if (ts.isIfStatement(node))
      return this.choose(node.expression, node.thenStatement, node.elseStatement, state);
    if (ts.isConditionalExpression(node))
      return this.choose(node.condition, node.whenTrue, node.whenFalse, state);
    if (ts.isIterationStatement(node, false)) return this.loop(node, state);
    if (ts.isSwitchStatement(node)) return this.switch(node, state);
    if (ts.isTryStatement(node)) return this.try(node, state);
    if (ts.isReturnStatement(node)) return this.jump('return', this.visit(node.expression, state));
    if (ts.isThrowStatement(node)) return this.jump('throw', this.visit(node.expression, state));
    if (ts.isBreakOrContinueStatement(node)) {
      const target = targetOf(ts, node);
      const continues = target && ts.isContinueStatement(node) && ts.isIterationStatement(target, false);
      return this.jump(continues ? target.statement : (target ?? 'throw'), state);
    }
    // A value is evaluated before its pattern, here and in `operate`.
    if (ts.isVariableDeclaration(node) || ts.isParameter(node))
      return this.visit(node.name, this.operand(node.initializer, state));
    let current: State | undefined = state;
    node.forEachChild((child) => void (current = this.operand(child, current)));
    return current;
  }

  private operate(node: ts.BinaryExpression, state: State): State | undefined {
    const { ts } = this;
    if (isShortCircuit(ts, node)) {
      const [whenTrue, whenFalse] = this.branch(node.left, state);
      const [goesOn, stops] = isConjunction(ts, node) ? [whenTrue, whenFalse] : [whenFalse, whenTrue];
      return this.join(this.visit(node.right, goesOn), stops);
    }
    const isLiteral = ts.isArrayLiteralExpression(node.left) || ts.isObjectLiteralExpression(node.left);
    if (isLiteral && isWritten(ts, node.left)) return this.visit(node.left, this.operand(node.right, state));
    // A long `a + b + …` is too deep to recurse over.
    const inner: ts.BinaryExpression[] = [];
    let first = node.left;
    for (; ts.isBinaryExpression(first) && !isShortCircuit(ts, first); first = first.left) inner.push(first);
    const left = inner.reduceRight(
      (before, each) => this.leave(each, this.visit(each.right, before)),
      this.visit(first, state),
    );
    return this.operand(node.right, left);
  }

  private choose(test: ts.Expression, yes?: ts.Node, no?: ts.Node, state?: State): State | undefined {
    const [whenTrue, whenFalse] = this.branch(test, state);
    return this.join(this.visit(yes, whenTrue), this.visit(no, whenFalse));
  }

  private branch(test: ts.Expression | undefined, state: State | undefined): Branches<State> {
    const { ts, problem } = this;
    if (!test || state === undefined) return [state, undefined];
    if (test.kind === ts.SyntaxKind.TrueKeyword || (ts.isNumericLiteral(test) && test.text !== '0'))
      return [state, undefined];
    if (test.kind === ts.SyntaxKind.FalseKeyword || ts.isNumericLiteral(test)) return [undefined, state];
    const parts = problem.skips?.(state, test) ? undefined : this.branchOnParts(test, state);
    if (parts) return [this.leave(test, parts[0]), this.leave(test, parts[1])];
    const tested = this.visit(test, state);
    if (tested === undefined || !problem.assume) return [tested, tested];
    return [problem.assume(tested, test, true), problem.assume(tested, test, false)];
  }

  private branchOnParts(test: ts.Expression, state: State): Branches<State> | undefined {
    const { ts } = this;
    if (isWrapper(ts, test)) return this.branch(test.expression, state);
    if (ts.isPrefixUnaryExpression(test) && test.operator === ts.SyntaxKind.ExclamationToken) {
      const [whenTrue, whenFalse] = this.branch(test.operand, state);
      return [whenFalse, whenTrue];
    }
    if (!ts.isBinaryExpression(test)) return undefined;
    const isAnd = test.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
    if (!isAnd && test.operatorToken.kind !== ts.SyntaxKind.BarBarToken) return undefined;
    const [leftTrue, leftFalse] = this.branch(test.left, state);
    const [rightTrue, rightFalse] = this.branch(test.right, isAnd ? leftTrue : leftFalse);
    return isAnd
      ? [rightTrue, this.join(leftFalse, rightFalse)]
      : [this.join(leftTrue, rightTrue), rightFalse];
  }

  private loop(loop: ts.IterationStatement, before: State): undefined {
    const { ts } = this;
    const each = ts.isForOfStatement(loop) || ts.isForInStatement(loop) ? loop : undefined;
    const counted = ts.isForStatement(loop) ? loop : undefined;
    const test = counted ? counted.condition : (loop as ts.WhileStatement).expression;
    const check = (state: State | undefined): State | undefined => {
      const [goesOn, stops] = each ? [state, state] : this.branch(test, state);
      this.record(this.arrivals, loop, stops);
      return goesOn;
    };
    const opened = this.visit(each?.expression ?? counted?.initializer, before);
    let state = ts.isDoStatement(loop) ? opened : check(opened);
    while (this.record(this.loopHeads, loop, state)) {
      const turned = this.turn(loop, this.visit(each?.initializer, this.loopHeads.get(loop)));
      if (turned === undefined) return;
      state = check(this.problem.repeated?.(turned, loop) ?? turned);
      if (each && this.hasOneElement(each.expression)) return;
    }
  }

  private hasOneElement(list: ts.Expression): boolean {
    const { isArrayLiteralExpression, isSpreadElement } = this.ts;
    return isArrayLiteralExpression(list) && list.elements.length < 2 && !list.elements.some(isSpreadElement);
  }

  private switch({ expression, caseBlock }: ts.SwitchStatement, before: State): State | undefined {
    const { ts } = this;
    let unmatched = this.visit(expression, before);
    const entries = caseBlock.clauses.map((clause) =>
      ts.isCaseClause(clause) ? (unmatched = this.visit(clause.expression, unmatched)) : undefined,
    );
    const last = caseBlock.clauses.reduce<State | undefined>(
      (fallen, clause, index) =>
        this.run(clause.statements, this.join(fallen, ts.isCaseClause(clause) ? entries[index] : unmatched)),
      undefined,
    );
    return caseBlock.clauses.some(ts.isDefaultClause) ? last : this.join(last, unmatched);
  }

  /** Each way out, be it the plain one, a jump or an exception, runs the `finally` and then goes on its own way. */
  private try(statement: ts.TryStatement, state: State): undefined {
    const { tryBlock, catchClause, finallyBlock } = statement;
    const exits = new Map(this.exitsOf(statement, tryBlock, state));
    if (catchClause) {
      const caught = exits.get('throw');
      exits.delete('throw');
      for (const [target, each] of this.exitsOf(statement, catchClause, caught))
        this.record(exits, target, each);
    }
    const { isUnwinding } = this;
    if (isUnwinding) {
      // A copy for each way out of each of several nested `finally` blocks would take exponential time.
      const merged = [...exits.values()].reduce<State | undefined>((a, b) => this.join(a, b), undefined);
      const after = this.visit(finallyBlock, merged);
      for (const [target, each] of exits) this.jump(target, finallyBlock ? after : each);
      return;
    }
    for (const [target, each] of exits) {
      this.isUnwinding = target !== statement;
      this.jump(target, this.visit(finallyBlock, each));
    }
    this.isUnwinding = false;
  }

  private exitsOf(statement: ts.TryStatement, block: ts.Node, state: State | undefined): Arrivals<State> {
    const exits = this.exitsOfBlocks.get(block) ?? new Map<Destination, State>();
    this.exitsOfBlocks.set(block, exits);
    this.guarded.push({ statement, exits });
    this.mayThrow(block, state);
    this.jump(statement, this.visit(block, state));
    this.guarded.pop();
    return exits;
  }

  private mayThrow(node: ts.Node, state: State | undefined): void {
    const { problem } = this;
    if (this.guarded.length > 0 && state !== undefined)
      this.jump('throw', problem.thrown ? problem.thrown(state, node) : state);
  }

  private jump(target: Destination, state: State | undefined): undefined {
    const around = this.guarded.at(-1);
    const leavesIt = around && (typeof target === 'string' || contains(target, around.statement));
    this.record(leavesIt ? around.exits : this.arrivals, target, state);
  }

  /** Whether `state` adds to what has arrived at `target`. */
  private record(arrivals: Arrivals<State>, target: Destination, state: State | undefined): boolean {
    const before = arrivals.get(target);
    const after = this.join(before, state);
    if (after !== undefined) arrivals.set(target, after);
    return after !== before;
  }

  private join(a: State | undefined, b: State | undefined): State | undefined {
    if (a === undefined) return b;
    return b === undefined || a === b ? a : this.problem.join(a, b);
  }
}

/** A member's computed name and decorators. */
function evaluatedOutside(ts: Compiler, closure: ts.Node): ts.Node[] {
  const { modifiers = [], name } = closure as Partial<ts.MethodDeclaration>;
  return [...modifiers, ...(name ? [name] : [])].filter((part) => !isInside(ts, part));
}
