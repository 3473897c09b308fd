// Turns the head of a loop into that of a for…of.
import { indentAt, type Span, type TextEdit } from '../../../src/syntax/edits.ts';
import { labelled } from '../../../src/syntax/jumps.ts';
import { perObject } from '../../../src/syntax/once.ts';
import type { Binding } from '../../../src/semantics/binding.ts';
import { boundNames, contains, isAnonymousFunction, keywordOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { withoutParentheses } from '../match/cursor.ts';
import { assignmentOf, type Loop } from '../match/statements.ts';
import { REFUSALS } from '../refusals.ts';
import { isSharedScope } from '../safety/stability.ts';
import type { AdapterCall } from './adapter-call.ts';
import type { ElementBinding } from './element.ts';
import { headSuppressionEdits } from './lint-comments.ts';
import { indentLines, keptComments, lineBreakAt } from './text.ts';
import { moveUpdate } from './update.ts';

/** What the head of a `for` does once, and the new loop must still do. */
export type LoopSetup =
  | { readonly kind: 'none'; readonly source: ts.Expression }
  /** It declares only the cursor, which nothing else uses: the initialiser becomes the adapter's argument. */
  | { readonly kind: 'argument'; readonly source: ts.Expression }
  /** It moves to a statement before the loop. */
  | {
      readonly kind: 'statement';
      readonly source: ts.Expression;
      readonly span: Span;
      readonly variables: readonly Binding[];
    };

/** `erased` are the nodes that the rewrite removes. A string is the reason why the setup cannot be kept. */
export function setupOf(
  context: RuleContext,
  loop: Loop,
  cursor: ts.Expression,
  erased: readonly ts.Node[],
): LoopSetup | string {
  const initializer = ts.isForStatement(loop) ? loop.initializer : undefined;
  const isErased = (node: ts.Node): boolean => erased.some((outer) => contains(outer, node));
  if (!initializer || isErased(initializer)) return { kind: 'none', source: cursor };
  const start = initializer.getStart();
  if (!ts.isVariableDeclarationList(initializer)) {
    const standsAlone = assignmentOf(initializer) && /[\w$]/.test(context.file.text[start]!);
    return standsAlone
      ? { kind: 'statement', source: cursor, span: { start, end: initializer.end }, variables: [] }
      : REFUSALS.initializer;
  }

  const kept = initializer.declarations.filter((declaration) => !isErased(declaration));
  const last = kept.at(-1);
  if (!last) return { kind: 'none', source: cursor };
  if (keywordOf(ts, initializer) === 'using' || initializer.declarations[kept.length - 1] !== last)
    return REFUSALS.initializer;
  const variables = kept
    .flatMap(({ name }) => boundNames(ts, name))
    .map((name) => context.scopes.resolve(name)!);
  const [only] = variables;
  const isJustTheCursor =
    kept.length === 1 &&
    ts.isIdentifier(cursor) &&
    ts.isIdentifier(last.name) &&
    only === context.scopes.resolve(cursor) &&
    only!.declarations.length === 1 &&
    !isSharedScope(context, only!.scope) &&
    only!.references.every(({ node }) => isErased(node));
  const isTyped =
    last.type || context.file.text.slice(loop.getStart(), last.name.getStart()).includes('@type');
  if (isJustTheCursor && last.initializer && !isTyped && !isAnonymousFunction(ts, last.initializer))
    return { kind: 'argument', source: last.initializer };

  const scoped = variables.filter(({ scope }) => scope === loop);
  if (scoped.some((variable) => variable.isReassigned && variable.isCapturedFrom(loop)))
    return REFUSALS.perIteration;
  return { kind: 'statement', source: cursor, span: { start, end: last.end }, variables: scoped };
}

/** All the edits of the new loop. The user's own expressions stay where they are, so edits inside them still apply. */
export function forOfEdits(
  context: RuleContext,
  loop: Loop,
  setup: LoopSetup,
  call: AdapterCall,
  element: ElementBinding,
  update?: ts.Expression,
): TextEdit[] {
  const { text } = context.file;
  const [start, end] = [loop.getStart(), loop.statement.pos];
  const [open, close] = call.around(element.type);
  const space = /^\w+\(/.test(text.slice(start, start + 6)) ? '' : ' ';
  const opening = `for${call.awaited ? ' await' : ''}${space}(${element.binding} of ${open}`;
  const bodyEdits = (deeper = ''): TextEdit[] => [
    ...headSuppressionEdits(loop).filter(
      (edit) => !element.edits.some((other) => other.start <= edit.start && edit.end <= other.end),
    ),
    ...element.edits,
    ...(update ? [moveUpdate(context, loop, update, deeper)] : []),
  ];
  if (setup.kind === 'argument') {
    const before = { start, end: setup.source.getStart() };
    const after = { start: setup.source.end, end };
    return [
      { ...before, text: opening },
      { ...after, text: `${close}${keptComments(text, before, after)})` },
      ...bodyEdits(),
    ];
  }
  const head = (...replaced: Span[]): string =>
    `${opening}${withoutParentheses(setup.source).getText()}${close}${keptComments(text, ...replaced)})`;
  if (setup.kind === 'none') return [{ start, end, text: head({ start, end }) }, ...bodyEdits()];

  const statement = labelled(ts, loop);
  const outerStart = statement.getStart();
  const indent = indentAt(text, outerStart);
  const lineStart = outerStart - indent.length;
  const hasOwnLine = text.startsWith(indent, lineStart) && (lineStart === 0 || text[lineStart - 1] === '\n');
  const needsBlock = !claimNames(context, statement, setup.variables);
  const outerBreak = hasOwnLine ? lineBreakAt(text, outerStart) : ' ';
  const innerBreak = hasOwnLine && needsBlock ? outerBreak + context.style.indent : outerBreak;

  const becomesConst =
    text.startsWith('let', setup.span.start) &&
    setup.variables.length > 0 &&
    setup.variables.every(isConstant);
  const before = { start, end: setup.span.start };
  const after = { start: setup.span.end, end };
  const terminator = hasOwnLine ? context.style.semicolon : ';';
  const edits = [
    {
      start: outerStart,
      end: before.end + (becomesConst ? 'let'.length : 0),
      text: (needsBlock ? `{${innerBreak}` : '') + (becomesConst ? 'const' : ''),
    },
    { ...after, text: terminator + innerBreak + text.slice(outerStart, start) + head(before, after) },
    ...bodyEdits(needsBlock && hasOwnLine ? context.style.indent : ''),
  ];
  if (!needsBlock) return edits;
  const indents = hasOwnLine ? indentLines(statement, context.style.indent, edits) : [];
  return [...edits, ...indents, { start: loop.end, end: loop.end, text: `${outerBreak}}` }];
}

function isConstant(variable: Binding): boolean {
  return (
    !variable.isReassigned && !!ts.findAncestor(variable.identifier, ts.isVariableDeclaration)?.initializer
  );
}

const claimedNames = perObject((_block: ts.Node) => new Map<string, ts.Statement>());

/** Whether the variables can be declared just before `statement`. The first loop of a block to ask gets a name. */
function claimNames(context: RuleContext, statement: ts.Statement, variables: readonly Binding[]): boolean {
  const block = statement.parent;
  if (variables.length === 0) return 'statements' in block;
  if (!(ts.isBlock(block) || ts.isSourceFile(block)) || isSharedScope(context, block)) return false;
  const claimed = claimedNames(block);
  const isFree = ({ name }: Binding): boolean => {
    const outer = context.scopes.lookup(name, block);
    // A parameter cannot be declared again in its function's body, nor an error in its catch block.
    const isParameter = outer?.kind === 'parameter' || outer?.kind === 'catch';
    if (outer?.scope === block || (isParameter && outer.scope === block.parent)) return false;
    if ((claimed.get(name) ?? statement) !== statement) return false;
    const uses = outer ? outer.references : (context.scopes.globals.get(name) ?? []);
    return ![...uses.map(({ node }) => node), ...(outer?.declarations ?? [])].some((node) =>
      contains(block, node),
    );
  };
  if (!variables.every(isFree)) return false;
  for (const { name } of variables) claimed.set(name, statement);
  return true;
}
