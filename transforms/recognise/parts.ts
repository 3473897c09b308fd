import type { ts } from '../../src/syntax/compiler.ts';
import { perObject } from '../../src/syntax/once.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { InlineFunction } from './callbacks.ts';
import {
  type AnyStep,
  type Argument,
  type Callee,
  type ChainExpression,
  type ChainVariable,
  type Inlining,
  isBranch,
  type Link,
  type RewriteSite,
  type VariableUse,
} from './chain.ts';

/** Everything that a site is made of, at any depth. */
class Parts {
  /** The steps whose arguments the site evaluates. */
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
  /** Whether its loop reads a sequence that was made elsewhere. */
  readsSequence = false;

  addExpression(expression: ChainExpression): this {
    switch (expression.kind) {
      case 'step':
        if (expression.receiver) this.addExpression(expression.receiver);
        this.built.push(expression.step);
        for (const argument of expression.step.args) {
          if (argument.expression) this.addExpression(argument.expression);
          if (argument.named) this.callees.push(argument.named);
        }
        return this;
      case 'variable':
        this.uses.push(expression);
        return this;
      case 'inlined':
        return this.addInlining(expression.inlining).addExpression(expression.result);
      case 'preceded':
        if (expression.isConfined) this.dismantled.push(...expression.statements);
        return this.addExpression(expression.result);
      case 'choice':
        this.dismantled.push(expression.node, ...(expression.within ? [expression.within] : []));
        return this.addExpression(expression.whenTrue).addExpression(expression.whenFalse);
    }
  }

  addInlining(inlining: Inlining): this {
    this.inlinings.push(inlining);
    this.callees.push(inlining);
    this.dismantled.push(inlining.call);
    for (const { expression } of inlining.chains.values()) this.addExpression(expression!);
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

  private addArgument({ inline, chain, sequence, members = [] }: Argument): void {
    this.readsSequence ||= !!sequence && !chain;
    if (inline) this.inlined.push(inline);
    if (inline && chain) this.addExpression(chain.expression);
    if (chain) this.addLinks(chain.links);
    for (const member of members) this.addArgument(member);
  }
}

export function partsOfExpression(expression: ChainExpression): Parts {
  return new Parts().addExpression(expression);
}

export const partsOf = perObject((site: RewriteSite): Parts => {
  const parts = new Parts();
  if (site.kind === 'call') return parts.addInlining(site.inlining);
  if (site.kind === 'assignment') return site.expression ? parts.addExpression(site.expression) : parts;
  parts.addExpression(site.chain.expression).addLinks(site.chain.links);
  return site.kind === 'terminal' ? parts.addTraversed(site.terminal) : parts;
});

/** The copies that the site brings to its place. */
export function copiesOf({ copies }: FileContext, site: RewriteSite): ts.Node[] {
  const { inlinings, inlined } = partsOf(site);
  return [
    ...inlinings.map(({ copy }) => copy),
    ...inlined.map(({ node }) => node).filter((node) => copies.isRoot(node)),
  ];
}

/** The variables that a site reads its links from, and that hold their arguments in an object. */
export function packedVariablesOf(site: RewriteSite): Set<ChainVariable> {
  const uses = partsOf(site).traversed.flatMap(({ storedIn = [] }) => storedIn);
  return new Set(uses.map(({ variable }) => variable).filter(({ isPacked }) => isPacked));
}

/** Whether it is a chain that is passed to an inlined function. It is a part of the site that makes the call. */
export function isArgument(site: RewriteSite): boolean {
  return site.kind === 'assignment' && !!site.variable.call && site === site.variable.assignments[0];
}

/** The scopes whose variables become variables of the loop. */
export function dissolvedScopes(site: RewriteSite): Set<ts.Node> {
  const scopes = new Set<ts.Node>(partsOf(site).inlined.flatMap(({ node }) => [node, node.body]));
  return site.kind === 'loop' ? scopes.add(site.node).add(site.node.statement) : scopes;
}
