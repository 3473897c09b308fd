// Turns an expression into the links of one traversal: variables are followed, and their callbacks copied.
import type { ts } from '../../src/syntax/compiler.ts';
import { contains, wrapped } from '../../src/syntax/tree.ts';
import { refusals } from '../ir/refusals.ts';
import { type InlineFunction, inlineFunctionOf } from './callbacks.ts';
import {
  type AnyStep,
  type Argument,
  type Assignment,
  type Chain,
  type ChainExpression,
  type FlagTest,
  isBranch,
  type Link,
  type VariableUse,
} from './chain.ts';
import { functionNamedBy } from './functions.ts';
import { checkMove } from './moving.ts';
import { type ReadingPlace, readInner, readChainExpression } from './reader.ts';
import { assignmentsBefore, isOnlyUse, writtenName } from './variables.ts';

/** The most loops that are written for the ways in which one chain may have been built. */
const MOST_VARIANTS = 8;
/** The most links that variables may bring to one traversal. */
const MOST_STORED_LINKS = 500;

export function readChain(place: ReadingPlace, node: ts.Expression): Chain {
  const expression = readChainExpression(place, node);
  return { root: place.root, expression, links: new Traversal(place).linksOf(expression, []) };
}

/** A step that is traversed where it is written, such as a terminal, as a link. */
export function linkStep<Linked extends AnyStep>(place: ReadingPlace, step: Linked): Linked {
  return new Traversal(place).link(step, []);
}

class Traversal {
  private storedLinks = 0;
  private variants = 1;

  constructor(private readonly place: ReadingPlace) {}

  linksOf(expression: ChainExpression, storedIn: readonly VariableUse[]): Link[] {
    const links = this.linkAll(new Outline(this.place).of(expression), storedIn, []);
    this.variants *= variantsOf(links);
    if (this.variants > (this.place.isRepeated ? 1 : MOST_VARIANTS)) throw refusals.tooManyVariants();
    return links;
  }

  link<Linked extends AnyStep>(step: Linked, outer: readonly VariableUse[]): Linked {
    const storedIn = [...outer, ...(step.storedIn ?? [])];
    if (storedIn.length > 0 && ++this.storedLinks > MOST_STORED_LINKS) throw refusals.tooLarge();
    const linkArgument = <Linked extends Argument>(argument: Linked): Linked => {
      const { kind, expression, members } = argument;
      const inline = argument.inline && this.bring(argument.inline, storedIn, !!argument.named);
      const chain = expression
        ? { root: this.place.root, expression, links: this.linksOf(expression, storedIn) }
        : kind === 'expander' && inline && this.returnedChain(inline);
      return { ...argument, inline, chain: chain || undefined, members: members?.map(linkArgument) };
    };
    return { ...step, storedIn, args: step.args.map(linkArgument) };
  }

  private linkAll(links: readonly Link[], storedIn: readonly VariableUse[], conditions: FlagTest[]): Link[] {
    return links.flatMap((link): Link[] => {
      if (!isBranch(link)) {
        const precondition =
          conditions.length > 0 ? { conditions, otherwise: link.definition.neutral! } : undefined;
        return [{ ...this.link(link, storedIn), precondition }];
      }
      const { flag } = link;
      const isGuarded = this.canGuard(link);
      const side = (part: readonly Link[], holds: boolean): Link[] =>
        this.linkAll(part, storedIn, isGuarded ? [...conditions, { flag, holds }] : []);
      const [whenTrue, whenFalse] = [side(link.whenTrue, true), side(link.whenFalse, false)];
      return isGuarded ? [...whenTrue, ...whenFalse] : [{ flag, whenTrue, whenFalse }];
    });
  }

  private readonly guardable = new Map<Link, boolean>();

  private canGuard(link: Link): boolean {
    if (!isBranch(link)) {
      const otherwise = link.definition.neutral;
      // An async `map` would wait for an element that is a promise.
      return otherwise !== undefined && !(otherwise === 'element' && this.place.root.isAsync);
    }
    const parts = [...link.whenTrue, ...link.whenFalse];
    if (!this.guardable.has(link))
      this.guardable.set(
        link,
        parts.every((part) => this.canGuard(part)),
      );
    return this.guardable.get(link)!;
  }

