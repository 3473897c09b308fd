// A chain adds frames to the stack. Where a function calls itself from its loop, it could then recurse less deeply.
import { bindingOf } from '../../../src/semantics/expressions.ts';
import { nodesIn } from '../../../src/semantics/file-facts.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { contains, twinIn, walk } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { functionsReaching, isIndirect } from '../safety/reaching.ts';

/** Whether the code of the loop may call a function that holds the loop, directly or through others. */
export function mayRecurse(context: RuleContext, loop: ts.Node): boolean {
  const seen = new Set<ts.Node>();
  for (let reached = [loop]; reached.length > 0;) {
    const callees = reached.flatMap(calleesIn);
    if (callees.some((callee) => mayCallBack(context, callee))) return true;
    reached = [...functionsReaching(context, callees)].filter((each) => !seen.has(each));
    if (reached.some((each) => contains(each, loop))) return true;
    for (const each of reached) seen.add(each);
  }
  return false;
}

/** What the code calls or hands to a call, and the file's getters whose names it reads. */
function calleesIn(code: ts.Node): ts.Node[] {
  const getters = gettersIn(code.getSourceFile());
  const callees: ts.Node[] = [];
  walk(code, (node) => {
    if (ts.isCallOrNewExpression(node)) {
      const { expression: callee } = node;
      callees.push(isIndirect(callee) ? callee.expression : callee, ...(node.arguments ?? []));
    } else if (ts.isPropertyAccessExpression(node)) {
      callees.push(...getters.filter(({ name }) => name.getText() === node.name.text));
    }
  });
  return callees;
}

const gettersIn = perObject((file: ts.SourceFile) => nodesIn(file).filter(ts.isGetAccessor));

/** Whether the callee is imported from a module that imports this one, directly or through others. */
function mayCallBack(context: RuleContext, callee: ts.Node): boolean {
  const name = ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
  const declaration = bindingOf(name)?.declaration;
  const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
  const types = statement && context.types();
  if (!types) return false;
  const checker = types.program.getTypeChecker();
  const loadedBy = (node: ts.Node): ts.SourceFile | undefined => {
    const loads = (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) && !isTypeOnly(node);
    const module = loads && node.moduleSpecifier && checker.getSymbolAtLocation(node.moduleSpecifier);
    const file = module ? module.valueDeclaration?.getSourceFile() : undefined;
    return file?.isDeclarationFile ? undefined : file;
  };
  // The set grows while it is read.
  const loaded = new Set([loadedBy(twinIn(types.file, statement)!)]);
  for (const file of loaded) for (const node of file?.statements ?? []) loaded.add(loadedBy(node));
  return loaded.has(types.file);
}

function isTypeOnly(node: ts.ImportDeclaration | ts.ExportDeclaration): boolean {
  return ts.isImportDeclaration(node) ? !!node.importClause?.isTypeOnly : node.isTypeOnly;
}
