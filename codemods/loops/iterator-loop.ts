import { negated } from '../../src/syntax/nodes.ts';
import { findNode, ownerOf, unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { Report, RuleContext } from '../engine/rule.ts';
import { type AdapterCall, adapterCall, bareCall } from './edit/adapter-call.ts';
import { bindElement, type ElementBinding, hidesHead, onlyDrains } from './edit/element.ts';
import { type LoopSetup, setupOf } from './edit/head.ts';
import { removeDeclaration } from './edit/text.ts';
import { viewForLoop } from './edit/view.ts';
import { matchGuardedLoop } from './match/guarded-loop.ts';
import { looseResultLoop } from './match/loose-loop.ts';
import { hasOwnIterator } from './match/own-iterator.ts';
import { isDone, partOf, resultTakeOf } from './match/results.ts';
import type { Loop } from './match/statements.ts';
import {
  matchSteppedLoop,
  remainingUses,
  staysDeclared,
  type SteppedLoop,
  stepOf,
  valueReads,
} from './match/stepped-loop.ts';
import { REFUSALS } from './refusals.ts';
import { manualLoopReport, type Proposal } from './reports.ts';
import { isBuiltInIterator } from './safety/origins.ts';
import { assumptionsOf } from './safety/proofs.ts';
import { headBinding, steppedHazard, type SteppedRewriting, steppedRewriting } from './stepped-shape.ts';

/** The report on a loop that reads `{ done, value }` results; `undefined` for any other loop. */
export function judgeIteratorLoop(context: RuleContext, loop: Loop): Report | undefined {
  const stepped = [matchSteppedLoop, matchGuardedLoop]
    .map((match) => match(context, loop, resultTakeOf))
    .find((each) => each && findNode(each.test, (node) => isDone(context, each.declaration.name, node)));
  if (stepped)
    return manualLoopReport(
      loop,
      stepped.take.cursor,
      shapeHazard(context, stepped) ?? propose(context, stepped),
    );
  const loose = looseResultLoop(context, loop);
  return loose && manualLoopReport(loop, loose.take.cursor, loose.refusal);
}

function shapeHazard(context: RuleContext, stepped: SteppedLoop): string | undefined {
  const { take, test, declaration } = stepped;
  const flag = stepped.testEnds ? test : negated(test);
  if (!take.isPlain) return REFUSALS.unusualCall;
  if (!flag || !isDone(context, declaration.name, unwrap(ts, flag))) return REFUSALS.longerTest;
  return (
    steppedHazard(context, stepped) ??
    (declaration.type && !annotatedElement(declaration) ? REFUSALS.resultTyped : undefined)
  );
}

/** The `T` of `IteratorResult<T>`, or of a reader's result. */
function annotatedElement({ type }: ts.VariableDeclaration): string | undefined {
  const isResult =
    type &&
    ts.isTypeReferenceNode(type) &&
    /^(?:Iterator|ReadableStream(?:Default)?Read)Result$/.test(type.typeName.getText());
  return isResult ? type.typeArguments?.[0]?.getText() : undefined;
}

function propose(context: RuleContext, stepped: SteppedLoop): Proposal | string {
  const { loop, take, machinery } = stepped;
  const { cursor, awaited } = take;
  const assumptions = assumptionsOf(context, { kind: 'results', loop, take, stepped, isAsync: awaited });
  if (typeof assumptions === 'string') return assumptions;
  const setup = setupOf(context, loop, cursor, machinery);
  if (typeof setup === 'string') return setup;

  // A built-in collection's iterator has no `return`, so a plain for…of leaves it open.
  const isBuiltIn = !awaited && isBuiltInIterator(context, cursor);
  const bare = bareCall(context, loop, cursor, awaited);
  const adapter = take.name === 'read' ? 'fromReader' : awaited ? 'fromAsyncIterator' : 'fromIterator';
  const call = isBuiltIn ? bare : adapterCall(context, loop, adapter, cursor, awaited);
  const rewrite = rewriteTo(context, stepped, setup, call);
  if (typeof rewrite === 'string') return rewrite;
  const other =
    !isBuiltIn &&
    hasOwnIterator(context, loop, take, machinery, true) &&
    rewriteTo(context, stepped, setup, bare);
  return { ...rewrite, assumptions, alternative: typeof other === 'object' ? other.edits : undefined };
}

function rewriteTo(
  context: RuleContext,
  stepped: SteppedLoop,
  kept: LoopSetup,
  call: AdapterCall,
): SteppedRewriting | string {
  const { declaration } = stepped;
  if (declaration.type && !call.keepsType) return REFUSALS.resultTyped;
  const view = !call.adapter && kept.kind === 'none' ? viewForLoop(context, stepped) : undefined;
  const setup = view ? { ...kept, source: view.initializer! } : kept;
  const element = (ts.isIdentifier(declaration.name) ? fromResult : fromPattern)(
    context,
    stepped,
    call,
    setup.source,
  );
  if (typeof element === 'string') return element;
  const edits = [...(view ? [removeDeclaration(view)] : []), ...element.edits];
  return steppedRewriting(context, stepped, setup, call, {
    ...element,
    edits,
    type: element.type ?? annotatedElement(declaration),
  });
}

/** Each `result.value` becomes the element. */
function fromResult(
  context: RuleContext,
  stepped: SteppedLoop,
  call: AdapterCall,
  source: ts.Expression,
): ElementBinding | string {
  const { loop, work } = stepped;
  const reads = valueReads(stepped);
  if (!reads) {
    const uses = remainingUses(stepped, stepped.variables[0]!);
    const steps = uses.some(({ node, writes }) => writes && stepOf(context, node.parent, resultTakeOf));
    return steps ? REFUSALS.advancedInBody : REFUSALS.resultUsed;
  }
  if (reads.some((read) => ownerOf(ts, read) !== ownerOf(ts, loop))) return REFUSALS.resultCaptured;
  if (onlyDrains(work, reads[0])) return REFUSALS.onlyDrains;
  const { name } = stepped.declaration;
  const freed = NAMES_A_RESULT.test(name.getText()) || staysDeclared(stepped) ? undefined : name;
  return bindElement(context, {
    loop,
    call,
    source,
    first: work[0],
    isAlone: work.length === 1,
    reads,
    freed,
  });
}

/** Any other name, such as `byte` or `row`, already speaks of the element. */
const NAMES_A_RESULT = /^.{1,2}$|^[_$]|res|step|next|cur|iter|state|te?mp|ret|obj|val|ref|done|read|_\d/i;

/** The `value` of `{ done, value }` becomes the element. */
function fromPattern(
  context: RuleContext,
  stepped: SteppedLoop,
  call: AdapterCall,
  source: ts.Expression,
): ElementBinding | string {
  const { loop } = stepped;
  const pattern = stepped.declaration.name as ts.ObjectBindingPattern;
  const [done, value] = [partOf(pattern, 'done')!, partOf(pattern, 'value')];
  const isPlain = (part: ts.BindingElement): boolean =>
    (part === done || part === value) && !part.initializer && !part.dotDotDotToken;
  const doneIsUsed = remainingUses(stepped, context.scopes.resolve(done.name as ts.Identifier)!).length > 0;
  if (!pattern.elements.every(isPlain) || doneIsUsed) return REFUSALS.resultUsed;
  if (!value)
    return bindElement(context, { loop, call, source, first: undefined, isAlone: false, reads: [] });
  // A nested pattern would also take apart the value of the last result, which a for…of never reads.
  if (!ts.isIdentifier(value.name) || hidesHead(value.name, call, source)) return REFUSALS.resultUsed;
  const binding = headBinding(context, stepped, value.name);
  return binding ? { binding, edits: [] } : REFUSALS.resultCaptured;
}
