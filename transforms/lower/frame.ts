import type { ts } from '../../src/syntax/compiler.ts';
import type { Code } from '../ir/code.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { SetupItem } from '../ir/plan.ts';
import type { AnyStep, Assignment, ChainExpression } from '../recognise/chain.ts';
import type { Aliases } from './scope.ts';
import type { SiteNames } from './site-names.ts';

/** Where a chain is being lowered: at the site itself, or inside `flatMap` callbacks. */
export interface Frame {
  readonly context: FileContext;
  /** Where the outermost loop will stand. */
  readonly site: ts.Node;
  readonly names: SiteNames;
  readonly isAsync: boolean;
  readonly aliases: Aliases;
  /** Whether the loop may run elsewhere, or after the function that holds the chain has moved on. */
  readonly isDeferred: boolean;
  /** Receives what must happen before the loop, in order. */
  readonly setup: SetupItem[];
  readonly lowered: LoweredArguments;
}

/** Gives one traversal the values of a step's arguments. `link` is the step as that traversal has it. */
export type Operands = (traversal: Frame, link: AnyStep) => unknown[];

/** Evaluates and checks a chain's arguments. An argument may be a chain itself, so its code is handed this. */
export type BuildChain = (frame: Frame, expression: ChainExpression) => void;

/** What building the chains of a file has left for their traversals, which may be in other sites. */
export class LoweredArguments {
  /** By the call of each step. */
  readonly operands = new Map<object, Operands>();
  /** What builds each chain that is passed to an inlined function. */
  readonly passed = new Map<Assignment, readonly SetupItem[]>();
  /** The names that each packed variable holds, by its declaration. */
  readonly packed = new Map<ts.Node, readonly string[]>();
  /** The arguments that a guard has evaluated, for both of its branches. */
  readonly evaluated = new Map<ts.Node, Code>();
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
