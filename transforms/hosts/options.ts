import { relative } from 'node:path';
import { type FusionStatus, failsStrict, formatChain } from '../ir/explain.ts';
import type { FusionSettings } from '../ir/settings.ts';
import type { FilterOptions } from './filter.ts';

/** What every build plugin accepts. */
export interface PluginOptions extends FusionSettings, FilterOptions {
  /** Print what became of each chain. */
  readonly explain?: boolean;
  /** Fail the build for a chain that is not fused, or a module whose chains could not be looked at. */
  readonly strict?: boolean;
}

/** Prints what `explain` asks for, and gives the chains that `strict` makes errors. */
export function report(
  path: string,
  chains: readonly FusionStatus[],
  { explain, strict }: PluginOptions,
): FusionStatus[] {
  if (explain) for (const chain of chains) process.stderr.write(`${describe(path, chain)}\n`);
  return strict ? chains.filter(failsStrict) : [];
}

export function describe(path: string, chain: FusionStatus): string {
  return formatChain(shortPath(path), chain);
}

export function shortPath(path: string): string {
  return relative(process.cwd(), path).replaceAll('\\', '/');
}

/** What a host has to say of one module. An error fails the build. */
export interface Complaint {
  readonly warning?: string;
  readonly error?: string;
}

/** For a module that runs as written, though it may have chains. */
export function passedOver(message: string, { strict }: PluginOptions): Complaint {
  return strict ? { error: message } : { warning: message };
}

export function namesSeqfuseModule(code: string): boolean {
  return /['"`]seqfuse['"`]|seqfuse-adapters/.test(code);
}
