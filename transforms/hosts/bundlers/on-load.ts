// The plugin for esbuild and Bun, which share a plugin interface.
import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { Metafile, OnLoadArgs, OnLoadResult, Plugin, PluginBuild } from 'esbuild';
import { isSeqfuseModule, PACKAGE_NAME } from '../../../src/syntax/adapter-module.ts';
import { warnIfUnsupported } from '../../../src/workspace/tool-versions.ts';
import { type Build, newBuild } from '../build.ts';
import { moduleFilter } from '../filter.ts';
import { inlineUrl, readLinkedMap } from '../linked-map.ts';
import type { PluginOptions } from '../options.ts';
import { type Complaint, passedOver, BuildReport } from '../report.ts';
import { fuseCompiled } from './compiled.ts';
import { bunConfigOf, intercept } from './later-plugins.ts';

const SCRIPT_LOADERS = new Set(['js', 'jsx', 'ts', 'tsx']);
const SCRIPT_ENDINGS = ['.js', '.mjs', '.cjs', '.jsx', '.ts', '.mts', '.cts', '.tsx'];

const NOT_LISTED =
  'seqfuse is set up from inside another plugin, so the plugins after that one do not get the files that it fuses. ' +
  'List `seqfuse()` itself, first, in `plugins`.';

export function onLoadPlugin(options: PluginOptions = {}): Plugin {
  const isWanted = moduleFilter(options);
  const shared = newBuild(options);
  const plugin: Plugin = {
    name: PACKAGE_NAME,
    setup: (build) => new Fusing(build, { ...shared, report: new BuildReport() }, isWanted).setUp(plugin),
  };
  return plugin;
}

/** The plugin's part in one build. */
class Fusing {
  private readonly seen = new Set<string>();
  /** By ending. */
  private readonly loaders: Record<string, string>;

  constructor(
    private readonly build: PluginBuild,
    private readonly state: Build,
    private readonly isWanted: (id: string) => boolean,
  ) {
    const usual = SCRIPT_ENDINGS.map((ending) => [ending, ending.replace(/^\.[cm]?/, '')]);
    this.loaders = { ...Object.fromEntries(usual), ...build.initialOptions.loader };
  }

  setUp(plugin: Plugin): void {
    const { build } = this;
    const bun = bunConfigOf(build);
    if (bun) warnIfUnsupported('Bun', process.versions.bun);
    else warnIfUnsupported('esbuild', build.esbuild?.version);
    // Without it Bun takes the fused text for the source.
    if (bun?.sourcemap && bun.sourcemap !== 'none') bun.inputSourcemaps ??= true;

    if (this.state.options.explain) build.onEnd(() => this.state.report.finish());

    const plugins = build.initialOptions.plugins ?? [];
    const own = plugins.findIndex(({ setup }) => setup === plugin.setup);
    if (own === -1 && plugins.length > 1) build.onStart(() => this.messagesFor({ warning: NOT_LISTED }));
    const isChained = intercept(build, own === -1 ? [] : plugins.slice(own + 1), {
      onLoad: (theirs) => (filter, load) =>
        theirs.onLoad(filter, async (args) => this.fuseLoaded(args, await load(args))),
      finish: (last) =>
        last.onLoad({ filter: this.scriptFilter(), namespace: 'file' }, (args) => this.loadFile(args)),
    });
    if (isChained && own === 0 && !build.initialOptions.stdin) return;

    (bun ?? build.initialOptions).metafile ||= true;
    build.onEnd(({ metafile }) => this.messagesFor(this.complaintAboutUnseen(metafile)));
  }

  private scriptFilter(): RegExp {
    const endings = Object.keys(this.loaders).filter((ending) => SCRIPT_LOADERS.has(this.loaders[ending]!));
    return new RegExp(`(${endings.map((ending) => ending.replace(/\W/g, '\\$&')).join('|')})$`);
  }

  /** The loader that the bundler would choose: that of the longest ending. */
  private loaderFor(path: string): string | undefined {
    const endings = Object.keys(this.loaders).filter((ending) => path.endsWith(ending));
    return this.loaders[endings.sort((a, b) => b.length - a.length)[0] ?? ''];
  }

  private isCode({ path, suffix, with: attributes }: OnLoadArgs, loader: string | undefined): boolean {
    return SCRIPT_LOADERS.has(loader ?? '') && !attributes?.type && this.isWanted(path + (suffix ?? ''));
  }

