// What turns a project's sources into the code that runs, as far as its scripts and dependencies tell.
import { basename, dirname, join, resolve } from 'node:path';
import { isTypeScriptPath } from '../syntax/parse.ts';
import { ts } from '../syntax/typescript.js';
import { cached } from './cached.ts';
import type { Package, Packages } from './packages.ts';
import { isFile, isFolder, slashed } from './paths.ts';
import { orElse } from './problems.ts';
import type { Tsconfig, Tsconfigs } from './tsconfigs.ts';

/** These have TypeScript itself emit the code, with the tsconfig's target, even under `noEmit`. */
const TSC_WRAPPERS =
  /^(?:ts-(?:loader|jest|node(?:-dev)?|mocha)|awesome-typescript-loader|(?:@rollup\/|rollup-)plugin-(?:ts|typescript2?)|(?:gulp|karma)-typescript|grunt-ts|tsify|tsdx|dts-cli|microbundle|@angular\/compiler-cli|@nestjs\/cli|@vue\/cli-plugin-typescript)$/;
/** These compile one file at a time, and leave its specifiers as they are. */
const TRANSPILERS = /^(?:@babel\/(?:core|cli|preset-typescript)|babel-(?:jest|loader)|@swc\/\w+|sucrase)$/;
const BUNDLERS =
  /^(?:vite|vitest|esbuild|tsx|tsup|tsdown|unbuild|rolldown|parcel|next|nuxt|astro|gatsby|expo|react-scripts|react-native|wrangler|@rsbuild\/core)$/;

/** A call of `tsc` in a script. */
interface TscCall {
  /** The tsconfig; `undefined` for `--build` and for named files, where it may be any or none. */
  readonly project: string | undefined;
  readonly options: ts.CompilerOptions;
}

export interface Toolchain {
  readonly tscCalls: readonly TscCall[];
  readonly wrapsTsc: boolean;
  readonly transpiles: boolean;
  readonly bundles: boolean;
  /** A script gives Node a TypeScript file with no loader, so that only the types are stripped. */
  readonly stripsTypes: boolean;
  readonly dependsOn: (name: string) => boolean;
}

export class Toolchains {
  constructor(
    private readonly packages: Packages,
    private readonly tsconfigs: Tsconfigs,
  ) {}

  /** With the tools of the workspace around the package. */
  readonly of = cached((owner: Package | undefined): Toolchain => {
    const family = owner ? this.packages.withOuter(owner) : [];
    const names = family.flatMap(({ dependencies }) => [...dependencies.keys()]);
    const uses = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
    return {
      tscCalls: family.flatMap(({ folder, scripts }) =>
        callsOf(/^(?:t|vue-)?tsp?c$/, scripts).map((args) => tscCall(args, folder)),
      ),
      wrapsTsc: uses(TSC_WRAPPERS),
      transpiles: uses(TRANSPILERS) || family.some(({ hasBabelSettings }) => hasBabelSettings),
      bundles: uses(BUNDLERS),
      stripsTypes: callsOf(/^node$/, owner?.scripts ?? []).some(stripsTypes),
      dependsOn: (name) => names.includes(name),
    };
  });

  /** The options of each build in which TypeScript itself emits the file. `path` may be that of a component's script. */
  emittersOf(path: string, tsconfig: Tsconfig, isComponent: boolean): ts.CompilerOptions[] {
    const tools = this.of(this.packages.at(dirname(tsconfig.path)));
    const wrapped = tools.wrapsTsc && isTypeScriptPath(path) ? [tsconfig.options] : [];
    if (isComponent) return wrapped;

    const own = tools.tscCalls.filter(({ project }) => (project ?? tsconfig.path) === tsconfig.path);
    const called = tools.tscCalls.flatMap(({ project = tsconfig.path, options }) => {
      const config = project === tsconfig.path ? tsconfig : this.loadIfSound(project);
      const takesIt = config === tsconfig || config?.files.has(slashed(path));
      return takesIt ? [{ ...config!.options, ...options }] : [];
    });
    const hasOtherCompiler = tools.transpiles || tools.bundles || tools.stripsTypes;
    const onlyChecks =
      hasOtherCompiler && (own.length > 0 || !(tsconfig.options.outDir ?? tsconfig.options.outFile));
    return [...wrapped, ...[...called, ...(onlyChecks ? [] : [tsconfig.options])].filter(emits)];
  }

  private loadIfSound(path: string): Tsconfig | undefined {
    // A broken one builds nothing as it stands.
    return isFile(path) ? orElse(() => this.tsconfigs.load(path), undefined) : undefined;
  }
}

function emits({ noEmit, emitDeclarationOnly }: ts.CompilerOptions): boolean {
  return !noEmit && !emitDeclarationOnly;
}

/** The arguments of each command in the scripts that runs this program. */
function callsOf(program: RegExp, scripts: readonly string[]): string[][] {
  return scripts
    .flatMap((script) => script.split(/[&|;]/))
    .flatMap((command) => {
      const words = command.split(/[\s'"]+/).filter(Boolean);
      const at = words.findIndex((word) => program.test(basename(word)));
      return at === -1 ? [] : [words.slice(at + 1)];
    });
}

function tscCall(args: string[], folder: string): TscCall {
  const { options, fileNames } = ts.parseCommandLine(args);
  if (fileNames.length > 0 || args.includes('-b') || args.includes('--build'))
    return { project: undefined, options };
  const named = resolve(folder, options.project ?? '.');
  return { project: isFolder(named) ? join(named, 'tsconfig.json') : named, options };
}

function stripsTypes(args: readonly string[]): boolean {
  if (args.some((word) => /^--experimental-(?:strip|transform)-types$/.test(word))) return true;
  return (
    args.some(isTypeScriptPath) &&
    !args.some((word) => /^(?:-r$|--(?:require|import|(?:experimental-)?loader))/.test(word))
  );
}
