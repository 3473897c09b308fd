// Code that a framework will give a meaning of its own after the fuser has run.
import type { Compiler, ts } from '../../src/syntax/compiler.ts';
import { once } from '../../src/syntax/once.ts';
import { Scopes } from '../../src/semantics/scopes.ts';
import { findNode, isDirective, isJsx } from '../../src/syntax/tree.ts';
import type { Refusal } from '../ir/refusals.ts';
import { hostRefusals } from './refusals.ts';

/** Undeclared names after which a plain variable is recomputed, or tracked, at each read. */
const MACROS = new Map([
  ...['$state', '$derived', '$effect', '$props', '$bindable'].map((name) => [name, 'Svelte'] as const),
  ...['$ref', '$shallowRef', '$computed', '$customRef', '$toRef'].map((name) => [name, 'Vue'] as const),
]);

export function macroObstacle(ts: Compiler, file: ts.SourceFile): Refusal | undefined {
  const mentioned = [...MACROS].filter(([name]) => file.text.includes(name));
  const globals = mentioned.length > 0 ? new Scopes(ts, file).globals : undefined;
  const used = mentioned.find(([name]) => globals!.has(name));
  return used && hostRefusals.beforeMacros(...used);
}

/** Refuses the chains in components and hooks, if the React Compiler is still to come. */
export function reactCompilerObstacle(
  ts: Compiler,
  file: ts.SourceFile,
  isBeforeCompiler: () => boolean,
): (node: ts.Node) => Refusal | undefined {
  const isPending = once(() => !/['"]react[/-]compiler-runtime['"]/.test(file.text) && isBeforeCompiler());
  return (node) =>
    isPending() && ts.findAncestor(node, (outer) => isMemoised(ts, outer))
      ? hostRefusals.beforeReactCompiler()
      : undefined;
}

/** The React Compiler's own test for a component or a hook, which goes by names. */
function isMemoised(ts: Compiler, node: ts.Node): boolean {
  if (!ts.isFunctionDeclaration(node) && !ts.isFunctionExpression(node) && !ts.isArrowFunction(node))
    return false;
  const statements = node.body && ts.isBlock(node.body) ? node.body.statements : [];
  const directives = statements
    .filter((statement) => isDirective(ts, statement))
    .map((each) => each.getText());
  if (directives.some((text) => text.includes('use no memo'))) return false;
  if (directives.some((text) => text.includes('use memo'))) return true;

  const calls = (call: ts.Node, name: RegExp): boolean =>
    ts.isCallExpression(call) &&
    name.test(call.expression.getLastToken()?.getText() ?? call.expression.getText());
  const isNamedSo = /^([A-Z]|use[A-Z\d])/.test(ts.getNameOfDeclaration(node)?.getText() ?? '');
  const rendersOrHooks = (inner: ts.Node): boolean => isJsx(ts, inner) || calls(inner, /^use[A-Z\d]/);
  return (isNamedSo || calls(node.parent, /^(memo|forwardRef)$/)) && !!findNode(node, rendersOrHooks);
}
