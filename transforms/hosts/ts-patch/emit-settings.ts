import type { Compiler, ts } from '../../../src/syntax/compiler.ts';
import type { FusionOptions } from '../../fuse.ts';
import { refusals } from '../../ir/refusals.ts';

/** What the fuser must know of the steps that TypeScript runs after it. */
export function emitSettings(ts: Compiler, options: ts.CompilerOptions, file: ts.SourceFile): FusionOptions {
  const { ModuleKind, ScriptTarget } = ts;
  const { module, importHelpers } = options;
  const isNodeModule = module !== undefined && module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
  const target =
    options.target ?? (parseInt(ts.version) >= 6 || isNodeModule ? ScriptTarget.ES2022 : ScriptTarget.ES5);
  return {
    erasesTypes: true,
    // TypeScript's ES5 step decides from the original tree which loop variables closures capture.
    obstacle: target < ScriptTarget.ES2015 ? refusals.oldTarget() : undefined,
    lacksForAwait: importHelpers && target < ScriptTarget.ES2018,
    lacksAsync: importHelpers && target < ScriptTarget.ES2017,
    isCommonJs:
      isNodeModule || /\.[cm][jt]s$/.test(file.fileName)
        ? !file.fileName.match(/\.m[jt]s$/) && file.impliedNodeFormat !== ModuleKind.ESNext
        : module === ModuleKind.CommonJS,
  };
}
