// What the other files of the project say about one that is being fused.
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import { isTypeScriptPath } from '../../src/syntax/parse.ts';
import { ts } from '../../src/syntax/typescript.js';
import { Packages } from '../../src/workspace/packages.ts';
import { isDeclarationPath, isFile, isInside, slashed, upwardsFrom } from '../../src/workspace/paths.ts';
import { orElse } from '../../src/workspace/problems.ts';
import { compilationRoot } from '../../src/workspace/source-roots.ts';
import { type Tsconfig, Tsconfigs } from '../../src/workspace/tsconfigs.ts';
import { findReexports } from '../../transforms/hosts/reexports.ts';
import { ProjectTypes } from '../../transforms/hosts/types/project-types.ts';
import type { TypedSource } from '../../transforms/hosts/types/sequences.ts';
import type { Reexport } from '../../transforms/ir/provenance.ts';
import type { AttachedMap } from './source-maps.ts';

export class FusedProject {
  private readonly types: ProjectTypes;
  private readonly tsconfigs: Tsconfigs;

  constructor(cwd: string) {
    this.types = new ProjectTypes(cwd);
    this.tsconfigs = new Tsconfigs(cwd, new Packages(cwd));
  }

  /** A compiler's output has lost its types, so they are taken from its source. */
  typedSourceOf(
    path: string,
    map: AttachedMap | undefined,
    warn: (message: string) => void,
  ): TypedSource | undefined {
    const source = isTypeScriptPath(path) ? path : (onlySourceIn(map) ?? this.sourceByLayout(path) ?? path);
    return this.types.sourceOf(source, warn);
  }

  reexportsIn(path: string, code: string): Reexport[] {
    return findReexports(ts, { path, code }, { resolve: resolveRelative });
  }

  private sourceByLayout(output: string): string | undefined {
    try {
      for (const tsconfig of this.tsconfigs.around(output)) {
        const source = sourceOfOutput(output, tsconfig);
        if (source) return source;
      }
    } catch {
      // The checker meets the same broken tsconfig, and says so.
    }
    return undefined;
  }
}

function onlySourceIn(attached: AttachedMap | undefined): string | undefined {
  if (attached?.map.sources.length !== 1) return undefined;
  const source = resolve(attached.folder, attached.map.sourceRoot ?? '', attached.map.sources[0] ?? '');
  return isFile(source) ? source : undefined;
}

/**
 * The output's folder may have been named on the command line, or in a tsconfig of any name. But below it the layout is
 * that of the sources: `dist/esm/orders/store.js` comes from `src/orders/store.ts`. The longest such match wins.
 */
function sourceOfOutput(output: string, tsconfig: Tsconfig): string | undefined {
  const root = compilationRoot(tsconfig);
  const { outDir } = tsconfig.options;
  const isListed = (path: string): boolean => tsconfig.files.has(slashed(path)) && !isDeclarationPath(path);
  const isOutput = outDir !== undefined && isInside(outDir, output);
  // JavaScript among the sources is one of them, unless it lies beside the file that it was compiled from.
  const isAmongSources = !isOutput && root !== dirname(tsconfig.path) && isInside(root, output);
  const folders = isAmongSources ? [root] : [...upwardsFrom(dirname(output))].reverse();
  const endings = (name: string): string[] => [
    ...['$1ts', '$1tsx'].map((ending) => name.replace(/([cm]?)jsx?$/, ending)),
    ...(isOutput ? [name] : []),
  ];
  return folders.flatMap((folder) => endings(join(root, relative(folder, output)))).find(isListed);
}

/** Any other specifier means what a later tool makes of it. */
function resolveRelative(specifier: string, importer: string): string | undefined {
  if (!/^\.\.?(\/|$)/.test(specifier)) return undefined;
  if (isTypeScriptPath(importer)) {
    const options = { moduleResolution: ts.ModuleResolutionKind.Bundler, allowJs: true };
    return ts.resolveModuleName(specifier, importer, options, ts.sys).resolvedModule?.resolvedFileName;
  }
  return orElse(() => createRequire(importer).resolve(specifier), undefined);
}
