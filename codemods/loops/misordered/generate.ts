// `generate(c.next(), () => c.hasNext(), () => c.next())` in rxjs and ix.
import { bindingOf } from '../../../src/semantics/expressions.ts';
import type { TextEdit } from '../../../src/syntax/edits.ts';
import { freeName } from '../../../src/semantics/file-facts.ts';
import { importedBy, importOf } from '../../../src/semantics/imports.ts';
import { spanOf, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { importEdits } from '../../engine/import-edits.ts';
import type { FixOrRefusal, Report, RuleContext } from '../../engine/rule.ts';
import { adapterCall, protocolArgument } from '../edit/adapter-call.ts';
import { keptComments, removeFromList, spansAround } from '../edit/text.ts';
import { isParameterOf } from '../match/chains.ts';
import { cursorName } from '../match/cursor.ts';
import { resultOf } from '../match/statements.ts';
import { REFUSALS } from '../refusals.ts';
import { adapterHazard } from '../safety/same-needs.ts';
import { matchPrimedRead, type PrimedRead } from './chain.ts';
import { lostElementMessage } from './loop.ts';

const LIBRARIES = /^(?:rxjs|ix|@reactivex\/(?:rxjs|ix)[\w-]*)(?:\/|$)/;
/** The modules that export `from` beside `generate`, and have an `operators` module. */
const INDEXES = /^(?:rxjs|ix\/(?:async)?iterable)$/;
const OPTIONS = ['initialState', 'condition', 'iterate', 'resultSelector', 'scheduler'];

export function judgeMisorderedGenerate(context: RuleContext, call: ts.CallExpression): Report | undefined {
  const [seed, condition, step, selector, scheduler] = argumentsOf(call);
  if (!step) return undefined;
  const imported = importedBy(ts, context.scopes, call.expression);
  if (imported?.name !== 'generate' || !LIBRARIES.test(imported.module)) return undefined;
  const read = matchPrimedRead(context, seed, condition, step);
  if (!read) return undefined;

  const { module } = imported;
  const adapter = module.includes('asynciterable') ? 'fromAsyncCursor' : 'fromCursor';
  const message = lostElementMessage(
    read.check,
    read.take,
    `Use \`from(${adapter}(${cursorName(read.take.cursor)}))\`.`,
  );
  const hazard =
    read.hazard ??
    (scheduler || (selector && !takesOneValue(selector)) ? REFUSALS.otherArguments : undefined) ??
    (adapter === 'fromCursor' && (read.check.awaited || read.take.awaited) ? REFUSALS.notAsync : undefined) ??
    (INDEXES.test(module) ? adapterHazard(context, call) : REFUSALS.noFrom);
  const mapper = selector && !isParameterOf(context, selector, resultOf(selector)) ? selector : undefined;
  return { at: call, message, fix: hazard ?? rewrite(context, call, read, { module, adapter, mapper }) };
}

/** rxjs also takes them as one object. */
function argumentsOf({ arguments: list }: ts.CallExpression): readonly (ts.Expression | undefined)[] {
  const [options] = list;
  if (list.length !== 1 || !ts.isObjectLiteralExpression(options!)) return list;
  const properties = options.properties.filter(ts.isPropertyAssignment);
  if (properties.length !== options.properties.length) return [];
  return OPTIONS.map((key) => properties.find(({ name }) => name.getText() === key)?.initializer);
}

/** `map` passes an index too. */
function takesOneValue(selector: ts.Expression): boolean {
  const node = unwrap(ts, selector);
  return ts.isFunctionLike(node) && node.parameters.length <= 1 && !node.parameters[0]?.dotDotDotToken;
}

interface FromCall {
  readonly module: string;
  readonly adapter: 'fromCursor' | 'fromAsyncCursor';
  readonly mapper: ts.Expression | undefined;
}

function rewrite(
  context: RuleContext,
  call: ts.CallExpression,
  { check, take }: PrimedRead,
  { module, adapter, mapper }: FromCall,
): FixOrRefusal {
  const callee = unwrap(ts, call.expression);
  const from = ts.isPropertyAccessExpression(callee)
    ? { name: `${callee.expression.getText()}.from`, edits: [] }
    : libraryName(context, callee, module, 'from');
  const map = mapper && libraryName(context, callee, `${module}/operators`, 'map');
  if (!from || (mapper && !map)) return REFUSALS.noFrom;

  const protocol = protocolArgument(context, check, take);
  const [open, close] = adapterCall(context, call, adapter, take.cursor, false, protocol).around();
  const source = `${from.name}(${open}${take.cursor.getText()}${close})`;
  const { text } = context.file;
  const span = spanOf(call);
  const dropped = spansAround(call, mapper);
  const code =
    source + (mapper ? `.pipe(${map!.name}(${mapper.getText()}))` : '') + keptComments(text, ...dropped);
  return {
    kind: 'bugfix',
    edits: [...from.edits, ...(map?.edits ?? []), { ...span, text: code }],
    adapters: [adapter],
    // The fix that takes the last use of `generate` also takes its import.
    dependsOn: { start: 0, end: span.start },
  };
}

/** The file's name for an export of the library, imported in the way that `generate` is if it has none. */
function libraryName(
  context: RuleContext,
  callee: ts.Expression,
  module: string,
  name: string,
): { name: string; edits: TextEdit[] } | undefined {
  const { file, scopes, style } = context;
  const root = ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
  const generate = bindingOf(root);
  if (generate?.scope !== file) return undefined;
  const declaration = generate.declaration;
  const existing = scopes.declaredIn(file).find((binding) => {
    const imported = importOf(ts, scopes, binding);
    const isOfLibrary =
      imported?.module === module || (module === 'rxjs/operators' && imported?.module === 'rxjs');
    return isOfLibrary && imported?.name === name && scopes.lookup(binding.name, callee) === binding;
  });
  const isListed = ts.isImportSpecifier(declaration) || ts.isBindingElement(declaration);
  const isLastUse = name === 'from' && isListed && generate.references.length === 1;
  if (existing) return { name: existing.name, edits: isLastUse ? removeFromList(declaration) : [] };

  const local = freeName(file, name);
  const form = generate.kind === 'import' ? 'import' : 'require';
  if (!isLastUse) return { name: local, edits: importEdits(file, style, form, module, [{ name, local }]) };
  const text = local === name ? name : `${name}${form === 'import' ? ' as' : ':'} ${local}`;
  return { name: local, edits: [{ ...spanOf(declaration), text }] };
}
