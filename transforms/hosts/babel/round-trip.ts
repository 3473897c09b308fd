// The fuser reads TypeScript's trees and not Babel's, so the program goes to it and comes back as text.
import type * as Babel from '@babel/core';
import { originalPositionFor, type SourceMapInput, TraceMap } from '@jridgewell/trace-mapping';
import { Lines } from '../../../src/syntax/parse.ts';

/** The user's own Babel, which it hands to each plugin. */
export type Core = typeof Babel;

const ALONE = { configFile: false, babelrc: false, browserslistConfigFile: false } as const;

/** TypeScript cannot read Flow's types. */
const withoutFlow: Babel.PluginObj = {
  visitor: {
    Flow(path: Babel.NodePath) {
      if (path.isTypeCastExpression()) path.replaceWith(path.node.expression);
      else if (!path.node.type.startsWith('Enum')) path.remove();
    },
    Function({ node }) {
      // A parameter named `this` only declares a type, and is a syntax error without one.
      const [first] = node.params;
      if (first?.type === 'Identifier' && first.name === 'this') node.params.shift();
    },
    ImportDeclaration(path) {
      if (path.node.importKind === 'typeof') path.remove();
    },
    ImportSpecifier({ node }) {
      if (node.importKind === 'typeof') node.importKind = 'type';
    },
  },
};

export function printProgram(core: Core, file: Babel.BabelFile): { code: string; map: object } {
  const isTypeScript = endingOf(file).startsWith('.ts');
  const { code, map } = core.transformFromAstSync(file.ast, undefined, {
    ...ALONE,
    plugins: isTypeScript ? [] : [withoutFlow],
    sourceMaps: true,
    inputSourceMap: false as never,
    compact: false,
  })!;
  return { code: code!, map: map! };
}

/** Parses the fused text, and gives each node the place in the user's source that it came from. */
export function readProgram(
  core: Core,
  file: Babel.BabelFile,
  { code, map }: { code: string; map: object },
): Babel.types.Program {
  const { program } = core.parseSync(code, {
    ...ALONE,
    // TypeScript's plugin has removed the imports of types, but not yet their exports.
    parserOpts: { ...file.opts.parserOpts, allowUndeclaredExports: true, startLine: 1, startColumn: 0 },
  }) as Babel.types.File;

  const trace = new TraceMap(map as SourceMapInput);
  const lines = new Lines(file.code ?? '');
  const filename = file.path.node.loc?.filename;
  core.types.traverseFast(program, (node) => {
    const { line, column } = originalPositionFor(trace, node.loc!.start);
    const index = line === null ? undefined : (lines.startOf(line) ?? 0) + column;
    const start = { line, column, index };
    Object.assign(node, {
      start: index,
      end: index,
      loc: line === null ? undefined : { start, end: start, filename },
    });
    for (const comment of [node.leadingComments, node.innerComments, node.trailingComments].flat()) {
      if (comment) comment.loc = undefined;
    }
  });
  return program;
}

/** The language that Babel parses the file as, whatever its name. */
export function endingOf({ opts }: Babel.BabelFile): string {
  const syntax = (opts.parserOpts?.plugins ?? []).map((plugin) =>
    Array.isArray(plugin) ? plugin[0] : plugin,
  );
  if (!syntax.includes('typescript')) return '.jsx';
  return syntax.includes('jsx') ? '.tsx' : '.ts';
}
