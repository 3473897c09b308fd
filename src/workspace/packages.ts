import { join, posix } from 'node:path';
import { PACKAGE_NAME, SEQFUSE_PACKAGES } from '../syntax/adapter-module.ts';
import { cached } from './cached.ts';
import { readOrUndefined } from './disk.ts';
import { ignoreTest } from './filters.ts';
import { isObject, type JsonObject, readManifest } from './json.ts';
import { folderHolding, isFile, relativePath, upwardsFrom, upwardsInRepository } from './paths.ts';
import { describe, FileProblem } from './problems.ts';
import type { Warnings } from './warnings.ts';

export interface Package extends Needs {
  readonly folder: string;
  /** `"type": "module"`. */
  readonly isModule: boolean;
  /** The version range of each dependency of any kind, by name. */
  readonly dependencies: ReadonlyMap<string, string>;
  /** The commands of its scripts. */
  readonly scripts: readonly string[];
  readonly hasBabelSettings: boolean;
  /** The patterns of what npm publishes, if the package lists them. */
  readonly files: readonly string[] | undefined;
  /** `main` and `bin`, which npm publishes whatever `files` says. */
  readonly entryPoints: readonly string[];
  /** By the `.npmignore` beside `package.json`, which npm reads only where there is no `files`. */
  readonly isNpmIgnored: (path: string) => boolean;
}

/** What a package depends on. */
export interface Needs {
  /** In this very package. A devDependency does not count: it may be missing in production. */
  readonly dependsOnSeqfuse: boolean;
  /** `seqfuse` or `seqfuse-runtime`: where new code imports from. */
  readonly seqfusePackage: string;
  /** The version range of each dependency of any kind, with those of the workspace around it. */
  readonly dependencies: ReadonlyMap<string, string>;
}

const DEPENDENCY_KINDS = ['peerDependencies', 'optionalDependencies', 'devDependencies', 'dependencies'];

export class Packages {
  constructor(
    private readonly cwd: string,
    private readonly warnings?: Warnings,
  ) {}

  /** The package whose `package.json` is nearest to a folder. */
  readonly at = cached((start: string): Package | undefined => {
    const folder = folderHolding(start, 'package.json');
    return folder === undefined ? undefined : this.load(folder);
  });

  /** A package, then those around it in its repository. */
  withOuter({ folder }: Package): Package[] {
    return upwardsInRepository(folder).filter(this.manifest).map(this.load);
  }

  readonly needsOf = cached((owner: Package): Needs => {
    const { dependsOnSeqfuse, seqfusePackage } = owner;
    const all = this.withOuter(owner).toReversed();
    return {
      dependsOnSeqfuse,
      seqfusePackage,
      dependencies: new Map(all.flatMap((each) => [...each.dependencies])),
    };
  });

  /** The major version of the TypeScript that builds a folder: the one installed, else the one asked for. */
  typeScriptVersionAt(start: string): number | undefined {
    for (const folder of upwardsFrom(start)) {
      const { dependencies, devDependencies } = this.manifest(folder) ?? {};
      const version =
        this.manifest(join(folder, 'node_modules/typescript'))?.version ??
        versionIn(devDependencies, 'typescript') ??
        versionIn(dependencies, 'typescript');
      const major = /(?:^|@)[\s^~>=v]*(\d+)/.exec(String(version))?.[1];
      if (major) return Number(major);
    }
    return undefined;
  }

  private readonly load = cached((folder: string): Package => {
    const manifest = this.manifest(folder)!;
    const { type, files, main, bin, scripts, babel, dependencies, peerDependencies } = manifest;
    const inProduction = seqfusePackageIn(dependencies, peerDependencies);
    return {
      folder,
      isModule: type === 'module',
      dependsOnSeqfuse: inProduction !== undefined,
      seqfusePackage: inProduction ?? seqfusePackageIn(manifest.devDependencies) ?? PACKAGE_NAME,
      dependencies: new Map(DEPENDENCY_KINDS.flatMap((kind) => textsIn(manifest[kind]))),
      scripts: textsIn(scripts).map(([, command]) => command),
      hasBabelSettings: babel !== undefined,
      files: Array.isArray(files) ? files.map(String) : undefined,
      entryPoints: [main, ...(isObject(bin) ? Object.values(bin) : [bin])]
        .filter((path) => typeof path === 'string')
        .map((path) => posix.normalize(path)),
      isNpmIgnored: ignoreTest(patternsIn(join(folder, '.npmignore')), folder),
    };
  });

  private readonly manifest = cached((folder: string): JsonObject | undefined => {
    const path = join(folder, 'package.json');
    try {
      if (!isFile(path)) return undefined;
      const { json, isTemplate } = readManifest(path);
      if (isTemplate) this.warnings?.add('templateSettings', relativePath(this.cwd, path));
      return json;
    } catch (error) {
      throw new FileProblem(`skipped: ${relativePath(this.cwd, path)}: ${describe(error)}`);
    }
  });
}

function versionIn(dependencies: unknown, name: string): unknown {
  return isObject(dependencies) ? dependencies[name] : undefined;
}

function seqfusePackageIn(...lists: unknown[]): string | undefined {
  return SEQFUSE_PACKAGES.find((name) => lists.some((list) => versionIn(list, name) !== undefined));
}

function textsIn(object: unknown): [string, string][] {
  return Object.entries(isObject(object) ? object : {}).map(([key, value]) => [key, String(value)]);
}

function patternsIn(ignoreFile: string): string[] {
  const lines = (readOrUndefined(ignoreFile) ?? '').split('\n').map((line) => line.trim());
  return lines.filter((line) => !/^(#|!?\.?\/*$)/.test(line));
}
