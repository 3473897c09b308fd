// Stands in for src/syntax/load-compiler.ts, and gives the same compiler.
// @ts-expect-error ts-morph has no declarations at this path.
import compiler from '@ts-morph/common/dist/typescript.js';
import type { Compiler } from '../../../../src/syntax/compiler.ts';

export function loadCompiler(): Compiler {
  return compiler as Compiler;
}
