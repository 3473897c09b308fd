import type { EncodedSourceMap } from '@jridgewell/remapping';
import { perObject } from '../../src/syntax/once.ts';
import { ParseError } from '../../src/syntax/parse.ts';
import { ts } from '../../src/syntax/typescript.js';
import { settingsIn } from '../ir/settings.ts';
import { type Build, needsTypes } from './build.ts';
import { namesSeqfuseModule } from './mentions.ts';
import { type AsyncModuleResolver, findReexportsAsync } from './reexports.ts';
import { type Complaint, describeChain, passedOver, shortPath } from './report.ts';
import { fuseText, type FuseTextOptions } from './text/index.ts';
import { ProjectTypes } from './types/project-types.ts';
import type { SeqUsage } from './types/usage.ts';

/** A module on its way through a build. */
export interface Module extends Pick<
  FuseTextOptions,
  'path' | 'ending' | 'written' | 'inputMap' | 'isBeforeReactCompiler' | 'reexports'
> {
  readonly code: string;
}

export interface ModuleResult extends Complaint {
  /** Absent if the module stays as it is. */
  readonly fused?: { readonly code: string; readonly map: EncodedSourceMap };
}

const typesFor = perObject((_: SeqUsage) => new ProjectTypes());

export function typedSourceFor(
  path: string,
  text: string,
  build: Build,
  warn: (message: string) => void,
): FuseTextOptions['typedSource'] {
  return needsTypes(path, text, build) ? () => typesFor(build.usage).sourceOf(path, warn) : undefined;
}

export async function withReexports(module: Module, resolver: AsyncModuleResolver): Promise<Module> {
  return { ...module, reexports: await findReexportsAsync(ts, module, resolver) };
}

/** Fuses a module, prints what `explain` asks for, and applies `strict`. */
export function fuseModule({ code: input, ...module }: Module, build: Build): ModuleResult {
  const { path } = module;
  const { options, report } = build;
  let aboutTypes: string | undefined;
  try {
    const { code, map, chains, warning } = fuseText(input, {
      ...module,
      ...settingsIn(options),
      typedSource: typedSourceFor(path, input, build, (message) => (aboutTypes = message)),
      sourceMap: true,
      skipsTypeCheck: true,
    });
    // `strict` does not count native chains.
    if (warning)
      return options.native && !namesSeqfuseModule(input) ? { warning } : passedOver(warning, options);
    const unfused = report.add(path, chains, options).map((chain) => describeChain(path, chain));
    if (unfused.length > 0) return { warning: aboutTypes, error: unfused.join('\n') };
    return { warning: aboutTypes, fused: map && { code, map } };
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    // The build may have a later step that understands this syntax.
    const message = `seqfuse left ${shortPath(path)} as written, because it does not parse: ${error.message}`;
    return namesSeqfuseModule(input) ? passedOver(message, options) : { warning: aboutTypes };
  }
}
