import { type Dirent, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isSeqfusePackage } from '../../../src/syntax/adapter-module.ts';
import { frameworkOf } from '../../../src/syntax/scripts.ts';
import { cached } from '../../../src/workspace/cached.ts';
import { isObject, type JsonObject, readJsonObject } from '../../../src/workspace/json.ts';
import {
  folderHolding,
  isFile,
  isInside,
  isSourcePath,
  upwardsInRepository,
} from '../../../src/workspace/paths.ts';
import { orElse } from '../../../src/workspace/problems.ts';

/**
 * Nearly every file calls `map` or has a loop. So before the compiler is even loaded, this asks whether a `Seq` can get
 * to the file at all: from a file of its package or workspace, or from a dependency.
 */
export class SeqUsage {
  /** Kept apart from what was found on the disk, since a watched project may begin to use `Seq`. */
  private hasSeenImport = false;

  /** Call it for every file of the build. */
  see(text: string): void {
    this.hasSeenImport ||= importsSeq(text);
  }

  reaches(path: string): boolean {
    return this.hasSeenImport || this.reachesFolder(dirname(path));
  }

  private readonly reachesFolder = cached((folder: string): boolean => {
    const own = packageFolderOf(folder);
    return this.reachesPackage(own) || upwardsInRepository(own).filter(isWorkspace).some(this.reachesPackage);
  });

  private readonly reachesPackage = cached((folder: string): boolean => {
    if (dependenciesOf(folder, 'devDependencies').some((name) => dependsOnSeqfuse(name, folder))) return true;
    for (const path of sourcesIn(folder)) if (importsSeq(textOf(path))) return true;
    return false;
  });
}

function importsSeq(text: string): boolean {
  return /['"]seqfuse(-runtime)?['"]/.test(text) && /Seq\b|export\s*\*/.test(text);
}

export function packageFolderOf(folder: string): string {
  return (
    folderHolding(folder, 'package.json') ??
    folderHolding(folder, 'tsconfig.json', 'jsconfig.json') ??
    (isInside(process.cwd(), folder) ? process.cwd() : folder)
  );
}

function isWorkspace(folder: string): boolean {
  return 'workspaces' in manifestIn(folder) || isFile(join(folder, 'pnpm-workspace.yaml'));
}

function dependsOnSeqfuse(name: string, from: string): boolean {
  const installed = join('node_modules', name);
  const holder = folderHolding(from, join(installed, 'package.json'));
  return holder !== undefined && dependenciesOf(join(holder, installed)).some(isSeqfusePackage);
}

function dependenciesOf(folder: string, ...moreKinds: string[]): string[] {
  const manifest = manifestIn(folder);
  return ['dependencies', 'peerDependencies', ...moreKinds]
    .map((kind) => manifest[kind])
    .flatMap((list) => (isObject(list) ? Object.keys(list) : []));
}

/** The scripts and components at and below a folder, but for dependencies and hidden folders. */
export function* sourcesIn(folder: string, { isShallow = false } = {}): Generator<string> {
  for (const entry of entriesOf(folder)) {
    const { name } = entry;
    if (entry.isFile() && (isSourcePath(name) || frameworkOf(name))) yield join(folder, name);
    else if (entry.isDirectory() && !isShallow && name !== 'node_modules' && !name.startsWith('.'))
      yield* sourcesIn(join(folder, name));
  }
}

// What cannot be read here is either no part of the build, or the bundler's to report.

function manifestIn(folder: string): JsonObject {
  return orElse(() => readJsonObject(join(folder, 'package.json')), {});
}

function entriesOf(folder: string): Dirent[] {
  return orElse(() => readdirSync(folder, { withFileTypes: true }), []);
}

function textOf(path: string): string {
  return orElse(() => readFileSync(path, 'latin1'), '');
}
