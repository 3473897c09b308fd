import { bindingOf, isAlike } from '../../src/semantics/expressions.ts';
import { isSeqfuseModule } from '../../src/syntax/adapter-module.ts';
import type { TextEdit } from '../../src/syntax/edits.ts';
import { nodesIn } from '../../src/semantics/file-facts.ts';
import { importedBy } from '../../src/semantics/imports.ts';
import { methodNamed } from '../../src/semantics/operators.ts';
import { ancestorBelow, isLoop, isRepeater, loopVariableOf, testOf } from '../../src/syntax/nodes.ts';
import { contains, findNode, spanOf, unwrap, wrapped } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { inlineAdaptersOf } from '../engine/adapter-supply.ts';
import { suggest } from '../engine/edits.ts';
import type { ProposedFix, RuleContext } from '../engine/rule.ts';
import { cursorCall } from '../loops/edit/adapter-call.ts';
import { keptComments, removeStatement } from '../loops/edit/text.ts';
import { linksAfter, seqSourceOf } from '../loops/match/chains.ts';
import { arePair, checkOf, isPath, takeOf, usesValue } from '../loops/match/cursor.ts';
import { givesPromise } from '../loops/match/members.ts';
import { bodyOf, expressionOf, sibling } from '../loops/match/statements.ts';
import { surroundingsHazard } from '../loops/safety/same-needs.ts';

const MESSAGE =
  'Every element is copied into an array that is read only once. Read the source lazily: it needs no copy, and can stop early. That assumes that reading has no effect, and that the work does not change the source.';

export function copyBeforeSeq(context: RuleContext): void {
  for (const node of nodesIn(context.file)) {
    const fix = ts.isVariableStatement(node) ? copyByLoop(context, node) : copyByExpression(context, node);
    if (fix) context.report({ at: node, message: MESSAGE, fix });
  }
}

/** `[...source]`, `Array.from(source)` or `Seq.fromCursor(c).toArray()`. */
function copyByExpression(context: RuleContext, copy: ts.Node): ProposedFix | undefined {
  const source = copiedBy(context, copy);
  const kind = source && kindOf(context, source);
  if (!kind) return undefined;
  const holder = wrapped(ts, copy as ts.Expression).parent;
  const variable = ts.isVariableDeclaration(holder) && !holder.type ? holder : undefined;
  const read = variable ? onlyRead(variable, variable.parent.parent, 0) : (copy as ts.Expression);
  // A plain loop over a copy of an iterator is how people guard against changing the collection under it.
  const reader = read && readerOf(context, read, kind === 'cursor');
  if (!reader || touchesSource(context, reader, source, copy)) return undefined;
  const { start, end } = spanOf(copy);
  const before = { start, end: source.getStart() };
  const after = { start: source.end, end };
  return suggest({ ...before, text: '' }, { ...after, text: keptComments(context.file.text, before, after) });
}

function copiedBy(context: RuleContext, node: ts.Node): ts.Expression | undefined {
  if (ts.isArrayLiteralExpression(node)) {
    const [only, more] = node.elements;
    return only && !more && ts.isSpreadElement(only) ? only.expression : undefined;
  }
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
  const { expression: owner, name } = node.expression;
  if (name.text === 'toArray') return seqSourceOf(context, owner, 'fromCursor') && owner;
  const isArrayFrom = name.text === 'from' && context.scopes.globalOf(owner) === 'Array';
  return isArrayFrom && node.arguments.length === 1 ? node.arguments[0] : undefined;
}

function kindOf(context: RuleContext, source: ts.Expression): 'cursor' | 'iterator' | undefined {
  const call = context.scopes.constantValue(source) ?? unwrap(ts, source);
  if (!ts.isCallExpression(call)) return undefined;
  const callee = call.expression;
  const imported = importedBy(ts, context.scopes, callee);
  const declaration = bindingOf(callee)?.declaration;
  const isOurs = imported && isSeqfuseModule(imported.module);
  const adapter = isOurs
    ? imported.name
    : inlineAdaptersOf(context.file).find(({ node }) => node === declaration)?.adapter;
  if (adapter === 'fromCursor' || adapter === 'fromIterator') return 'cursor';
  if (seqSourceOf(context, call, 'fromCursor')?.isAsync === false) return 'cursor';
  if (declaration && ts.isFunctionDeclaration(declaration) && declaration.asteriskToken) return 'iterator';
  const method = ts.isPropertyAccessExpression(callee) ? callee.name.text : '';
  return method === 'matchAll' || (/^(?:values|keys|entries)$/.test(method) && call.arguments.length === 0)
    ? 'iterator'
    : undefined;
}

