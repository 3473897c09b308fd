// The functions of a file whose calls surely reach them, and whether their bodies can stand in for a call.
import { addedNamesOf } from '../../src/semantics/added-names.ts';
import { frameUseOf } from '../../src/semantics/frames.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { importOf } from '../../src/semantics/imports.ts';
import type { Binding } from '../../src/semantics/binding.ts';
import { findNode, isAnonymousFunction, unwrap, walk, wrapped } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { LAZY, TERMINALS } from '../operators/index.ts';
import { memberCallOf } from './spine.ts';

export interface LocalFunction {
  readonly name: string;
  readonly node: ts.FunctionLikeDeclaration & { readonly body: ts.ConciseBody };
  /** Absent for a `#private` method. */
  readonly binding?: Binding;
}

/** What a call calls, and with what. `chain.pipe(fn, x)` stands for `fn(chain, x)`. */
export function invocationOf(
  context: FileContext,
  call: ts.CallExpression,
): { target: ts.Expression; args: readonly ts.Expression[]; isPiped: boolean } {
  const member = memberCallOf(context, call);
  const [fn, ...rest] = call.arguments;
  return member?.name === 'pipe' && fn && context.ts.isIdentifier(fn)
    ? { target: fn, args: [member.receiver, ...rest], isPiped: true }
    : { target: unwrap(context.ts, call.expression), args: call.arguments, isPiped: false };
}

/** The function that a call reaches, if that is declared in the file and never reassigned. */
export function calleeOf(context: FileContext, call: ts.CallExpression): LocalFunction | undefined {
  const { ts } = context;
  const callee = invocationOf(context, call).target;
  if (ts.isOptionalChain(call)) return undefined;
  if (ts.isPropertyAccessExpression(callee) && ts.isPrivateIdentifier(callee.name)) {
    const node = privateMemberOf(context, callee.name);
    const isMethod = node && ts.isMethodDeclaration(node) && node.body;
    return isMethod ? ({ name: callee.name.text, node } as LocalFunction) : undefined;
  }
  return functionNamedBy(context, callee);
}

export function functionNamedBy({ ts, scopes }: FileContext, name: ts.Expression): LocalFunction | undefined {
  const binding = ts.isIdentifier(name) ? scopes.resolve(name) : undefined;
  const node = binding && binding.kind !== 'var' && binding.kind !== 'using' && scopes.functionOf(name);
  // Inside a function expression, its own name is a variable that no declaration makes.
  return node && binding.scope !== node ? { name: binding.name, node, binding } : undefined;
}

/** The member that a `#name` means. Of an overloaded method, that is the one with the body. */
export function privateMemberOf(
  { ts }: FileContext,
  name: ts.PrivateIdentifier,
): ts.ClassElement | undefined {
  for (let outer: ts.Node = name; outer; outer = outer.parent) {
    const member =
      ts.isClassLike(outer) &&
      outer.members.findLast(({ name: own }) => own && ts.isPrivateIdentifier(own) && own.text === name.text);
    if (member) return member;
  }
  return undefined;
}

/** The parameters and the variables of a function, but not those of the functions in it. */
export function variablesOf({ ts, scopes }: FileContext, fn: ts.FunctionLikeDeclaration): Binding[] {
  const variables: Binding[] = [];
  walk(fn, (node) => {
    if (node !== fn && ts.isFunctionLike(node)) return false;
    variables.push(...scopes.declaredIn(node));
    return true;
  });
  return variables;
}

/** A variable of the function that must keep its name and scope, since compiled JSX, say, may use it. */
export function addedNameIn(context: FileContext, fn: ts.FunctionLikeDeclaration): string | undefined {
  const isAdded = addedNamesOf(context.scopes, fn);
  return variablesOf(context, fn).find(({ name }) => isAdded(name))?.name;
}

/** What the function has that would mean something else in its caller, in words for a refusal. */
export function whyNotInlined(context: FileContext, { node: fn }: LocalFunction): string | undefined {
  const { ts } = context;
  const added = addedNameIn(context, fn);
  const hasDefault = (node: ts.Node): boolean =>
    ts.isShorthandPropertyAssignment(node) && !!node.objectAssignmentInitializer;
  return (
    frameUseOf(ts, fn) ??
    (added && `declares \`${added}\`, which its compiled code may use`) ??
    (findNode(fn, hasDefault) && 'assigns to a pattern with a default') ??
    variablesOf(context, fn)
      .map((variable) => whyNotRenamed(context, variable))
      .find(Boolean)
  );
}

function whyNotRenamed(context: FileContext, variable: Binding): string | undefined {
  const { ts, scopes } = context;
  const { name, kind, declarations, references } = variable;
  if (kind === 'using') return 'has a `using` variable';
  if (kind === 'function') return references.length > 0 ? 'calls itself' : undefined;
  if (declarations.length > 1) return `declares \`${name}\` twice`;
  if (importOf(ts, scopes, variable)) return 'loads a module';
  if (kind === 'parameter' && references.some(({ node }) => node.pos < variable.declaration.end))
    return `reads \`${name}\` before it is passed`;
  return undefined;
}

/** Whether other code could see that a function, which takes its `name` from the variable, has been renamed. */
export function showsItsName(
  context: FileContext,
  { declarations, references }: Binding,
  isChain: (receiver: ts.Expression) => boolean,
): boolean {
  const { ts } = context;
  const namesFunction = [...declarations, ...references.map(({ node }) => node)].some(({ parent }) => {
    const value = ts.isBinaryExpression(parent)
      ? parent.right
      : (parent as ts.VariableDeclaration).initializer;
    return value && isAnonymousFunction(ts, value);
  });
  const isOnlyCalled = (use: ts.Identifier): boolean => {
    const outer = wrapped(ts, use);
    const { parent: call } = outer;
    if (!ts.isCallExpression(call)) return false;
    if (call.expression === outer) return true;
    const member = memberCallOf(context, call);
    const parameter =
      member &&
      (LAZY.get(member.name) ?? TERMINALS.get(member.name))?.parameters[call.arguments.indexOf(outer)];
    return /^(callback|key|expander|comparator)/.test(parameter ?? '') && isChain(member!.receiver);
  };
  return namesFunction && !references.every(({ node }) => isOnlyCalled(node));
}
