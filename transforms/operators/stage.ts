// What the definitions have in common.
import type { ts } from '../../src/syntax/compiler.ts';
import { type Code, js, lines, plain } from '../ir/code.ts';
import type { Stage, Stream } from '../ir/plan.ts';
import type { Toolkit } from './toolkit.ts';

export const ONE_FOR_ONE = { name: 'map' } as const;

/** A stage that passes each element on, but for what `parts` say. */
export function stage(upstream: Stream, parts: Partial<Stage> & Pick<Stage, 'input'>): Stage {
  return { kind: 'stage', upstream, state: [], steps: [], output: plain(parts.input ?? []), ...parts };
}

/** Whether, of several callbacks that get the element in these parameters, one could keep or change it. */
export function sharesElement({ ts }: Toolkit, parameters: readonly (ts.BindingName | undefined)[]): boolean {
  return (
    parameters.length > 1 &&
    parameters.some((parameter) => !parameter || !ts.isArrayBindingPattern(parameter))
  );
}

export function addToGroup(lowering: Toolkit, groups: string, key: string, element: string): Code {
  const group = lowering.fresh('group');
  return lines(
    `const ${group} = ${groups}.get(${key});`,
    `if (${group}) ${group}.push(${element});`,
    `else ${groups}.set(${key}, [${element}]);`,
  );
}

/** Equality as in `includes` and a `Map`. */
export const sameValueZero = (a: Code, b: Code): Code =>
  js`${a} === ${b} || (${a} !== ${a} && ${b} !== ${b})`;
