// Whether the loop's expressions mean the same inside the chain's callbacks.
import { needsItsFunction } from '../../../src/semantics/frames.ts';
import { boundNames, findNode } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { type SeqChain, chainsIn, expressionsOf } from './chain.ts';
import type { Element } from './head.ts';
import { isFlat, levelsOf, type Pipeline, usesElement } from './pipeline.ts';

/** What must be assumed of the loop's variables; `undefined` if the chain cannot give each expression its own. */
export function variableAssumptions(
  context: RuleContext,
  pipeline: Pipeline,
  chain: SeqChain,
): string[] | undefined {
  const elements = levelsOf(pipeline).flatMap(({ head, steps, element }) => [
    head.element,
    ...steps.map(({ lambda }) => lambda.element),
    element,
  ]);
  const all = [...new Set(elements)];
  const seesItsOwn = expressionsOf(chain).every(({ code, visible }) =>
    all.every((element) => visible.includes(element) || !usesElement(context, code, element)),
  );
  if (!seesItsOwn) return undefined;

  const assumptions: string[] = [];
  for (const element of all) {
    const pattern = element.declared;
    if (!pattern || ts.isIdentifier(pattern)) continue;
    if (!isFlat(pattern)) return undefined;
    if (!isTakenApartOnce(chain, element) && !givesPlainPairs(context, pipeline, element)) {
      assumptions.push(
        `taking an element apart as \`${pattern.getText().replace(/\s+/g, ' ')}\` has no effect`,
      );
    }
  }
  return assumptions;
}

/** With one callback, its parameter is the whole pattern. With several, each picks what it needs. */
export function isTakenApartOnce(chain: SeqChain, element: Element): boolean {
  const callbacks = chainsIn(chain).flatMap(({ links }) => links.flatMap((link) => link.callbacks));
  return callbacks.filter((callback) => callback.element === element).length === 1;
}

function givesPlainPairs({ scopes }: RuleContext, pipeline: Pipeline, element: Element): boolean {
  const source = levelsOf(pipeline).find(({ head }) => head.element === element)?.head.source;
  if (!source || !ts.isCallExpression(source) || !ts.isPropertyAccessExpression(source.expression))
    return false;
  const { expression: owner, name } = source.expression;
  return name.text === 'entries' && scopes.globalOf(owner) === 'Object';
}

/** Whether the loop cannot become callbacks. Their parameters cannot stand for the declaration of a rune. */
export function mustStayInPlace({ environment: { component } }: RuleContext, loop: ts.Node): boolean {
  const declaresRune = (node: ts.Node): boolean =>
    ts.isVariableDeclaration(node) && boundNames(ts, node.name).some((name) => component?.isReactive(name));
  return needsItsFunction(ts, loop) || !!findNode(loop, declaresRune);
}
