// `seqfuse/loader`: for Turbopack, and behind the webpack and Rspack plugins.
import { isTypeScriptPath } from '../../../src/syntax/parse.ts';
import { moduleFilter } from '../filter.ts';
import type { ModuleResult } from '../module.ts';
import { namesSeqfuseModule, passedOver, type PluginOptions, shortPath } from '../options.ts';
import { usesReactCompiler } from '../pending-compilers.ts';
import { fuseCompiled } from './compiled.ts';

/** The part of webpack's loader interface that Rspack and Turbopack have too. */
interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery: string;
  /** Loaders run from the last to the first. */
  readonly loaderIndex: number;
  readonly _module?: { readonly type?: string };
  /** Turbopack has none. */
  readonly _compiler?: object;
  getOptions(): PluginOptions;
  emitWarning(warning: Error): void;
  async(): (error: Error | null, code?: string, map?: object | string, meta?: unknown) => void;
}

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
  return fuseCompiled({ code, path, inputMap, isBeforeReactCompiler }, options);
}

/** The message is about the user's code; where seqfuse was at the time is of no use to them. */
function withoutStack(message: string): Error {
  return Object.assign(new Error(message), { stack: '' });
}
