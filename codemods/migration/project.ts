import { dirname, resolve } from 'node:path';
import { isTypeScriptPath } from '../../src/syntax/parse.ts';
import { frameworkOf } from '../../src/syntax/scripts.ts';
import { cached } from '../../src/workspace/cached.ts';
import { Compilation, INFERRED_OPTIONS, rootsOf } from '../../src/workspace/compilation.ts';
import type { GovernedFile } from '../../src/workspace/module-system.ts';
import { Packages } from '../../src/workspace/packages.ts';
import { CompilerCache } from '../../src/workspace/compiler-cache.ts';
import { isInside, upwardsInRepository } from '../../src/workspace/paths.ts';
import { Runtimes } from '../../src/workspace/runtimes/runtimes.ts';
import { tsconfigAt } from '../../src/workspace/settings.ts';
import { appsScriptObstacle, babelObstacle, bubleObstacle } from '../../src/workspace/targets.ts';
import { Toolchains } from '../../src/workspace/toolchain.ts';
import { type Tsconfig, Tsconfigs } from '../../src/workspace/tsconfigs.ts';
import type { Warnings } from '../../src/workspace/warnings.ts';
import type { AdapterChoice } from '../engine/settings.ts';
import type { Row } from '../../src/semantics/libraries/row.ts';
import { AdapterFiles } from './adapter-files.ts';
import { FileEnvironment } from './file-environment.ts';
import { SharedScopes } from './shared-scopes.ts';

export interface ProjectOptions {
  readonly cwd: string;
  /** Whether `Environment.types` builds a program. */
  readonly types: boolean;
  readonly adapter?: AdapterChoice;
  /** The only tsconfig to use, with its references. An absolute path, of the file or its folder. */
  readonly tsconfig?: string;
  /** The absolute paths that will be asked about, so that one program can hold them all. */
  readonly files?: readonly string[];
  /** The host itself declares the adapters that scripts with a shared scope lack. */
  readonly suppliesSharedScopes?: boolean;
  readonly libraries?: readonly Row[];
  /** Where to note what could be read only in part. */
  readonly warnings?: Warnings;
}

/** Each program holds all its trees and types. Files come in order of path, so few are needed at once. */
const COMPILATIONS_KEPT = 3;

/**
 * What is known of the packages and tsconfigs around some files. Everything is read when first needed, and
 * once: a host that lives long makes a new `Project` to see changes on the disk.
 */
export class Project {
  readonly adapterFiles: AdapterFiles;
  readonly sharedScopes = new SharedScopes();
  readonly packages: Packages;
  readonly toolchains: Toolchains;
  readonly runtimes: Runtimes;
  private readonly tsconfigs: Tsconfigs;
  private readonly compilations = new Map<Tsconfig | string, Compilation>();
  private readonly compilerCache = new CompilerCache();

  constructor(readonly options: ProjectOptions) {
    const { cwd, adapter, tsconfig, warnings } = options;
    this.packages = new Packages(cwd, warnings);
    this.tsconfigs = new Tsconfigs(cwd, this.packages, tsconfigAt(tsconfig, cwd), warnings);
    this.toolchains = new Toolchains(this.packages, this.tsconfigs);
    this.runtimes = new Runtimes(cwd);
    this.adapterFiles = new AdapterFiles(typeof adapter === 'object' ? adapter.file : undefined);
  }

  /** `path` is absolute, or starts at `cwd`. The file need not exist. */
  environmentOf(path: string, keepsApart = false): FileEnvironment {
    return new FileEnvironment(resolve(this.options.cwd, path), this, keepsApart);
  }

  readonly surroundingsOf = cached((path: string): GovernedFile => ({
    path,
    package: this.packages.at(dirname(path)),
    tsconfig: this.tsconfigOf(path),
  }));

  private tsconfigOf(path: string): Tsconfig | undefined {
    if (frameworkOf(path)) return this.tsconfigs.ofComponentsIn(dirname(path));
    return this.tsconfigs.of(path) ?? (isTypeScriptPath(path) ? this.tsconfigs.nearestTo(path) : undefined);
  }

  /** Why a tool other than TypeScript breaks `for…of` in a folder, if one does. */
  readonly toolObstacleAt = cached(
    (folder: string) =>
      appsScriptObstacle(folder) ??
      bubleObstacle(this.packages.at(folder)) ??
      upwardsInRepository(folder).map(this.babelObstacleIn).find(Boolean),
  );

  private readonly babelObstacleIn = cached(babelObstacle);

  /** Whether a file lies in the `outDir` of the nearest tsconfig, where the next build replaces it. */
  isBuildOutput(path: string): boolean {
    const tsconfig = this.tsconfigs.nearestTo(path);
    const outDir = tsconfig?.options.outDir;
    return !!outDir && isInside(outDir, path) && !isInside(outDir, tsconfig.path) && !this.tsconfigs.of(path);
  }

  /** Equal for the files of one program. */
  compilationKeyOf(path: string): Tsconfig | string {
    const around = this.surroundingsOf(path);
    return around.tsconfig ?? around.package?.folder ?? this.options.cwd;
  }

  compilationOf(path: string): Compilation {
    const key = this.compilationKeyOf(path);
    const compilation = this.compilations.get(key) ?? this.newCompilation(key);
    this.compilations.delete(key);
    this.compilations.set(key, compilation);
    if (this.compilations.size > COMPILATIONS_KEPT)
      this.compilations.delete([...this.compilations.keys()][0]!);
    for (const root of rootsOf(path)) compilation.addRoot(root);
    return compilation;
  }

  private newCompilation(key: Tsconfig | string): Compilation {
    const members = (this.options.files ?? []).filter((path) => this.belongs(path, key)).flatMap(rootsOf);
    return typeof key === 'string'
      ? new Compilation(key, { ...INFERRED_OPTIONS }, members, [], this.compilerCache)
      : new Compilation(
          dirname(key.path),
          key.options,
          [...key.files, ...members],
          key.references,
          this.compilerCache,
        );
  }

  private belongs(path: string, key: Tsconfig | string): boolean {
    try {
      return this.compilationKeyOf(path) === key;
    } catch {
      // Its tsconfig or package.json is broken, which is reported in that file's turn.
      return false;
    }
  }
}
