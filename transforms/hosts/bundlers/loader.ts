// `seqfuse/loader`: for Turbopack, and behind the webpack and Rspack plugins.
import { dirname } from 'node:path';
import { perObject } from '../../../src/syntax/once.ts';
import { isTypeScriptPath } from '../../../src/syntax/parse.ts';
import { moduleFilter } from '../filter.ts';
import type { ModuleResult } from '../module.ts';
import { namesSeqfuseModule } from '../mentions.ts';
import type { PluginOptions } from '../options.ts';
import { usesReactCompiler } from '../react-compiler.ts';
import type { AsyncModuleResolver } from '../reexports.ts';
import { passedOver, BuildReport, shortPath } from '../report.ts';
import { SeqUsage } from '../types/usage.ts';
import { fuseCompiled } from './compiled.ts';

interface WebpackCompiler {
  /** Of a child compiler, such as a worker's. */
  readonly root?: WebpackCompiler;
  /** `thread-loader` gives none. */
  readonly hooks?: { readonly done: { tap(name: string, listener: () => void): void } };
}

/** The part of webpack's loader interface that Rspack and Turbopack have too. */
interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery: string;
  /** Loaders run from the last to the first. */
  readonly loaderIndex: number;
  readonly _module?: { readonly type?: string };
  /** Turbopack has none. */
  readonly _compiler?: WebpackCompiler;
  getOptions(): PluginOptions;
  getResolve(options: object): (folder: string, specifier: string) => Promise<string | false | undefined>;
  addDependency(path: string): void;
  emitWarning(warning: Error): void;
  async(): (error: Error | null, code?: string, map?: object | string, meta?: unknown) => void;
}

/** One for the process, so that the compilers of a client and a server share their types. */
const usage = new SeqUsage();

const reportOf = perObject(({ hooks }: WebpackCompiler): BuildReport => {
  const report = new BuildReport();
  hooks?.done.tap('seqfuse', () => report.finish());
  return report;
});

export default function loader(
  this: LoaderContext,
  code: string,
  map?: object | string,
  meta?: unknown,
): void {
  const done = this.async();
  fuse(this, code, map).then(({ fused, warning, error }) => {
    if (warning) this.emitWarning(withoutStack(warning));
    if (error) done(withoutStack(error));
    else if (fused) done(null, fused.code, fused.map);
    else done(null, code, map, meta);
  }, done);
}

async function fuse(
  context: LoaderContext,
  code: string,
  map: object | string | undefined,
): Promise<ModuleResult> {
  const { resourcePath: path, resourceQuery, loaderIndex } = context;
  const options = context.getOptions();
  // An asset or a text is not code, whatever its file's name says.
  const isCode = context._module?.type?.startsWith('javascript/') ?? true;
  if (!isCode || !moduleFilter(options)(path + resourceQuery)) return {};

  const isLast = loaderIndex === 0;
  if (!isLast && isTypeScriptPath(path)) {
    // The next loader may check types, which fused code has lost.
    const message =
      `seqfuse left ${shortPath(path)} as written, because another loader comes after seqfuse/loader. ` +
      "Give its rule `enforce: 'post'`, or list it first.";
    return namesSeqfuseModule(code) ? passedOver(message, options) : {};
  }
  // Turbopack's own steps come after every loader.
  const isBeforeReactCompiler = (): boolean => !(isLast && context._compiler) && usesReactCompiler(path);
  const inputMap = typeof map === 'string' ? JSON.parse(map) : (map ?? undefined);
  // Turbopack shares the modules out among processes, none of which could give the whole count.
  const report = context._compiler
    ? reportOf(context._compiler.root ?? context._compiler)
    : new BuildReport();
  const module = { code, path, inputMap, isBeforeReactCompiler };
  return fuseCompiled(module, { options, report, usage }, resolverOf(context));
}

function resolverOf(context: LoaderContext): AsyncModuleResolver {
  return {
    resolve: async (specifier, importer) =>
      (await context.getResolve({ dependencyType: 'esm' })(dirname(importer), specifier)) || undefined,
    watch: (path) => context.addDependency(path),
  };
}

/** The message is about the user's code; where seqfuse was at the time is of no use to them. */
function withoutStack(message: string): Error {
  return Object.assign(new Error(message), { stack: '' });
}
