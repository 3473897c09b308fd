import { ADAPTER_NAMES, type AdapterName } from '../../src/syntax/adapter-module.ts';
import { applyEdits, type TextEdit } from '../../src/syntax/edits.ts';
import { scopesOf } from '../../src/semantics/file-facts.ts';
import { parse, ParseError } from '../../src/syntax/parse.ts';
import { unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { readText, writeAtomically } from '../../src/workspace/disk.ts';
import { encode, UTF8 } from '../../src/workspace/encoding.ts';
import { whileLocked } from '../../src/workspace/lock.ts';
import { isFile } from '../../src/workspace/paths.ts';
import { FileProblem } from '../../src/workspace/problems.ts';
import {
  adapterDeclaration,
  adapterModuleText,
  isAdapterModuleText,
  type ModuleForm,
} from '../engine/adapters.ts';
import { restyle, styleOf } from '../engine/style.ts';

/** A `seqfuse-adapters` file, on the disk or still to be written. */
export interface AdapterFile extends ModuleForm {
  readonly path: string;
  readonly text: string;
}

const AS_ARRAYS =
  '// The tsconfig checks for ES5, where for...of takes only arrays. So that is what the types say.';

/** In the order of `ADAPTER_NAMES`, so that the text is the same in whatever order the adapters were asked for. */
export function newAdapterText(
  form: ModuleForm,
  isCheckedAsEs5: boolean,
  names: readonly AdapterName[],
): string {
  const text = adapterModuleText(
    form,
    ADAPTER_NAMES.filter((name) => names.includes(name)),
  );
  if (!isCheckedAsEs5) return text;
  const alias =
    form.language === 'ts'
      ? 'type Iterable<T> = T[];'
      : '/**\n * @template T\n * @typedef {T[]} Iterable\n */';
  return `${text.replace('\n', '\n// @ts-nocheck\n')}\n${AS_ARRAYS}\n${alias}\n`;
}

/** Whether a text is an adapter file, however it was edited, that a module of this format can load. */
export function serves(text: string, format: ModuleForm['format']): boolean {
  const isOurs = isAdapterModuleText(text) || ADAPTER_NAMES.some((name) => text.includes(`function ${name}`));
  return isOurs && /^export (?!=)/m.test(text) === (format === 'esm');
}

/** Those of the adapters that the file does not have: nothing needed them yet, or they were taken out. */
export function lackingIn({ text }: AdapterFile, names: Iterable<AdapterName>): AdapterName[] {
  const wanted = new Set(names);
  const code = text.replace(/\/\*[^]*?\*\/|\/\/.*/g, '');
  return ADAPTER_NAMES.filter((name) => wanted.has(name) && !new RegExp(`\\b${name}\\b`).test(code));
}

/** The file's text with these adapters in it. It only gains lines, in its own style. */
export function textWith(adapter: AdapterFile, names: Iterable<AdapterName>): string {
  const { text, format } = adapter;
  const lacking = lackingIn(adapter, names);
  if (lacking.length === 0) return text;

  const present = ADAPTER_NAMES.filter((name) => lackingIn(adapter, [name]).length === 0);
  const isCheckedAsEs5 = text.includes(AS_ARRAYS);
  const isAsWritten = text === newAdapterText(adapter, isCheckedAsEs5, present);
  if (isAsWritten) return newAdapterText(adapter, isCheckedAsEs5, [...present, ...lacking]);

  const file = parseAdapter(adapter);
  const style = styleOf(file);
  const declarations = lacking.map((name) => `\n${adapterDeclaration(name, adapter)}\n`).join('');
  const insert = (at: number, code: string): TextEdit => ({ start: at, end: at, text: restyle(code, style) });
  const append = (code: string): TextEdit => insert(text.length, text.endsWith('\n') ? code : `\n${code}`);
  if (format === 'esm') return applyEdits(text, [append(declarations)]);

  const last = exportedObject(file)?.properties.at(-1);
  if (!last) {
    const exports = lacking.map((name) => `module.exports.${name} = ${name};\n`).join('');
    return applyEdits(text, [append(`${declarations}\n${exports}`)]);
  }
  const space = last.getFullText().includes('\n') ? '\n  ' : ' ';
  const listed = lacking.map((name) => `,${space}${name}`).join('');
  return applyEdits(text, [insert(last.end, listed), append(declarations)]);
}

/** Gives the file on the disk these adapters. Other processes may be adding theirs at the same time. */
export function addAdapters(adapter: AdapterFile, names: readonly AdapterName[]): void {
  whileLocked(adapter.path, () => {
    const saved = isFile(adapter.path) ? readText(adapter.path) : undefined;
    const text = textWith({ ...adapter, text: saved?.text ?? adapter.text }, names);
    if (text !== saved?.text)
      writeAtomically(adapter.path, encode(text, saved?.encoding ?? UTF8), { shared: true });
  });
}

function parseAdapter({ path, text }: AdapterFile): ts.SourceFile {
  try {
    return parse(ts, path, text);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    throw new FileProblem(`not changed: its adapter file, ${path}, does not parse: ${error.message}`);
  }
}

/** The literal in `module.exports = { … }`, or in `const adapters = { … }; export = adapters`. */
function exportedObject(file: ts.SourceFile): ts.ObjectLiteralExpression | undefined {
  const exported = file.statements.map(exportedValue).findLast(Boolean);
  const declaration = exported && ts.isIdentifier(exported) && scopesOf(file).resolve(exported)?.declaration;
  const value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : exported;
  const bare = value && unwrap(ts, value);
  return bare && ts.isObjectLiteralExpression(bare) ? bare : undefined;
}

function exportedValue(statement: ts.Statement): ts.Expression | undefined {
  if (ts.isExportAssignment(statement)) return statement.expression;
  if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression)) return undefined;
  const { left, right } = statement.expression;
  return left.getText() === 'module.exports' ? right : undefined;
}
