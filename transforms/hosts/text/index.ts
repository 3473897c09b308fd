import remapping, { type EncodedSourceMap, type SourceMapInput } from '@jridgewell/remapping';
import { once } from '../../../src/syntax/once.ts';
import { isTypeScriptPath, parse } from '../../../src/syntax/parse.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { FusionStatus } from '../../ir/explain.ts';
import type { Provenance } from '../../ir/provenance.ts';
import { faultWarning, fuseFile } from '../../fuse.ts';
import { mayHoldChains, speaksProtocol } from '../mentions.ts';
import { type FusionSettings, settingsIn } from '../../ir/settings.ts';
import { macroObstacle, reactCompilerObstacle } from '../pending-compilers.ts';
import { Counterparts } from '../source/counterparts.ts';
import { withDirectImports } from '../source/vue-template.ts';
import { WrittenSource } from '../source/written.ts';
import { sequenceTypeOf, type TypedSource } from '../types/sequences.ts';
import { Output } from './output.ts';
import { print } from './print.ts';

export interface FuseTextOptions extends FusionSettings, Pick<Provenance, 'reexports'> {
  /** Its ending says what language the text is in, and the source map names it. */
  readonly path: string;
  /** The ending to go by, such as `.tsx`, where the path's own would mislead. */
  readonly ending?: string;
  /** The user's source, if other compilers have been over the text. It has the comments, and the chains' places. */
  readonly written?: string;
  /** The text, or the source that it was compiled from, with its types. Asked at most once. */
  readonly typedSource?: () => TypedSource | undefined;
  /** Asked at most once, and only of a file with a chain. */
  readonly isBeforeReactCompiler?: () => boolean;
  /** The result is not for TypeScript's own compiler, so it needs no `@ts-nocheck`. */
  readonly skipsTypeCheck?: boolean;
  readonly sourceMap?: boolean;
  /** The map that came with the text. The result's map then leads through it. */
  readonly inputMap?: object;
}

export interface FusedText {
  readonly code: string;
  readonly changed: boolean;
  readonly map?: EncodedSourceMap;
  readonly chains: readonly FusionStatus[];
  /** The rewrites of the optimiser that have changed a loop. */
  readonly optimisations?: ReadonlySet<string>;
  /** The fuser failed, and the code is as it was. */
  readonly warning?: string;
}

/** Fuses the chains in a text. Throws a `ParseError` if the text may hold one and is not a program. */
export function fuseText(text: string, options: FuseTextOptions): FusedText {
  const { path, ending = '', written = text } = options;
  const { isBeforeReactCompiler, sourceMap, inputMap, reexports } = options;
  const typedSource = once(() => options.typedSource?.());
  const unchanged = { code: text, changed: false, chains: [] };
  const mentionsChains = mayHoldChains(text, options) || mayHoldChains(written, options);
  if (!mentionsChains && !reexports?.length && !typedSource()?.sequences.size) return unchanged;
  const parsed = parse(ts, path + ending, withoutBom(text));
  try {
    const file = path.endsWith('.vue') ? withDirectImports(parsed, options) : parsed;
    const source = written === text ? undefined : new WrittenSource(file, path, withoutBom(written));
    const goesToTypeScript = isTypeScriptPath(file.fileName) && !options.skipsTypeCheck;
    const fusion = fuseFile(ts, file, {
      ...settingsIn(options),
      obstacle: macroObstacle(ts, file) ?? source?.obstacle(),
      obstacleAt: isBeforeReactCompiler && reactCompilerObstacle(ts, file, isBeforeReactCompiler),
      asWritten: source?.asWritten,
      sequenceTypeOf: options.typedSource && hintsFor(file, typedSource),
      reexports,
      lacksForAwait: goesToTypeScript,
    });
    const chains = source?.place(fusion.chains) ?? fusion.chains;
    // An incremental build meets files that it has fused before. What they have left on the runtime still counts.
    if (speaksProtocol(text)) return { ...unchanged, chains: chains.filter(({ fused }) => !fused) };
    if (fusion.rewrites.size === 0) return { ...unchanged, chains };

    const output = new Output(file.text, sourceMap || inputMap ? path : undefined);
    // Fused TypeScript is build output: its types were checked in the source, and its temporaries have none.
    print(file, fusion, output, goesToTypeScript ? '// @ts-nocheck' : undefined);
    const code = output.text();
    parse(ts, file.fileName, code);
    const map = output.map();
    return {
      code: text.slice(0, text.length - file.text.length) + code,
      changed: true,
      chains,
      optimisations: fusion.optimisations,
      ...(map && { map: inputMap ? merge(map, inputMap) : map }),
    };
  } catch (fault) {
    return { ...unchanged, warning: faultWarning(path, fault) };
  }
}

function hintsFor(file: ts.SourceFile, source: () => TypedSource | undefined): Provenance['sequenceTypeOf'] {
  const counterparts = once(() => new Counterparts(file, source()!.file));
  return (expression) => sequenceTypeOf(ts, expression, source(), (node) => counterparts().of(node));
}

function withoutBom(text: string): string {
  return text.replace(/^\uFEFF/, '');
}

function merge(map: EncodedSourceMap, inputMap: object): EncodedSourceMap {
  return { ...remapping([map, inputMap as SourceMapInput], () => null) } as EncodedSourceMap;
}
