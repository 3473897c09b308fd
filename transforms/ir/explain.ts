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

export function formatChain(file: string, { line, column, fused, form, reason }: FusionStatus): string {
  const status = !fused ? 'not fused' : form === 'piece' ? 'fused as a piece' : 'fused as one loop';
  return `${file}:${line}:${column} ${status}${reason === undefined ? '' : `: ${reason}`}`;
}

/** Such as `5 of 6 chains in 3 files (2 loops, 3 pieces)`. `files` counts those in which a chain is fused. */
export function formatTotals(chains: readonly FusionStatus[], files: number): string {
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
  const fused = chains.filter(({ fused }) => fused);
  const pieces = fused.filter(({ form }) => form === 'piece').length;
  const forms = pieces === 0 ? '' : ` (${count(fused.length - pieces, 'loop')}, ${count(pieces, 'piece')})`;
  return `${fused.length} of ${count(chains.length, 'chain')} in ${count(files, 'file')}${forms}`;
}
