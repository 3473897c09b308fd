import { isSeqfuseModule } from '../../../src/syntax/adapter-module.ts';
import { importedBy, importOf } from '../../../src/semantics/imports.ts';
import { parse } from '../../../src/syntax/parse.ts';
import type { Binding } from '../../../src/semantics/binding.ts';
import { Scopes } from '../../../src/semantics/scopes.ts';
import { walk } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { originOf, type Provenance } from '../../ir/provenance.ts';

/**
 * Vue's compiled template reads the script's import `Seq` as `unref(Seq)`, or in development as `$setup.Seq`, through
 * a getter. Both give the import itself. This blanks the detour, and leaves all else in its place.
 */
export function withDirectImports(file: ts.SourceFile, provenance: Provenance): ts.SourceFile {
  const scopes = new Scopes(ts, file);
  const seqfuseImport = (name: ts.Node | undefined): Binding | undefined => {
    const binding = name && ts.isIdentifier(name) ? scopes.lookup(name.text, name) : undefined;
    return binding && isSeqfuseModule(originOf(importOf(ts, scopes, binding), provenance)?.module ?? '')
      ? binding
      : undefined;
  };
  const hasGetter = ({ name, references }: Binding): boolean =>
    references.some(({ node }) => ts.findAncestor(node, ts.isGetAccessor)?.name.getText() === name);

  let { text } = file;
  const blank = (start: number, end: number): void => {
    text = text.slice(0, start) + text.slice(start, end).replace(/\S/g, ' ') + text.slice(end);
  };
  walk(file, (node) => {
    if (ts.isPropertyAccessExpression(node) && (node.expression as ts.Identifier).text === '$setup') {
      const binding = seqfuseImport(node.name);
      if (binding && hasGetter(binding)) blank(node.getStart(), node.name.getStart());
    } else if (ts.isCallExpression(node) && seqfuseImport(node.arguments[0])) {
      const callee = importedBy(ts, scopes, node.expression);
      if (callee?.module === 'vue' && callee.name === 'unref') blank(node.getStart(), node.expression.end);
    }
  });
  return text === file.text ? file : parse(ts, file.fileName, text);
}
