import type { ts } from '../../src/syntax/compiler.ts';
import { isResource, type OneShot } from './sources/one-shot.ts';
import type { Conflict } from './trace/reads.ts';

/** One value, and the ways in which it is misused. */
export interface Tracked {
  /** The expression that makes it, or the parameter, pattern element or import that brings it in. */
  readonly origin: ts.Node;
  /** `undefined` for an `Iterable` parameter, which is one-shot only if the caller makes it so. */
  readonly source: OneShot | undefined;
  readonly async: boolean;
  /** The value is this field of what `origin` gives. */
  readonly field?: string;
  /** A second traversal in the value's own function or class. */
  readonly reread?: Conflict;
  /** The two traversals are in public methods, and no call of them is in sight. */
  readonly isLatent: boolean;
  /** Calls that traverse it twice. */
  readonly passed: readonly Conflict[];
  readonly escapes: readonly ts.Node[];
}

/** A view and its source meet at the same traversals. The one that is nearest to them says best what happens. */
export function withoutRepeats(found: readonly Tracked[]): Tracked[] {
  const seen = new Set<ts.Node>();
  const isNew = (node: ts.Node): boolean => !seen.has(node) && Boolean(seen.add(node));
  const nearestFirst = found.toSorted(
    (a, b) => Number(!a.source) - Number(!b.source) || b.origin.end - a.origin.end,
  );
  const sites = new Set(
    found.flatMap(({ reread, isLatent }) => (isLatent ? [] : [reread!.first.site, reread!.second.site])),
  );
  const isShown = ({ reread, isLatent }: Tracked): boolean =>
    isLatent && reread !== undefined && (sites.has(reread.first.site) || sites.has(reread.second.site));
  // A function that reads its stream parameter twice is at fault itself, whoever calls it.
  const isCalleesFault = ({ first, second }: Conflict): boolean =>
    found.some(
      ({ source, reread }) =>
        source &&
        isResource(source) &&
        reread?.first.site === first.site &&
        reread.second.site === second.site,
    );
  return nearestFirst.map((tracked) => ({
    ...tracked,
    reread:
      tracked.reread && !isShown(tracked) && isNew(tracked.reread.second.at) ? tracked.reread : undefined,
    passed: tracked.passed.filter((conflict) => !isCalleesFault(conflict) && isNew(conflict.argument!)),
  }));
}
