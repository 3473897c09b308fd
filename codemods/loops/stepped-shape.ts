// What loops over results and loops until null have in common.
import { contains, findNode, ownerOf, spanOf, unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { RuleContext } from '../engine/rule.ts';
import { steppedDrawback } from './drawbacks.ts';
import type { AdapterCall } from './edit/adapter-call.ts';
import { type ElementBinding, onlyDrains } from './edit/element.ts';
import { moveExit } from './edit/exit.ts';
import { forOfEdits, type LoopSetup } from './edit/head.ts';
import { withoutMachinery } from './edit/machinery.ts';
import { remainingUses, staysDeclared, type SteppedLoop } from './match/stepped-loop.ts';
import { REFUSALS } from './refusals.ts';
import type { Proposal } from './reports.ts';
import { variableHazard } from './safety/result-variable.ts';

/** Why the loop's steps and its variable cannot give way to the head of a `for…of`. */
export function steppedHazard(context: RuleContext, stepped: SteppedLoop): string | undefined {
  const { loop, take, declaration, machinery } = stepped;
  if (ts.isDoStatement(loop) && stepped.stepsInBody) return REFUSALS.doWhile;
  if (assignsInTest(stepped)) return REFUSALS.longerTest;
  const ofVariable = variableHazard(context, stepped);
  if (ofVariable) return ofVariable;
  if (!moveExit(context, stepped)) return REFUSALS.workWhenDone;
  if (onlyDrains(stepped.work)) return REFUSALS.onlyDrains;
  const isCast = (node: ts.Node): boolean => {
    const inner = ts.isAssertionExpression(node) && unwrap(ts, node);
    return !!inner && inner.getText() === take.node.getText();
  };
  const hasTypeComment = /@type\b/.test(declaration.parent.getFullText());
  return hasTypeComment || machinery.some((part) => findNode(part, isCast))
    ? REFUSALS.resultTyped
    : undefined;
}

/** As in `(line = read()) && (line = line.trim())`. The test goes, and only the step is carried over. */
function assignsInTest({ test, steps, variables }: SteppedLoop): boolean {
  return variables.some(({ writes }) =>
    writes.some(({ node }) => contains(test, node) && !steps.some((step) => contains(step, node))),
  );
}

/** The variable as the head declares it; `undefined` if a closure would see it renewed where it was shared. */
export function headBinding(
  context: RuleContext,
  stepped: SteppedLoop,
  name: ts.Identifier,
): string | undefined {
  const { loop } = stepped;
  const variable = context.scopes.resolve(name)!;
  const uses = remainingUses(stepped, variable);
  const isPerTurn = variable.scope === loop.statement;
  if (!isPerTurn && uses.some(({ node }) => ownerOf(ts, node) !== ownerOf(ts, loop))) return undefined;
  if (staysDeclared(stepped)) {
    const wasOwnDeclaration = variable.declarations.length > 1 && stepped.steps.includes(stepped.declaration);
    // `for (async of …)` and `for (let of …)` do not parse.
    return wasOwnDeclaration ? `var ${name.text}` : name.text.replace(/^(?:async|let)$/, '($&)');
  }
  return `${uses.some(({ writes }) => writes) ? 'let' : 'const'} ${name.text}`;
}

export type SteppedRewriting = Omit<Proposal, 'assumptions'>;

/** The whole new loop. `element` has the edits that the old machinery does not account for. */
export function steppedRewriting(
  context: RuleContext,
  stepped: SteppedLoop,
  setup: LoopSetup,
  call: AdapterCall,
  element: ElementBinding,
): SteppedRewriting {
  const exit = moveExit(context, stepped)!;
  const edits = withoutMachinery(stepped, element.edits);
  const head = call.around(element.type).join('');
  return {
    call,
    edits: [...forOfEdits(context, stepped.loop, setup, call, { ...element, edits }), ...exit],
    drawback: element.drawback ?? steppedDrawback(context, stepped, head, exit.length > 0),
    // Of the loops that share a variable, the last to be rewritten removes it.
    dependsOn: staysDeclared(stepped) ? spanOf(stepped.variables[0]!.identifier) : undefined,
  };
}
