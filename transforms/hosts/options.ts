import type { FusionSettings } from '../ir/settings.ts';
import type { FilterOptions } from './filter.ts';

/** What every build plugin accepts. */
export interface PluginOptions extends FusionSettings, FilterOptions {
  /** Print what became of each chain. */
  readonly explain?: boolean;
  /** Fail the build for a chain that is not fused, or a module whose chains could not be looked at. */
  readonly strict?: boolean;
  /** Find chains by their types too. By default, in a project that uses `Seq`, but not in Vite's dev server or Vitest. */
  readonly types?: boolean;
}