  /** The callback for this loop: a copy, if it is written in a stored chain or declared under a name. */
  private bring(inline: InlineFunction, storedIn: readonly VariableUse[], isNamed: boolean): InlineFunction {
    const { attempt, destination, root } = this.place;
    const { context } = attempt;
    const [use] = storedIn;
    if (!use && !isNamed) return inline;
    if (use) {
      attempt.orKeep(use.variable, () => {
        checkMove(context, inline.node, destination);
        // The only copy takes the place of the original.
        if (storedIn.some((each) => !isOnlyUse(context, each)))
          attempt.budget.spend(inline.node, destination);
      });
    }
    const copy = context.copies.copy(inline.node, destination);
    return inlineFunctionOf(context, copy, destination, root.isAsync)!;
  }

  /** The inner loop gets copies of the callback's variables, so those that it reads must neither change nor be fused away. */
  private returnedChain({ node, result, locals }: InlineFunction): Chain | undefined {
    if (!result || locals.some(({ kind }) => kind === 'using')) return undefined;
    const { context, origins } = this.place.attempt;
    const mayBeInlined = (use: ts.Identifier): boolean => {
      const fn = functionNamedBy(context, use);
      const { parent } = wrapped(context.ts, use);
      const isGivenChain = (call: ts.CallExpression): boolean =>
        call.arguments.some((given) => origins.of(given));
      return (
        !!fn && (origins.returnsChain(fn) || (context.ts.isCallExpression(parent) && isGivenChain(parent)))
      );
    };
    const cannotCopy = [...context.scopes.declaredIn(node), ...locals].some((binding) =>
      binding.references.some(
        ({ node: use }) =>
          contains(result, use) && (binding.isReassigned || origins.holdsChain(binding) || mayBeInlined(use)),
      ),
    );
    const place = { ...this.place, isConfined: true, isRepeated: true, isPiece: false };
    return cannotCopy ? undefined : readInner(place, result, (inner) => readChain(inner, result));
  }
}

function variantsOf(links: readonly Link[]): number {
  return links
    .filter(isBranch)
    .reduce((total, { whenTrue, whenFalse }) => total * (variantsOf(whenTrue) + variantsOf(whenFalse)), 1);
}

/** The steps and branches of an expression. What two branches have in common is the same object, and is taken out. */
class Outline {
  private readonly assigned = new Map<Assignment, readonly Link[] | undefined>();
  private readonly merged = new Map<readonly Link[], Map<Assignment, readonly Link[]>>();

  constructor(private readonly place: ReadingPlace) {}

  of(expression: ChainExpression, storedIn: readonly VariableUse[] = []): readonly Link[] {
    switch (expression.kind) {
      case 'step':
        return [
          ...(expression.receiver ? this.of(expression.receiver, storedIn) : []),
          { ...expression.step, storedIn },
        ];
      case 'inlined':
      case 'preceded':
        return this.of(expression.result, storedIn);
      case 'choice': {
        const { node, whenTrue, whenFalse } = expression;
        return branch(node, this.of(whenTrue, storedIn), this.of(whenFalse, storedIn));
      }
      case 'variable':
        return this.ofVariable(expression, [...storedIn, expression]);
    }
  }

  private ofVariable(use: VariableUse, storedIn: readonly VariableUse[]): readonly Link[] {
    const { context } = this.place.attempt;
    if (use.variable.isPacked) checkMove(context, use.use, this.place.destination);
    const [first, ...later] = assignmentsBefore(context, use);
    return later.reduce(
      (before, assignment) => {
        const known = this.merged.get(before) ?? new Map<Assignment, readonly Link[]>();
        this.merged.set(before, known);
        if (!known.has(assignment))
          known.set(assignment, branch(assignment.node, this.ofAssignment(assignment, storedIn), before));
        return known.get(assignment)!;
      },
      this.ofAssignment(first!, storedIn),
    );
  }

  private ofAssignment(assignment: Assignment, storedIn: readonly VariableUse[]): readonly Link[] {
    if (!this.assigned.has(assignment)) {
      this.assigned.set(assignment, undefined);
      this.assigned.set(assignment, this.of(assignment.expression!, storedIn));
    }
    const links = this.assigned.get(assignment);
    if (!links) throw refusals.usedEarly(writtenName(assignment.variable.binding));
    return links;
  }
}

function branch(flag: ts.Node, whenTrue: readonly Link[], whenFalse: readonly Link[]): Link[] {
  let common = 0;
  while (common < whenTrue.length && whenTrue[common] === whenFalse[common]) common++;
  return [
    ...whenTrue.slice(0, common),
    { flag, whenTrue: whenTrue.slice(common), whenFalse: whenFalse.slice(common) },
  ];
}
