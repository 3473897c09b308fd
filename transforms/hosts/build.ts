import { isAbsolute } from 'node:path';
import { mayHoldChains, mayUseSequence, namesRoot, speaksProtocol } from './mentions.ts';
import type { PluginOptions } from './options.ts';
import { BuildReport } from './report.ts';
import { SeqUsage } from './types/usage.ts';

/** What a plugin keeps from one module to the next, and from one rebuild to the next. */
export interface Build {
  readonly options: PluginOptions;
  readonly report: BuildReport;
  /** Builds that share it share their types too. */
  readonly usage: SeqUsage;
}

export function newBuild(options: PluginOptions): Build {
  return { options, report: new BuildReport(), usage: new SeqUsage() };
}

export function needsTypes(
  path: string,
  text: string,
  { options, usage }: Pick<Build, 'options' | 'usage'>,
): boolean {
  // A module with no path is one that a plugin has made up.
  if (options.types === false || !isAbsolute(path) || speaksProtocol(text)) return false;
  usage.see(text);
  return mayUseSequence(text) && (options.types === true || usage.reaches(path));
}

/** The compiler takes a while to load, and a build in which no text passes this test does not need it. */
export function isWorthParsing(path: string, text: string, build: Pick<Build, 'options' | 'usage'>): boolean {
  return (
    needsTypes(path, text, build) ||
    mayHoldChains(text, build.options) ||
    (namesRoot(text) && !speaksProtocol(text))
  );
}
