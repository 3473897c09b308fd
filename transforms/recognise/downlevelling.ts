// Sites whose loops would be right as they are, but which TypeScript would go on to compile wrongly.
import type { ts } from '../../src/syntax/compiler.ts';
import { findNode, isClosure } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { type Refusal, refusals } from '../ir/refusals.ts';
import type { CallSite, PieceSite, Site } from './chain.ts';
import { copiesOf } from './parts.ts';

export function downlevellingHazard(
  context: FileContext,
  site: Site | PieceSite | CallSite,
): Refusal | undefined {
  const clash = exportedName(context, site);
  if (clash || (site.kind !== 'terminal' && site.kind !== 'loop') || !site.chain.root.isAsync) return clash;
  // A file that has an async function of its own needs the compiler's helper anyway.
  const needsTslib = context.options.lacksAsync && !context.hasAsyncFunction;
  return asyncBeforeSuper(context, site.node) ?? (needsTslib ? refusals.needsTslib() : undefined);
}

/** For CommonJS, `export { x }` makes every `const x` outside a function assign to the export. */
function exportedName(context: FileContext, site: Site | PieceSite | CallSite): Refusal | undefined {
  const { ts, scopes, copies, file } = context;
  if (copies.findHolder(site.node, (holder) => isClosure(ts, holder) && !copies.isRoot(holder)))
    return undefined;
  const declaresExportedName = (node: ts.Node): boolean =>
    ts.isIdentifier(node) &&
    !!scopes.resolve(node)?.declarations.includes(node) &&
    !!scopes
      .lookup(node.text, file)
      ?.references.some((reference) => ts.isExportSpecifier(reference.node.parent));
  const clash = [site.node, ...copiesOf(context, site)]
    .map((piece) => findNode(piece, declaresExportedName))
    .find(Boolean);
  return clash && refusals.exportedName(clash.getText());
}

/** Below ES2017 an async arrow reads `this` when it is called. */
function asyncBeforeSuper({ ts, copies }: FileContext, site: ts.Node): Refusal | undefined {
  const node = copies.findHolder(site, (holder) => !copies.isCopy(holder))!;
  const constructor = ts.findAncestor(node, ts.isConstructorDeclaration);
  const isLaterSuperCall = (call: ts.Node): boolean =>
    ts.isCallExpression(call) && call.expression.kind === ts.SyntaxKind.SuperKeyword && call.end > node.pos;
  return constructor && findNode(constructor, isLaterSuperCall) ? refusals.asyncBeforeSuper() : undefined;
}
