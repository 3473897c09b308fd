import type * as Babel from '@babel/core';
import { groupBy } from '../../../src/workspace/groups.ts';
import type { Core } from './round-trip.ts';

type Node = Babel.types.Node;
type Child = Node | null | undefined;
type Children = Record<string, Child | Child[]>;

/**
 * Makes the tree `old` read as `fresh` does, and keeps each node that is still in its place: other plugins, such
 * as React's Fast Refresh, remember things by node.
 */
export function reconcile(core: Core, old: Node, fresh: Node): Node {
  const [before, after] = [old, fresh] as unknown as [Children, Children];
  for (const key of core.types.VISITOR_KEYS[fresh.type] ?? []) {
    const placed = [before[key]].flat().filter((node): node is Node => !!node?.loc);
    const candidates = groupBy(placed, placeOf);
    const adopt = (child: Child): Child => {
      const match = child && candidates.get(placeOf(child))?.shift();
      return match ? reconcile(core, match, child) : child;
    };
    const children = after[key];
    if (key in after || key in before)
      after[key] = Array.isArray(children) ? children.map(adopt) : adopt(children);
  }
  const { start, end, loc } = old;
  core.types.removeComments(old);
  return Object.assign(old, fresh, { start, end, loc, extra: fresh.extra });
}

function placeOf({ type, loc }: Node): string {
  return `${type} ${loc?.start.line}:${loc?.start.column}`;
}
