import type { FileContext } from '../ir/file-context.ts';
import type { RewriteSite } from '../recognise/chain.ts';
import { copiesOf, isArgument, packedVariablesOf, partsOf } from '../recognise/parts.ts';

/** Makes the copies of functions and callbacks that the sites bring a part of the file. */
export function attachCopies(context: FileContext, sites: readonly RewriteSite[]): void {
  const { copies, rewrites, dismantled } = context;
  for (const site of sites) {
    context.movesCode ||= site.kind === 'assignment' || partsOf(site).callees.length > 0;
    if (isArgument(site)) continue;
    for (const node of partsOf(site).dismantled) dismantled.add(node);
    for (const copy of copiesOf(context, site)) copies.attach(copy, site.node, rewrites);
    for (const { binding } of packedVariablesOf(site)) copies.attach(binding.identifier, site.node, rewrites);
  }
}
