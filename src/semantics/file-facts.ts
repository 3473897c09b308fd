// What several rules need to know of a parsed file, worked out once for each.
import { FreshNames, namesIn } from '../syntax/names.ts';
import { perObject } from '../syntax/once.ts';
import { Lines } from '../syntax/parse.ts';
import { Scopes } from './scopes.ts';
import { walk } from '../syntax/tree.ts';
import { ts } from '../syntax/typescript.js';

/** Every node, in source order. */
export const nodesIn = perObject((file: ts.SourceFile): readonly ts.Node[] => {
  const nodes: ts.Node[] = [];
  walk(file, (node) => void nodes.push(node));
  return nodes;
});

export const callsIn = perObject((file: ts.SourceFile): readonly ts.CallExpression[] =>
  nodesIn(file).filter(ts.isCallExpression),
);

export const scopesOf = perObject((file: ts.SourceFile) => new Scopes(ts, file));

export const linesOf = perObject((file: ts.SourceFile) => new Lines(file.text));

const namesOf = perObject((file: ts.SourceFile): ReadonlySet<string> => namesIn(ts, file));

const outsideUses = new WeakMap<ts.SourceFile, (name: string) => boolean>();

/** Makes `freeName` avoid the names that text outside a script uses, as a component's template does. */
export function reserveNames(file: ts.SourceFile, isUsed: (name: string) => boolean): void {
  outsideUses.set(file, isUsed);
}

/** A name that is free in the whole file. The same hint always gives the same name. */
export function freeName(file: ts.SourceFile, hint: string): string {
  return new FreshNames((name) => namesOf(file).has(name) || !!outsideUses.get(file)?.(name)).fresh(hint);
}
