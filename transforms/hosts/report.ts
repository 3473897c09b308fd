// What the build plugins tell the user.
import { relative } from 'node:path';
import { once } from '../../src/syntax/once.ts';
import { failsStrict, formatChain, formatTotals, type FusionStatus } from '../ir/explain.ts';
import type { PluginOptions } from './options.ts';

/** The lines that `explain` asks for, and the count that ends them. */
export class BuildReport {
  /** By file and place: a module may be built twice, for a client and a server, or in parts, as a component is. */
  private readonly listed = new Map<string, Map<string, FusionStatus>>();

  /** Gives the chains that `strict` makes errors. */
  add(path: string, chains: readonly FusionStatus[], { explain, strict }: PluginOptions): FusionStatus[] {
    if (explain) {
      const inFile = this.listed.get(path) ?? new Map<string, FusionStatus>();
      this.listed.set(path, inFile);
      for (const chain of chains) {
        inFile.set(`${chain.line}:${chain.column}`, chain);
        printLine(describeChain(path, chain));
      }
    }
    return strict ? chains.filter(failsStrict) : [];
  }

  /** Counts what has been listed since the last call. In a rebuild, that is the modules that were built again. */
  finish(): void {
    const files = [...this.listed.values()].map((chains) => [...chains.values()]);
    const fusedFiles = files.filter((chains) => chains.some(({ fused }) => fused));
    if (files.length > 0) printLine(`seqfuse fused ${formatTotals(files.flat(), fusedFiles.length)}.`);
    this.clear();
  }

  /** For a build that stopped early, and so has no true count. */
  clear(): void {
    this.listed.clear();
  }
}

/** For hosts that are not told when the build ends. */
export const reportAtExit = once((): BuildReport => {
  const report = new BuildReport();
  process.once('exit', () => report.finish());
  return report;
});

export function printLine(line: string): void {
  process.stderr.write(`${line}\n`);
}

export function describeChain(path: string, chain: FusionStatus): string {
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

export function missingTypes(cause: string): string {
  return (
    "seqfuse lacks types, so it may miss chains that start from a parameter, a field or another file's function: " +
    `${cause}. To build without types, set \`types: false\` or pass --no-types.`
  );
}
