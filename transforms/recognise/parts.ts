import type { ts } from '../../src/syntax/compiler.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { InlineFunction } from './callbacks.ts';
import {
  type Argument,
  type Callee,
  type ChainVariable,
  type Inlining,
  isBranch,
  type Link,
  type Recipe,
  type Step,
  type Unit,
  type VariableUse,
} from './chain.ts';

type AnyStep = Step<never, unknown>;

/** Everything that a unit is made of, at any depth. */
export class Parts {
  /** The steps whose arguments the unit evaluates. */
  readonly built: AnyStep[] = [];
  /** The steps that its loop runs. */
  readonly traversed: AnyStep[] = [];
  readonly uses: VariableUse[] = [];
  readonly inlinings: Inlining[] = [];
  /** The inlinings, and the functions that are passed by name and copied. */
  readonly callees: Callee[] = [];
  /** The callbacks whose bodies join its loop. */
  readonly inlined: InlineFunction[] = [];
  /** Nodes that are taken apart, so that nothing can be hoisted out of them. */
  readonly dismantled: ts.Node[] = [];
  hasBranch = false;

  addRecipe(recipe: Recipe): this {
    switch (recipe.kind) {
      case 'step':
        if (recipe.receiver) this.addRecipe(recipe.receiver);
        this.built.push(recipe.step);
        for (const argument of recipe.step.args) {
          if (argument.recipe) this.addRecipe(argument.recipe);
          if (argument.named) this.callees.push(argument.named);
        }
        return this;
      case 'variable':
        this.uses.push(recipe);
        return this;
      case 'inlined':
        return this.addInlining(recipe.inlining).addRecipe(recipe.result);
      case 'preceded':
        if (recipe.isConfined) this.dismantled.push(...recipe.statements);
        return this.addRecipe(recipe.result);
      case 'choice':
        this.dismantled.push(recipe.node, ...(recipe.within ? [recipe.within] : []));
        return this.addRecipe(recipe.whenTrue).addRecipe(recipe.whenFalse);
    }
  }

  addInlining(inlining: Inlining): this {
    this.inlinings.push(inlining);
    this.callees.push(inlining);
    this.dismantled.push(inlining.call);
    for (const { recipe } of inlining.chains.values()) this.addRecipe(recipe!);
    return this;
  }

  addLinks(links: readonly Link[]): this {
    for (const link of links) {
      this.hasBranch ||= isBranch(link);
      if (isBranch(link)) this.addLinks(link.whenTrue).addLinks(link.whenFalse);
      else this.addTraversed(link);
    }
    return this;
  }

  addTraversed(step: AnyStep): this {
    this.traversed.push(step);
    for (const argument of step.args) this.addArgument(argument);
    return this;
  }

  private addArgument({ inline, chain, members = [] }: Argument): void {
    if (inline) this.inlined.push(inline);
    if (inline && chain) this.addRecipe(chain.recipe);
    if (chain) this.addLinks(chain.links);
    for (const member of members) this.addArgument(member);
  }
}

export function partsOfRecipe(recipe: Recipe): Parts {
  return new Parts().addRecipe(recipe);
}

const known = new WeakMap<Unit, Parts>();

export function partsOf(unit: Unit): Parts {
  let parts = known.get(unit);
  if (parts) return parts;
  known.set(unit, (parts = new Parts()));
  if (unit.kind === 'call') return parts.addInlining(unit.inlining);
  if (unit.kind === 'assignment') return unit.recipe ? parts.addRecipe(unit.recipe) : parts;
  parts.addRecipe(unit.chain.recipe).addLinks(unit.chain.links);
  return unit.kind === 'terminal' ? parts.addTraversed(unit.terminal) : parts;
}

/** The copies that the unit brings to its place. */
export function graftsOf({ grafts }: FileContext, unit: Unit): ts.Node[] {
  const { inlinings, inlined } = partsOf(unit);
  return [
    ...inlinings.map(({ copy }) => copy),
    ...inlined.map(({ node }) => node).filter((node) => grafts.isRoot(node)),
  ];
}

/** The variables that a site reads its links from, and that hold their arguments in an object. */
export function packedVariablesOf(unit: Unit): Set<ChainVariable> {
  const uses = partsOf(unit).traversed.flatMap(({ storedIn = [] }) => storedIn);
  return new Set(uses.map(({ variable }) => variable).filter(({ isPacked }) => isPacked));
}

/** Whether it is a chain that is passed to an inlined function. It is a part of the unit that makes the call. */
export function isArgument(unit: Unit): boolean {
  return unit.kind === 'assignment' && !!unit.variable.call && unit === unit.variable.assignments[0];
}

/** The scopes whose variables become variables of the loop. */
export function dissolvedScopes(unit: Unit): Set<ts.Node> {
  const scopes = new Set<ts.Node>(partsOf(unit).inlined.flatMap(({ node }) => [node, node.body]));
  return unit.kind === 'loop' ? scopes.add(unit.node).add(unit.node.statement) : scopes;
}
