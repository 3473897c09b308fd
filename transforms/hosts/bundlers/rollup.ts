import type { Plugin } from 'rollup';
import { warnIfUnsupported } from '../../../src/workspace/tool-versions.ts';
import type { PluginOptions } from '../options.ts';
import { transformPlugin } from './transform-hook.ts';

const REQUIRES_SEQFUSE = /\brequire\(\s*['"][^'"]*seqfuse/;

export default function seqfuse(options?: PluginOptions): Plugin {
  const plugin = transformPlugin(options);
  const { handler } = plugin.transform;
  const fusedEarly = new Set<string>();

  // @rollup/plugin-commonjs turns a `require` into code that does not say what it loads.
  const beforeCommonJs: Plugin = {
    name: `${plugin.name}-commonjs`,
    transform(code, id) {
      fusedEarly.delete(id);
      if (!REQUIRES_SEQFUSE.test(code)) return null;
      fusedEarly.add(id);
      return handler.call(this, code, id);
    },
  };
  plugin.transform.handler = async function (code, id) {
    return fusedEarly.has(id) ? null : handler.call(this, code, id);
  };

  return {
    ...(plugin as Plugin),
    options(input) {
      warnIfUnsupported('Rollup', this.meta.rollupVersion);
      const plugins = ([input.plugins] as unknown[]).flat(Infinity) as (Plugin | undefined)[];
      const at = plugins.findIndex((other) => other?.name === 'commonjs');
      return at === -1 ? null : { ...input, plugins: plugins.toSpliced(at, 0, beforeCommonJs) };
    },
  };
}
