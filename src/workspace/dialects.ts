// Files that look like JavaScript by their names, and that TypeScript's parser cannot be trusted with.
import { dirname } from 'node:path';
import { isTypeScriptPath, ParseError } from '../syntax/parse.ts';
import { UnknownLanguage } from '../syntax/scripts.ts';
import { folderHolding } from './paths.ts';
import type { Cause } from './warnings.ts';

const LEADING_COMMENTS = /^(?:#!.*)?(?:\s+|\/\/.*|\/\*[^]*?\*\/|['"]use \w+['"];?)*/;

/** Such a file may parse and be misread: `f<T>(x)` is two comparisons in JavaScript. */
export function hasFlowPragma(path: string, text: string): boolean {
  if (isTypeScriptPath(path) || !text.includes('@flow')) return false;
  return /(?<![\w`'"])@flow(?![\w/-])/.test(LEADING_COMMENTS.exec(text)![0]);
}

/** The marks of EJS, Handlebars, Jinja and their kin. */
const TEMPLATE_TAG = /<%|\{%|\{\{[#/>^]/;
/** With those of scaffolders that only replace words. None of these is JSON, though some are JavaScript. */
const PLACEHOLDER = /\{\{|\$\{|<#|__\w+__|([$%@])\w+\1|^\s*(?:\/\/)?#if/m;

/** For a settings file that does not parse. */
export function isJsonTemplate(text: string): boolean {
  return TEMPLATE_TAG.test(text) || PLACEHOLDER.test(text.replace(/"(?:\\.|[^\\"\n])*"/g, '""'));
}

/** The dialect that explains why a file did not parse, if one does. */
export function dialectBehind(error: unknown, path: string, text: string): Cause | undefined {
  if (error instanceof UnknownLanguage) return 'otherLanguage';
  if (!(error instanceof ParseError)) return undefined;
  const isFlow = /@(?:no)?flow\b/.test(text) || folderHolding(dirname(path), '.flowconfig') !== undefined;
  if (isFlow && !isTypeScriptPath(path)) return 'flow';
  if (!error.position) return undefined;
  // A tag elsewhere may be in a string, and excuses nothing.
  const line = text.split('\n')[error.position.line - 1] ?? '';
  return TEMPLATE_TAG.test(line) || /\{\{\s*[\w.]+[^:{}]*\}\}/.test(line) ? 'templateSource' : undefined;
}
