import { dirname, extname, join, resolve } from 'node:path';
import { ADAPTER_FILE, type AdapterName, isAdapterFile } from '../../src/syntax/adapter-module.ts';
import { cached } from '../../src/workspace/cached.ts';
import { readOrUndefined } from '../../src/workspace/disk.ts';
import { isGitIgnored } from '../../src/workspace/gitignore.ts';
import type { GovernedFile } from '../../src/workspace/module-system.ts';
import { isFile, isInside } from '../../src/workspace/paths.ts';
import { sourceFoldersOf } from '../../src/workspace/source-roots.ts';
import { isNodeModuleKind, type Tsconfig } from '../../src/workspace/tsconfigs.ts';
import type { ModuleForm } from '../engine/adapters.ts';
import { type AdapterFile, lackingIn, newAdapterText, serves } from './adapter-text.ts';
import { isLoadedUnasked, isTestCode, travelsWith } from './shipping.ts';

/** What a module needs of its adapter file. */
export interface Request extends ModuleForm {
  /** Stands in for the package where there is neither a `package.json` nor a repository. */
  readonly fallbackRoot: string;
  readonly isCheckedAsEs5: boolean;
  /** For a test: it may not use the sources' file, even if they have one. */
  readonly keepsApart: boolean;
}

/** Chooses the adapter file for each module. */
export class AdapterFiles {
  private readonly planned = new Map<string, AdapterFile>();
  /** By adapter file: what this run, with its other shards, has seen code other than tests call. */
  readonly calledBySources = cached((_path: string) => new Set<AdapterName>());
  /** By adapter file: what any shard of this run calls. Each shard writes them all, so that they write one text. */
  readonly calledInShards = cached((_path: string) => new Set<AdapterName>());

  constructor(
    /** The path that the user chose. Its extension gives way where a file could not import it. */
    private readonly chosen: string | undefined,
  ) {}

  /** `undefined` when no place is safe, and the file must declare its own adapters. */
  for(around: GovernedFile, request: Request): AdapterFile | undefined {
    const path = this.placesFor(around, request).find(
      (each) =>
        this.suits(each, request) &&
        (this.chosen ||
          (this.isOpenTo(around, each, request) &&
            travelsWith(each, around) &&
            !isLoadedUnasked(each, around) &&
            !this.staysBehind(each, around))),
    );
    if (path === undefined) return undefined;

    if (!this.planned.has(path)) {
      const { language, format, isCheckedAsEs5 } = request;
      const text = readOrUndefined(path) ?? newAdapterText(request, isCheckedAsEs5, []);
      this.planned.set(path, { path, language, format, text });
    }
    return this.planned.get(path);
  }

  /** Whether a test has adapters put among the sources that they have no use for, and that would ship with them. */
  wouldBurdenSources(around: GovernedFile, file: AdapterFile, names: readonly AdapterName[]): boolean {
    if (this.chosen || !isTestCode(around.path, around) || isTestCode(file.path, around)) return false;
    return lackingIn(file, names).some((name) => !this.calledBySources(file.path).has(name));
  }

  /** A test shares a file outside the test folders only if the sources need that file anyway. */
  private isOpenTo(around: GovernedFile, path: string, { keepsApart }: Request): boolean {
    if (!isTestCode(around.path, around) || isTestCode(path, around)) return true;
    return !keepsApart && (isFile(path) || this.calledBySources(path).size > 0);
  }

  /** The best first. */
  private placesFor(around: GovernedFile, request: Request): string[] {
    const names = extensionsFor(around, request).map((extension) => ADAPTER_FILE + extension);
    // Where the plain name is taken by another language or format, no other extension loads as widely.
    const aside = `seqfuse-${request.language === 'ts' ? 'ts' : request.format}`;
    const inFolder = (folder: string): string[] => {
      const plain = names.map((name) => join(folder, name));
      return plain.some((path) => this.suits(path, request)) ? plain : [join(folder, aside, names[0]!)];
    };
    if (this.chosen) {
      return inFolder(dirname(this.chosen)).sort(
        (a, b) => Number(b === this.chosen) - Number(a === this.chosen),
      );
    }
    const folders = sourceFoldersOf(around, request.fallbackRoot);
    const moved = (around.tsconfig ? this.foldersWithOne(around.tsconfig) : []).filter((folder) =>
      isInside(folders[0]!, folder),
    );
    const all = [...folders, ...moved].flatMap(inFolder);
    return [...all.filter(isFile), ...all];
  }

  /** Whether git would take the importing file but not this one, which every other checkout would then lack. */
  private staysBehind(path: string, importer: GovernedFile): boolean {
    return this.isGitIgnored(path) && !this.isGitIgnored(importer.path);
  }

  private readonly isGitIgnored = cached(isGitIgnored);

  private readonly foldersWithOne = cached((tsconfig: Tsconfig) =>
    [...tsconfig.files].filter(isAdapterFile).map((path) => resolve(dirname(path))),
  );

  private suits(path: string, { format }: ModuleForm): boolean {
    if (this.planned.has(path)) return this.planned.get(path)!.format === format;
    const text = readOrUndefined(path);
    if (text !== undefined) return serves(text, format);
    // `a.ts` hides `a.js` from the compiler, and may be compiled over it.
    const twin = path.replace(/[jt]s$/, (ending) => (ending === 'js' ? 'ts' : 'js'));
    return !this.planned.has(twin) && !isFile(twin);
  }
}

/** The extensions that every tool reads as it reads the importing file, plainest first. */
function extensionsFor({ path, package: owner, tsconfig }: GovernedFile, form: ModuleForm): string[] {
  const isModulePackage = owner?.isModule === true;
  const extension = extname(path);
  if (extension === '.mts' || extension === '.cts') {
    const tsIsAlike =
      tsconfig && isNodeModuleKind(tsconfig.options) && isModulePackage === (extension === '.mts');
    return tsIsAlike ? ['.ts', extension] : [extension];
  }
  if (form.language === 'ts') return ['.ts'];
  if (form.format === 'commonjs') return isModulePackage ? ['.cjs'] : ['.js', '.cjs'];
  // Jest and many bundler rules compile `.js` and pass over `.mjs`.
  if (extension !== '.mjs') return ['.js'];
  return isModulePackage ? ['.js', '.mjs'] : ['.mjs'];
}
