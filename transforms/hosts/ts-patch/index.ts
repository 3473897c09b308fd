import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Compiler, ts } from '../../../src/syntax/compiler.ts';
import { once } from '../../../src/syntax/once.ts';
import { Lines, type Position } from '../../../src/syntax/parse.ts';
import { warnIfUnsupported } from '../../../src/workspace/tool-versions.ts';
import { faultWarning, fuseFile } from '../../fuse.ts';
import { mayHoldChains, namesSeqfuseModule } from '../mentions.ts';
import { refusals } from '../../ir/refusals.ts';
import { settingsIn } from '../../ir/settings.ts';
import { moduleFilter } from '../filter.ts';
import type { PluginOptions } from '../options.ts';
import { macroObstacle } from '../pending-compilers.ts';
import { printLine, reportAtExit } from '../report.ts';
import { sequenceTypeOf } from '../types/sequences.ts';
import { applyFusion } from './apply.ts';
import { emitSettings } from './emit-settings.ts';
import { reexportsIn, typedSourceIn } from './program.ts';

/** What ts-patch hands a transformer. The compiler is the user's own, of whichever version. */
interface TransformerExtras {
  readonly ts: unknown;
  addDiagnostic?(diagnostic: never): unknown;
}

/** For tsconfig.json: `"plugins": [{ "transform": "seqfuse/transformer" }]`. */
export default function transformer(
  program: unknown,
  options: PluginOptions | undefined = {},
  extras: TransformerExtras,
): <Context, File>(context: Context) => (file: File) => File {
  if (!extras?.ts)
    throw new TypeError(
      'seqfuse/transformer: pass the TypeScript compiler as `{ ts }` in the third argument',
    );
  const ts = extras.ts as Compiler;
  warnIfUnsupported('TypeScript', ts.version);
  // The tsconfig has chosen the files already.
  const isWanted = moduleFilter({ exclude: [], ...options }, '**');

  const transform = (context: ts.TransformationContext, file: ts.SourceFile): ts.SourceFile => {
    if (file.isDeclarationFile || !isWanted(resolve(file.fileName))) return file;
    const original = ts.getOriginalNode(file) as ts.SourceFile;
    const fail = (messageText: string, { line, column }: Position): void => {
      const start = new Lines(original.text).startOf(line)! + column - 1;
      const category = ts.DiagnosticCategory.Error;
      extras.addDiagnostic?.({ category, code: 0, file: original, start, length: 1, messageText } as never);
      forgetBuild(ts, context.getCompilerOptions());
    };
    try {
      const typed = once(() =>
        options.types === false ? undefined : typedSourceIn(ts, program as ts.Program | undefined, original),
      );
      const reexports = reexportsIn(ts, context.getCompilerOptions(), original);
      if (!mayHoldChains(file.text, options) && reexports.length === 0 && !typed()?.sequences.size)
        return file;

      const emit = emitSettings(ts, context.getCompilerOptions(), original);
      const obstacle =
        original === file ? (emit.obstacle ?? macroObstacle(ts, file)) : refusals.earlierTransformer();
      const fusion = fuseFile(ts, original, {
        ...settingsIn(options),
        ...emit,
        obstacle,
        reexports,
        sequenceTypeOf: (expression) => sequenceTypeOf(ts, expression, typed()),
      });
      for (const chain of reportAtExit().add(file.fileName, fusion.chains, options)) {
        fail(`seqfuse: this chain is not fused: ${chain.reason}`, chain);
      }
      return fusion.rewrites.size === 0 ? file : applyFusion(ts, context, file, fusion);
    } catch (fault) {
      const message = faultWarning(file.fileName, fault);
      // tsc fails the build for any diagnostic, even a warning.
      if (options.strict && (!options.native || namesSeqfuseModule(file.text)))
        fail(message, { line: 1, column: 1 });
      else printLine(message);
      return file;
    }
  };
  return (context) => (file) =>
    transform(context as ts.TransformationContext, file as ts.SourceFile) as typeof file;
}

const staleBuildInfo = new Set<string>();

/** An incremental build takes a file that it has emitted for done, errors or not, and would pass the next time. */
function forgetBuild(ts: Compiler, options: ts.CompilerOptions): void {
  const path = ts.getTsBuildInfoEmitOutputFilePath(options);
  if (path === undefined) return;
  // TypeScript writes it after the last transformer has run.
  if (staleBuildInfo.size === 0)
    process.once('exit', () => staleBuildInfo.forEach((stale) => rmSync(stale, { force: true })));
  staleBuildInfo.add(resolve(path));
}
