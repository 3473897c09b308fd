// The plugin for Rollup, Rolldown and Vite, which share a plugin interface.
import { inspect } from 'node:util';
import { PACKAGE_NAME } from '../../../src/syntax/adapter-module.ts';
import { type Build, newBuild } from '../build.ts';
import { moduleFilter, pathOf } from '../filter.ts';
import type { PluginOptions } from '../options.ts';
import type { AsyncModuleResolver } from '../reexports.ts';
import { fuseCompiled } from './compiled.ts';

interface Context {
  warn(message: string): void;
  error(message: string): never;
  resolve(specifier: string, importer: string): Promise<{ id: string; external?: boolean | string } | null>;
  addWatchFile(path: string): void;
}

interface Listed {
  readonly name: string;
  readonly enforce?: 'pre' | 'post';
}

interface WorkerConfig {
  readonly worker?: { readonly plugins?: () => unknown[] };
}

interface Coverage {
  readonly coverage?: { readonly enabled?: boolean };
}

/** `false` keeps a module out of the cache. */
type DefineCacheKey = (key: () => string | false) => void;

interface VitestContext {
  readonly vitest: { readonly config: Coverage };
  readonly defineCacheKeyGenerator?: DefineCacheKey;
  /** Its name in Vitest 4. */
  readonly experimental_defineCacheKeyGenerator?: DefineCacheKey;
}

export interface TransformPlugin extends Listed {
  readonly transform: {
    order: 'post' | undefined;
    handler(
      this: Context,
      code: string,
      id: string,
      meta?: object,
    ): Promise<{ code: string; map: string } | null>;
  };
  buildEnd?(error?: Error): void;
  config(config: WorkerConfig): WorkerConfig;
  configResolved(config: { readonly command: string; readonly plugins: readonly Listed[] }): void;
  configureVitest(context: VitestContext): void;
}

const SCRIPT_TYPES = new Set(['js', 'jsx', 'ts', 'tsx']);

/** One for all copies of the plugin: Vitest tells only some of them. */
let vitest: { readonly config: Coverage } | undefined;

function isMeasuringCoverage(): boolean {
  return vitest?.config.coverage?.enabled === true;
}

export function transformPlugin(options: PluginOptions = {}): TransformPlugin {
  const build = newBuild(options);
  return Object.assign(pluginFor(build), {
    buildEnd: (error?: Error) => (error ? build.report.clear() : build.report.finish()),
  });
}

function pluginFor(build: Build): TransformPlugin {
  const { options } = build;
  const isWanted = moduleFilter(options);
  /** A dev server should start at once, and its modules need not be small. */
  let served: Build | undefined;

  const plugin: TransformPlugin = {
    name: PACKAGE_NAME,
    enforce: 'post',
    transform: {
      order: 'post',
      async handler(code, id, meta) {
        // Rolldown says what the module is by now, since it reads TypeScript and text by itself.
        const { moduleType } = (meta ?? {}) as { moduleType?: string };
        if (!isWanted(id) || !SCRIPT_TYPES.has(moduleType ?? 'js')) return null;
        const ending = moduleType?.startsWith('ts') ? `.${moduleType}` : /\?.*(\.tsx?)$/.exec(id)?.[1];
        const { fused, warning, error } = await fuseCompiled(
          { code, path: pathOf(id), ending },
          served ?? build,
          served ? undefined : resolverOf(this),
        );
        if (warning) this.warn(warning);
        if (error) this.error(error);
        // Coverage counts the statements and functions that the user wrote.
        if (!fused || isMeasuringCoverage()) return null;
        return { code: fused.code, map: JSON.stringify(fused.map) };
      },
    },

    // Only Vite calls the hooks below. It builds workers with a list of plugins of their own.
    config({ worker }) {
      const listed = worker?.plugins;
      const isListed = (): boolean =>
        typeof listed === 'function' &&
        listed()
          .flat(Infinity)
          .some((other) => (other as Listed)?.name === PACKAGE_NAME);
      return { worker: { plugins: () => (isListed() ? [] : [pluginFor(build)]) } };
    },
    configResolved({ command, plugins }) {
      served =
        command === 'serve'
          ? { ...build, options: { ...options, types: options.types ?? false } }
          : undefined;
      // With an order, the hook would come after Vite has rewritten the imports.
      plugin.transform.order = undefined;
      moveLast(plugins as Listed[], plugin);
    },
    configureVitest(context) {
      vitest = context.vitest;
      const defineKey = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
      // Vitest keeps transformed modules on the disk, and `explain` would not hear of those.
      defineKey?.(() => !options.explain && inspect([isMeasuringCoverage(), options]));
    },
  };
  return plugin;
}

function resolverOf(context: Context): AsyncModuleResolver {
  return {
    async resolve(specifier, importer) {
      const resolved = await context.resolve(specifier, importer);
      return resolved?.external ? undefined : resolved?.id;
    },
    watch: (path) => context.addWatchFile(path),
  };
}

/** Svelte compiles `.svelte.js` in a plugin that is `post` as well. */
function moveLast(plugins: Listed[], { transform }: TransformPlugin): void {
  const own = plugins.findIndex((other) => (other as TransformPlugin).transform === transform);
  if (own === -1) return;
  const [moved] = plugins.splice(own, 1);
  const last = plugins.findLastIndex(({ enforce }) => enforce === 'post');
  plugins.splice(Math.max(own, last + 1), 0, moved!);
}
