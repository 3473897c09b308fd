// Lowers a native site as a `Seq` site is lowered, and puts the guard around its loop.
import { buildStep } from '../lower/build.ts';
import { lowerStep } from '../lower/chain.ts';
import { lowerLoopBody } from '../lower/loop-body.ts';
import type { LoweredSite } from '../lower/site.ts';
import type { Frame } from '../lower/frame.ts';
import type { PieceSite, Site, Step } from '../recognise/chain.ts';
import type { Guard } from './guard.ts';

export type Native<Kind extends Site> = Kind & {
  /** Evaluates the receiver, which the site's steps then read. */
  openGuard(frame: Frame): Guard;
};

export function isNative(site: Site | PieceSite): site is Native<Site> {
  return 'openGuard' in site;
}

export function lowerNative(frame: Frame, site: Native<Site>): LoweredSite {
  const choice = site.openGuard(frame);
  const [source, ...steps] = site.chain.links as Step[];
  let stream = lowerWhole(frame, source!, undefined);
  for (const step of steps) stream = lowerWhole(frame, step, stream);
  const consumer =
    site.kind === 'loop' ? lowerLoopBody(frame, site.node, stream) : lowerWhole(frame, site.terminal, stream);
  return { plan: { stream, consumer }, choice };
}

/** One step after the other, since a helper checks its argument before the next helper's is evaluated. */
function lowerWhole<Input, Output>(frame: Frame, step: Step<Input, Output>, input: Input): Output {
  buildStep(frame, step);
  return lowerStep(frame, step, input);
}