/** `const rows = [];`, then a loop that only pushes, then the reader. */
function copyByLoop(context: RuleContext, statement: ts.VariableStatement): ProposedFix | undefined {
  const [variable, more] = statement.declarationList.declarations;
  const empty = variable?.initializer;
  if (!variable || more || !empty || !ts.isArrayLiteralExpression(empty) || empty.elements.length > 0)
    return undefined;
  const loop = sibling(statement, 1);
  if (!loop || !isLoop(loop)) return undefined;
  const push = expressionOf(bodyOf(loop).at(-1));
  const isPush =
    push && ts.isCallExpression(push) && push.expression.getText() === `${variable.name.getText()}.push`;
  const [pushed, another] = isPush ? push.arguments : [];
  if (!pushed || another) return undefined;
  const filler = ts.isForOfStatement(loop)
    ? adapterFiller(context, loop, pushed)
    : cursorFiller(context, loop, pushed);
  const read = filler && onlyRead(variable, loop, 1);
  const reader = read && readerOf(context, read, true);
  if (!filler || !reader || touchesSource(context, reader, filler.source, read)) return undefined;

  const elementType =
    variable.type && /^(?:Array<(.*)>|(.*)\[\])$/s.exec(variable.type.getText())?.slice(1).join('');
  const text = `${elementType ? `: Iterable<${elementType}>` : ''} = ${filler.text()}`;
  const edits: TextEdit[] = [{ start: variable.name.end, end: variable.end, text }, removeStatement(loop)];
  return { kind: 'suggestion', edits, adapters: filler.adapters };
}

interface Filler {
  readonly source: ts.Expression;
  readonly adapters: readonly 'fromCursor'[];
  text(): string;
}

function adapterFiller(
  context: RuleContext,
  loop: ts.ForOfStatement,
  pushed: ts.Expression,
): Filler | undefined {
  const { expression: source } = loop;
  const name = loopVariableOf(loop);
  const pushesElement = bodyOf(loop).length === 1 && name && ts.isIdentifier(name) && isAlike(name, pushed);
  if (!pushesElement || loop.awaitModifier || kindOf(context, source) !== 'cursor') return undefined;
  return { source, adapters: [], text: () => source.getText() };
}

function cursorFiller(
  context: RuleContext,
  loop: ts.IterationStatement,
  pushed: ts.Expression,
): Filler | undefined {
  if (!ts.isWhileStatement(loop) && !(ts.isForStatement(loop) && !loop.incrementor)) return undefined;
  const body = bodyOf(loop);
  const stored = body.length === 2 ? context.scopes.constantValue(pushed) : undefined;
  const test = testOf(loop);
  const [check, take] = [test && checkOf(context, test), takeOf(context, stored ?? pushed)];
  if (!check?.isPlain || !take?.isPlain || check.awaited || take.awaited || !arePair(context, check, take))
    return undefined;
  if (body.length !== (stored ? 2 : 1) || !contains(loop, take.node) || !isPath(check.cursor))
    return undefined;

  const setup = ts.isForStatement(loop) ? loop.initializer : undefined;
  const source = setup ? context.scopes.constantValue(check.cursor) : check.cursor;
  const isOnlyCursor =
    !setup ||
    (source &&
      contains(setup, source) &&
      ts.isVariableDeclarationList(setup) &&
      setup.declarations.length === 1);
  if (!source || !isOnlyCursor || surroundingsHazard(context, loop, false) || givesPromise(context, check))
    return undefined;
  return {
    source,
    adapters: ['fromCursor'],
    text: () => cursorCall(context, loop, check, take).around().join(source.getText()),
  };
}

/** The variable's one use besides those that fill it, if the very next statement makes it, and only once. */
function onlyRead(
  variable: ts.VariableDeclaration,
  filled: ts.Node,
  fills: number,
): ts.Identifier | undefined {
  const binding = bindingOf(variable.name);
  if (!binding || binding.isExported || !ts.isVariableStatement(variable.parent.parent)) return undefined;
  const { references } = binding;
  const read = references.length === fills + 1 ? references.at(-1)!.node : undefined;
  const next = sibling(filled as ts.Statement, 1);
  if (!read || !next || !contains(next, read)) return undefined;
  const repeats = (node: ts.Node): boolean =>
    isRepeater(node) && !(ts.isForOfStatement(node) && contains(node.expression, read));
  return ancestorBelow(next.parent, read, repeats) ? undefined : read;
}

/** The `Seq` chain or the loop that traverses `array` right here. A chain that is kept might be traversed twice. */
function readerOf(context: RuleContext, array: ts.Expression, loopsCount: boolean): ts.Node | undefined {
  const { parent } = wrapped(ts, array);
  if (ts.isForOfStatement(parent)) return loopsCount ? parent : undefined;
  const source = seqSourceOf(context, parent, 'from');
  if (!source) return undefined;
  const links = linksAfter(source.call);
  return (
    links.find(({ name }) => methodNamed(name)?.kind === 'terminal')?.call ??
    readerOf(context, links.at(-1)?.call ?? source.call, true)
  );
}

/** If the reader uses the collection or the cursor, the copy is a snapshot and must stay. */
function touchesSource(context: RuleContext, reader: ts.Node, source: ts.Expression, copy: ts.Node): boolean {
  const origins = [source, context.scopes.constantValue(source) ?? source];
  const isTouched = (node: ts.Node): boolean => {
    const { parent } = node;
    const isCallee = ts.isCallExpression(parent) && parent.expression === node;
    const isName = ts.isPropertyAccessExpression(parent) && parent.name === node;
    if (isCallee || isName || !ts.isExpression(node) || !isPath(node) || importedBy(ts, context.scopes, node))
      return false;
    const made = context.scopes.constantValue(node);
    if (made && !contains(made, node) && !origins.includes(made)) origins.push(made);
    return usesValue(reader, node, [copy]);
  };
  // The list grows while it is read: a cursor's own origin counts too.
  for (const origin of origins) if (findNode(origin, isTouched)) return true;
  return false;
}
