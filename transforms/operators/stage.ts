import { plain } from '../ir/code.ts';
import type { Stage, Stream } from '../ir/plan.ts';

/** A stage that passes each element on, but for what `parts` say. */
export function stage(upstream: Stream, parts: Partial<Stage> & Pick<Stage, 'input'>): Stage {
  return { kind: 'stage', upstream, state: [], steps: [], output: plain(parts.input ?? []), ...parts };
}
