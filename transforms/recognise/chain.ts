// What recognition finds. A chain has two halves: its expression runs where it is written, and evaluates and checks
// the arguments; its links run at each traversal.
import type { Operator, ParameterKind } from '../../src/semantics/operators.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import type { Binding } from '../../src/semantics/binding.ts';
import type { Definition } from '../operators/definition.ts';
import type { Consumer, Stream } from '../ir/plan.ts';
import type { InlineFunction } from './callbacks.ts';
import type { LocalFunction } from './functions.ts';
import type { Root } from './roots.ts';

/** An argument, with whatever more is known than that it is an expression. */
export interface Argument {
  readonly kind: ParameterKind;
  readonly node: ts.Expression;
  /** In a link, this may be a copy of `node`. */
  readonly inline?: InlineFunction;
  /** The function of the file that `node` names, if `inline` is that. */
  readonly named?: Callee;
  /** How to build the chain that the argument is. */
  readonly expression?: ChainExpression;
  /** In a link: the chain that the argument is, or that its `inline` function returns. */
  readonly chain?: Chain;
  /**
   * The iterable, or what the function returns, is read through the protocol of src/runtime/protocol.ts: a guard has
   * `tested` that it is a real sequence, or its type says that it `likely` is one.
   */
  readonly sequence?: 'tested' | 'likely';
  /** The functions of a protocol or a gatherer, in the order in which they are written. */
  readonly members?: readonly (Argument & { readonly name: string })[];
}

export interface Step<Input = Stream | undefined, Output = Stream> {
  readonly definition: Definition<Input, Output>;
  /** As errors name it, such as `Seq.map`. Absent for an adapter, which checks nothing. */
  readonly operator: string | undefined;
  readonly args: readonly Argument[];
  readonly call?: ts.CallExpression;
  /** In a link: the variables that it was read from. */
  readonly storedIn?: readonly VariableUse[];
  /** In a link: the step has no effect unless all of these hold. */
  readonly precondition?: Precondition;
}

/** A source, a lazy operator or a terminal. */
export type AnyStep = Step<never, unknown>;

export type ChainExpression =
  StepExpression | VariableUse | InlinedExpression | PrecededExpression | ChoiceExpression;

export interface StepExpression {
  readonly kind: 'step';
  /** Absent for a source. */
  readonly receiver?: ChainExpression;
  readonly step: Step;
}

/** The chain was built earlier, and kept in a variable. */
export interface VariableUse {
  readonly kind: 'variable';
  readonly variable: ChainVariable;
  readonly use: ts.Identifier;
}

/** A function of the file returns the chain. */
export interface InlinedExpression {
  readonly kind: 'inlined';
  readonly inlining: Inlining;
  readonly result: ChainExpression;
}

/** The statements that an inlined function runs before it returns the chain. */
export interface PrecededExpression {
  readonly kind: 'preceded';
  readonly statements: readonly ts.Statement[];
  /** Whether their variables must be declared apart from them, because they will stand in a block. */
  readonly isConfined: boolean;
  readonly result: ChainExpression;
}

/** `?:`, or an `if` or a `case` whose branch returns. */
export interface ChoiceExpression {
  readonly kind: 'choice';
  readonly node: ts.Node;
  /** For a `case`, its label. */
  readonly condition: ts.Expression;
  readonly within?: ts.SwitchStatement;
  readonly whenTrue: ChainExpression;
  readonly whenFalse: ChainExpression;
}

/** A variable or parameter that fusion does away with: it only ever holds chains, and only sites read it. */
export interface ChainVariable {
  readonly binding: Binding;
  readonly isAsync: boolean;
  /** Its declaration, or the first statement of the function whose parameter it is. */
  readonly start: ts.Node;
  /** For a parameter: the call that passes the chain. */
  readonly call?: ts.CallExpression;
  /** In source order. */
  readonly assignments: Assignment[];
  /** Whether it stands where no name may be added, and so holds the chain's arguments in an object. */
  readonly isPacked: boolean;
}

