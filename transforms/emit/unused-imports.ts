import { addToGroup } from '../../src/runtime/shared.ts';
import { isSeqfuseModule } from '../../src/syntax/adapter-module.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { importOf } from '../../src/semantics/imports.ts';
import type { Binding } from '../../src/semantics/binding.ts';
import { isTypeScriptPath } from '../../src/syntax/parse.ts';
import { findNode, findSuspension, hasModifier, isDirective, walk } from '../../src/syntax/tree.ts';
import { lines } from '../ir/code.ts';
import type { FileContext } from '../ir/file-context.ts';
import { rootOf } from '../recognise/roots.ts';
import type { Recognised } from '../recognise/statuses.ts';

/** Removes each import of seqfuse that only the fused chains used. */
export function dropUnusedImports(
  context: FileContext,
  { fusedCalls, copied, usage }: Recognised,
  erasesTypes: boolean,
): void {
  const { ts, scopes, file } = context;
  const gone = new Set<ts.Node>();
  for (const call of fusedCalls) {
    if (call && rootOf(context, call) && !context.copies.findHolder(call, (holder) => copied.has(holder)))
      walk(call.expression, (node) => void gone.add(node));
  }

  // `emitDecoratorMetadata` turns a type back into a value.
  const typesAreGone = erasesTypes && !findNode(file, ts.isDecorator);
  const isUnused = (binding: Binding): boolean => {
    const imported = importOf(ts, scopes, binding);
    return (
      imported !== undefined &&
      isSeqfuseModule(imported.module) &&
      usage.usesOf(binding).every(({ node, inType }) => gone.has(node) || (inType && typesAreGone))
    );
  };

  const byStatement = new Map<ts.Node, Binding[]>();
  for (const binding of scopes.declaredIn(file)) {
    const statement = ts.findAncestor(binding.identifier, (node) => node.parent === file)!;
    addToGroup(byStatement, statement, binding);
  }
  if (!erasesTypes && isTypeScriptPath(file.fileName)) {
    // A compiler drops an import that nothing reads any more, and its module's side effects would go with it.
    for (const [statement, bindings] of byStatement) {
      const imported = importOf(ts, scopes, bindings[0]!);
      if (!imported || isSeqfuseModule(imported.module) || !bindings.some(({ reads }) => reads.length > 0))
        continue;
      const uses = bindings.flatMap((binding) => usage.usesOf(binding));
      if (!uses.every(({ node, inType }) => inType || gone.has(node))) continue;
      if (ts.isImportDeclaration(statement))
        context.rewrites.hoist(statement, [`import ${statement.moduleSpecifier.getText()};`]);
      else if (ts.isImportEqualsDeclaration(statement))
        context.rewrites.wrapStatement(statement, (own) => lines(own, `void ${statement.name.text};`));
    }
  }

  const dropped = file.statements.filter((statement, at) => {
    const declares =
      ts.isImportDeclaration(statement) ||
      ts.isImportEqualsDeclaration(statement) ||
      ts.isVariableStatement(statement);
    // A string that comes next would become a directive.
    const following = file.statements[at + 1];
    if (!declares || (following && isDirective(ts, following))) return false;
    const bindings = byStatement.get(statement) ?? [];
    return (
      bindings.some(({ references }) =>
        references.some(({ node }) => gone.has(node) || !usage.isLive(node)),
      ) &&
      bindings.every(isUnused) &&
      !findSuspension(ts, statement) &&
      !hasModifier(ts, statement, ts.SyntaxKind.ExportKeyword)
    );
  });

  // Without its last import a file would turn into a script, and lose strict mode.
  const marksModule = (statement: ts.Statement): boolean =>
    ts.isImportDeclaration(statement) ||
    ts.isExportDeclaration(statement) ||
    ts.isExportAssignment(statement) ||
    hasModifier(ts, statement, ts.SyntaxKind.ExportKeyword);
  const staysModule =
    erasesTypes ||
    file.statements.some((statement) => marksModule(statement) && !dropped.includes(statement));
  dropped.forEach((statement, at) => {
    if (ts.isImportEqualsDeclaration(statement) && !staysModule) return;
    const needsMark = !staysModule && at === dropped.findIndex(marksModule);
    context.rewrites.replaceStatement(statement, needsMark ? ['export {};'] : []);
  });
}
