import { nodesIn } from '../../src/semantics/file-facts.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { Report, RuleContext } from '../engine/rule.ts';
import { isTestedLoop } from '../loops/match/statements.ts';
import { judgeMisorderedAdapter } from '../loops/misordered/adapter.ts';
import { judgeMisorderedChain } from '../loops/misordered/chain.ts';
import { judgeMisorderedGenerate } from '../loops/misordered/generate.ts';
import { judgeMisorderedLoop, matchMisorderedLoop } from '../loops/misordered/loop.ts';
import { lostPages } from '../loops/misordered/pages.ts';
import { judgeSinglePage } from '../loops/misordered/single-page.ts';
import { judgeExclusiveTakeWhile } from '../loops/misordered/take-while.ts';

export function misorderedIterate(context: RuleContext): void {
  for (const node of nodesIn(context.file)) {
    const report = judge(context, node);
    if (report) context.report(report);
  }
  for (const { report } of lostPages(context)) context.report(report);
}

function judge(context: RuleContext, node: ts.Node): Report | undefined {
  if (ts.isCallExpression(node))
    return (
      judgeMisorderedChain(context, node) ??
      judgeMisorderedGenerate(context, node) ??
      judgeExclusiveTakeWhile(context, node)
    );
  if (ts.isIfStatement(node)) return judgeSinglePage(context, node);
  if (ts.isObjectLiteralExpression(node)) return judgeMisorderedAdapter(context, node);
  const loop = isTestedLoop(node) ? matchMisorderedLoop(context, node) : undefined;
  return loop && judgeMisorderedLoop(context, loop);
}
