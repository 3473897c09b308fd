// Turns a recipe into the links of one traversal: variables are followed, and their callbacks copied.
import type { ts } from '../../src/syntax/compiler.ts';
import { contains, wrapped } from '../../src/syntax/tree.ts';
import { LAZY } from '../operators/index.ts';
import { refusals } from '../ir/refusals.ts';
import { type InlineFunction, inlineFunctionOf } from './callbacks.ts';
import {
  type Argument,
  type Assignment,
  type Chain,
  type Condition,
  type Guard,
  isBranch,
  type Link,
  type Recipe,
  type Step,
  type VariableUse,
} from './chain.ts';
import { functionNamedBy } from './functions.ts';
import { movingHazard } from './moving.ts';
import { type Place, readInner, readRecipe } from './reader.ts';
import { assignmentsBefore, isOnlyUse, writtenName } from './variables.ts';

/** The most loops that are written for the ways in which one chain may have been built. */
const MOST_VARIANTS = 8;
/** The most links that variables may bring to one traversal. */
const MOST_STORED_LINKS = 500;

/** Operators that do nothing with this result or count, so that one loop serves with and without them. */
const NEUTRAL_RESULTS = new Map<unknown, Guard['otherwise']>([
  [LAZY.get('filter'), 'true'],
  [LAZY.get('takeWhile'), 'true'],
  [LAZY.get('tap'), 'true'],
  [LAZY.get('dropWhile'), 'false'],
  [LAZY.get('map'), 'element'],
  [LAZY.get('drop'), '0'],
  [LAZY.get('take'), '1 / 0'],
]);

type AnyStep = Step<never, unknown>;

export function readChain(place: Place, expression: ts.Expression): Chain {
  const recipe = readRecipe(place, expression);
  return { root: place.root, recipe, links: new Traversal(place).linksOf(recipe, []) };
}

/** The terminal as a link. */
export function linkTerminal<Terminal extends AnyStep>(place: Place, terminal: Terminal): Terminal {
  return new Traversal(place).link(terminal, []);
}

class Traversal {
  private storedLinks = 0;
  private variants = 1;

  constructor(private readonly place: Place) {}

  linksOf(recipe: Recipe, storedIn: readonly VariableUse[]): Link[] {
    const links = this.linkAll(new Outline(this.place).of(recipe), storedIn, []);
    this.variants *= variantsOf(links);
    if (this.variants > (this.place.isRepeated ? 1 : MOST_VARIANTS)) throw refusals.tooManyVariants();
    return links;
  }

  link<Linked extends AnyStep>(step: Linked, outer: readonly VariableUse[]): Linked {
    const storedIn = [...outer, ...(step.storedIn ?? [])];
    if (storedIn.length > 0 && ++this.storedLinks > MOST_STORED_LINKS) throw refusals.tooLarge();
    const linkArgument = <Linked extends Argument>(argument: Linked): Linked => {
      const { kind, recipe, members } = argument;
      const inline = argument.inline && this.bring(argument.inline, storedIn, !!argument.named);
      const chain = recipe
        ? { root: this.place.root, recipe, links: this.linksOf(recipe, storedIn) }
        : kind === 'expander' && inline && this.returnedChain(inline);
      return { ...argument, inline, chain: chain || undefined, members: members?.map(linkArgument) };
    };
    return { ...step, storedIn, args: step.args.map(linkArgument) };
  }

  private linkAll(links: readonly Link[], storedIn: readonly VariableUse[], conditions: Condition[]): Link[] {
    return links.flatMap((link): Link[] => {
      if (!isBranch(link)) {
        const otherwise = NEUTRAL_RESULTS.get(link.definition)!;
        return [
          {
            ...this.link(link, storedIn),
            guard: conditions.length > 0 ? { conditions, otherwise } : undefined,
          },
        ];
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
      const otherwise = NEUTRAL_RESULTS.get(link.definition);
      // An async `map` would wait for an element that is a promise.
      return otherwise !== undefined && !(otherwise === 'element' && this.place.root.isAsync);
    }
    if (!this.guardable.has(link))
      this.guardable.set(
        link,
        [...link.whenTrue, ...link.whenFalse].every((inner) => this.canGuard(inner)),
      );
    return this.guardable.get(link)!;
  }

  /** The callback for this loop: a copy, if it is written in a stored chain or declared under a name. */
  private bring(inline: InlineFunction, storedIn: readonly VariableUse[], isNamed: boolean): InlineFunction {
    const { reading, destination, root } = this.place;
    const { context } = reading;
    const [use] = storedIn;
    if (!use && !isNamed) return inline;
    if (use) {
      reading.orKeep(use.variable, () => {
        const hazard = movingHazard(context, inline.node, destination);
        if (hazard) throw hazard;
        // The only copy takes the place of the original.
        if (storedIn.some((each) => !isOnlyUse(context, each)))
          reading.budget.spend(inline.node, destination);
      });
    }
    return inlineFunctionOf(
      context,
      context.grafts.copy(inline.node, destination),
      destination,
      root.isAsync,
    )!;
  }

  /** The inner loop gets copies of the callback's variables, so those that it reads must neither change nor be fused away. */
  private returnedChain({ node, result, locals }: InlineFunction): Chain | undefined {
    if (!result || locals.some(({ kind }) => kind === 'using')) return undefined;
    const { context, origins } = this.place.reading;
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
    const place = { ...this.place, isConfined: true, isRepeated: true };
    return cannotCopy ? undefined : readInner(place, result, (inner) => readChain(inner, result));
  }
}

function variantsOf(links: readonly Link[]): number {
  return links
    .filter(isBranch)
    .reduce((total, { whenTrue, whenFalse }) => total * (variantsOf(whenTrue) + variantsOf(whenFalse)), 1);
}

/** The steps and branches of a recipe. What two branches have in common is the same object, and is taken out. */
class Outline {
  private readonly assigned = new Map<Assignment, readonly Link[] | undefined>();
  private readonly merged = new Map<readonly Link[], Map<Assignment, readonly Link[]>>();

  constructor(private readonly place: Place) {}

  of(recipe: Recipe, storedIn: readonly VariableUse[] = []): readonly Link[] {
    switch (recipe.kind) {
      case 'step':
        return [...(recipe.receiver ? this.of(recipe.receiver, storedIn) : []), { ...recipe.step, storedIn }];
      case 'inlined':
      case 'preceded':
        return this.of(recipe.result, storedIn);
      case 'choice':
        return branch(recipe.node, this.of(recipe.whenTrue, storedIn), this.of(recipe.whenFalse, storedIn));
      case 'variable':
        return this.ofVariable(recipe, [...storedIn, recipe]);
    }
  }

  private ofVariable(use: VariableUse, storedIn: readonly VariableUse[]): readonly Link[] {
    const { context } = this.place.reading;
    const { binding, isPacked } = use.variable;
    if (isPacked && context.grafts.lookup(binding.name, this.place.destination) !== binding)
      throw refusals.hiddenName(writtenName(binding));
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
      this.assigned.set(assignment, this.of(assignment.recipe!, storedIn));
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
