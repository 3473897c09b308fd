import { dirname, extname, join } from 'node:path';
import { cached } from './cached.ts';
import { namesIn, readOrUndefined } from './disk.ts';
import { workTreeOf } from './git.ts';
import { isFile, isInside, relativePath, upwardsInRepository } from './paths.ts';

interface Tool {
  readonly command: string;
  /** Its package, if the command has another name. */
  readonly name?: string;
  /** The flag without which it fails on a Svelte or Astro file for which it has no plugin. */
  readonly lenientFlag?: string;
  /** Matches the names of its files. */
  readonly settings: RegExp;
  /** Matches a package.json that depends on it, or holds its settings. */
  readonly manifest: RegExp;
}

/** In the order in which to run them. */
const TOOLS: readonly Tool[] = [
  {
    command: 'eslint --fix',
    settings: /^(?:eslint\.config\.|\.eslintrc)/,
    manifest: /"(?:eslint|eslintConfig)"\s*:\s*(?:\{|"[~^>\d*c])/,
  },
  {
    command: 'biome check --write',
    settings: /^\.?biome\.jsonc?$/,
    manifest: /"@biomejs\/biome"\s*:/,
    name: '@biomejs/biome',
  },
  {
    command: 'prettier --write',
    lenientFlag: '--ignore-unknown',
    settings: /^(?:prettier\.config\.|\.prettierrc)/,
    manifest: /"prettier"\s*:/,
  },
];

const RUNNERS = [
  ['pnpm-lock.yaml', 'pnpm exec'],
  ['pnpm-workspace.yaml', 'pnpm exec'],
  ['yarn.lock', 'yarn'],
  ['bun.lock', 'bunx'],
  ['bun.lockb', 'bunx'],
] as const;

/** Past this many, git lists the files. */
const FILES_NAMED = 12;

/** A file with one of these in its name is left out: a terminal would not show it, or a shell of Windows would act on it. */
const UNQUOTABLE = process.platform === 'win32' ? /[\p{C}%$`!^&"]/u : /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/u;

/** The shell command with which the project's own linter and formatter tidy these files, if it has either. */
export function tidyCommand(paths: readonly string[], cwd: string): string | undefined {
  const toolsIn = cached((folder: string) => {
    const names = namesIn(folder);
    const text = readOrUndefined(join(folder, 'package.json')) ?? '';
    return TOOLS.filter(
      ({ settings, manifest }) => names.some((name) => settings.test(name)) || manifest.test(text),
    );
  });
  /** Where to run a tool for the files of a folder: here, unless only a package further down has it. */
  const homeOf = (tool: Tool, folder: string): string | undefined => {
    const home = upwardsInRepository(folder).findLast((each) => toolsIn(each).includes(tool));
    return home !== undefined && isInside(home, cwd) ? cwd : home;
  };

  const nameable = paths.filter((path) => !UNQUOTABLE.test(relativePath(cwd, path)));
  const commands = TOOLS.flatMap((tool) => {
    const homes = nameable.map((path) => homeOf(tool, dirname(path)));
    return [...new Set(homes)].flatMap((home) => {
      if (home === undefined) return [];
      const files = nameable.filter((_, index) => homes[index] === home);
      const needsPlugin = files.some((path) => /\.(?:svelte|astro)$/.test(path));
      const flag = needsPlugin && tool.lenientFlag ? ` ${tool.lenientFlag}` : '';
      const command = withFiles(invocation(tool, home) + flag, files, home);
      return [home === cwd ? command : `(cd ${shellWord(relativePath(cwd, home))} && ${command})`];
    });
  });
  return commands.length === 0 ? undefined : commands.join('; ');
}

function invocation({ command, name }: Tool, folder: string): string {
  const folders = upwardsInRepository(folder);
  const runner = RUNNERS.find(([file]) => folders.some((each) => isFile(join(each, file))))?.[1] ?? 'npx';
  // Where the tool is not installed, these two fetch the package of that name.
  const fetches = runner === 'npx' || runner === 'bunx';
  return `${runner} ${name && fetches ? command.replace(/^\S+/, name) : command}`;
}

function withFiles(command: string, paths: readonly string[], cwd: string): string {
  const top = workTreeOf(cwd);
  const gitKnowsAll = (): boolean =>
    paths.every((path) => isInside(cwd, path) && workTreeOf(dirname(path)) === top);
  const names = paths.map((path) => relativePath(cwd, path));
  const naming = (some: readonly string[]): string => [command, ...some.map(shellWord)].join(' ');
  if (paths.length <= FILES_NAMED || !top || process.platform === 'win32' || !gitKnowsAll())
    return naming(names);

  // A name from git that starts with a dash would be read as an option, and Yarn 1 drops a `--`. So git lists no
  // such file, and those that were changed are named as `./-name`.
  const patterns = [...new Set(paths.map((path) => `'*${extname(path)}'`))].sort().join(' ');
  const listing = `git ls-files -z --modified --others --exclude-standard -- ${patterns} ':(exclude)-*'`;
  return `${listing} | xargs -0 ${naming(names.filter((name) => name.startsWith('-')))}`;
}

function shellWord(name: string): string {
  const path = /^[-!#~=@]/.test(name) ? `./${name}` : name;
  if (/^[\p{L}\p{N}_./@+-]+$/u.test(path)) return path;
  return process.platform === 'win32' ? `"${path}"` : `'${path.replaceAll("'", `'\\''`)}'`;
}
