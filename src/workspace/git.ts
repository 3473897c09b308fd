import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { cached } from './cached.ts';
import { upwardsFrom } from './paths.ts';
import { FileProblem } from './problems.ts';

/** The top of the nearest work tree, which may be a submodule's. */
export function workTreeOf(folder: string): string | undefined {
  return [...upwardsFrom(folder)].find((current) => existsSync(join(current, '.git')));
}

/** Returns a function that throws for a file whose present text git could not bring back. */
export function gitGuard(): (path: string) => void {
  const uncommittedIn = cached(uncommittedFiles);
  const unwatchedIn = cached(unwatchedFiles);
  return (path) => {
    const real = realpathSync(path);
    const top = workTreeOf(dirname(real));
    if (top === undefined) return;
    if (unwatchedIn(top).has(real.normalize())) throw cannotTell('git is told to overlook its changes');
    if (uncommittedIn(top).has(real.normalize())) {
      throw new FileProblem('not changed: it has uncommitted changes. Commit or stash them, or pass --force');
    }
  };
}

function uncommittedFiles(top: string): Set<string> {
  const changed = listed(top, 'status', '--porcelain', '--no-renames', '--untracked-files=all');
  const names = changed.map((entry) => entry.slice('XY '.length));
  return new Set(names.map((name) => join(top, name).normalize()));
}

/** `git status` says nothing of a file marked `assume-unchanged` (a small letter) or `skip-worktree` (S). */
function unwatchedFiles(top: string): Set<string> {
  const marked = listed(top, 'ls-files', '-v').filter((entry) => /^[a-zS] /.test(entry));
  return new Set(marked.map((entry) => join(top, entry.slice('S '.length)).normalize()));
}

function listed(top: string, ...command: string[]): string[] {
  const { ok, stdout, stderr } = tryGit(top, '--no-optional-locks', ...command, '-z');
  if (!ok) throw cannotTell(stderr.split('\n')[0]!);
  return stdout.split('\0').filter(Boolean);
}

function cannotTell(cause: string): FileProblem {
  return new FileProblem(
    `not changed: cannot tell whether it is committed (${cause}). Pass --force to go on`,
  );
}

export interface GitResult {
  readonly ok: boolean;
  /** `null` if git could not be run. */
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function tryGit(cwd: string, ...args: string[]): GitResult {
  const isInWorkTree = workTreeOf(resolve(cwd)) !== undefined;
  const variables = Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLE.test(name));
  const env = isInWorkTree ? Object.fromEntries(variables) : process.env;
  const result = spawnSync('git', args, { cwd, env, encoding: 'utf8', maxBuffer: Infinity });
  const stderr = result.error ? 'git could not be run' : result.stderr.trim();
  return { ok: result.status === 0, status: result.status, stdout: result.stdout ?? '', stderr };
}

/** A hook inherits these. They would make git take any folder for the top, or read a submodule by the wrong index. */
const REPOSITORY_VARIABLE = /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX)$/;
