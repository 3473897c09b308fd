import { applyEdits, continuesStatement, indentAt, type Span } from '../../src/syntax/edits.ts';
import { nodesIn } from '../../src/semantics/file-facts.ts';
import { isLoop } from '../../src/syntax/nodes.ts';
import { contains, spanOf } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { cached } from '../../src/workspace/cached.ts';
import type { Report, RuleContext } from '../engine/rule.ts';
import { newlineAt } from '../engine/style.ts';
import { DRAWBACKS } from '../loops/drawbacks.ts';
import { commentsIn, hasTallString } from '../loops/edit/text.ts';
import { sibling } from '../loops/match/statements.ts';
import { assuming, readingWorse } from '../loops/reports.ts';
import { surroundingsHazard } from '../loops/safety/same-needs.ts';
import { type SeqChain, chainOf, chainsIn, expressionsOf } from '../loops/to-seq/chain.ts';
import { endingOf } from '../loops/to-seq/ending.ts';
import { supplySeq } from '../loops/to-seq/imports.ts';
import { isElement, levelsOf, type Pipeline, pipelineOf } from '../loops/to-seq/pipeline.ts';
import { ChainPrinter, indented } from '../loops/to-seq/print.ts';
import { mayRecurse } from '../loops/to-seq/recursion.ts';
import { mustStayInPlace, variableAssumptions } from '../loops/to-seq/scopes.ts';
import { kindOfSource } from '../loops/to-seq/sources.ts';
import { gatheringHolder, type Holder, returningHolder } from '../loops/to-seq/statement.ts';
import { needsContext, statedTypeOf } from '../loops/to-seq/stored-value.ts';
import { typeAssumptions } from '../loops/to-seq/types.ts';
import {
  hasAwkwardCallback,
  needsOnlyArrayMethods,
  plainCodeSaysIt,
  twinsOf,
} from '../loops/to-seq/worth.ts';

/** Past these, the loop reads better. */
const MOST_CALLBACKS = 5;
const MOST_LINES = 14;

const VERBS = {
  toArray: 'collects',
  toSet: 'collects',
  toMap: 'collects',
  groupBy: 'groups',
  countBy: 'counts',
  reduceBy: 'sums',
  partition: 'splits a list in two',
  sum: 'sums',
  count: 'counts',
  some: 'searches',
  every: 'searches',
  find: 'searches',
};

export function loopToSeq(context: RuleContext): void {
  const reportOn = cached((loop: ts.IterationStatement) => judge(context, loop));
  let reported: ts.Node | undefined;
  for (const node of nodesIn(context.file)) {
    if (!isLoop(node) || (reported && contains(reported, node))) continue;
    const report = reportOn(node);
    // Two loops that do alike should look alike.
    if (!report || !twinsOf(node).every(reportOn)) continue;
    context.report(report);
    reported = node;
  }
}

function judge(context: RuleContext, loop: ts.IterationStatement): Report | undefined {
  if (!('statements' in loop.parent)) return undefined;
  const pipeline = pipelineOf(context, loop, (statements) => !!endingOf(context, statements));
  const holder = pipeline && holderOf(context, loop, pipeline);
  const chain = holder && chainOf(context, pipeline, holder.goal);
  if (!chain || mustStayInPlace(context, loop) || surroundingsHazard(context, loop, false)) return undefined;
  const span = { start: holder.first.getStart(), end: holder.last.end };
  if (readsWorse(context, chain, span) || mayRecurse(context, loop)) return undefined;

  const ofVariables = variableAssumptions(context, pipeline, chain);
  const ofTypes = ofVariables && typeAssumptions(context, loop, chain, holder.goal, holder.results);
  const heads = chainsIn(chain).map(({ head }) => head);
  const seq =
    ofTypes &&
    supplySeq(
      context,
      loop,
      heads.flatMap(({ adapter }) => adapter ?? []),
    );
  const text = seq && statementText(context, pipeline, chain, holder, seq.name);
  if (!text) return undefined;

  const assumptions = [
    ...heads.flatMap((head) => head.assumptions),
    ...holder.assumptions,
    ...ofVariables,
    ...ofTypes,
    ...(context.environment.needs?.()?.dependsOnSeqfuse ? [] : ['seqfuse is among the dependencies']),
  ];
  const mayBePlain = needsOnlyArrayMethods(chain) && kindOfSource(context, chain.head.source) === 'untyped';
  const drawback = mayBePlain ? DRAWBACKS.mayBeArray : undefined;
  return {
    drawback,
    at: { start: loop.getStart(), end: loop.statement.pos },
    message: `This loop only ${VERBS[holder.goal.terminal]}. A \`Seq\` chain says so, and the fuser makes it a loop again.${assuming(assumptions)}${readingWorse(drawback)}`,
    fix: {
      kind: assumptions.length === 0 && !drawback ? 'safe' : 'suggestion',
      edits: [...seq.edits, ...holder.edits, { ...span, text }],
      dependsOn: seq.dependsOn,
    },
  };
}

function holderOf(context: RuleContext, loop: ts.Statement, pipeline: Pipeline): Holder | undefined {
  const { rest } = levelsOf(pipeline).at(-1)!;
  const ending = endingOf(context, rest);
  if (!ending) return undefined;
  if (ending.kind === 'returns') return returningHolder(context, loop, pipeline, ending);
  // A `break` leaves only the inner loop.
  if (pipeline.inner && rest.some(ts.isBreakStatement)) return undefined;
  return gatheringHolder(context, loop, ending);
}

function readsWorse(context: RuleContext, chain: SeqChain, span: Span): boolean {
  if (hasAwkwardCallback(context, chain) || plainCodeSaysIt(context, chain)) return true;
  const kept = expressionsOf(chain).map(({ code }) => code);
  if (kept.length - 1 > MOST_CALLBACKS || kept.some(hasTallString)) return true;
  // A chain has no place for a comment between the expressions that it keeps.
  const blanks = kept
    .map(spanOf)
    .map(({ start, end }) => ({ start: start - span.start, end: end - span.start, text: '_' }));
  const around = applyEdits(context.file.text.slice(span.start, span.end), blanks);
  return commentsIn(around, { start: 0, end: around.length }).length > 0;
}

function statementText(
  context: RuleContext,
  pipeline: Pipeline,
  chain: SeqChain,
  { goal, results, before, after, first, last }: Holder,
  seq: string,
): string | undefined {
  const { text } = context.file;
  const { value } = goal;
  const isMapped = value && !isElement(context, value, levelsOf(pipeline).at(-1)!.element);
  const stated = isMapped ? statedTypeOf(goal, results[0]) : undefined;
  // Without the project's types, nothing shows that a callback can do without.
  const types = stated ? context.types() : undefined;
  const type = !types || needsContext(types, value!) ? stated : undefined;
  const printer = new ChainPrinter(context, chain, seq, type ? { body: value!, type } : undefined);
  const indent = indentAt(text, first.getStart());
  const code = printer.print(indent.length + before.length + after.length + 1);
  const lines = code.split('\n').length;
  if (lines > MOST_LINES || (lines > 1 && before === 'if (')) return undefined;

  const next = sibling(last, 1);
  const wouldJoin =
    next && (!text.slice(last.end, next.getStart()).includes('\n') || continuesStatement(next.getText()));
  const statement = before + code + after + (wouldJoin ? ';' : context.style.semicolon);
  return indented(statement, indent).replaceAll('\n', newlineAt(text, first.getStart()));
}
