import type { Position } from '../../src/syntax/parse.ts';

/** What became of one chain or adapter loop. */
export interface ChainFate extends Position {
  readonly fused: boolean;
  /** Why it runs on the runtime, and what to change. */
  readonly reason?: string;
  /** Only `explain` lists it: `strict` lets it pass. */
  readonly isAdvisory?: boolean;
}

export function failsStrict({ fused, isAdvisory }: ChainFate): boolean {
  return !fused && !isAdvisory;
}

export function formatChain(file: string, chain: ChainFate): string {
  return `${file}:${chain.line}:${chain.column} ${chain.fused ? 'fused' : `not fused: ${chain.reason}`}`;
}