  private async loadFile(args: OnLoadArgs): Promise<OnLoadResult | undefined> {
    const loader = (args as { loader?: string }).loader ?? this.loaderFor(args.path);
    this.seen.add(args.path);
    // The bundler has the better message for a file that cannot be read.
    const code = this.isCode(args, loader) && (await readFile(args.path, 'utf8').catch(() => undefined));
    if (!code) return undefined;
    const result = await this.fuse(args.path, code, loader!, code);
    // For `default`, esbuild goes by the ending, and keeps what is special about `.mts` and `.cts`.
    const chosen = bunConfigOf(this.build) ? (loader as 'js') : 'default';
    return result && { ...result, pluginName: PACKAGE_NAME, loader: chosen };
  }

  private async fuseLoaded(
    args: OnLoadArgs,
    loaded: OnLoadResult | null | undefined,
  ): Promise<OnLoadResult | null | undefined> {
    if (loaded?.contents === undefined) return loaded;
    const usual = (args as { loader?: string }).loader ?? 'js';
    const loader = loaded.loader === 'default' ? this.loaderFor(args.path) : (loaded.loader ?? usual);
    this.seen.add(args.path);
    if (!this.isCode(args, loader)) return loaded;
    const result = await this.fuse(args.path, Buffer.from(loaded.contents).toString(), loader!);
    return {
      ...loaded,
      contents: result?.contents ?? loaded.contents,
      watchFiles: [...(loaded.watchFiles ?? []), ...(result?.watchFiles ?? [])],
      errors: [...(loaded.errors ?? []), ...(result?.errors ?? [])],
      warnings: [...(loaded.warnings ?? []), ...(result?.warnings ?? [])],
    };
  }

  private async fuse(
    path: string,
    code: string,
    loader: string,
    written?: string,
  ): Promise<OnLoadResult | undefined> {
    const watchFiles: string[] = [];
    const { fused, ...complaint } = await fuseCompiled(
      {
        code,
        path,
        written,
        ending: `.${loader}`,
        // The bundler reads only the last map comment, which will be ours.
        inputMap: readLinkedMap(path, code),
        isBeforeReactCompiler: () => Boolean(bunConfigOf(this.build)?.reactCompiler),
      },
      this.state,
      {
        resolve: (specifier, importer) => this.resolve(specifier, importer),
        watch: (file) => watchFiles.push(file),
      },
    );
    const messages = this.messagesFor(complaint);
    if (!fused) return messages;
    const contents = `${fused.code}\n//# sourceMappingURL=${inlineUrl(fused.map)}\n`;
    return { ...messages, watchFiles, contents };
  }

  /** Bun lends a plugin no resolver. */
  private async resolve(specifier: string, importer: string): Promise<string | undefined> {
    if (bunConfigOf(this.build)) return undefined;
    const resolveDir = dirname(importer);
    const options = { importer, resolveDir, namespace: 'file', kind: 'import-statement' } as const;
    const { path, namespace, external, suffix } = await this.build.resolve(specifier, options);
    return namespace === 'file' && !external && !suffix ? path : undefined;
  }

  private complaintAboutUnseen(metafile: Metafile | undefined): Complaint {
    const folder = this.build.initialOptions.absWorkingDir ?? process.cwd();
    const isUnseen = (name: string): boolean => {
      const path = resolve(folder, name.replace(/^[\w-]{2,}:/, ''));
      return name === '<stdin>' || (this.isWanted(path) && !this.seen.has(path.replace(/[?#].*/, '')));
    };
    const unseen = Object.entries(metafile?.inputs ?? {})
      .filter(
        ([name, { imports }]) =>
          imports.some(({ original, path }) => isSeqfuseModule(original ?? path)) && isUnseen(name),
      )
      .map(([name]) => name);
    if (unseen.length === 0) return {};
    return passedOver(
      `seqfuse did not get to see ${unseen.join(', ')}, so no chain there is fused. ` +
        'List seqfuse first in `plugins`, where it fuses what the others load, and give code as a file, not as `stdin`. ' +
        'Or run `seqfuse fuse` on output that keeps its import of seqfuse.',
      this.state.options,
    );
  }

  /** Bun takes no messages from a plugin. */
  private messagesFor({ warning, error }: Complaint): Pick<OnLoadResult, 'errors' | 'warnings'> | undefined {
    if (!warning && !error) return undefined;
    if (!bunConfigOf(this.build))
      return { errors: error ? [{ text: error }] : [], warnings: warning ? [{ text: warning }] : [] };
    if (warning) console.warn(warning);
    if (error) throw new Error(error);
    return undefined;
  }
}
