import { readFile } from 'node:fs/promises';
import { mayHoldChains } from '../mentions.ts';
import type { Module, ModuleResult } from '../module.ts';
import type { PluginOptions } from '../options.ts';

/** Fuses a module that other steps may have compiled. The file on disk, if there is one, is the user's source. */
export async function fuseCompiled(module: Module, options: PluginOptions): Promise<ModuleResult> {
  const written = module.written ?? (await readFile(module.path, 'utf8').catch(() => module.code));
  if (!mayHoldChains(module.code, options) && !mayHoldChains(written, options)) return {};
  // The compiler takes a while to load, and a build with no chain does not need it.
  const { fuseModule } = await import('../module.ts');
  return fuseModule({ ...module, written }, options);
}
