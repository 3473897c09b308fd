import type { Plugin } from 'rolldown';
import { warnIfUnsupported } from '../../../src/workspace/tool-versions.ts';
import type { PluginOptions } from '../options.ts';
import { transformPlugin } from './transform-hook.ts';

export default function seqfuse(options?: PluginOptions): Plugin {
  return {
    ...(transformPlugin(options) as Plugin),
    buildStart() {
      warnIfUnsupported('Rolldown', this.meta.rolldownVersion);
    },
  };
}
