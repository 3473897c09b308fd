// Writes transforms/helpers/generated.ts: the text of each function that library.ts exports or calls.
// The file is committed, so that the fuser runs from its source and in any bundle with no step of its own.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { transformSync, types } from '@babel/core';
import { build } from 'esbuild';
import { format } from 'prettier';

const pathOf = (name) => fileURLToPath(new URL(`../transforms/helpers/${name}`, import.meta.url));

const HEADER = `// Written by \`npm run generate\` from library.ts. Do not edit.
// In a text, \`$name\` is a helper and \`@Name\` a built-in: each file may need other names for them.`;

/** Stands for `@` while the text must still parse. */
const BUILT_IN = '$$';

const isConstant = (node) => types.isLiteral(node) || types.matchesPattern(node?.callee ?? {}, 'Symbol.for');

/** A Babel plugin that marks each free name of the top-level functions, and puts constants in place. */
function markFreeNames() {
  return {
    visitor: {
      ReferencedIdentifier(path) {
        const { name } = path.node;
        const binding = path.scope.getBinding(name);
        if (name.startsWith('$') || !path.getFunctionParent() || (binding && !binding.scope.path.isProgram()))
          return;
        if (!binding) path.node.name = BUILT_IN + name;
        else if (binding.path.isFunctionDeclaration()) path.node.name = `$${name}`;
        else if (isConstant(binding.path.node.init))
          path.replaceWith(types.cloneNode(binding.path.node.init));
        else throw new Error(`A helper uses ${name}, which is neither a function declaration nor a constant`);
      },
      Program: {
        exit({ node }) {
          node.body = node.body.filter(types.isFunctionDeclaration);
          for (const { id } of node.body) id.name = `$${id.name}`;
        },
      },
    },
  };
}

export async function generateHelpers() {
  // Newer syntax would make the user's compiler add helpers of its own.
  const options = { bundle: true, format: 'esm', target: 'es2017', write: false };
  const { outputFiles } = await build({ ...options, entryPoints: [pathOf('library.ts')] });
  const babel = { configFile: false, babelrc: false, comments: false, plugins: [markFreeNames] };
  const { code } = transformSync(outputFiles[0].text, babel);
  // Hosts indent by braces alone, so an expression must stay on one line.
  const text = await format(code, {
    parser: 'babel',
    singleQuote: true,
    printWidth: 200,
    objectWrap: 'collapse',
  });
  const entries = [...text.matchAll(/^(?:async )?function \$(\w+)[^]*?^\}/gm)].map(
    ([helper, name]) =>
      `  ${name}: ${JSON.stringify(helper.replaceAll(BUILT_IN, '@').replace(/^ +/gm, ''))},`,
  );
  return [
    HEADER,
    'export const HELPERS: Readonly<Record<string, string>> = {',
    ...entries.sort(),
    '};\n',
  ].join('\n');
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(pathOf('generated.ts'), await generateHelpers());
