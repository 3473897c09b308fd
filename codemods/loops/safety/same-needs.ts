import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { REFUSALS } from '../refusals.ts';
import { isInHoistedMacro } from './components.ts';
import { detachedIn } from './detached.ts';
import { type Proof, PROVEN } from './proof.ts';

/** The new loop needs the adapter's name, and a compiler that keeps `for…of` working. */
export const sameNeeds: Proof = (context, { kind, loop, take, isAsync }) => {
  if (isMongoShellScript(context) && kind === 'cursor' && take.name === 'next')
    return { assumption: 'it is a cursor of the MongoDB shell, and is not read again after the loop' };
  if (kind === 'elements' && isAsync && hidesFromAdapter(context, 'Promise'))
    return { refusal: REFUSALS.promiseHidden };
  const refusal = surroundingsHazard(context, loop, isAsync);
  return refusal === undefined ? PROVEN : { refusal };
};

/** Why the loop cannot become a `for…of` over an adapter, whatever it does. */
export function surroundingsHazard(
  context: RuleContext,
  loop: ts.Node,
  awaited: boolean,
): string | undefined {
  return adapterHazard(context, loop) ?? context.environment.forOfObstacle(awaited);
}

/** Why code at `place` can gain no free name, such as an adapter's. */
export function adapterHazard(context: RuleContext, place: ts.Node): string | undefined {
  if (context.scopes.dynamic.length > 0) return REFUSALS.dynamicScope;
  if (isMongoShellScript(context)) return REFUSALS.mongoShell;
  if (hidesFromAdapter(context, 'Symbol')) return REFUSALS.symbolHidden;
  if (isInHoistedMacro(context, place) && getsInlineAdapter(context)) return REFUSALS.hoistedMacro;
  const { asText, hoisted } = detachedIn(context);
  if (ts.findAncestor(place, (node) => hoisted.has(node))) return REFUSALS.mockFactory;
  return ts.findAncestor(place, (node) => asText.has(node)) && REFUSALS.serialised;
}

function hidesFromAdapter(context: RuleContext, global: string): boolean {
  return !!context.scopes.lookup(global, context.file) && getsInlineAdapter(context);
}

function getsInlineAdapter({ environment, file }: RuleContext): boolean {
  return environment.adapterSource(file).kind === 'inline';
}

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
