import type { CheckReport } from '../../codemods/engine/finding.ts';
import type { Texts } from '../text.ts';

/** A report that holds only faults, and the files that it speaks of. */
export interface FaultReport extends CheckReport {
  readonly texts: Texts;
  /** A finding's path, as seen from the root of the repository. */
  fromRoot(file: string): string;
}
