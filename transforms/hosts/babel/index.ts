import type * as Babel from '@babel/core';
import { PACKAGE_NAME } from '../../../src/syntax/adapter-module.ts';
import { warnIfUnsupported } from '../../../src/workspace/tool-versions.ts';
import type { Build } from '../build.ts';
import { mayHoldChains } from '../mentions.ts';
import { moduleFilter } from '../filter.ts';
import { fuseModule, typedSourceFor } from '../module.ts';
import type { PluginOptions } from '../options.ts';
import { printLine, reportAtExit } from '../report.ts';
import { SeqUsage } from '../types/usage.ts';
import { loopLowering } from './exact-loops.ts';
import { reconcile } from './reconcile.ts';
import { lowersForAwait, memoisesOrCounts } from './pass.ts';
import { type Core, endingOf, printProgram, readProgram } from './round-trip.ts';

const SIGNAL = 'use seqfuse';

/** One for the process: Babel makes the plugin anew for each file whose configuration it cannot cache. */
const usage = new SeqUsage();

/**
 * For Babel's `plugins`. The React Compiler and coverage do their work as Babel enters the program, and presets
 * lower the syntax as it walks the statements. The fuser belongs between the two, wherever it is listed, and that
 * is when Babel visits directives. So it adds one, and runs when that is visited.
 */
export default function seqfuse(
  babel: object,
  options: PluginOptions = {},
): { name: string; visitor: object } {
  const core = babel as Core;
  warnIfUnsupported('Babel', (babel as { version?: string }).version);
  const isWanted = moduleFilter(options, '**');
  const build = { options, usage, report: reportAtExit() };
  const visitor: Babel.Visitor<Babel.PluginPass> = {
    Program({ node }, { file, filename }) {
      if (filename !== undefined && !isWanted(filename)) return;
      // A tree may come without its text.
      if (file.code && !mayChange(filename ?? 'unknown', file.code, build)) return;
      // By then a preset would have lowered `for await`, and such loops would stay unfused.
      if (lowersForAwait(file) && !memoisesOrCounts(file)) return fuseProgram(core, file, build);
      node.directives.push(core.types.directive(core.types.directiveLiteral(SIGNAL)));
    },
    Directive(path, { file }) {
      if (path.node.value.value !== SIGNAL) return;
      path.remove();
      fuseProgram(core, file, build);
    },
  };
  return { name: PACKAGE_NAME, visitor };
}

/** Printing the tree is not cheap. Re-exports are not followed: Babel's caches know of no file but the one. */
function mayChange(path: string, text: string, build: Build): boolean {
  return (
    mayHoldChains(text, build.options) || !!typedSourceFor(path, text, build, printLine)?.()?.sequences.size
  );
}

function fuseProgram(core: Core, file: Babel.BabelFile, build: Build): void {
  const printed = printProgram(core, file);
  const { fused, warning, error } = fuseModule(
    {
      code: printed.code,
      inputMap: printed.map,
      path: file.opts.filename ?? 'unknown',
      ending: endingOf(file),
      written: file.code || undefined,
    },
    build,
  );
  if (warning) printLine(warning);
  if (error) throw new Error(error);
  if (!fused) return;

  const lowerLoops = loopLowering(core, file);
  reconcile(core, file.path.node, readProgram(core, file, fused));
  // What Babel knows of the variables is out of date, also in the scopes that stay.
  file.scope.crawl();
  file.path.traverse({ Scopable: (path) => path.scope.crawl() });
  lowerLoops();
}
