import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';

const SHELL_GLOBALS = ['db', 'printjson', 'printjsononeline', 'ISODate', 'NumberLong'];

/**
 * The MongoDB shell awaits a cursor's calls by itself, but not inside an iterator's `next()`. There an adapter takes
 * each pending `hasNext()` for true, and never ends.
 */
export function isMongoShellScript({ file, scopes, environment }: RuleContext): boolean {
  if (file.fileName.endsWith('.mongodb.js')) return true;
  if (!/\.c?js$/.test(file.fileName) || ts.isExternalModule(file) || environment.component) return false;
  // `var db = db.getSiblingDB('shop')` declares the name, and still reads the shell's.
  return (
    SHELL_GLOBALS.some((name) => scopes.globals.has(name)) || /\bdb = db\.getSiblingDB\(/.test(file.text)
  );
}
