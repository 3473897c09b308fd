import { isSeqfuseModule } from '../../src/syntax/adapter-module.ts';
import type { TextEdit } from '../../src/syntax/edits.ts';
import { nodesIn } from '../../src/semantics/file-facts.ts';
import { importedBy } from '../../src/semantics/imports.ts';
import { methodNamed } from '../../src/semantics/operators.ts';
import { testOf } from '../../src/syntax/nodes.ts';
import {
  contains,
  findNode,
  hasModifier,
  isClosure,
  spanOf,
  unwrap,
  wrapped,
} from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { inlineAdaptersOf } from '../engine/adapter-supply.ts';
import type { ProposedFix, Rule, RuleContext } from '../engine/rule.ts';
import { cursorCall } from '../loops/edit/adapter-call.ts';
import { keptComments, removeStatement } from '../loops/edit/text.ts';
import { linksAfter, seqSourceOf } from '../loops/match/chains.ts';
import { arePair, checkOf, isPath, isSame, mentions, takeOf } from '../loops/match/cursor.ts';
import { givesPromise } from '../loops/match/members.ts';
import { bodyOf, expressionOf, sibling } from '../loops/match/statements.ts';
import { surroundingsHazard } from '../loops/safety/same-needs.ts';
import { COPY_BEFORE_SEQ } from './catalogue.ts';

const MESSAGE =
  'Every element is copied into an array that is read only once. Read the source lazily: it needs no copy, and can stop early. That assumes that reading has no effect, and that the work does not change the source.';

export const copyBeforeSeq: Rule = {
  ...COPY_BEFORE_SEQ,
  run(context) {
    for (const node of nodesIn(context.file)) {
      const fix = ts.isVariableStatement(node) ? copyByLoop(context, node) : copyByExpression(context, node);
      if (fix) context.report({ at: node, message: MESSAGE, fix });
    }
  },
};

/** `[...source]`, `Array.from(source)` or `Seq.fromCursor(c).toArray()`. */
function copyByExpression(context: RuleContext, copy: ts.Node): ProposedFix | undefined {
  const source = copiedBy(context, copy);
  const kind = source && kindOf(context, source);
  if (!kind) return undefined;
  const holder = wrapped(ts, copy as ts.Expression).parent;
  const variable = ts.isVariableDeclaration(holder) && !holder.type ? holder : undefined;
  const read = variable ? onlyRead(context, variable, variable.parent.parent, 0) : (copy as ts.Expression);
  // A plain loop over a copy of an iterator is how people guard against changing the collection under it.
  const reader = read && readerOf(context, read, kind === 'cursor');
  if (!reader || touchesSource(context, reader, source, copy)) return undefined;
  const { start, end } = spanOf(copy);
  const [before, after] = [
    { start, end: source.getStart() },
    { start: source.end, end },
  ];
  const edits = [
    { ...before, text: '' },
    { ...after, text: keptComments(context.file.text, before, after) },
  ];
  return { kind: 'suggestion', edits };
}

function copiedBy(context: RuleContext, node: ts.Node): ts.Expression | undefined {
  if (ts.isArrayLiteralExpression(node)) {
    const [only, more] = node.elements;
    return only && !more && ts.isSpreadElement(only) ? only.expression : undefined;
  }
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
  const { expression: owner, name } = node.expression;
  if (name.text === 'toArray') return seqSourceOf(context, owner, 'fromCursor') && owner;
  const isArrayFrom =
    name.text === 'from' &&
    ts.isIdentifier(owner) &&
    owner.text === 'Array' &&
    !context.scopes.resolve(owner);
  return isArrayFrom && node.arguments.length === 1 ? node.arguments[0] : undefined;
}

function kindOf(context: RuleContext, source: ts.Expression): 'cursor' | 'iterator' | undefined {
  const call = context.scopes.constantValue(source) ?? unwrap(ts, source);
  if (!ts.isCallExpression(call)) return undefined;
  const callee = call.expression;
  const imported = importedBy(ts, context.scopes, callee);
  const declaration = ts.isIdentifier(callee) ? context.scopes.resolve(callee)?.declaration : undefined;
  const isOurs = imported && isSeqfuseModule(imported.module);
  const adapter = isOurs
    ? imported.name
    : inlineAdaptersOf(context.file).find(({ node }) => node === declaration)?.adapter;
  if (
    adapter === 'fromCursor' ||
    adapter === 'fromIterator' ||
    seqSourceOf(context, call, 'fromCursor')?.isAsync === false
  )
    return 'cursor';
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
  if (!loop || !ts.isIterationStatement(loop, false)) return undefined;
  const push = expressionOf(bodyOf(loop).at(-1));
  if (
    !push ||
    !ts.isCallExpression(push) ||
    push.arguments.length !== 1 ||
    push.expression.getText() !== `${variable.name.getText()}.push`
  )
    return undefined;
  const filler = ts.isForOfStatement(loop)
    ? adapterFiller(context, loop, push.arguments[0]!)
    : cursorFiller(context, loop, push.arguments[0]!);
  const read = filler && onlyRead(context, variable, loop, 1);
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
  const { initializer, expression: source } = loop;
  const name = ts.isVariableDeclarationList(initializer) ? initializer.declarations[0]?.name : undefined;
  const pushesElement =
    bodyOf(loop).length === 1 && name && ts.isIdentifier(name) && isSame(context.scopes, name, pushed);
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
  { scopes }: RuleContext,
  variable: ts.VariableDeclaration,
  filled: ts.Node,
  fills: number,
): ts.Identifier | undefined {
  const statement = variable.parent.parent;
  if (
    !ts.isIdentifier(variable.name) ||
    !ts.isVariableStatement(statement) ||
    hasModifier(ts, statement, ts.SyntaxKind.ExportKeyword)
  )
    return undefined;
  const { references } = scopes.resolve(variable.name)!;
  const read = references.length === fills + 1 ? references.at(-1)!.node : undefined;
  const next = sibling(filled as ts.Statement, 1);
  if (!read || !next || !contains(next, read)) return undefined;
  const repeats = (node: ts.Node): boolean | 'quit' => {
    if (node === next.parent) return 'quit';
    return (
      isClosure(ts, node) ||
      (ts.isIterationStatement(node, false) &&
        !(ts.isForOfStatement(node) && contains(node.expression, read)))
    );
  };
  return ts.findAncestor(read, repeats) ? undefined : read;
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
    return mentions(context.scopes, reader, node, [copy]);
  };
  // The list grows while it is read: a cursor's own origin counts too.
  for (const origin of origins) if (findNode(origin, isTouched)) return true;
  return false;
}