export interface Assignment {
  readonly kind: 'assignment';
  readonly variable: ChainVariable;
  /** The declaration or the assignment's statement; for a parameter, the argument. */
  readonly node: ts.Node;
  /** Absent for `let chain;`. */
  readonly expression?: ChainExpression;
  /** Whether it may be passed over, so that a flag must record that it ran. */
  readonly isConditional: boolean;
}

/** A use of a function of the file that a copy of the function replaces. */
export interface Callee {
  readonly callee: LocalFunction;
  /** The identifier or `#name` by which it is used. */
  readonly name: ts.Node;
  /** Whether evaluating that can throw, and so must still happen. */
  readonly mayBeMissing: boolean;
}

/** One call of a function of the file, which a copy of the function's body replaces. */
export interface Inlining extends Callee {
  readonly call: ts.CallExpression;
  readonly copy: ts.FunctionLikeDeclaration;
  /** The name that stands for `this`, if the method is called on another object. */
  readonly self?: string;
  /** The arguments that are chains, by position. */
  readonly chains: ReadonlyMap<number, Assignment>;
  readonly isConfined: boolean;
  /** Whether it runs for each element, in a `flatMap` callback. */
  readonly isRepeated: boolean;
}

/** That the choice, or the conditional assignment, at `flag` went this way. */
export interface FlagTest {
  readonly flag: ts.Node;
  readonly holds: boolean;
}

export interface Precondition {
  readonly conditions: readonly FlagTest[];
  /** What is taken for the callback's result, or for the count, if they do not hold. */
  readonly otherwise: NonNullable<Operator['neutral']>;
}

/** Two ways to go on, each of which needs a loop of its own. */
export interface Branch {
  readonly flag: ts.Node;
  readonly whenTrue: readonly Link[];
  readonly whenFalse: readonly Link[];
}

export type Link = Step | Branch;

/** Which class a chain is of. An adapter is of none. */
export type ChainClass = Pick<Root, 'className' | 'isAsync'>;

export interface Chain {
  readonly root: ChainClass;
  readonly expression: ChainExpression;
  /** From the source on. */
  readonly links: readonly Link[];
}

/** A chain together with what consumes it. */
export type Site = TerminalSite | LoopSite;

export interface TerminalSite {
  readonly kind: 'terminal';
  readonly chain: Chain;
  /** The expression that the result replaces. */
  readonly node: ts.Expression;
  readonly terminal: Step<Stream, Consumer>;
  readonly guard?: SequenceGuard;
}

/** Steps that are handed on, as a sequence. */
export interface PieceSite {
  readonly kind: 'piece';
  readonly chain: Chain;
  readonly node: ts.Expression;
  readonly guard: SequenceGuard;
}

/** What a site needs to run its chain as written, if the value that it starts from is no real sequence. */
export interface SequenceGuard {
  readonly base: ts.Expression;
  readonly written: ts.Expression;
  /** The functions that are not inlined. They are made once, before the test, for both branches. */
  readonly shared: readonly ts.Expression[];
  /** The other arguments, which each branch has a copy of. */
  readonly copied: readonly ts.Expression[];
}

export interface LoopSite {
  readonly kind: 'loop';
  readonly chain: Chain;
  readonly node: ts.ForOfStatement;
}

/** A call that passes a chain to a function which ends it. The sites are in the copy of that function. */
export interface CallSite {
  readonly kind: 'call';
  readonly node: ts.CallExpression;
  readonly inlining: Inlining;
}

/** A part of the file that is rewritten as one. */
export type RewriteSite = Site | PieceSite | CallSite | Assignment;

export function isBranch(link: Link): link is Branch {
  return 'flag' in link;
}

/** A chain that is written in one expression, with no chain among its arguments. */
export function plainChain(root: ChainClass, source: Step, steps: readonly Step[]): Chain {
  const expression = steps.reduce<ChainExpression>((receiver, step) => ({ kind: 'step', receiver, step }), {
    kind: 'step',
    step: source,
  });
  return { root, expression, links: [source, ...steps] };
}
