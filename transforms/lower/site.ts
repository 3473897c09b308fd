// A site as a plan. What must run before the plan's loop goes into the frame's setup.
import type { Code, Replacement } from '../ir/code.ts';
import type { Plan, Stream } from '../ir/plan.ts';
import type { PieceSite, Site } from '../recognise/chain.ts';
import { build, buildStep } from './build.ts';
import { lowerLinks, lowerStep } from './chain.ts';
import type { Frame } from './frame.ts';
import { lowerLoopBody } from './loop-body.ts';

/** Chooses at run time between fused code and the chain as written. */
export interface RunTimeChoice {
  aroundValue(fused: Replacement): Replacement;
  /** For a `for…of`. `loopOver` gives its body's loop over a stream. */
  aroundLoop?(stream: Stream, loopOver: (stream: Stream) => Code): Code;
}

export interface LoweredSite {
  readonly plan: Plan;
  /** What must run at the start of each traversal of a piece that is handed on. */
  readonly traversalSetup?: Frame['setup'];
  readonly choice?: RunTimeChoice;
}

export function lowerSite(frame: Frame, site: Site | PieceSite): LoweredSite {
  const { expression, links } = site.chain;
  build(frame, expression);
  if (site.kind === 'piece') {
    const traversal = { ...frame, setup: [] };
    const consumer = { state: [], consume: (element: Code) => element };
    return { plan: { stream: lowerLinks(traversal, links), consumer }, traversalSetup: traversal.setup };
  }
  if (site.kind === 'terminal') buildStep(frame, site.terminal);
  const stream = lowerLinks(frame, links);
  const consumer =
    site.kind === 'terminal'
      ? lowerStep(frame, site.terminal, stream)
      : lowerLoopBody(frame, site.node, stream);
  return { plan: { stream, consumer } };
}
