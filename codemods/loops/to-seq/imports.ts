// How a file gets `Seq`, and loses the adapter that the chain replaces.
import { isSeqfusePackage, PACKAGE_NAME } from '../../../src/syntax/adapter-module.ts';
import type { TextEdit } from '../../../src/syntax/edits.ts';
import { freeName } from '../../../src/semantics/file-facts.ts';
import { importOf } from '../../../src/semantics/imports.ts';
import { isTypeScriptPath } from '../../../src/syntax/parse.ts';
import type { Binding } from '../../../src/semantics/binding.ts';
import { findNode, spanOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { importEdits, leadingImports } from '../../engine/import-edits.ts';
import type { ProposedFix, RuleContext } from '../../engine/rule.ts';
import { quoted } from '../../engine/style.ts';
import { removeFromList, removeStatement } from '../edit/text.ts';

export interface SeqSupply extends Pick<ProposedFix, 'edits' | 'dependsOn'> {
  readonly name: string;
}

/** `dropped` are the callees of the adapter calls that go. `undefined` where the file cannot import. */
export function supplySeq(
  context: RuleContext,
  place: ts.Node,
  dropped: readonly ts.Node[],
): SeqSupply | undefined {
  const { file, scopes, style, environment } = context;
  const adapter = dropped[0] && ts.isIdentifier(dropped[0]) ? scopes.resolve(dropped[0]) : undefined;
  const specifier = adapter && listedName(adapter);
  // Whether the adapter is still needed depends on the other fixes.
  const dependsOn = specifier && spanOf(specifier);
  const isSpare =
    adapter?.references.every(({ node }) => dropped.includes(node)) &&
    !environment.component?.mentions(adapter.name);
  const spare = isSpare ? specifier : undefined;

  const present = presentName(context, place);
  if (present) return { name: present, edits: spare ? removal(spare) : [], dependsOn };
  const system = environment.moduleSystem(file);
  const form = system === 'esm' || file.statements.some(ts.isImportDeclaration) ? 'import' : 'require';
  const cannotRequire =
    system === 'script' || isTypeScriptPath(file.fileName) || scopes.lookup('require', file);
  if (form === 'require' && cannotRequire) return undefined;
  const name = freeName(file, 'Seq');
  const adapterModule = spare && importOf(ts, scopes, adapter!)?.module;
  const isFromPackage = !!adapterModule && isSeqfusePackage(adapterModule);
  const packageName = isFromPackage ? adapterModule : (environment.needs?.()?.seqfusePackage ?? PACKAGE_NAME);
  const mayTakeItsPlace = !!spare && name === 'Seq' && isReady(file, adapter!);
  if (mayTakeItsPlace && isFromPackage) return { name, edits: [{ ...spanOf(spare), text: name }], dependsOn };
  if (mayTakeItsPlace && standsAlone(spare)) {
    const module = findNode(ts.findAncestor(spare, ts.isStatement)!, ts.isStringLiteralLike)!;
    const edits = [
      { ...spanOf(spare), text: name },
      { ...spanOf(module), text: quoted(packageName, style) },
    ];
    return { name, edits, dependsOn };
  }
  const added = importEdits(file, style, form, packageName, [{ name: 'Seq', local: name }]);
  const removed = spare && !isFromPackage && !standsAlone(spare) ? removal(spare) : [];
  return { name, edits: [...added, ...removed], dependsOn };
}

function presentName({ file, scopes }: RuleContext, place: ts.Node): string | undefined {
  for (const binding of scopes.declaredIn(file)) {
    const imported = importOf(ts, scopes, binding);
    if (!imported || !isSeqfusePackage(imported.module) || (imported.name ?? 'Seq') !== 'Seq') continue;
    if (!isReady(file, binding) || scopes.lookup(binding.name, place) !== binding) continue;
    return imported.name ? binding.name : `${binding.name}.Seq`;
  }
  return undefined;
}

/** Whether the import has a value before any code of the file runs. */
function isReady(file: ts.SourceFile, { kind, identifier: name }: Binding): boolean {
  if (kind === 'import') return !ts.isTypeOnlyImportDeclaration(name!.parent);
  return leadingImports(file).some((statement) => statement.pos <= name!.pos && name!.end <= statement.end);
}

type ListedName = ts.ImportSpecifier | ts.BindingElement;

function listedName({ identifier: name }: Binding): ListedName | undefined {
  const { parent } = name!;
  return ts.isImportSpecifier(parent) || ts.isBindingElement(parent) ? parent : undefined;
}

function removal(name: ListedName): TextEdit[] {
  if (name.parent.elements.length > 1) return removeFromList(name);
  return standsAlone(name) ? [removeStatement(ts.findAncestor(name, ts.isStatement)!)] : [];
}

/** Whether its statement declares nothing else. */
function standsAlone(name: ListedName): boolean {
  if (name.parent.elements.length > 1) return false;
  return ts.isImportSpecifier(name)
    ? !name.parent.parent.name
    : (name.parent.parent.parent as ts.VariableDeclarationList).declarations.length === 1;
}
