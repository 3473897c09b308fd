import { continuesStatement, indentAt, type TextEdit } from '../../src/syntax/edits.ts';
import { findNode, isDirective } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { insertAt } from './edits.ts';
import { newlineAt, quoted, type Style } from './style.ts';

export interface ImportedName {
  readonly name: string;
  readonly local: string;
}

type NameList = ts.NamedImports | ts.ObjectBindingPattern;

/** Comments that speak for the whole file, and may stop working below an import. */
const HEADER =
  /^\/\/\/|^\/\*!|copyright|licen[sc]e|SPDX|@(?:file|module|flow|noflow|format|jsx|preserve|generated|ts-check|ts-nocheck|\w+-environment)|^\/\*\s*(?:eslint|globals?|jshint)\b(?!-disable-(?:next-)?line)/i;
const ABOUT_NEXT_LINE = /next-line|@ts-ignore|@ts-expect-error|-ignore\b|^\/\*\*/;

/** Adds names to the file's import from `specifier`, or writes one. */
export function importEdits(
  file: ts.SourceFile,
  style: Style,
  form: 'import' | 'require',
  specifier: string,
  names: readonly ImportedName[],
): TextEdit[] {
  const spell = ({ name, local }: ImportedName): string =>
    name === local ? name : `${name}${form === 'import' ? ' as' : ':'} ${local}`;
  const added = names.map(spell).sort();
  const list = form === 'import' ? importList(file, specifier) : requireList(file, specifier);
  if (list) return added.map((text) => joinList(file, list, text));
  const module = quoted(specifier, style);
  const bound = `{ ${added.join(', ')} }`;
  const code = form === 'import' ? `import ${bound} from ${module}` : `const ${bound} = require(${module})`;
  return [insertImport(file, style, specifier, code)];
}

/** Relative paths, and the usual aliases for a project's own folders. */
const OWN_MODULE = /^(?:[./~#$]|@\/|src\/)/;

/**
 * A relative import goes after the packages. It still comes before every module of the project, so that the adapter is
 * ready even when a cycle of imports calls into this file.
 */
export function insertImport(file: ts.SourceFile, style: Style, specifier: string, code: string): TextEdit {
  const imports = leadingImports(file).filter(isImportLike);
  const firstOwn = imports.findIndex(loadsOwnModule);
  const last = specifier.startsWith('.')
    ? imports[(firstOwn === -1 ? imports.length : firstOwn) - 1]
    : undefined;
  if (!last) return insertAtTop(file, style, code);
  const { text } = file;
  const follower = imports[firstOwn];
  if (follower) return insertBefore(follower, style, code);
  const end = ts.getTrailingCommentRanges(text, last.end)?.at(-1)?.end ?? last.end;
  const terminator = style.semicolon || (/[\r\n]/.test(text[end] ?? '\n') ? '' : ';');
  return insertAt(end, `${newlineAt(text, end)}${indentAt(text, last.getStart(file))}${code}${terminator}`);
}

function loadsOwnModule(statement: ts.Statement): boolean {
  return !!findNode(statement, (node) => ts.isStringLiteralLike(node) && OWN_MODULE.test(node.text));
}

function insertAtTop(file: ts.SourceFile, style: Style, code: string): TextEdit {
  const first = file.statements.find((statement) => !isDirective(ts, statement)) ?? file.endOfFileToken;
  return insertBefore(first, style, code);
}

function insertBefore(first: ts.Node, style: Style, code: string): TextEdit {
  const file = first.getSourceFile();
  const { text } = file;
  const start = startAfterHeader(first, file);
  const newline = newlineAt(text, start);
  const end = style.semicolon || (continuesStatement(text[first.getStart(file)] ?? '') ? ';' : '');
  const gap = isImportLike(first) ? '' : newline;
  return { start, end: start, text: `${code}${end}${newline}${gap}${indentAt(text, start)}` };
}

/** The statements before which none of the file's own code can have run. */
export function leadingImports(file: ts.SourceFile): ts.Statement[] {
  const end = file.statements.findIndex(
    (statement) => !isDirective(ts, statement) && !isImportLike(statement),
  );
  return file.statements.slice(0, end === -1 ? undefined : end);
}

function startAfterHeader(first: ts.Node, file: ts.SourceFile): number {
  const { text } = file;
  let start = first.getStart(file);
  for (const comment of (ts.getLeadingCommentRanges(text, first.pos) ?? []).toReversed()) {
    const words = text.slice(comment.pos, comment.end);
    const standsApart = /\n\s*\n/.test(text.slice(comment.end, start));
    // An import needs no documentation, so a docblock that opens the file speaks of the file.
    const opensFile = isImportLike(first) && first.pos === 0 && /^\/\*\*(?![^]*@type\b)/.test(words);
    if (standsApart || opensFile || HEADER.test(words)) break;
    if (isImportLike(first) && !ABOUT_NEXT_LINE.test(words)) break;
    start = comment.pos;
  }
  return start;
}

/** Each name goes to its alphabetical place, so the result is the same in whatever order names arrive. */
function joinList(file: ts.SourceFile, list: NameList, added: string): TextEdit {
  const { text } = file;
  const elements: readonly ts.Node[] = list.elements;
  const firstStart = elements[0]!.getStart(file);
  const isTall = text.slice(list.getStart(file), firstStart).includes('\n');
  const space = isTall ? newlineAt(text, list.pos) + indentAt(text, firstStart) : ' ';
  const follower = elements.find((element) => element.getText(file) > added);
  const at = follower ? follower.getStart(file) : elements.at(-1)!.end;
  return { start: at, end: at, text: follower ? `${added},${space}` : `,${space}${added}` };
}

function importList(file: ts.SourceFile, specifier: string): NameList | undefined {
  for (const statement of file.statements) {
    if (!ts.isImportDeclaration(statement) || !isString(statement.moduleSpecifier, specifier)) continue;
    const list = statement.importClause?.isTypeOnly ? undefined : statement.importClause?.namedBindings;
    if (list && ts.isNamedImports(list) && list.elements.length > 0) return list;
  }
  return undefined;
}

function requireList(file: ts.SourceFile, specifier: string): NameList | undefined {
  const declarations = leadingImports(file)
    .filter(ts.isVariableStatement)
    .flatMap((statement) => statement.declarationList.declarations);
  for (const { name, initializer } of declarations) {
    if (!isRequire(initializer) || !isString(initializer.arguments[0], specifier)) continue;
    const isPlain =
      ts.isObjectBindingPattern(name) && !name.elements.some((element) => element.dotDotDotToken);
    if (isPlain && name.elements.length > 0) return name;
  }
  return undefined;
}

function isString(node: ts.Node | undefined, value: string): boolean {
  return node !== undefined && ts.isStringLiteralLike(node) && node.text === value;
}

function isRequire(node: ts.Node | undefined): node is ts.CallExpression {
  return !!node && ts.isCallExpression(node) && (node.expression as ts.Identifier).text === 'require';
}

function isImportLike(node: ts.Node): boolean {
  if (!ts.isVariableStatement(node))
    return ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node);
  return node.declarationList.declarations.every(({ initializer: value }) =>
    isRequire(value && ts.isPropertyAccessExpression(value) ? value.expression : value),
  );
}
