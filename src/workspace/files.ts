import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { COMPONENT_EXTENSIONS } from '../syntax/scripts.ts';
import { ignoredBelow, ignoredFromAbove, type IgnoreTest } from './gitignore.ts';
import { relativePath, SOURCE_EXTENSIONS } from './paths.ts';
import { describe, type FileError, FileProblem } from './problems.ts';

export interface FoundFile {
  /** Absolute. */
  readonly path: string;
  /** The folder that the user named, or the file's own. */
  readonly root: string;
  /** The user named this very file. */
  readonly named: boolean;
}

export interface FileSearch {
  readonly cwd: string;
  /** Leave out what `.gitignore` files do, below each named folder. */
  readonly gitignore: boolean;
  /** Take `.vue`, `.svelte` and `.astro` files for sources too. */
  readonly components?: boolean;
  /** Find every file, folder and link, not only sources. */
  readonly everything?: boolean;
}

const NO_PATTERNS = 'no such file or folder. A path is not a pattern: name the folder';

/** The files at or below `paths`, in a fixed order. No symbolic link below a named folder is followed. */
export async function findFiles(
  paths: readonly string[],
  search: FileSearch,
): Promise<{ files: FoundFile[]; errors: FileError[] }> {
  const byRealPath = new Map<string, FoundFile>();
  const errors: FileError[] = [];
  const fail = (path: string, error: unknown): void =>
    void errors.push({ file: relativePath(search.cwd, path), message: describe(error) });

  for (const root of paths.map((path) => resolve(search.cwd, path))) {
    try {
      const stats = fs.statSync(root);
      const real = fs.realpathSync(root);
      if (stats.isDirectory()) {
        for (const name of namesBelow(root, search, fail)) {
          const key = join(real, name);
          if (!byRealPath.has(key)) byRealPath.set(key, { path: join(root, name), root, named: false });
        }
      } else if (stats.isFile() && isWanted(root, search)) {
        byRealPath.set(real, { path: root, root: dirname(root), named: true });
      } else {
        throw new FileProblem(`not a source file (.${extensionsOf(search).join(' .')})`);
      }
    } catch (error) {
      fail(root, /[*?]/.test(root) && !fs.existsSync(root) ? new FileProblem(NO_PATTERNS) : error);
    }
  }
  return { files: [...byRealPath.values()].sort((a, b) => (a.path < b.path ? -1 : 1)), errors };
}

function extensionsOf({ components }: FileSearch): readonly string[] {
  return components ? [...SOURCE_EXTENSIONS, ...COMPONENT_EXTENSIONS] : SOURCE_EXTENSIONS;
}

function isWanted(path: string, search: FileSearch): boolean {
  return extensionsOf(search).some((extension) => path.endsWith(`.${extension}`));
}

const NEVER_ENTERED = new Set(['node_modules', '.git', '.yarn']);

function namesBelow(
  root: string,
  search: FileSearch,
  fail: (path: string, error: unknown) => void,
): string[] {
  const { cwd, gitignore, everything } = search;
  const names: string[] = [];

  function visit(name: string, inherited: IgnoreTest | undefined): void {
    const folder = join(root, name);
    let entries: fs.Dirent[];
    try {
      entries = fs.readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      return fail(folder, error);
    }
    const holds = (wanted: string): boolean => entries.some((entry) => entry.name === wanted);
    const startsRules = gitignore && (holds('.git') || (!inherited && holds('.gitignore')));
    const isIgnored = startsRules ? ignoredBelow(folder) : inherited;

    for (const entry of entries) {
      const isFolder = entry.isDirectory();
      if (NEVER_ENTERED.has(entry.name) || isIgnored?.(join(folder, entry.name), isFolder)) continue;
      if (everything || (entry.isFile() && isWanted(entry.name, search))) names.push(join(name, entry.name));
      if (isFolder) visit(join(name, entry.name), isIgnored);
    }
  }

  visit('', gitignore ? ignoredFromAbove(root, cwd) : undefined);
  return names;
}
