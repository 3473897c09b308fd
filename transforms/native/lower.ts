// Lowers a native site as a `Seq` site is lowered, and puts the guard around its loop.
import type { Code } from '../ir/code.ts';
import type { Replacement } from '../emit/inlined-calls.ts';
import { buildStep } from '../lower/build.ts';
import { lowerStep } from '../lower/chain.ts';
import { lowerLoopBody } from '../lower/loop-body.ts';
import type { Frame } from '../lower/frame.ts';
import type { Consumer, Stream } from '../ir/plan.ts';
import type { LoopSite, Site, Step, TerminalSite } from '../recognise/chain.ts';
import type { Guard } from './guard.ts';

export type Native<Kind extends Site> = Kind & {
  /** Evaluates the receiver, which the site's steps then read. */
  openGuard(frame: Frame): Guard;
};

type Emit = (stream: Stream, consumer: Consumer, labels?: readonly string[]) => Replacement;

export function isNative<Kind extends Site>(site: Kind): site is Native<Kind> {
  return 'openGuard' in site;
}

export function lowerNativeTerminal(frame: Frame, site: Native<TerminalSite>, emit: Emit): Replacement {
  const guard = site.openGuard(frame);
  const stream = lowerStages(frame, site);
  return guard.aroundValue(emit(stream, lowerWhole(frame, site.terminal, stream)));
}

export function lowerNativeLoop(frame: Frame, site: Native<LoopSite>, emit: Emit): Code {
  const guard = site.openGuard(frame);
  const stream = lowerStages(frame, site);
  const body = lowerLoopBody(frame, site.node, stream);
  return guard.aroundLoop(stream, (elements) => emit(elements, body, body.labels).statements);
}

function lowerStages(frame: Frame, { chain }: Site): Stream {
  let stream: Stream | undefined;
  for (const step of chain.links) stream = lowerWhole(frame, step as Step, stream);
  return stream!;
}

/** One step after the other, since a helper checks its argument before the next helper's is evaluated. */
function lowerWhole<Input, Output>(frame: Frame, step: Step<Input, Output>, input: Input): Output {
  buildStep(frame, step);
  return lowerStep(frame, step, input);
}
