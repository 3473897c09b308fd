import { basename, dirname, join, resolve } from 'node:path';
import { perObject } from '../syntax/once.ts';
import { workTreeOf } from './git.ts';
import type { GovernedFile } from './module-system.ts';
import { isDeclarationPath, isFile, isFolder, isInside, slashed, upwardsFrom } from './paths.ts';
import type { Tsconfig } from './tsconfigs.ts';

/** Folders that are commonly built, served or deployed on their own, so that nothing may import from above. */
const SELF_CONTAINED = new Set(
  'src source sources lib app client server public static assets www functions'.split(' '),
);

/**
 * The folders in which a new module would be built and shipped along with a file, the best first.
 * It depends on the project alone, never on which files are being migrated, so all shards agree.
 */
export function sourceFoldersOf(around: GovernedFile, fallbackRoot: string): string[] {
  const { path, tsconfig } = around;
  const bounds = [
    around.package?.folder,
    workTreeOf(dirname(path)),
    tsconfig && rootFor(path, tsconfig),
  ].filter((folder): folder is string => folder !== undefined && isInside(folder, path));
  const root = bounds.toSorted((a, b) => b.length - a.length)[0] ?? fallbackRoot;
  const folders = [...upwardsFrom(dirname(path))].filter((folder) => isInside(root, folder)).reverse();
  const top = basename(folders[1] ?? '');
  // SvelteKit packages `src/lib` alone.
  const library = folders.indexOf(join(around.package?.folder ?? root, 'src/lib'));
  if (library !== -1 && around.package?.dependencies.has('@sveltejs/package')) return folders.slice(library);
  if (SELF_CONTAINED.has(basename(root)) && root !== around.package?.folder) return folders;
  if (SELF_CONTAINED.has(top)) return folders.slice(1);
  return importsFromSrc(root, top, around) ? [join(root, 'src'), ...folders] : folders;
}

/** Tests, and whatever is compiled together with `src`, can share its adapter file. */
function importsFromSrc(root: string, top: string, { path, tsconfig }: GovernedFile): boolean {
  const src = join(root, 'src');
  if (!isFolder(src) || ['package.json', 'tsconfig.json'].some((name) => isFile(join(src, name))))
    return false;
  if (!tsconfig) return /^(tests?|__tests__|spec)$/.test(top);
  const prefix = `${slashed(src)}/`;
  return tsconfig.files.has(slashed(path)) && [...tsconfig.files].some((file) => file.startsWith(prefix));
}

/** For a file beside the listed sources, such as a test, the folder at which its path leaves theirs. */
function rootFor(path: string, tsconfig: Tsconfig): string {
  const root = compilationRoot(tsconfig);
  if (isInside(root, path)) return root;
  return [...upwardsFrom(dirname(path))].findLast((folder) => !isInside(folder, root)) ?? dirname(path);
}

/** The deepest folder that holds every source file. A file above it would move all of the output. */
export const compilationRoot = perObject((tsconfig: Tsconfig): string => {
  const sources = [...tsconfig.files].filter((path) => !isDeclarationPath(path) && !path.endsWith('.json'));
  const common = [...upwardsFrom(dirname(sources[0] ?? tsconfig.path))].find((folder) =>
    sources.every((path) => path.startsWith(slashed(join(folder, '/')))),
  );
  return resolve(common ?? dirname(tsconfig.path));
});
