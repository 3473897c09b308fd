import { existsSync, type Stats, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { orElse } from './problems.ts';

export const SOURCE_EXTENSIONS = ['ts', 'tsx', 'mts', 'cts', 'js', 'jsx', 'mjs', 'cjs', 'gs'];

export function isSourcePath(path: string): boolean {
  return SOURCE_EXTENSIONS.some((extension) => path.endsWith(`.${extension}`));
}

export function isDeclarationPath(path: string): boolean {
  return /\.d\.([cm]?ts|[^./\\]+\.ts)$/.test(path);
}

/** Reports and the compiler both use forward slashes. */
export function slashed(path: string): string {
  return sep === '/' ? path : path.replaceAll(sep, '/');
}

export function relativePath(from: string, to: string): string {
  return slashed(relative(from, to)) || '.';
}

/** A folder counts as inside itself. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** `folder`, its parent, and so on up to the root. */
export function* upwardsFrom(folder: string): Generator<string> {
  let current = folder;
  for (; dirname(current) !== current; current = dirname(current)) yield current;
  yield current;
}

/** As `upwardsFrom`, but no further than the top of a repository. */
export function upwardsInRepository(folder: string): string[] {
  const folders = [...upwardsFrom(folder)];
  const top = folders.findIndex((each) => existsSync(join(each, '.git')));
  return top === -1 ? folders : folders.slice(0, top + 1);
}

export function isFile(path: string): boolean {
  return statsOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statsOf(path)?.isDirectory() ?? false;
}

function statsOf(path: string): Stats | undefined {
  return orElse(() => statSync(path, { throwIfNoEntry: false }), undefined);
}

/** The nearest folder, from `folder` upwards, that holds a file with one of these names. */
export function folderHolding(folder: string, ...names: string[]): string | undefined {
  return [...upwardsFrom(folder)].find((current) => names.some((name) => isFile(join(current, name))));
}
