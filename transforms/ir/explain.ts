import type { Position } from '../../src/syntax/parse.ts';

/** What became of one chain or adapter loop. */
export interface FusionStatus extends Position {
  readonly fused: boolean;
  /** Of a fused chain: one loop from its source to its consumer, or a piece that meets other pieces at run time. */
  readonly form?: 'loop' | 'piece';
  /** Why it runs on the runtime, or why a piece is not one loop, and what to change. */
  readonly reason?: string;
  /** Only `explain` lists it: `strict` lets it pass. */
  readonly isAdvisory?: boolean;
}

export function failsStrict({ fused, isAdvisory }: FusionStatus): boolean {
  return !fused && !isAdvisory;
}

export function formatChain(file: string, chain: FusionStatus): string {
  return `${file}:${chain.line}:${chain.column} ${chain.fused ? 'fused' : `not fused: ${chain.reason}`}`;
}
