import type { Compiler, ts } from '../syntax/compiler.ts';
import type { Binding } from './binding.ts';
import type { Scopes } from './scopes.ts';
import { unwrap } from '../syntax/tree.ts';

export interface Imported {
  /** The module specifier, as written. */
  readonly module: string;
  /** The exported name; `undefined` for the module as a whole. */
  readonly name: string | undefined;
}

/** What an expression surely stands for: a named, renamed, namespace or `require`d import. */
export function importedBy(ts: Compiler, scopes: Scopes, expression: ts.Expression): Imported | undefined {
  const node = unwrap(ts, expression);
  if (ts.isIdentifier(node)) {
    const binding = scopes.resolve(node);
    return binding && importOf(ts, scopes, binding);
  }
  if (ts.isPropertyAccessExpression(node) && !node.questionDotToken) {
    const owner = unwrap(ts, node.expression);
    return ts.isPropertyAccessExpression(owner)
      ? undefined
      : member(importedBy(ts, scopes, owner), node.name.text);
  }
  // TypeScript's CommonJS output calls imports as `(0, module.name)(…)`.
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken) {
    return ts.isNumericLiteral(node.left) ? importedBy(ts, scopes, node.right) : undefined;
  }
  return required(ts, scopes, node);
}

export function importOf(ts: Compiler, scopes: Scopes, binding: Binding): Imported | undefined {
  if (binding.isReassigned) return undefined;
  const declaration = binding.declaration;
  if (ts.isImportSpecifier(declaration)) {
    return member(
      whole(ts, declaration.parent.parent.parent.moduleSpecifier),
      (declaration.propertyName ?? declaration.name).text,
    );
  }
  if (ts.isNamespaceImport(declaration)) return whole(ts, declaration.parent.parent.moduleSpecifier);
  if (ts.isImportClause(declaration)) return member(whole(ts, declaration.parent.moduleSpecifier), 'default');
  if (ts.isImportEqualsDeclaration(declaration)) {
    const { moduleReference: reference } = declaration;
    return ts.isExternalModuleReference(reference) ? whole(ts, reference.expression) : undefined;
  }
  if (ts.isVariableDeclaration(declaration)) return requiredBy(scopes, declaration);
  if (!ts.isBindingElement(declaration) || declaration.initializer || declaration.dotDotDotToken)
    return undefined;
  const key = declaration.propertyName ?? declaration.name;
  const holder = declaration.parent.parent;
  const isNamed = ts.isObjectBindingPattern(declaration.parent) && ts.isIdentifier(key);
  return isNamed && ts.isVariableDeclaration(holder)
    ? member(requiredBy(scopes, holder), key.text)
    : undefined;
}

/** `= require('m')` or `= require('m').name`. */
function requiredBy(scopes: Scopes, { initializer }: ts.VariableDeclaration): Imported | undefined {
  if (!initializer) return undefined;
  const { ts } = scopes;
  const value = unwrap(ts, initializer);
  return ts.isPropertyAccessExpression(value)
    ? member(required(ts, scopes, unwrap(ts, value.expression)), value.name.text)
    : required(ts, scopes, value);
}

/** How TypeScript, Babel, SWC and esbuild compile `import * as`. */
const INTEROP = /^(__importStar|_interopRequireWildcard|_interop_require_wildcard|__toESM)\d*$/;

function required(ts: Compiler, scopes: Scopes, expression: ts.Expression): Imported | undefined {
  const isAwaited = ts.isAwaitExpression(expression);
  const node = isAwaited ? expression.expression : expression;
  if (!ts.isCallExpression(node) || node.arguments.length === 0) return undefined;
  const { expression: callee, arguments: args } = node;
  if (isAwaited) {
    const loads =
      callee.kind === ts.SyntaxKind.ImportKeyword || scopes.globalOf(callee) === '__vite_ssr_import__';
    return loads ? whole(ts, args[0]!) : undefined;
  }
  if (scopes.globalOf(callee) === 'require') return args.length === 1 ? whole(ts, args[0]!) : undefined;
  const names = ts.isPropertyAccessExpression(callee) ? [callee.expression, callee.name] : [callee];
  const isInterop = names.some((name) => ts.isIdentifier(name) && INTEROP.test(name.text));
  return isInterop ? required(ts, scopes, args[0]!) : undefined;
}

function whole(ts: Compiler, specifier: ts.Expression): Imported | undefined {
  return ts.isStringLiteralLike(specifier) ? { module: specifier.text, name: undefined } : undefined;
}

function member(owner: Imported | undefined, name: string): Imported | undefined {
  return owner && owner.name === undefined ? { module: owner.module, name } : undefined;
}
