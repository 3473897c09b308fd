import { createRequire } from 'node:module';
import { warnIfUnsupported } from '../../../src/workspace/tool-versions.ts';
import { moduleFilter } from '../filter.ts';
import type { PluginOptions } from '../options.ts';

export interface LoaderRulePlugin {
  apply(compiler: {
    readonly options: { readonly module: { readonly rules: unknown[] } };
    /** The bundler's exports, in webpack 5 and in Rspack. */
    readonly webpack?: { readonly version: string; readonly rspackVersion?: string };
  }): void;
}

/** The plugin for webpack and Rspack. */
export function loaderRulePlugin(options: PluginOptions = {}): LoaderRulePlugin {
  const isWanted = moduleFilter(options);
  const loader = createRequire(import.meta.url).resolve('seqfuse/loader');
  // The name is part of each module's key in a cache on disk, so a change of options must change it.
  const ident = `seqfuse-${[options.strict, options.explain, options.native].map((on) => (on ? 1 : 0)).join('')}-${options.types}`;
  return {
    apply(compiler) {
      if (!compiler.webpack) warnIfUnsupported('webpack', '4 or older');
      warnIfUnsupported('Rspack', compiler.webpack?.rspackVersion);
      // Of all the `post` loaders, the first one listed runs last.
      compiler.options.module.rules.unshift({
        enforce: 'post',
        use: ({ resource, resourceQuery }: { resource?: string; resourceQuery?: string }) =>
          resource && isWanted(resource + (resourceQuery ?? '')) ? [{ loader, options, ident }] : [],
      });
    },
  };
}
