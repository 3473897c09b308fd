// Which variables keep their value while other code runs.
import { ADAPTER_NAMES } from '../../../src/syntax/adapter-module.ts';
import { nodesIn } from '../../../src/semantics/file-facts.ts';
import { isWritten } from '../../../src/syntax/identifiers.ts';
import { isAccess, isThis } from '../../../src/syntax/nodes.ts';
import { perObject } from '../../../src/syntax/once.ts';
import type { Binding } from '../../../src/semantics/binding.ts';
import { contains, findNode, findSuspension, ownerOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';

/** Whether code of this file may assign the variable while the loop runs. */
export function fileMayAssign(
  context: RuleContext,
  variable: ts.Identifier,
  loop: ts.IterationStatement,
): boolean {
  const binding = context.scopes.resolve(variable);
  return (
    isWrittenIn(context, loop.statement, variable) ||
    othersMayWrite(context, variable, loop) ||
    (binding?.kind === 'parameter' && writesArguments(binding.scope))
  );
}

/** Whether code of this file that runs during `during`, but is not written in it, may assign the variable. */
export function othersMayWrite({ scopes }: RuleContext, variable: ts.Identifier, during: ts.Node): boolean {
  const binding = scopes.resolve(variable);
  if (!binding) return isGlobalWritten(scopes.globals.get(variable.text) ?? []);
  const { writers, owner: home } = binding;
  if (writers.size === 0) return false;
  if (writers.size > 1 || !writers.has(home)) return true;
  // The declaring function stands still while one of its closures runs, until either of them suspends.
  const isGenerator = ts.isFunctionLike(home) && 'asteriskToken' in home && !!home.asteriskToken;
  return ownerOf(ts, during) !== home && (isGenerator || findSuspension(ts, during) !== undefined);
}

/** Whether the variable can change where its references do not show it: in another file, a template or a property. */
export function isOpenToOthers(context: RuleContext, variable: ts.Identifier, during: ts.Node): boolean {
  const { component } = context.environment;
  const binding = context.scopes.resolve(variable);
  // An import is a live view of another module's variable.
  if (!binding || binding.kind === 'import' || component?.isReactive(variable)) return true;
  // A namespace's exports are its properties.
  if (ts.isModuleBlock(binding.scope) && binding.isExported) return true;
  if (binding.kind === 'const' || binding.kind === 'using') return false;
  if (binding.kind === 'parameter')
    return !ts.isExternalModule(context.file) && handsOnArguments(binding.scope);
  if (binding.isAmbient || component?.isSharedWithTemplate(variable)) return true;
  return isGlobalScope(context, binding.scope) && !runsAlone(context, variable.text, during);
}

/** Whether a compiler adds to each assignment of the variable, which it does not do in the head of a `for…of`. */
export function hasCompiledWrites({ scopes, environment }: RuleContext, variable: ts.Identifier): boolean {
  const binding = scopes.resolve(variable);
  return (
    !binding ||
    binding.isExported ||
    binding.references.some(({ node }) => ts.isExportSpecifier(node.parent)) ||
    !!environment.component?.isReactive(variable) ||
    !!environment.component?.isSharedWithTemplate(variable)
  );
}

/** Whether other scripts, or a template, would see a name of this scope come or go. */
export function isSharedScope(context: RuleContext, scope: ts.Node): boolean {
  return isGlobalScope(context, scope) || (scope === context.file && !!context.environment.component);
}

/** Other scripts see what a script declares at its top level. */
function isGlobalScope({ file, environment }: RuleContext, scope: ts.Node): boolean {
  return scope === file && !environment.component && environment.moduleSystem(file) === 'script';
}

/** Globals through which no code of another script is reached. */
const STANDARD = new Set(
  `undefined NaN Infinity arguments console Array Boolean Date Error JSON Map Math Number Object Promise RangeError
  RegExp Set String Symbol TypeError parseFloat parseInt`.split(/\s+/),
);

/** No other script gets a turn in top-level code that never pauses, of a script that names nothing outside itself. */
function runsAlone({ file, scopes }: RuleContext, global: string, code: ts.Node): boolean {
  const isOutside = ([name, uses]: [string, Binding['references']]): boolean =>
    !STANDARD.has(name) &&
    !ADAPTER_NAMES.some((adapter) => adapter === name) &&
    uses.some(({ inType }) => !inType);
  // In a script, `this` may be the global object.
  const isAlias = (node: ts.Node): boolean =>
    isThis(node) && (ownerOf(ts, node) === file || node.parent.getText() === `this.${global}`);
  return (
    ownerOf(ts, code) === file &&
    !findSuspension(ts, code) &&
    ![...scopes.globals].some(isOutside) &&
    !nodesIn(file).some(isAlias)
  );
}

const isGlobalWritten = perObject((uses: readonly { writes: boolean }[]) =>
  uses.some(({ writes }) => writes),
);

function isWrittenIn({ scopes }: RuleContext, code: ts.Node, variable: ts.Identifier): boolean {
  const binding = scopes.resolve(variable);
  const uses = binding?.writes ?? scopes.globals.get(variable.text) ?? [];
  // A second `var` of the same name assigns it too.
  return (
    uses.some(({ node, writes }) => writes && contains(code, node)) ||
    !!binding?.declarations.some((name) => contains(code, name))
  );
}

/** Outside strict mode, `arguments[0]` is another name for the first parameter. */
const writesArguments = perObject((owner: ts.Node): boolean => {
  const writes = (node: ts.Node): boolean =>
    ts.isElementAccessExpression(node) && node.expression.getText() === 'arguments' && isWritten(ts, node);
  return findNode(owner, writes) !== undefined;
});

const handsOnArguments = perObject((owner: ts.Node): boolean => {
  const isHandedOn = (node: ts.Node): boolean =>
    ts.isIdentifier(node) && node.text === 'arguments' && !isAccess(node.parent);
  return findNode(owner, isHandedOn) !== undefined;
});
