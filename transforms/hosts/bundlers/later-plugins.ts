// In esbuild and Bun the first `onLoad` to answer has the module, and no other plugin hears of it. So seqfuse
// stands between the bundler and the plugins that are listed after it, and loads a file only when they have not.
import type { Plugin, PluginBuild } from 'esbuild';

type Interceptor = (plugin: Plugin, build: PluginBuild, setup: Plugin['setup']) => void | Promise<void>;

/** By the options of a build that is being set up. One plugin may serve several builds at once, or others later. */
const interceptors = new WeakMap<object, Interceptor>();
const intercepted = new WeakSet<Plugin>();

interface Interception {
  /** What each of the plugins gets in place of the bundler's `onLoad`. */
  onLoad(build: PluginBuild): PluginBuild['onLoad'];
  /** Called when the last of them has been set up. */
  finish(build: PluginBuild): void;
}

/** Returns false, and does nothing, if a plugin is frozen. */
export function intercept(
  own: PluginBuild,
  plugins: readonly Plugin[],
  { onLoad, finish }: Interception,
): boolean {
  if (plugins.some(Object.isFrozen)) return false;
  if (plugins.length === 0) finish(own);
  else {
    interceptors.set(optionsOf(own), (plugin, build, setup) => {
      const pending = setup.call(plugin, { ...build, onLoad: onLoad(build) });
      if (plugin !== plugins.at(-1)) return pending;
      interceptors.delete(optionsOf(own));
      return pending instanceof Promise ? pending.then(() => finish(build)) : finish(build);
    });
  }
  for (const plugin of plugins.filter((other) => !intercepted.has(other))) {
    const { setup } = plugin;
    intercepted.add(plugin);
    plugin.setup = (build) => {
      const interceptor = interceptors.get(optionsOf(build));
      return interceptor ? interceptor(plugin, build, setup) : setup.call(plugin, build);
    };
  }
  return true;
}

export interface BunConfig {
  readonly sourcemap?: string | boolean;
  readonly reactCompiler?: unknown;
  inputSourcemaps?: boolean;
  metafile?: unknown;
}

/** `undefined` under esbuild. */
export function bunConfigOf(build: PluginBuild): BunConfig | undefined {
  return (build as { config?: BunConfig }).config;
}

function optionsOf(build: PluginBuild): object {
  return bunConfigOf(build) ?? build.initialOptions;
}
