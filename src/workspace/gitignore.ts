import { dirname, join, resolve } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { cached } from './cached.ts';
import { readOrUndefined } from './disk.ts';
import { tryGit, workTreeOf } from './git.ts';
import { isFile, isInside, relativePath, upwardsFrom } from './paths.ts';

export type IgnoreTest = (path: string, isFolder: boolean) => boolean;

/** Whether `git add` would pass over a file, which need not exist yet. */
export function isGitIgnored(path: string): boolean {
  const top = workTreeOf(dirname(path));
  return top !== undefined && tryGit(top, 'check-ignore', '--quiet', '--', path).status === 0;
}

/** The ignore rules that reach a named folder from above. Whoever names an ignored folder means it. */
export function ignoredFromAbove(folder: string, cwd: string): IgnoreTest | undefined {
  const top = workTreeOf(folder) ?? cwd;
  if (top === folder || !isInside(top, folder)) return undefined;
  const ignoring = workTreeOf(folder) && tryGit(folder, 'check-ignore', '--quiet', '--no-index', '.').status;
  if (ignoring === 0) return undefined;
  if (ignoring === 1) return ignoredBelow(folder);

  const outermost = [...upwardsFrom(dirname(folder))].findLast(
    (above) => isInside(top, above) && isFile(join(above, '.gitignore')),
  );
  const isIgnored = outermost === undefined ? undefined : byIgnoreFiles(outermost);
  return isIgnored?.(folder, true) ? undefined : isIgnored;
}

/** Git's own verdict where it can give one: only git knows the user's own rules. */
export function ignoredBelow(folder: string): IgnoreTest {
  const list = ['ls-files', '-z', '--cached', '--others', '--ignored', '--exclude-standard', '--directory'];
  const answer = workTreeOf(folder) === undefined ? undefined : tryGit(folder, ...list);
  const names = answer?.stdout.split('\0').filter(Boolean) ?? [];
  const ignored = new Set(names.map((name) => resolve(folder, name).normalize()));
  return answer?.ok && !ignored.has(folder) ? (path) => ignored.has(path.normalize()) : byIgnoreFiles(folder);
}

/** By the `.gitignore` files at and below `top`. */
function byIgnoreFiles(top: string): IgnoreTest {
  const rulesIn: (folder: string) => Ignore = cached((folder) => {
    const rules = ignore({ ignorecase: false, allowRelativePaths: true });
    const own = readOrUndefined(join(folder, '.gitignore'));
    if (folder === top) return rules.add(own ?? '');
    const inherited = rulesIn(dirname(folder));
    if (own === undefined) return inherited;
    return rules.add(inherited).add(patternsFromAbove(own, relativePath(top, folder)));
  });
  return (path, isFolder) => rulesIn(dirname(path)).ignores(relativePath(top, path) + (isFolder ? '/' : ''));
}

/** The patterns of a `.gitignore`, as they would be written in a folder above its own. */
function patternsFromAbove(text: string, way: string): string[] {
  const prefix = `/${way.replace(/[\\*?[\]]/g, '\\$&')}/`;
  const lines = text.split(/\r?\n/).filter((line) => line.trim() !== '' && !line.startsWith('#'));
  return lines.map((line) => {
    const pattern = line.replace(/^!/, '');
    const isAnchored = /\/\S/.test(pattern);
    return (
      (line === pattern ? '' : '!') + prefix + (isAnchored ? pattern.replace(/^\//, '') : `**/${pattern}`)
    );
  });
}
