import { readFile } from 'node:fs/promises';
import { type Build, isWorthParsing } from '../build.ts';
import { mayHoldChains } from '../mentions.ts';
import type { Module, ModuleResult } from '../module.ts';
import type { AsyncModuleResolver } from '../reexports.ts';

/** Fuses a module that other steps may have compiled. The file on disk, if there is one, is the user's source. */
export async function fuseCompiled(
  compiled: Module,
  build: Build,
  resolver: AsyncModuleResolver | undefined,
): Promise<ModuleResult> {
  const { path, code } = compiled;
  const written = compiled.written ?? (await readFile(path, 'utf8').catch(() => code));
  if (!isWorthParsing(path, code, build) && !mayHoldChains(written, build.options)) return {};
  const { fuseModule, withReexports } = await import('../module.ts');
  const module = { ...compiled, written };
  return fuseModule(resolver ? await withReexports(module, resolver) : module, build);
}
