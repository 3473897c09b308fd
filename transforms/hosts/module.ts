import type { EncodedSourceMap } from '@jridgewell/remapping';
import { ParseError } from '../../src/syntax/parse.ts';
import { settingsIn } from '../ir/settings.ts';
import {
  type Complaint,
  describe,
  namesSeqfuseModule,
  passedOver,
  type PluginOptions,
  report,
  shortPath,
} from './options.ts';
import { fuseText, type FuseTextOptions } from './text/index.ts';

/** A module on its way through a build. */
export interface Module extends Pick<
  FuseTextOptions,
  'path' | 'ending' | 'written' | 'inputMap' | 'isBeforeReactCompiler'
> {
  readonly code: string;
}

export interface ModuleResult extends Complaint {
  /** Absent if the module stays as it is. */
  readonly fused?: { readonly code: string; readonly map: EncodedSourceMap };
}

/** Fuses a module, prints what `explain` asks for, and applies `strict`. */
export function fuseModule({ code: input, ...module }: Module, options: PluginOptions): ModuleResult {
  const { path } = module;
  try {
    const { code, map, chains, warning } = fuseText(input, {
      ...module,
      ...settingsIn(options),
      sourceMap: true,
      skipsTypeCheck: true,
    });
    // `strict` does not count native chains.
    if (warning) return namesSeqfuseModule(input) ? passedOver(warning, options) : { warning };
    const unfused = report(path, chains, options);
    if (unfused.length > 0) return { error: unfused.map((chain) => describe(path, chain)).join('\n') };
    return map ? { fused: { code, map } } : {};
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    // The build may have a later step that understands this syntax.
    const message = `seqfuse left ${shortPath(path)} as written, because it does not parse: ${error.message}`;
    return namesSeqfuseModule(input) ? passedOver(message, options) : {};
  }
}
