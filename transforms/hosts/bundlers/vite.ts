import type { Plugin } from 'vite';
import { warnIfUnsupported } from '../../../src/workspace/tool-versions.ts';
import type { PluginOptions } from '../options.ts';
import { transformPlugin } from './transform-hook.ts';

export default function seqfuse(options?: PluginOptions): Plugin {
  return {
    ...(transformPlugin(options) as Plugin),
    buildStart() {
      // An old Vite does not tell a plugin its version. Vite 5 was the first with Rollup 4.
      if (parseInt(this.meta.rollupVersion) < 4) warnIfUnsupported('Vite', '4 or older');
    },
  };
}
