// What the page and the worker say to each other.
import type { Finding } from '../../codemods/engine/finding.ts';
import type { FusionStatus } from '../../transforms/ir/explain.ts';

export const LANGUAGES = ['ts', 'tsx', 'js', 'jsx'] as const;
export const SWITCHES = ['loopToSeq', 'suggestions', 'native'] as const;

/** All that a link holds. */
export interface Input extends Readonly<Record<(typeof SWITCHES)[number], boolean>> {
  readonly code: string;
  readonly language: (typeof LANGUAGES)[number];
}

export interface Output {
  readonly findings: readonly (Finding & { readonly isBug: boolean })[];
  readonly migrated: string;
  readonly fixCount: number;
  /** The migrated text, fused. */
  readonly fused: string;
  /** Their places are in the migrated text. */
  readonly chains: readonly FusionStatus[];
}

export type Reply = { readonly output: Output } | { readonly error: string };
