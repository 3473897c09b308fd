import { bindingOf } from '../../src/semantics/expressions.ts';
import type { TextEdit } from '../../src/syntax/edits.ts';
import { scopesOf } from '../../src/semantics/file-facts.ts';
import { once } from '../../src/syntax/once.ts';
import { componentOf, frameworkOf, type Script } from '../../src/syntax/scripts.ts';
import { findNode, unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { type Component, type Environment, forwardingTo } from './environment.ts';

/** The environment of one script of the file at `path`. */
export function environmentFor(script: Script, path: string, ofFile: Environment): Environment {
  const framework = frameworkOf(path) ?? (/\.svelte\.(?:\w+\.)?[jt]s$/.test(path) ? 'svelte' : undefined);
  if (!framework) return ofFile;
  const environment = { ...forwardingTo(ofFile), component: factsOf(script, framework) };
  if (script.path === path) return environment;
  return {
    ...environment,
    types: (text) => ofFile.types(text, script.path),
    ...(script.isUnbundled && { moduleSystem: () => 'script', adapterSource: () => ({ kind: 'inline' }) }),
  };
}

function factsOf({ template }: Script, framework: Component['framework']): Component {
  // Any word may be a name. `$rows` reads the store `rows`, and Vue reads `<row-list>` as `RowList`.
  const words = once(() => new Set(template.match(/[\p{ID_Continue}$]+/gu)));
  // In Pug, a tag is a bare word.
  const tags = /<template[^>]* lang=(?!["']?html)/.test(template)
    ? /[\w-]+/g
    : /(?<=<|vue:)[\w-]+|\bv-[\w-]+/g;
  const spellings = once(() => new Set(template.match(tags)?.map(withoutCaseOrDashes)));
  const mentions = (name: string): boolean =>
    words().has(name) ||
    (framework === 'svelte' && words().has(`$${name}`)) ||
    (framework === 'vue' && spellings().has(withoutCaseOrDashes(name)));

  return {
    framework,
    template,
    mentions,
    isSharedWithTemplate(name) {
      const binding = bindingOf(name);
      return (!binding || ts.isSourceFile(binding.scope)) && mentions(name.text);
    },
    isReactive(node) {
      if (framework === 'astro') return false;
      if (!ts.isIdentifier(node)) return isMacroCall(node.initializer);
      const binding = bindingOf(node);
      if (!binding) return framework === 'svelte' && (/^\$./.test(node.text) || isDerivedByLabel(node));
      if (binding.declarations.some(isDeclaredByMacro)) return true;
      // Without runes, Svelte watches every assignment to a component's top-level variable.
      const isVariable = binding.kind === 'let' || binding.kind === 'var';
      return framework === 'svelte' && template !== '' && isVariable && ts.isSourceFile(binding.scope);
    },
  };
}

function withoutCaseOrDashes(word: string): string {
  return word.replaceAll('-', '').toLowerCase();
}

/** Svelte's runes, and those macros of Vue whose variables the compiler rewrites. */
const MACROS =
  /^(?:\$(?:state|derived|props|bindable|ref|shallowRef|computed|customRef|toRef)|defineProps|withDefaults)$/;

function isMacroCall(value: ts.Expression | undefined): boolean {
  const call = value && unwrap(ts, value);
  if (!call || !ts.isCallExpression(call)) return false;
  const name = ts.isPropertyAccessExpression(call.expression) ? call.expression.expression : call.expression;
  return ts.isIdentifier(name) && MACROS.test(name.text);
}

function isDeclaredByMacro({ parent }: ts.Identifier): boolean {
  const declaration = ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
  return ts.isVariableDeclaration(declaration) && isMacroCall(declaration.initializer);
}

/** `$: total = …` declares `total`. */
function isDerivedByLabel(name: ts.Identifier): boolean {
  const isLabelled = (node: ts.Node): boolean => ts.isLabeledStatement(node) && node.label.text === '$';
  const uses = scopesOf(name.getSourceFile()).globals.get(name.text) ?? [];
  return uses.some(({ node, writes }) => writes && ts.findAncestor(node, isLabelled));
}

function awaitsAtTopLevel({ start, text }: TextEdit, file: ts.SourceFile): boolean {
  const holds = (node: ts.Node): boolean => node.pos <= start && start < node.end;
  return /\bawait\b/.test(text) && !findNode(file, (node) => ts.isFunctionLike(node) && holds(node), holds);
}

/** Why a fix cannot be made in this script, if it cannot. `declaresAdapter` says that it relies on an inline one. */
export function obstacleIn(
  { blocks, path }: Script,
  file: ts.SourceFile,
  edits: readonly TextEdit[],
  adapterEdits: readonly TextEdit[],
  declaresAdapter: boolean,
): string | undefined {
  const homes = [...edits, ...adapterEdits].map((edit) =>
    blocks.find(({ start, end }) => start <= edit.start && edit.end <= end),
  );
  if (homes.includes(undefined))
    return 'the fix would reach outside the script: put its tags on lines of their own';
  if (frameworkOf(componentOf(path)!) !== 'astro' && edits.some((edit) => awaitsAtTopLevel(edit, file))) {
    return "the component's compiler rewrites each top-level await, and would treat the new code differently";
  }
  return declaresAdapter && homes.some((home) => home !== blocks.at(-1))
    ? 'an inline adapter would land in the other script block: use an adapter file'
    : undefined;
}
